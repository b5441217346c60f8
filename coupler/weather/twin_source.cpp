#include "coupler/weather/twin_source.hpp"

#include "coupler/budget/upstream.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

constexpr std::size_t most_examples = 600;

std::vector<bool> gaps_after(const std::vector<OutputTime>& times) {
    std::vector<bool> gaps(times.size());
    std::transform(times.begin(), times.end(), gaps.begin(), std::mem_fn(&OutputTime::gap_follows));
    return gaps;
}

}  // namespace

std::vector<Time> diagnosed_times(const std::vector<Time>& control, const std::vector<Time>& farm_run, bool twin_only) {
    const Time farm_step = usual_step(farm_run);
    const bool coarser = farm_step > usual_step(control);
    std::vector<Time> times;
    std::copy_if(control.begin(), control.end(), std::back_inserter(times), [&](Time time) {
        const auto after = std::upper_bound(farm_run.begin(), farm_run.end(), time);
        if (after == farm_run.begin()) return !twin_only;
        const bool between_outputs = after != farm_run.end() && *after - *(after - 1) <= farm_step;
        return *(after - 1) == time || !(twin_only || (coarser && between_outputs));
    });
    return times;
}

TwinSource::TwinSource(RunSamples control, RunSamples farm_run, std::vector<Farm> farms,
                       const DiagnosisOptions& options, bool twin_only, Interval period)
    : control_(std::move(control)),
      farm_run_(std::move(farm_run)),
      farms_(std::move(farms)),
      options_(options),
      times_(diagnosed_times(times_of(control_.times), times_of(farm_run_.times), twin_only)),
      hours_(hours_of(times_)) {
    const auto earlier = static_cast<std::ptrdiff_t>(count_within(times_, {.until = period.from}));
    std::erase_if(times_, [&](Time time) { return !period.holds(time); });
    hours_.erase(hours_.begin(), hours_.begin() + earlier);
    hours_.resize(times_.size());
}

Block<Diagnosis> TwinSource::read(std::size_t block) const {
    const auto [first, end] = range_of(block);
    return read_at({&times_[first], end - first});
}

Block<Diagnosis> TwinSource::read_at(std::span<const Time> wanted) const {
    const std::vector<OutputTime> control_times = control_.near(wanted, time_stencil);
    const std::vector<OutputTime> farm_times = farm_run_.near(wanted, time_stencil);
    const Block<Sample> control = control_.load(control_times);
    const Block<Sample> farm_run = farm_run_.load(farm_times);
    Block<Diagnosis> diagnoses(farms_.size());
    for (std::size_t n = 0; n < farms_.size(); ++n) {
        const Farm& farm = farms_[n];
        const std::vector<RunState> without = project(control[n], farm.footprint, gaps_after(control_times));
        const std::vector<RunState> with = project(farm_run[n], farm.footprint, gaps_after(farm_times));
        for (const Time time : wanted) {
            const double hours = hours_[std::lower_bound(times_.begin(), times_.end(), time) - times_.begin()];
            Diagnosis& one = diagnoses[n].emplace_back(
                diagnose(*find_at(without, time), find_at(with, time), hours, farm, options_));
            if (!one.twin) continue;
            const Sample& undisturbed = *find_at(control[n], time);
            const Sample& slowed = *find_at(farm_run[n], time);
            one.twin->upstream = upstream_slowdown(undisturbed, slowed, one.control.direction, farm);
            one.twin->far_upstream = corner_slowdown(undisturbed, slowed, farm.footprint.window);
        }
    }
    return diagnoses;
}

Block<Diagnosis> TwinSource::examples() const {
    if (times_.size() <= most_examples) return read_at(times_);
    std::vector<Time> shared;
    std::ranges::set_intersection(times_, times_of(farm_run_.times), std::back_inserter(shared));
    std::vector<Time> all;
    std::ranges::set_union(even_choice(times_, typical_times), even_choice(shared, typical_times),
                           std::back_inserter(all));
    // A few are read at a time, since each needs the samples round it.
    Block<Diagnosis> diagnoses(farms_.size());
    for (std::size_t first = 0; first < all.size(); first += 16) {
        const Block<Diagnosis> some = read_at({&all[first], std::min<std::size_t>(16, all.size() - first)});
        for (std::size_t farm = 0; farm < some.size(); ++farm) append(diagnoses[farm], some[farm]);
    }
    return diagnoses;
}

}  // namespace twoscale
