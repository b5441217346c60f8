#pragma once

#include "coupler/budget/frame.hpp"

// A farm as drag at rotor height. A cell's thrust per area is its coefficient times ½ρU² of its own farm layer.

namespace twoscale {

struct RotorDrag {
    Vec2 thrust;                   ///< per farm area, Pa
    double coefficient = missing;  ///< of a cell wholly in the farm
};

/// What the model reports. A cut cell's thrust counts whole, up to what the farm's share of that cell would give.
[[nodiscard]] RotorDrag reported_rotor_drag(const Frame& frame, const Footprint& footprint);

/// The thrust per farm area that a coefficient of 1 would give, Pa. It lies along the wind through the rotor.
[[nodiscard]] Vec2 unit_rotor_thrust(const Frame& frame, const Footprint& footprint, double diameter);

}  // namespace twoscale
