#include "plugin/api/inline_warnings.hpp"

#include <fmt/format.h>

#include <ctime>
#include <fstream>

namespace twoscale {

InlineWarnings::InlineWarnings(const Case& settings, const Results& control, const std::vector<Diagnosis>& diagnoses)
    : case_path_(settings.path),
      source_(control.control_files.front()),
      log_(settings.output_folder() / "inline_warnings.txt"),
      warnings_(control.warnings) {
    for (const FarmResult& result : control.farms) farms_.push_back({result.farm.name});
    if (diagnoses.front().time() == diagnoses.front().control.start) first_time_ = diagnoses.front().time();
    warn_of_gaps(diagnoses);
    log();
}

void InlineWarnings::warn_of_gaps(const std::vector<Diagnosis>& diagnoses) {
    std::vector<Time> times;
    for (const Diagnosis& one : diagnoses) {
        if (known(one.control.speed)) times.push_back(one.time());
    }
    const std::vector<bool> gaps = find_gaps(times);
    const auto first = std::find(gaps.begin(), gaps.end(), true);
    if (first == gaps.end()) return;
    warnings_.add(
        "gaps-in-control",
        fmt::format("The control run {} has {} gap(s), the first after {}. A host that goes more than one output step "
                    "into a gap is stopped.",
                    source_, std::count(first, gaps.end(), true), iso_time(times[first - gaps.begin()])));
}

void InlineWarnings::watch(Time time, const std::vector<Steering>& states) {
    for (std::size_t n = 0; n < farms_.size(); ++n) {
        Watched& farm = farms_[n];
        // The farm has not yet had time to slow anything.
        if (std::abs(time - first_time_) <= 60 && std::abs(states[n].beta - 1) > 0.03) {
            warnings_.add(
                "host-differs-from-control",
                fmt::format("At its start the host's wind over farm \"{}\" is not that of the control run {}. Is the "
                            "case for this domain and this run?",
                            farm.name, source_));
        }
        farm.saturated_since = states[n].saturated ? std::min(farm.saturated_since, time) : unknown_start;
        if (farm.warned_of_bound || time - farm.saturated_since < 1800) continue;
        farm.warned_of_bound = true;
        warnings_.add(
            "roughness-at-bound",
            fmt::format("The roughness of farm \"{}\" has been at its bound for half an hour, and gives less drag than "
                        "the turbines would. Raise loop.max_z0_fraction to deliver it.",
                        farm.name));
    }
    log();
}

/// A folder that cannot be written is no reason to stop the model.
void InlineWarnings::log() {
    const std::vector<std::string> lines = warnings_.all();
    if (logged_.size() == lines.size()) return;
    std::error_code ignored;
    std::filesystem::create_directories(log_.parent_path(), ignored);
    std::ofstream file(log_, std::ios::app);
    // Other domains and restarts share the file, so it only grows.
    if (logged_.empty()) file << case_path_ << ", opened by a host at " << iso_time(std::time(nullptr)) << ":\n";
    for (std::size_t n = logged_.size(); n < lines.size(); ++n) file << "warning: " << lines[n] << '\n';
    logged_ = lines;
}

const char* InlineWarnings::take() {
    return taken_ < logged_.size() ? logged_[taken_++].c_str() : nullptr;
}

}  // namespace twoscale
