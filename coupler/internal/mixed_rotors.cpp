#include "coupler/internal/mixed_rotors.hpp"

#include <algorithm>

#include "coupler/budget/rotor_wind.hpp"

namespace twoscale {
namespace {

/// The rotor-equivalent speed in a time's undisturbed profile.
double speed_at_rotor(const Diagnosis& diagnosis, const Footprint& footprint, double hub_height, double diameter) {
    if (!diagnosis.control.conditions.levels.empty())
        return rotor_equivalent_speed(diagnosis.control.conditions.levels, hub_height, diameter);
    // The log law whose mean over the farm layer is U_F0.
    const auto wind_at = [&](double height) {
        const double gain = std::sqrt(diagnosis.cf0 / 2) / von_karman * (1 + std::log(height / footprint.layer_height));
        return Vec2{diagnosis.control.speed * (1 + gain), 0};
    };
    return rotor_equivalent_speed(wind_at, hub_height, diameter);
}

}  // namespace

bool has_mixed_rotors(const Layout& layout) {
    return std::any_of(layout.turbines.begin(), layout.turbines.end(), [&](const Turbine& turbine) {
        const TurbineType& type = layout.types[turbine.type];
        const TurbineType& first = layout.types[layout.turbines.front().type];
        return type.hub_height != first.hub_height || type.diameter != first.diameter;
    });
}

Vec2 wind_ratio_terms(const Diagnosis& diagnosis, const Footprint& footprint, const TurbineType& type) {
    const double common = speed_at_rotor(diagnosis, footprint, footprint.hub_height, footprint.rotor_diameter);
    const double own = speed_at_rotor(diagnosis, footprint, type.hub_height, type.diameter);
    const double wind = density_corrected(own, diagnosis.control.conditions.density);
    if (diagnosis.flag == Flag::SpinUp || !(common > 0.5 && wind > 0)) return {};
    // The slope of the curve from a wind in wakes to a little above the free one. The least weight serves a record in
    // which the turbines are always idle or at full load.
    const auto power = [&](double share) { return type.power_at(std::min(share * wind, type.speed.back())); };
    const double weight = std::max((power(1.05) - power(0.85)) / type.rated_power(), 1e-4);
    return {weight * own / common, weight};
}

void refer_to_one_wind(Layout& layout, std::span<const double> ratios) {
    if (ratios.empty()) return;
    // A type's thrust goes with the square of its own wind, but the depth of its wake with its own C_T. So all take the
    // mean square by rotor area, which is near 1 and keeps the farm's thrust.
    double thrust = 0;
    for (const Turbine& turbine : layout.turbines)
        thrust += layout.types[turbine.type].area() * square(ratios[turbine.type]);
    thrust /= layout.rotor_area();
    for (std::size_t type = 0; type < layout.types.size(); ++type) {
        for (double& speed : layout.types[type].speed) speed /= ratios[type];
        for (double& ct : layout.types[type].ct) ct *= thrust;
    }
}

}  // namespace twoscale
