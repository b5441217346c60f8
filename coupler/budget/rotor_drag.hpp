#pragma once

#include <functional>

#include "coupler/budget/frame.hpp"

// A farm as drag at rotor height. A cell's thrust per area is its coefficient times ½ρU² of its own farm layer.

namespace twoscale {

/// The turbines of one cell, as one rotor.
struct CellRotors {
    double drag = 0;        ///< the cell's coefficient
    double hub_height = 0;  ///< mean by rotor area, m
    double diameter = 0;    ///< likewise
};

/// For each cell of a farm's window. Each turbine adds to the drag its rotor area over the cell's area, times
/// `weight(turbine, cell)`. A cell with no turbine has the farm's mean sizes.
[[nodiscard]] std::vector<CellRotors> rotors_by_cell(const Farm& farm,
                                                     const std::function<double(const Turbine&, int)>& weight);

/// The thrust per farm area that those cells would take, Pa. It lies along the wind through the rotors.
[[nodiscard]] Vec2 rotor_thrust(const Frame& frame, const Footprint& footprint, const std::vector<CellRotors>& cells);

/// By how much the frame's drag is more like the farm's turbines than like an even drag on its outline, from −1 to 1.
[[nodiscard]] double likeness_to_turbines(const Frame& frame, const Footprint& footprint);

struct RotorDrag {
    Vec2 thrust;                   ///< per farm area, Pa
    double coefficient = missing;  ///< of the same drag, were it even on the farm's area
};

/// What the model reports. A cell that may hold another farm too counts up to what this one would give it.
[[nodiscard]] RotorDrag reported_rotor_drag(const Frame& frame, const Footprint& footprint);

}  // namespace twoscale
