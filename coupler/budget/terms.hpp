#pragma once

#include "coupler/budget/sample.hpp"

namespace twoscale {

/// The terms of the momentum budget of the air over a farm, from the surface to `top`. The advection across the sides
/// is WRF's flux of the given order (2 to 6), or on a mesh a centred one.
[[nodiscard]] VolumeIntegrals integrals_below(double top, const Frame& frame, const Footprint& footprint, int order);

}  // namespace twoscale
