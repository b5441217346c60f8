#pragma once

#include "coupler/budget/sample.hpp"

namespace twoscale {

/// From a lowest level above this height, m, the log law does not reach the surface in stable air.
inline constexpr double highest_first_level = 35;

/// Adds the mean wind and density that the rotors meet, and the mean levels. Those end at the first above the farm's
/// `profile_height`, or below the first that has a missing value.
void add_levels(Conditions& air, const Frame& frame, const Footprint& footprint);

/// Where a sample's profile starts high above the surface, adds a level at 10 m. Its stress must be in Pa.
void extend_downward(Sample& sample);

}  // namespace twoscale
