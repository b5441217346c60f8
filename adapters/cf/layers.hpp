#pragma once

#include "adapters/cf/vectors.hpp"

// From the levels that a file has to the layers that the budget sums over.

namespace twoscale {

/// Takes off the lowest levels as far as any cell has them underground. With `masked`, fill values in the lowest levels
/// mark that too.
void drop_buried_levels(Frame& frame, bool masked);

/// Starts the layers at the surface, and puts each bound that is still missing half way between two levels.
void complete_layers(Frame& frame);

/// Winds by their fixed height above the surface, such as ERA5's at 10 and 100 m, which fill in what the levels leave
/// of the farm layer.
using LowWinds = std::map<double, VectorField>;

/// Finds and lists those up to `highest`, m.
[[nodiscard]] LowWinds find_low_winds(Catalogue& catalogue, const VectorField& wind, double highest);

/// Adds them as levels to frames that have none underground. The air there is interpolated.
void add_low_winds(const LowWinds& winds, const FrameRequest& request);

}  // namespace twoscale
