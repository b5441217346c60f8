#pragma once

#include "twoscale/coupler/core/numbers.hpp"

namespace twoscale {

/// The wake model's three constants, fitted to the 50 periodic arrays of Kirby, Nishino & Dunstan 2022.
struct WakeConstants {
    double growth = 0.773;    ///< a wake's widening per distance, over u*/U_F above the farm
    double width = 0.294;     ///< its first width in diameters, over the expansion of the stream tube
    double gradient = 0.867;  ///< how far the rotor layer lags U_F, over the u* that the turbines add
};

/// How the farm's whole drag stirs the air, which is the same for every wake in it.
struct Mixing {
    double growth;  ///< dσ/dx of every wake
    double lag;     ///< (U_F − the mean wind at rotor height) over the turbines' mean inflow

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

    [[nodiscard]] double density() const { return pi / 4 / (spacing.x * spacing.y); }
};

/// The layout factor χ of that array: each turbine's inflow over U_F. C_T* is χ²·C_T.
[[nodiscard]] double periodic_layout_factor(const PeriodicArray& array, const WakeConstants& constants = {});

}  // namespace twoscale
