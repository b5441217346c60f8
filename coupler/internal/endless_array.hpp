#pragma once

#include "coupler/core/numbers.hpp"

// Gaussian wakes in an array that has no edges, for `twoscale solve --internal wake`.

namespace twoscale {

/// They are fitted to the 50 periodic arrays of Kirby, Nishino & Dunstan 2022.
struct WakeConstants {
    double growth = 0.824;    ///< a wake's widening per distance, over u*/U_F in its turbine's inflow
    double width = 0.225;     ///< its first width in diameters, over the expansion of the stream tube
    double gradient = 0.996;  ///< how far the rotor layer lags U_F, over the u* that the turbines add
    double memory = 44;       ///< the diameters over which a wake's turbulence dies away
};

/// An endless rectangular array. Lengths are in diameters.
struct PeriodicArray {
    Vec2 spacing;
    double direction = 0;  ///< of the wind, in degrees from the x axis
    double ct = 0.75;
    double cf0 = 0.002;
    double hub_height = 1;

    /// λ, the rotors' area over the ground's.
    [[nodiscard]] double array_density() const { return pi / 4 / (spacing.x * spacing.y); }
};

/// The layout factor χ of that array: each turbine's inflow over U_F. C_T* is χ²·C_T.
[[nodiscard]] double periodic_layout_factor(const PeriodicArray& array, const WakeConstants& constants = {});

}  // namespace twoscale
