#pragma once

#include "coupler/budget/sample.hpp"

namespace twoscale {

/// One level's mean over a farm. The wind follows the grid.
struct MeanAir {
    double height = 0;
    Vec2 wind;
    double density = 0;
    double pressure = 0;  ///< 0 if the frame has none
};

/// The mean of each level over the farm, up to the first that reaches `top`. Empty if that is 0.
[[nodiscard]] std::vector<MeanAir> mean_column(const Frame& frame, const Footprint& footprint, double top);

/// Turns that column into the levels of a sample. They end at the first above the farm's `profile_height`, or below the
/// first that has a missing value.
[[nodiscard]] std::vector<Level> levels_of(std::vector<MeanAir> column, const Frame& frame, const Footprint& footprint);

/// Where a sample's profile starts high above the surface, adds a level at 10 m. Its stress must be in Pa.
void extend_downward(Sample& sample);

}  // namespace twoscale
