#pragma once

#include "coupler/core/numbers.hpp"

namespace twoscale {

/// The wake model's constants. The first four are fitted to the 50 periodic arrays of Kirby, Nishino & Dunstan 2022,
/// and the last to C_T* in the 27 finite farms of Lanzilao & Meyers 2024.
struct WakeConstants {
    double growth = 0.824;    ///< a wake's widening per distance, over u*/U_F in its turbine's inflow
    double width = 0.225;     ///< its first width in diameters, over the expansion of the stream tube
    double gradient = 0.996;  ///< how far the rotor layer lags U_F, over the u* that the turbines add
    double memory = 44;       ///< the diameters over which a wake's turbulence dies away
    double build_up = 25;     ///< the time that the lag takes to build up, in hub heights over u*
};

/// How turbines stir the air. Where their wakes have not merged, `array_density` is what one place feels of them.
struct Mixing {
    double growth;  ///< dσ/dx of a wake that starts there
    double lag;     ///< (U_F − the mean wind at rotor height) over the turbines' mean inflow, in an endless array

    Mixing(const WakeConstants& constants, double cf0, double array_density, double ct);
};

/// One turbine's wake at a distance downstream, as a rotor at some height feels it: deficit·exp(−y²/2·variance) of
/// the turbine's own inflow.
struct WakeSection {
    double deficit;
    double variance;  ///< m²

    [[nodiscard]] double at(double y) const { return deficit * std::exp(-y * y / (2 * variance)); }
    /// The integral across the wake, m.
    [[nodiscard]] double total() const { return deficit * std::sqrt(2 * pi * variance); }
};

/// A Gaussian wake (Bastankhah & Porté-Agel 2014) with its image in the surface.
class Wake {
public:
    Wake(const WakeConstants& constants, const Mixing& mixing, double ct, double diameter, double hub_height);

    /// The width σ at `x` metres downstream.
    [[nodiscard]] double width(double x) const { return first_width_ + growth_ * x; }
    [[nodiscard]] WakeSection section(double x, double rotor_diameter, double rotor_height) const;

private:
    double ct_;
    double diameter_;
    double hub_height_;
    double first_width_;
    double growth_;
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
