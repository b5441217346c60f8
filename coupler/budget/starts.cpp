#include "coupler/budget/starts.hpp"

#include <fmt/format.h>

#include <set>

#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// 1 − (the farm run's wind)/(the control's) at each of the farm run's times; missing where the control lacks it.
std::vector<double> slowdowns(const std::vector<OutputTime>& control, const std::vector<OutputTime>& farm_run) {
    return collect(farm_run, [&](const OutputTime& output) {
        const OutputTime* twin = find_at(control, output.time);
        return twin != nullptr ? 1 - output.speed / twin->speed : missing;
    });
}

/// Twins start at one time, and a first frame that has no stress yet is the same in both.
void compare_starts(const std::vector<OutputTime>& control, const std::vector<OutputTime>& farm_run,
                    Warnings& warnings) {
    for (const OutputTime& with : farm_run) {
        const OutputTime* without = find_at(control, with.time);
        // Of a run that has been resumed, `find_starts` speaks itself.
        if (without == nullptr || with.start == with.resumed) continue;
        const bool opening = with.time == with.start && !(with.has_stress && without->has_stress);
        if (with.start == without->start && !(opening && std::abs(with.speed / without->speed - 1) > 1e-3)) continue;
        return warnings.add(
            "twin-starts-differ",
            fmt::format("The runs may not be twins: the control starts at {}, and the farm run at {} from another "
                        "state. Unless that was the control's own, β holds their different weather.",
                        iso_time(without->start), iso_time(with.start)));
    }
}

/// Whether the stretch that opens with output `n` carries on from the one before. Back-to-back branches from the
/// control look alike in time, but their slowdown begins again.
bool carries_on(const std::vector<OutputTime>& run, std::size_t n, Time step, const std::vector<double>& slowdown) {
    if (n == 0 || run[n - 1].start != run[n].start || run[n].resumed - run[n - 1].time > step) return false;
    return slowdown.empty() || !(slowdown[n - 1] > 0.02 && slowdown[n] < 0.85 * slowdown[n - 1]);
}

/// Returns the first start that was moved, or `unknown_start`.
Time move_starts(std::vector<OutputTime>& run, const std::vector<double>& slowdown) {
    std::vector<Time> starts = times_of(run);
    const Time step = usual_step(starts);
    bool same_so_far = false;  // whether every output of this run has equalled the control's
    for (std::size_t n = 0; n < run.size(); ++n) {
        const bool same_run = n > 0 && run[n].start == run[n - 1].start;
        const bool opens = run[n].resumed != unknown_start && !(same_run && run[n].resumed == run[n - 1].resumed);
        starts[n] = same_run ? starts[n - 1] : run[n].start;
        if (opens && !carries_on(run, n, step, slowdown)) starts[n] = run[n].resumed;
        // Output that equals the control's had no farm in it yet, whatever its files say.
        const bool same = !slowdown.empty() && std::abs(slowdown[n]) < 1e-7;
        if (same_run && same_so_far && !same) starts[n] = std::max(starts[n], run[n - 1].time);
        same_so_far = same && (same_so_far || !same_run);
    }
    Time first = unknown_start;
    for (std::size_t n = 0; n < run.size(); ++n) {
        if (starts[n] == run[n].start) continue;
        first = std::min(first, run[n].start = run[n].resumed = starts[n]);
    }
    return first;
}

}  // namespace

void join_analyses(std::vector<OutputTime>& outputs) {
    std::set<Time> forecasts;
    for (const OutputTime& output : outputs) {
        if (output.start != output.time) forecasts.insert(output.start);
    }
    for (OutputTime& output : outputs) {
        if (!forecasts.contains(output.start)) output.start = outputs.front().time;
    }
}

void join_equal_leads(std::vector<OutputTime>& outputs, Time spin_up) {
    const Time start = outputs.front().start;
    const Time lead = outputs.front().time - start;
    const auto same_lead = [&](const OutputTime& output) { return output.time - output.start == lead; };
    if (lead < spin_up || !std::ranges::all_of(outputs, same_lead)) return;
    for (OutputTime& output : outputs) output.start = start;
}

std::vector<Time> due_times(const std::vector<Time>& times) {
    std::vector<Time> distinct = times;
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    const Time usual = usual_step(distinct);
    const auto uneven = [&](Time a, Time b) { return (b - a) % usual != 0; };
    if (distinct.size() < 3 || std::adjacent_find(distinct.begin(), distinct.end(), uneven) == distinct.end())
        return times;
    for (const Time minutes : {60, 30, 20, 15, 10, 5, 2, 1}) {
        const Time interval = 60 * minutes;
        const auto lateness = [&](Time time) { return (time % interval + interval) % interval; };
        const Time allowed = std::min<Time>(interval / 3, 239);
        if (std::any_of(times.begin(), times.end(), [&](Time time) { return lateness(time) > allowed; }) ||
            3 * interval > 4 * usual)
            continue;
        std::vector<Time> due = times;
        for (Time& time : due) time -= lateness(time);
        return due;
    }
    return times;
}

void find_starts(std::vector<OutputTime>& control, std::vector<OutputTime>& farm_run, Warnings& warnings) {
    const Time grid_start = move_starts(control, {});
    const Time farm_start = move_starts(farm_run, slowdowns(control, farm_run));
    compare_starts(control, farm_run, warnings);
    if (grid_start != unknown_start) {
        warnings.assume(
            "late-nest",
            fmt::format("The control run's nest begins at {}, after its simulation did, so spin-up counts from then. "
                        "If that was only a restart, give the earlier files too.",
                        iso_time(grid_start)));
    }
    if (farm_start != unknown_start && farm_start != grid_start) {
        warnings.add(
            "late-farm",
            fmt::format("The farm run shows no farm before {}, as when it branches from the control's restart file, so "
                        "spin-up counts from then. If it had the farm earlier, give those files too.",
                        iso_time(farm_start)));
    }
}

}  // namespace twoscale
