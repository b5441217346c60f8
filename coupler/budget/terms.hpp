#pragma once

#include "coupler/budget/volume.hpp"

// The terms of the momentum budget (Nishino & Smyth 2025, eq. 3), as vectors along the grid, per farm area.

namespace twoscale {

/// ∫ρu dV, kg/(m s). Minus its rate of change is the unsteadiness term.
[[nodiscard]] Vec2 momentum(const Volume& volume);

/// −∮ρu(u·n) dS, Pa, with WRF's flux of the given order (2 to 6) across the sides, or a centred one on a mesh. The flow
/// through the top is what leaves the volume's mass unchanged.
[[nodiscard]] Vec2 advection(const Volume& volume, int order);

/// −∫∇p dV at constant height, Pa.
[[nodiscard]] Vec2 pressure_gradient(const Volume& volume);

/// −∫ρf k×u dV, Pa.
[[nodiscard]] Vec2 coriolis(const Volume& volume);

/// ∫ρ times the boundary-layer scheme's tendency, Pa: the turbulent stress on the top, less the sink.
[[nodiscard]] Vec2 mixing(const Volume& volume);

}  // namespace twoscale
