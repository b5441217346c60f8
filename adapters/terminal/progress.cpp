#include "adapters/terminal/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <iostream>

namespace twoscale {
namespace {

/// Under mpirun a rank writes to a pipe, so what counts is where mpirun itself writes.
bool on_terminal() {
    if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return isatty(STDERR_FILENO) == 1;
    std::error_code ignored;
    const std::string target = std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", getppid()), ignored).string();
    return target.starts_with("/dev/pts/") || target.starts_with("/dev/tty");
}

std::string clock_text(double seconds) {
    const auto whole = static_cast<long>(seconds);
    return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace

ProgressMeter::ProgressMeter(std::string task, bool shown)
    : task_(std::move(task)), shown_(shown), terminal_(shown && on_terminal()) {}

ProgressMeter::~ProgressMeter() {
    if (terminal_) std::cerr << "\r\033[K";
}

double ProgressMeter::elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void ProgressMeter::update(double share) {
    const double now = elapsed();
    const bool due = terminal_ ? now - last_time_ > 0.1
                               : now - last_time_ > 300 || (now - last_time_ > 10 && share - last_share_ > 0.05);
    if (!shown_ || !due || !(share > 0)) return;
    last_time_ = now;
    last_share_ = share = std::min(share, 1.0);
    const std::string state = fmt::format("{:3.0f}%, {} remaining", 100 * share, clock_text(now * (1 - share) / share));
    std::cerr << (terminal_ ? fmt::format("\r\033[K{} [{:<24}] {}", task_,
                                          std::string(static_cast<std::size_t>(24 * share), '#'), state)
                            : task_ + ": " + state + "\n");
}

void ProgressMeter::finish(const std::string& outcome) {
    if (shown_) std::cerr << fmt::format("{}{}: {}\n", terminal_ ? "\r\033[K" : "", task_, outcome);
    terminal_ = false;
}

}  // namespace twoscale
