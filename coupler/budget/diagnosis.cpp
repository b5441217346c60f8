#include "coupler/budget/diagnosis.hpp"

#include <algorithm>

#include "coupler/budget/output_times.hpp"

namespace twoscale {
namespace {

constexpr double calm_speed = 2;
constexpr double least_slowdown = 0.01;
constexpr double largest_zeta = 1000;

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

/// κz/u*·∂U/∂z between the two lowest levels: the eddy viscosity of neutral air over the model's.
double scaled_shear(const RunState& run) {
    return von_karman * run.conditions.lowest_shear / std::sqrt(run.tau_w / run.conditions.density);
}

/// A farm only adds turbulence, so it brings that shear toward 1. Where it has grown instead, or stays high over a
/// lowest wind that has all but stopped, the surface has lost hold of the air above.
bool collapsed(const RunState& control, const RunState& farm) {
    const double shear = scaled_shear(farm);
    const bool stopped = farm.conditions.lowest_speed < 0.3 * control.conditions.lowest_speed;
    const bool rough = farm.tau_w > control.tau_w || stopped;
    return control.speed >= calm_speed && rough && shear > 2 && (shear > 1.5 * scaled_shear(control) || stopped);
}

Flag judge(const Row& row, Time spin_up) {
    const RunState& control = row.control;
    const RunState& farm = row.farm;
    if (control.time - std::max(control.start, farm.present ? farm.start : control.start) < spin_up)
        return Flag::SpinUp;
    if (!known(control.speed + control.conditions.density) ||
        (farm.present && !known(farm.speed + farm.conditions.density)))
        return Flag::MissingData;
    if (control.speed < calm_speed) return Flag::Calm;
    if (!known(row.cf0) || (farm.present && !known(row.m))) return Flag::NoStress;
    if (farm.present && collapsed(control, farm)) return Flag::Collapsed;
    return farm.present ? judge_response(row.beta, row.m) : Flag::Ok;
}

Row row_of(const RunState& control, const RunState* farm_run, const Farm& farm, Time spin_up) {
    Row row;
    row.control = control;
    row.length = farm.length(control.direction);
    if (farm_run != nullptr) row.farm = *farm_run;
    if (control.speed > 0) row.beta = row.farm.speed / control.speed;
    if (control.tau_w > 0 && control.speed > 0) {
        row.cf0 = control.tau_w / (0.5 * control.conditions.density * square(control.speed));
        row.m = row.farm.sink() / control.tau_w;
        const bool apart = farm.footprint.volume_height != farm.footprint.layer_height;
        row.stress_ratio = (apart ? control.layer_diffusion : control.budget.diffusion) / control.tau_w;
    }
    if (known(row.farm.budget.residual) && known(control.budget.residual) && control.budget.sum() > 0) {
        row.m_budget = row.farm.budget.sum() / control.budget.sum();
    }
    if (control.speed >= calm_speed && judge_response(row.beta, row.m) == Flag::Ok && !collapsed(control, row.farm))
        row.zeta = (row.m - 1) / (1 - row.beta);
    row.flag = judge(row, spin_up);
    return row;
}

VolumeIntegrals control_volume_of(const Sample& sample) {
    return {sample.top_wind, sample.mass,     sample.momentum, sample.advection,
            sample.pressure, sample.coriolis, sample.mixing};
}

VolumeIntegrals farm_layer_of(const Sample& sample) {
    return sample.farm_layer.empty() ? control_volume_of(sample) : sample.farm_layer.front();
}

/// The budget at sample `n` of the volume that `volume_of` picks.
Budget budget_at(const std::vector<Sample>& samples, const std::vector<bool>& gaps, std::size_t n, Vec2 along,
                 double sink, VolumeIntegrals (*volume_of)(const Sample&)) {
    const auto joined = [&](std::size_t at) {  // whether the next sample follows on from this one
        return at + 1 < samples.size() && !gaps[at] && samples[at].start == samples[at + 1].start &&
               known(volume_of(samples[at]).momentum) && known(volume_of(samples[at + 1]).momentum);
    };
    std::size_t first = n > 0 && joined(n - 1) ? n - 1 : n;
    std::size_t last = joined(n) ? n + 1 : n;
    if (last == n + 1 && first == n && joined(last)) ++last;
    if (first + 1 == n && last == n && first > 0 && joined(first - 1)) --first;
    const Vec2 storage =
        rate_of_change(samples, n, first, last, [&](const Sample& s) { return volume_of(s).momentum; });
    const double inflow = rate_of_change(samples, n, first, last, [&](const Sample& s) {
                              return Vec2{volume_of(s).mass, 0};
                          }).x;

    const VolumeIntegrals volume = volume_of(samples[n]);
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

std::vector<RunState> project(const std::vector<Sample>& samples, const Footprint& footprint) {
    return project(samples, footprint, find_gaps(times_of(samples)));
}

std::vector<RunState> project(const std::vector<Sample>& samples, const Footprint& footprint,
                              const std::vector<bool>& gaps) {
    std::vector<RunState> states(samples.size());
    for (std::size_t n = 0; n < samples.size(); ++n) {
        const Sample& sample = samples[n];
        RunState& state = states[n];
        state.time = sample.time;
        state.start = sample.start;
        state.present = true;
        state.conditions = sample.conditions;
        const bool still = sample.hub_wind == Vec2{};
        const Vec2 along = still ? Vec2{1, 0} : sample.hub_wind / norm(sample.hub_wind);
        state.speed = dot(sample.layer_wind, along);
        if (!still) state.direction = wind_direction(rotated(along, footprint.mean_rotation));
        if (!known(sample.stress)) continue;
        state.tau_w = dot(sample.stress, along);
        state.thrust = dot(sample.thrust, along);
        state.budget = budget_at(samples, gaps, n, along, state.sink(), control_volume_of);
        if (!sample.farm_layer.empty())
            state.layer_diffusion = budget_at(samples, gaps, n, along, state.sink(), farm_layer_of).diffusion;
    }
    return states;
}

Flag judge_response(double beta, double m) {
    if (!(1 - beta >= least_slowdown)) return Flag::NoSlowdown;
    const double zeta = (m - 1) / (1 - beta);
    return beta > 0 && zeta >= 0 && zeta <= largest_zeta ? Flag::Ok : Flag::ZetaOutOfRange;
}

std::vector<Time> row_times(const std::vector<Time>& control, const std::vector<Time>& farm_run, bool twin_only) {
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

std::vector<Row> rows_at(const std::vector<Time>& times, const std::vector<RunState>& control,
                         const std::vector<RunState>& farm_run, const Farm& farm, Time spin_up) {
    std::vector<Row> rows;
    rows.reserve(times.size());
    for (const Time time : times)
        rows.push_back(row_of(*find_at(control, time), find_at(farm_run, time), farm, spin_up));
    return rows;
}

Row control_row(const RunState& control, const Farm& farm, Time spin_up) {
    return row_of(control, nullptr, farm, spin_up);
}

void DeficitSums::add(const Sample& control, const Sample& farm_run, Time spin_up) {
    if (farm_run.map.empty() || control.map.empty() || farm_run.time - farm_run.start < spin_up) return;
    slowed_.resize(farm_run.map.size());
    undisturbed_.resize(farm_run.map.size());
    for (std::size_t cell = 0; cell < slowed_.size(); ++cell) {
        if (!known(farm_run.map[cell] + control.map[cell])) continue;
        slowed_[cell] += farm_run.map[cell];
        undisturbed_[cell] += control.map[cell];
    }
}

void DeficitSums::merge(const DeficitSums& other) {
    add_each(slowed_, other.slowed_);
    add_each(undisturbed_, other.undisturbed_);
}

std::vector<double> DeficitSums::deficit() const {
    std::vector<double> deficit(slowed_.size());
    for (std::size_t cell = 0; cell < deficit.size(); ++cell)
        deficit[cell] = 1 - slowed_[cell].value() / undisturbed_[cell].value();
    return deficit;
}

}  // namespace twoscale
