#pragma once

#include "coupler/budget/sample.hpp"

namespace twoscale {

/// The share by which the farm run's wind is slower ahead of a farm, which is what the industry calls blockage. The
/// wind is from `direction` degrees. It is missing but on the hour, and on a grid that is too coarse to show it.
[[nodiscard]] double upstream_slowdown(const Sample& control, const Sample& farm_run, double direction,
                                       const Farm& farm);

/// The same at the most upwind corner of the farm's window, where twins should agree.
[[nodiscard]] double corner_slowdown(const Sample& control, const Sample& farm_run, const Window& window);

}  // namespace twoscale
