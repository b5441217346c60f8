#include "adapters/runs/timeline.hpp"

#include <fmt/format.h>

#include "coupler/budget/starts.hpp"

namespace twoscale {
namespace {

/// Moves times that an adaptive step has delayed back to when they were due, so that the twins' times pair up.
void remove_jitter(std::vector<OutputTime>& times, const ModelRun& run, Warnings& warnings) {
    const std::vector<Time> due = due_times(times_of(times));
    Time latest = 0;
    for (std::size_t n = 0; n < times.size(); ++n) {
        latest = std::max(latest, times[n].time - due[n]);
        times[n].time = due[n];
        if (times[n].resumed != unknown_start) times[n].resumed = std::min(times[n].resumed, due[n]);
    }
    if (latest == 0) return;
    warnings.assume(
        "late-times",
        fmt::format(
            "The times of {} are up to {} s late, as under an adaptive time step. Each is taken as the time that "
            "it was due.",
            run.role(), latest));
}

/// Of frames with one time, the first is kept.
void drop_repeats(std::vector<OutputTime>& times, const ModelRun& run, Warnings& warnings) {
    std::size_t conflicts = 0;
    const auto same_time = [&](const OutputTime& kept, const OutputTime& other) {
        if (kept.time != other.time) return false;
        if (kept.start == other.start && std::abs(kept.speed - other.speed) > 0.02) ++conflicts;
        return true;
    };
    times.erase(std::unique(times.begin(), times.end(), same_time), times.end());
    if (conflicts == 0) return;
    warnings.add(
        "repeated-times-differ",
        fmt::format("The files of {} repeat {} time(s) with other winds, and the first file's were used. Does the "
                    "pattern match two different runs?",
                    run.role(), conflicts));
}

/// Leaves a run that has a summed stress only the frames that have it.
void drop_openings(std::vector<OutputTime>& times, const ModelRun& run, Warnings& warnings) {
    const auto file_of = [&](const OutputTime& one) { return run.groups[one.group].front(); };
    const auto summed = std::ranges::find_if(times, &OutputTime::summed);
    if (summed == times.end()) return;
    const auto plain =
        std::ranges::find_if(times, [](const OutputTime& one) { return !one.summed && !is_opening(one); });
    if (plain != times.end()) {
        throw InputError("mixed-stress",
                         fmt::format("{} has a stress that is summed or averaged in time, and {} has not",
                                     file_of(*summed), file_of(*plain)),
                         "Give files that hold the same variables, and the stress at all of the winds' times. Leave "
                         "out a forecast's first file if it has none.");
    }
    if (const auto first = std::ranges::find_if(times, is_opening); first != times.end()) {
        warnings.assume("forecast-starts-unused",
                        fmt::format("Files of a forecast's start, such as {}, lack the summed or averaged stress of "
                                    "the others, and are not used.",
                                    file_of(*first)));
    }
    std::erase_if(times, is_opening);
}

}  // namespace

void order_times(std::vector<OutputTime>& times, const ModelRun& run, bool jitter, Warnings& warnings) {
    // Of frames with one time, the first is the one that has run longest, and then one that has a stress.
    std::ranges::sort(times, {}, [&](const OutputTime& one) {
        return std::tuple(one.time, one.start, !one.has_stress, one.resumed == unknown_start ? one.start : one.resumed,
                          std::string_view(run.groups[one.group].front()), one.record);
    });
    drop_openings(times, run, warnings);
    if (jitter) remove_jitter(times, run, warnings);
    drop_repeats(times, run, warnings);
    const std::vector<bool> gaps = find_gaps(times_of(times));
    for (std::size_t n = 0; n < times.size(); ++n) {
        if (times[n].start == unknown_start) times[n].start = times.front().time;
        times[n].gap_follows = n < gaps.size() && gaps[n];
    }
}

}  // namespace twoscale
