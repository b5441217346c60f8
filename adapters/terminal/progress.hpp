#pragma once

#include <chrono>
#include <string>

namespace twoscale {

/// Progress on standard error: a bar with the time remaining on a terminal, and plain lines anywhere else.
class ProgressMeter {
public:
    ProgressMeter(std::string task, bool shown);
    ProgressMeter(const ProgressMeter&) = delete;
    ProgressMeter& operator=(const ProgressMeter&) = delete;
    ~ProgressMeter();

    void update(double share);
    void finish(const std::string& outcome);

private:
    [[nodiscard]] double elapsed() const;

    std::string task_;
    bool shown_;
    bool terminal_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    double last_time_ = -1;
    double last_share_ = 0;
};

}  // namespace twoscale
