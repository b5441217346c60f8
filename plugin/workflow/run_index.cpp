#include "plugin/workflow/run_index.hpp"

#include <fmt/core.h>

#include "coupler/budget/starts.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// Moves times that an adaptive step has delayed back to when they were due, so that the twins' times pair up.
void remove_jitter(std::vector<OutputTime>& times, const Run& run, Warnings& warnings) {
    const std::vector<Time> due = due_times(times_of(times));
    Time latest = 0;
    for (std::size_t n = 0; n < times.size(); ++n) {
        latest = std::max(latest, times[n].time - due[n]);
        times[n].time = due[n];
        if (times[n].resumed != unknown_start) times[n].resumed = std::min(times[n].resumed, due[n]);
    }
    if (latest == 0) return;
    warnings.add(fmt::format(
        "The times of {} are up to {} s late, as under an adaptive time step. Each is taken as the time that "
        "it was due.",
        run.role(), latest));
}

/// Of frames with one time, the first is kept.
void drop_repeats(std::vector<OutputTime>& times, const Run& run, Warnings& warnings) {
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
        fmt::format("The files of {} repeat {} time(s) with other winds, and the first file's were used. Does the "
                    "pattern match two different runs?",
                    run.role(), conflicts));
}

}  // namespace

void RunIndex::add_note(const std::string& note, const std::array<std::size_t, 3>& place) {
    auto& first = notes_.emplace(note, place).first->second;
    first = std::min(first, place);
}

void RunIndex::add(const Batch& batch, std::uint32_t group, Spot spot) {
    const std::size_t farms = batch.samples.size() / batch.records.size();
    for (std::size_t n = 0; n < batch.records.size(); ++n) {
        const std::span samples(&batch.samples[n * farms], farms);
        times_.push_back({samples[0].time,
                          samples[0].start,
                          samples[0].resumed,
                          batch.accumulated ? batch.periods.at(n) : unknown_period,
                          mean(collect(samples, [](const Sample& sample) { return norm(sample.layer_wind); })),
                          {static_cast<float>(samples[0].layer_wind.x), static_cast<float>(samples[0].layer_wind.y)},
                          spot.journal,
                          spot.offset,
                          group,
                          static_cast<std::uint32_t>(batch.records[n]),
                          known(samples[0].stress)});
    }
    if (lengths_.empty() || lengths_.back().first != group) lengths_.emplace_back(group, batch.file_records);
    for (std::size_t n = 0; n < batch.notes.size(); ++n) add_note(batch.notes[n], {group, batch.records.front(), n});
    if (!batch.accumulated && batch.file_records == 1 && batch.samples[0].time == batch.samples[0].start)
        return openings_.push_back(group);
    std::uint32_t& first = first_of_kind_.at(batch.accumulated ? 1 : 0);
    first = std::min(first, group);
}

void RunIndex::merge(const RunIndex& other) {
    times_.insert(times_.end(), other.times_.begin(), other.times_.end());
    lengths_.insert(lengths_.end(), other.lengths_.begin(), other.lengths_.end());
    openings_.insert(openings_.end(), other.openings_.begin(), other.openings_.end());
    for (const auto& [note, place] : other.notes_) add_note(note, place);
    for (const int kind : {0, 1})
        first_of_kind_.at(kind) = std::min(first_of_kind_.at(kind), other.first_of_kind_.at(kind));
}

std::vector<RunIndex::Done> RunIndex::done(std::size_t groups) {
    const auto frame = [](const OutputTime& time) { return std::pair(time.group, time.record); };
    std::sort(times_.begin(), times_.end(), [&](const auto& a, const auto& b) { return frame(a) < frame(b); });
    times_.erase(
        std::unique(times_.begin(), times_.end(), [&](const auto& a, const auto& b) { return frame(a) == frame(b); }),
        times_.end());
    std::vector<Done> all(groups);
    for (const OutputTime& time : times_) all[time.group].records.push_back(time.record);
    for (const auto& [group, length] : lengths_)
        all[group].share = static_cast<double>(all[group].records.size()) / length;
    return all;
}

std::set<std::uint64_t> RunIndex::journals() const {
    std::set<std::uint64_t> used;
    for (const OutputTime& time : times_) used.insert(time.journal);
    return used;
}

bool RunIndex::accumulated(const Run& run) const {
    const auto [first, other] = std::minmax(first_of_kind_[0], first_of_kind_[1]);
    if (other < run.groups.size()) {
        throw InputError(fmt::format("of {} and {}, only one has a stress that is summed or averaged in time",
                                     run.groups[other].front(), run.groups[first].front()),
                         "Give files that hold the same variables, and the stress at all of the winds' times. Leave "
                         "out a forecast's first file if it has none.");
    }
    return first_of_kind_[1] < run.groups.size();
}

void RunIndex::drop_openings(const Run& run, Warnings& warnings) {
    if (openings_.empty()) return;
    const std::set<std::size_t> groups(openings_.begin(), openings_.end());
    std::erase_if(times_, [&](const OutputTime& time) { return groups.contains(time.group); });
    std::erase_if(notes_, [&](const auto& note) { return groups.contains(note.second[0]); });
    warnings.add(
        fmt::format("{} file(s), such as {}, are of a forecast's start, lack the summed or averaged stress of the "
                    "others, and are not used.",
                    groups.size(), run.groups[*groups.begin()].front()));
}

std::vector<OutputTime> RunIndex::take_times(const Run& run, bool jitter, Warnings& warnings) {
    std::set<std::pair<std::array<std::size_t, 3>, std::string>> notes;
    for (const auto& [note, place] : notes_) notes.emplace(place, note);
    for (const auto& [place, note] : notes) warnings.add(note);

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
