#pragma once

#include <complex>
#include <span>
#include <vector>

#include "coupler/core/numbers.hpp"

// The linear flow model for one horizontal wave of drag at a time. docs/flow.md has the equations.

namespace twoscale::flow {

/// The undisturbed air in layers from the surface up, and where in it a farm pulls. Vectors are (east, north).
struct Column {
    std::vector<double> faces;           ///< the layers' bounds from 0, m
    std::vector<Vec2> wind;              ///< in each layer, m/s
    std::vector<double> stratification;  ///< N² in each layer, 1/s²
    std::vector<double> viscosity;       ///< at the top of each layer but the last, m²/s
    std::vector<double> drag;            ///< each layer's share of the farm's drag
    Vec2 heading{1, 0};                  ///< the unit vector that the drag opposes
    double stress = 0;                   ///< the surface's own, u*², m²/s²
    double coriolis = 0;                 ///< f, 1/s
    double buoyancy_above = 0;           ///< N of the air into which waves leave at the top, 1/s
    double damping = 1.0 / 20000;        ///< 1/s; stands for the weather's own change
    /// Waves shorter than this depth, m, are not hydrostatic, and lift the air no more than one of its size would.
    /// Without that, a neutral layer with shear and rotation resonates as rolls along the wind.
    double hydrostatic_depth = 0;

    /// The mean wind from the surface to `top`.
    [[nodiscard]] Vec2 mean_wind(double top) const;
};

/// The share by which each wave of drag, of 1 m²/s², slows the wind.
struct Waves {
    std::vector<std::complex<double>> surface;              ///< in the lowest layer
    std::vector<std::vector<std::complex<double>>> layers;  ///< in the mean from the surface to each height asked for
    /// The slowing by the pressure alone, at the surface, times the wind speed, m²/s².
    std::vector<std::complex<double>> pressure = {};
};

/// How many waves this processor solves in one instruction.
[[nodiscard]] int widest_lanes();

/// Solves for each wavenumber (rad/m, none zero). The result has the same bytes with 2, 4 or 8 `lanes`.
[[nodiscard]] Waves solve_waves(const Column& column, std::span<const Vec2> wavenumbers, std::span<const double> tops,
                                int lanes = widest_lanes());

}  // namespace twoscale::flow
