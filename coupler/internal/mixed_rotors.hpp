#pragma once

#include <algorithm>
#include <span>

#include "coupler/budget/diagnosis.hpp"

// Turbines of several heights or sizes in one farm, each of which reads its curves in the wind at its own rotor.

namespace twoscale {

/// Whether the turbines differ in hub height or in diameter.
[[nodiscard]] bool has_mixed_rotors(const Layout& layout);

/// One time's terms, per hour, of a type's wind ratio: its rotor-equivalent speed over that of the farm's mean rotor.
/// The record's ratio is the sum of x over the sum of y, in which a time counts by the power that a change in the wind
/// would cost. The profile is the control run's levels, or without those the log law that its C_f0 implies.
[[nodiscard]] Vec2 wind_ratio_terms(const Diagnosis& diagnosis, const Footprint& footprint, const TurbineType& type);

/// Rescales each type's curves, so that at the wind of the farm's mean rotor they give what the type does in its own.
/// No ratios leave them as they are.
void refer_to_one_wind(Layout& layout, std::span<const double> ratios);

}  // namespace twoscale
