#pragma once

#include <vector>

#include "coupler/core/numbers.hpp"
#include "coupler/core/time.hpp"
#include "coupler/farm/farm.hpp"

namespace twoscale {

/// Values on a box of grid points, level by level from the surface up, then row by row.
struct Field {
    int nx = 0;
    int ny = 0;
    int nz = 0;
    std::vector<double> values;

    Field() = default;
    Field(int size_x, int size_y, int levels, double value = 0) { reset(size_x, size_y, levels, value); }
    void reset(int size_x, int size_y, int levels, double value = 0) {
        values.clear();
        resize(size_x, size_y, levels, value);
    }
    /// The same for a field that is about to be overwritten: values that it already has are left as they are.
    void resize(int size_x, int size_y, int levels, double value = 0) {
        nx = size_x;
        ny = size_y;
        nz = levels;
        values.resize(static_cast<std::size_t>(nx) * ny * nz, value);
    }

    [[nodiscard]] bool empty() const { return values.empty(); }
    [[nodiscard]] double operator()(int k, int j, int i) const { return values[(k * ny + j) * nx + i]; }
    [[nodiscard]] double& operator()(int k, int j, int i) { return values[(k * ny + j) * nx + i]; }
    /// By the cell's number within a level.
    [[nodiscard]] double operator()(int k, int cell) const { return values[k * ny * nx + cell]; }
    [[nodiscard]] double& operator()(int k, int cell) { return values[k * ny * nx + cell]; }
};

/// The start of a run whose files do not give it. Its first output time then stands in.
inline constexpr Time unknown_start = std::numeric_limits<Time>::max() / 2;

/// The air over one farm's window at one time, whichever model made it. Vectors follow the grid's axes. SI units.
struct Frame {
    Time time = 0;
    Time start = 0;  ///< of the model run, from which spin-up counts

    /// If so, u lies on the cells' west faces and v on their south faces, with one more of each.
    bool staggered = false;
    Field u;
    Field v;
    Field density;    ///< of moist air
    Field pressure;   ///< may be empty
    Field height;     ///< of the levels, above the surface
    Field interface;  ///< of the layers' bounds likewise, starting at 0
    Field terrain;    ///< may be empty

    /// Surface stress. Empty in a run's first frame, which has none yet.
    Field stress_x;
    Field stress_y;
    /// Acceleration by the boundary-layer scheme, at cell centres; may be empty.
    Field mixing_x;
    Field mixing_y;

    // Each of these may be empty.
    Field z0;
    Field boundary_layer_height;
    Field heat_flux;  ///< upward, W/m²
    Field power;      ///< of the Fitch scheme's turbines in each cell, W

    /// The geostrophic wind of a large-scale pressure gradient that the pressure field leaves out, by level.
    std::vector<Vec2> driving_wind;

    /// When this stretch of the run began, if that is after `start` and the farm or the grid may date only from then.
    Time resumed = unknown_start;

    /// Drag at rotor height: its coefficient in each cell, and the thrust per area that it took, Pa. May be empty.
    Field rotor_drag = {};
    Field thrust_x = {};
    Field thrust_y = {};
    /// Of the Fitch scheme's turbines in each cell, at that scheme's own density, N. May be empty.
    Field fitch_thrust = {};

    /// How long before `time` the heat flux's mean began, s: infinite if with the run, and 0 if it is no mean.
    /// Minus infinity marks a sum since the run began, in J/m².
    double heat_period = 0;

    /// Whether the reader met a block of zeros in a variable that the model never leaves at zero.
    bool zero_filled = false;

    /// On a mesh, the cells are one row, and this has the wind out through each side of the farm's: a row for each
    /// side.
    Field outflow = {};

    [[nodiscard]] int levels() const { return density.nz; }
    /// The wind at a cell's centre.
    [[nodiscard]] Vec2 wind(int k, int j, int i) const {
        return staggered ? Vec2{(u(k, j, i) + u(k, j, i + 1)) / 2, (v(k, j, i) + v(k, j + 1, i)) / 2}
                         : Vec2{u(k, j, i), v(k, j, i)};
    }
    [[nodiscard]] Vec2 wind(int k, int cell) const { return wind(k, cell / density.nx, cell % density.nx); }
    /// How much of a layer lies below `top`, m.
    [[nodiscard]] double depth_below(double top, int k, int cell) const {
        const double depth = (interface(k + 1, cell) > top ? top : interface(k + 1, cell)) - interface(k, cell);
        return depth < 0 ? 0 : depth;
    }
};

/// Sets the frame's stress to ρ·u*² along the lowest level's wind. It is missing where a fresh u* has no wind to
/// follow.
void set_stress(Frame& frame, const Field& friction_velocity);

/// Sets the frame's stress from its lowest wind by the neutral log law: over its own roughness if it has one, or else
/// over `surface_z0`, or if that is missing over Charnock's sea. With `has_farm`, the farm's stated roughness is added.
void estimate_stress(Frame& frame, const Footprint& footprint, double surface_z0, bool has_farm);

}  // namespace twoscale
