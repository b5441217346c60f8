#pragma once

#include "coupler/budget/frame.hpp"
#include "coupler/farm/grid.hpp"
#include "tests/support/synthetic.hpp"

// Farms and air for tests of the science, which need no file.

namespace twoscale::testing {

/// Rows of `simple_turbine` from the origin, in metres, with the default boundary. A notch takes out one quarter.
[[nodiscard]] Layout array_of(int columns, int rows, Vec2 spacing, bool notched = false);

/// `simple_turbine` with its lengths times `scale`, so that its power is `scale`² times as much at every speed.
[[nodiscard]] TurbineType scaled_turbine(double scale);

/// A grid with no map, of cells of 1 km, whose cell (0, 0) is centred on the origin.
[[nodiscard]] Grid plane_grid(int nx, int ny);

/// 8 × 4 turbines, one in the middle of each of the cells from (4, 4) on a `plane_grid`.
[[nodiscard]] Farm oblong_farm();

/// Air of 1.2 kg/m³ over a footprint's window, in ten layers of 50 m, with a wind that depends on height alone.
[[nodiscard]] Frame layered_air(const Footprint& footprint, const std::function<Vec2(double)>& wind);

}  // namespace twoscale::testing
