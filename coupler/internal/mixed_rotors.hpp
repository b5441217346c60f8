#pragma once

#include <algorithm>
#include <span>

#include "coupler/budget/row.hpp"

// Turbines of several heights or sizes in one farm, each of which reads its curves in the wind at its own rotor.

namespace twoscale {

/// Whether the turbines differ in hub height or in diameter.
[[nodiscard]] bool has_mixed_rotors(const Layout& layout);

/// One time's terms, per hour, of a type's wind ratio: its rotor-equivalent speed over that of the farm's mean rotor.
/// The record's ratio is the sum of x over the sum of y, in which a time counts by the power that a change in the wind
/// would cost. The profile is the control run's levels, or without those the log law that its C_f0 implies.
[[nodiscard]] Vec2 wind_ratio_terms(const Row& row, const Footprint& footprint, const TurbineType& type);

/// The ratio from those sums; 1 if no time counted. It is rounded to 0.002, so that a longer record seldom changes it.
[[nodiscard]] inline double wind_ratio(Vec2 sums) {
    return sums.y > 0 ? std::max(std::round(500 * sums.x / sums.y), 1.0) / 500 : 1;
}

/// The ratio of each of a farm's types over rows that stand for `hours`. Empty unless its rotors are mixed.
[[nodiscard]] std::vector<double> wind_ratios(const Farm& farm, std::span<const Row> rows,
                                              std::span<const double> hours);

/// Rescales each type's curves, so that at the wind of the farm's mean rotor they give what the type does in its own.
/// No ratios leave them as they are.
void refer_to_one_wind(Layout& layout, std::span<const double> ratios);

}  // namespace twoscale
