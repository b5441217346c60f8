#include "adapters/runs/run_index.hpp"

#include <fmt/format.h>

#include "coupler/budget/starts.hpp"
#include "coupler/core/numerics.hpp"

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
        if (kept.start == other.start && std::hypot(kept.wind[0] - other.wind[0], kept.wind[1] - other.wind[1]) > 0.02)
            ++conflicts;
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

}  // namespace

void RunIndex::add(const std::vector<Batch>& batches, std::uint64_t part,
                   const std::function<std::optional<std::uint32_t>(const Batch&)>& group_of) {
    std::uint32_t place = 0;
    for (const Batch& batch : batches) {
        const std::optional<std::uint32_t> group = group_of(batch);
        for (OutputTime time : batch.times) {
            time.part = part;
            time.place = place++;
            time.group = group.value_or(0);
            if (group) times_.push_back(time);
        }
        if (!group) continue;
        const bool opening =
            !batch.accumulated && batch.file_records == 1 && batch.times[0].time == batch.times[0].start;
        groups_.resize(std::max<std::size_t>(groups_.size(), *group + 1));
        groups_[*group] = {opening             ? Kind::Opening
                           : batch.accumulated ? Kind::Accumulated
                                               : Kind::Plain,
                           static_cast<std::uint32_t>(batch.file_records)};
        (opening ? opening_warnings_ : warnings_).add(batch.warnings);
    }
}

void RunIndex::merge(const RunIndex& other) {
    append(times_, other.times_);
    groups_.resize(std::max(groups_.size(), other.groups_.size()));
    for (std::size_t n = 0; n < other.groups_.size(); ++n) {
        if (other.groups_[n].kind != Kind::Unread) groups_[n] = other.groups_[n];
    }
    warnings_.add(other.warnings_);
    opening_warnings_.add(other.opening_warnings_);
}

std::vector<RunIndex::Done> RunIndex::done(std::size_t groups) const {
    std::vector<Done> all(groups);
    for (const OutputTime& time : times_) all[time.group].records.push_back(time.record);
    for (std::size_t n = 0; n < groups_.size(); ++n) {
        std::vector<std::size_t>& records = all[n].records;
        std::sort(records.begin(), records.end());
        records.erase(std::unique(records.begin(), records.end()), records.end());
        if (!records.empty()) all[n].share = static_cast<double>(records.size()) / groups_[n].records;
    }
    return all;
}

std::set<std::uint64_t> RunIndex::parts() const {
    std::set<std::uint64_t> used;
    for (const OutputTime& time : times_) used.insert(time.part);
    return used;
}

std::size_t RunIndex::first_of(Kind kind) const {
    return std::find_if(groups_.begin(), groups_.end(), [&](const Group& group) { return group.kind == kind; }) -
           groups_.begin();
}

bool RunIndex::accumulated(const ModelRun& run) const {
    const std::size_t summed = first_of(Kind::Accumulated);
    const std::size_t plain = first_of(Kind::Plain);
    if (std::max(summed, plain) < groups_.size()) {
        throw InputError(
            "mixed-stress",
            fmt::format("of {} and {}, only one has a stress that is summed or averaged in time",
                        run.groups[std::max(summed, plain)].front(), run.groups[std::min(summed, plain)].front()),
            "Give files that hold the same variables, and the stress at all of the winds' times. Leave "
            "out a forecast's first file if it has none.");
    }
    return summed < groups_.size();
}

void RunIndex::drop_openings(const ModelRun& run, Warnings& warnings) {
    const std::size_t count =
        std::erase_if(times_, [&](const OutputTime& time) { return groups_[time.group].kind == Kind::Opening; });
    if (count == 0) return;
    opening_warnings_ = {};
    warnings.assume("forecast-starts-unused", fmt::format("{} file(s), such as {}, are of a forecast's start, lack the "
                                                          "summed or averaged stress of the others, and are not used.",
                                                          count, run.groups[first_of(Kind::Opening)].front()));
}

std::vector<OutputTime> RunIndex::take_times(const ModelRun& run, bool jitter, Warnings& warnings) {
    if (accumulated(run)) drop_openings(run, warnings);
    warnings_.add(opening_warnings_);
    warnings_.sort();  // since the order in which they were met depends on the ranks
    warnings.add(warnings_);
    std::vector<OutputTime> times = std::move(times_);
    // Of frames with one time, the first is the one that has run longest, and then one that has a stress.
    const auto order = [&](const OutputTime& one) {
        return std::tuple(one.time, one.start, !one.has_stress, one.resumed == unknown_start ? one.start : one.resumed,
                          std::string_view(run.groups[one.group].front()), one.record);
    };
    std::sort(times.begin(), times.end(), [&](const auto& a, const auto& b) { return order(a) < order(b); });
    if (jitter) remove_jitter(times, run, warnings);
    drop_repeats(times, run, warnings);
    const std::vector<bool> gaps = find_gaps(times_of(times));
    for (std::size_t n = 0; n < times.size(); ++n) {
        if (times[n].start == unknown_start) times[n].start = times.front().time;
        times[n].gap_follows = n < gaps.size() && gaps[n];
    }
    return times;
}

}  // namespace twoscale
