#pragma once

#include <functional>
#include <span>

#include "coupler/budget/sample.hpp"

// The wind that a rotor meets, as against the farm layer's mean.

namespace twoscale {

/// The rotor-equivalent speed of IEC 61400-12-1: the cube root of the disc's mean cube of the wind along its axis,
/// which faces the wind at the hub. `wind_at` gives the wind at a height.
[[nodiscard]] double rotor_equivalent_speed(const std::function<Vec2(double)>& wind_at, double hub_height,
                                            double diameter);

/// The wind between levels, linear in the logarithm of height. Missing if there are none.
[[nodiscard]] Vec2 wind_among(std::span<const Level> levels, double height);

/// The rotor-equivalent speed in that wind.
[[nodiscard]] double rotor_equivalent_speed(std::span<const Level> levels, double hub_height, double diameter);

/// That speed over U_F. It is 1 where either is unknown, or U_F is so light that the ratio is noise.
[[nodiscard]] double rotor_ratio(double rotor_speed, double layer_speed);

}  // namespace twoscale
