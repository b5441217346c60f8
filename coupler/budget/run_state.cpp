#include "coupler/budget/run_state.hpp"

namespace twoscale {
namespace {

/// The rate of change at sample `n` of the polynomial through samples `first` to `last`.
template <class Get>
Vec2 rate_of_change(const std::vector<Sample>& samples, std::size_t n, std::size_t first, std::size_t last, Get get) {
    if (first == last) return missing_vector;
    const auto seconds = [&](std::size_t at) { return static_cast<double>(samples[at].time - samples[n].time); };
    const auto slope = [&](std::size_t at) {
        return (get(samples[at + 1]) - get(samples[at])) / (seconds(at + 1) - seconds(at));
    };
    if (last == first + 1) return slope(first);
    const Vec2 bend = (slope(first + 1) - slope(first)) / (seconds(last) - seconds(first));
    return slope(first) - (seconds(first) + seconds(first + 1)) * bend;
}

/// The budget at sample `n` of one of its two volumes.
Budget budget_at(const std::vector<Sample>& samples, const std::vector<bool>& gaps, std::size_t n, Vec2 along,
                 double sink, VolumeIntegrals Sample::*box) {
    const auto joined = [&](std::size_t at) {  // whether the next sample follows on from this one
        return at + 1 < samples.size() && !gaps[at] && samples[at].start == samples[at + 1].start &&
               known((samples[at].*box).momentum + (samples[at + 1].*box).momentum);
    };
    std::size_t first = n > 0 && joined(n - 1) ? n - 1 : n;
    std::size_t last = joined(n) ? n + 1 : n;
    if (last == n + 1 && first == n && joined(last)) ++last;
    if (first + 1 == n && last == n && first > 0 && joined(first - 1)) --first;
    const auto rate_of = [&](auto get) { return rate_of_change(samples, n, first, last, get); };
    const Vec2 storage = rate_of([&](const Sample& s) { return (s.*box).momentum; });
    const double inflow = rate_of([&](const Sample& s) { return Vec2{(s.*box).mass}; }).x;

    const VolumeIntegrals& volume = samples[n].*box;
    Budget budget;
    // Air that the volume gains as it grows denser comes in through the top.
    budget.advection = dot(volume.advection + value_or(inflow, 0) * volume.top_wind, along);
    budget.pressure = dot(volume.pressure, along);
    budget.coriolis = dot(volume.coriolis, along);
    budget.unsteadiness = -dot(storage, along);
    if (known(volume.mixing)) {
        budget.diffusion = sink + dot(volume.mixing, along);
        budget.residual = budget.sum() - sink;
    } else {
        budget.diffusion = sink - (budget.advection + budget.pressure + budget.coriolis + budget.unsteadiness);
    }
    return budget;
}

}  // namespace

std::vector<RunState> project(const std::vector<Sample>& samples, const Footprint& footprint,
                              const std::vector<bool>& gaps) {
    std::vector<RunState> states(samples.size());
    for (std::size_t n = 0; n < samples.size(); ++n) {
        const Sample& sample = samples[n];
        RunState& state = states[n];
        state.time = sample.time;
        state.start = sample.start;
        state.conditions = sample.conditions;
        const bool still = sample.hub_wind == Vec2{};
        const Vec2 along = still ? Vec2{1, 0} : sample.hub_wind / norm(sample.hub_wind);
        state.speed = dot(sample.layer_wind, along);
        if (!still) state.direction = wind_direction(rotated(along, footprint.mean_rotation));
        if (!known(sample.stress)) continue;
        state.tau_w = dot(sample.stress, along);
        state.thrust = dot(sample.thrust, along);
        state.budget = budget_at(samples, gaps, n, along, state.sink(), &Sample::volume);
        state.layer_diffusion = budget_at(samples, gaps, n, along, state.sink(), &Sample::layer).diffusion;
    }
    return states;
}

}  // namespace twoscale
