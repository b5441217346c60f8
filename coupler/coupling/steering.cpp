#include "coupler/coupling/steering.hpp"

#include "coupler/budget/drag.hpp"
#include "coupler/budget/means.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/balance.hpp"

namespace twoscale {

ControlSeries::ControlSeries(const std::vector<Diagnosis>& diagnoses, const std::vector<std::vector<Reply>>& replies) {
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        const Diagnosis& diagnosis = diagnoses[n];
        if (known(diagnosis.control.speed)) seen_.push_back(diagnosis.time());
        if (!known(diagnosis.cf0)) continue;
        time_.push_back(static_cast<double>(diagnosis.time()));
        speed_.push_back(diagnosis.control.speed);
        cf0_.push_back(diagnosis.cf0);
        rotor_ratio_.push_back(diagnosis.rotor_ratio);
        if (!replies.empty()) replies_.push_back(replies[n]);
    }
    step_ = static_cast<double>(usual_step(seen_));
    gaps_ = find_gaps(seen_);
}

bool ControlSeries::covers(Time time) const {
    if (time_.empty()) return false;
    const auto after = std::upper_bound(seen_.begin(), seen_.end(), time);
    const auto near = [&](Time other) { return std::abs(static_cast<double>(other - time)) <= step_; };
    const bool has_before = after != seen_.begin();
    const bool has_after = after != seen_.end();
    return (has_before && near(*(after - 1))) || (has_after && near(*after)) ||
           (has_before && has_after && !gaps_[after - seen_.begin() - 1]);
}

double ControlSeries::speed(Time time) const {
    return interpolate(time_, speed_, static_cast<double>(time));
}

double ControlSeries::cf0(Time time) const {
    return interpolate(time_, cf0_, static_cast<double>(time));
}

double ControlSeries::rotor_ratio(Time time) const {
    return interpolate(time_, rotor_ratio_, static_cast<double>(time));
}

Response ControlSeries::turbines(Time time, double beta) const {
    const auto at = [&](std::size_t n) {
        const std::vector<double> slowdowns = collect(replies_[n], [](const Reply& reply) { return 1 - reply.beta; });
        return Response{.ct_star = interpolate(slowdowns, collect(replies_[n], &Reply::ct_star), 1 - beta),
                        .power = interpolate(slowdowns, collect(replies_[n], &Reply::power), 1 - beta)};
    };
    const auto now = static_cast<double>(time);
    const std::size_t after = std::upper_bound(time_.begin(), time_.end(), now) - time_.begin();
    if (after == 0 || after == time_.size()) return at(after == 0 ? 0 : after - 1);
    return blend(at(after - 1), at(after), (now - time_[after - 1]) / (time_[after] - time_[after - 1]));
}

Steering steer(const Frame& frame, const Field& bare, const Farm& farm, const InternalModel* model,
               const ControlSeries& control, const LoopOptions& options) {
    const Footprint& footprint = farm.footprint;
    const double lowest = surface_mean(frame.height, footprint);
    const double bare_drag = neutral_drag(surface_mean(bare, footprint), lowest);
    const Vec2 hub_wind = mean_wind_at(frame, footprint, footprint.hub_height);
    const LayerMean layer = layer_mean(frame, footprint, footprint.layer_height);
    const Vec2 along = hub_wind / norm(hub_wind);
    const double speed = dot(layer.wind, along);

    Steering result;
    result.z0 = roughness_for(bare_drag, lowest);
    if (!(speed > 0)) return result;
    result.beta = speed / control.speed(frame.time);
    const Response turbines =
        model == nullptr
            ? control.turbines(frame.time, result.beta)
            : turbines_in(*model, {speed, wind_direction(rotated(along, footprint.mean_rotation)), layer.density},
                          control.rotor_ratio(frame.time));
    result.ct_star = turbines.ct_star;
    result.power = turbines.power;
    if (turbines.ct_star == 0 || footprint.as_drag) return result;

    const double demand =
        0.5 * layer.density * square(speed) *
        friction_demand(turbines.ct_star, farm.array_density(), control.cf0(frame.time), result.beta, options.gamma);
    const double stress = dot(surface_drag(frame, footprint, true).stress, along);
    const double present = neutral_drag(farm_roughness(drag_from_roughness(frame), footprint, lowest), lowest);
    // Half the step in the logarithm, since a surface scheme may answer a step late.
    const double wanted = present * (stress > 0 ? std::sqrt(std::clamp(demand / stress, 0.25, 4.0)) : 1);
    const double most = std::max(neutral_drag(options.max_fraction * lowest, lowest), bare_drag);
    const double drag = std::clamp(wanted, bare_drag, most);
    result.saturated = wanted > most;
    result.added_drag = drag - bare_drag;
    result.z0 = roughness_for(drag, lowest);
    return result;
}

std::vector<CellRotors> steer_rotors(const Frame& frame, const Farm& farm, double ct_star) {
    // The models may have a turbine running where the host's wind is just past its cut-in or cut-out speed.
    constexpr double least_ct = 0.05;
    const Footprint& footprint = farm.footprint;
    const LayerMean layer = layer_mean(frame, footprint, footprint.layer_height);
    std::vector<CellRotors> cells = rotors_by_cell(farm, [&](const Turbine& turbine, int cell) {
        const TurbineType& type = farm.on_grid.types[turbine.type];
        const double wind = density_corrected(norm(wind_at(frame, cell, type.hub_height)), layer.density);
        return turbine.in_service(frame.time) ? std::max(type.ct_at(wind), least_ct) : 0;
    });
    const Vec2 hub_wind = mean_wind_at(frame, footprint, footprint.hub_height);
    const Vec2 along = hub_wind / norm(hub_wind);
    const double pressure = 0.5 * layer.density * square(dot(layer.wind, along));
    double coefficient = 0;
    for (int cell = 0; cell < footprint.cells(); ++cell)
        coefficient += cells[cell].drag * footprint.cell_area(cell) / footprint.area;
    // The columns' own winds differ a little from U_F. In a wind that turns across the farm they may differ wholly.
    const double gain = coefficient * pressure / dot(rotor_thrust(frame, footprint, cells), along);
    const double scale = ct_star * farm.array_density() / coefficient * (gain > 0.5 && gain < 2 ? gain : 1);
    for (CellRotors& cell : cells) cell.drag *= value_or(scale, 0);
    return cells;
}

}  // namespace twoscale
