#pragma once

#include <algorithm>

#include "coupler/core/numbers.hpp"

namespace twoscale {

/// (u*/U)² at `height` over the roughness `z0` in neutral air. With ln(1 + z/z0) the law holds for any z0 > 0.
[[nodiscard]] inline double neutral_drag(double z0, double height) {
    return square(von_karman / std::log1p(height / z0));
}

/// Its inverse.
[[nodiscard]] inline double roughness_for(double drag, double height) {
    return height / std::expm1(von_karman / std::sqrt(drag));
}

/// Charnock's relation with its smooth-flow limit, and the constants that WRF uses.
[[nodiscard]] inline double sea_roughness(double friction_velocity) {
    return std::min(0.0185 * square(friction_velocity) / gravity + 1.65e-6 / std::max(friction_velocity, 0.01),
                    2.85e-3);
}

}  // namespace twoscale
