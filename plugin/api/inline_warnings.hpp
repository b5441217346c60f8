#pragma once

#include "adapters/results/results.hpp"
#include "config/case.hpp"
#include "coupler/coupling/steering.hpp"

namespace twoscale {

/// The warnings of in-line coupling. They are kept for the host, and added to a file for a host that never asks.
class InlineWarnings {
public:
    /// Starts with those of the control run, which has these diagnoses over its first farm.
    InlineWarnings(const Case& settings, const Results& control, const std::vector<Diagnosis>& diagnoses);

    /// Looks at the farms after a step.
    void watch(Time time, const std::vector<Steering>& states);
    /// The oldest that has not been taken, or null. It lasts until the next call.
    [[nodiscard]] const char* take();

private:
    struct Watched {
        std::string name;
        Time saturated_since = unknown_start;  ///< while it is not saturated
        bool warned_of_bound = false;
    };
    void warn_of_gaps(const std::vector<Diagnosis>& diagnoses);
    void log();

    std::string case_path_;
    std::string source_;
    std::filesystem::path log_;
    Time first_time_ = unknown_start;  ///< of the control run, if that is its start
    std::vector<Watched> farms_;
    Warnings warnings_;
    std::vector<std::string> logged_;
    std::size_t taken_ = 0;
};

}  // namespace twoscale
