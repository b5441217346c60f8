#pragma once

#include "../core/numbers.hpp"

namespace twoscale {

/// A model of the momentum availability M as a function of β. Lengths enter as multiples of L·C_f0, with L the farm's
/// length along the wind, and are then called effective.
class Availability {
public:
    /// M that does not depend on β (Nishino & Hunter 2018, eq. B.2).
    [[nodiscard]] static Availability constant(double m);
    /// M = 1 + ζ(1 − β) (Nishino & Dunstan 2020, eq. 2.17). ζ = 0 is an infinite farm.
    [[nodiscard]] static Availability linear(double zeta);
    /// From the stress ratio τ_t0/τ_w0 at the top of the farm layer (Kirby, Dunstan & Nishino 2023, eq. 3.25).
    [[nodiscard]] static Availability from_stress_ratio(double effective_layer, double stress_ratio);
    /// From the boundary layer's height (Nishino & Smyth 2025, eq. 10). The farm layer only splits M into parts.
    [[nodiscard]] static Availability from_height(double effective_height, double effective_layer = missing);

    /// The linear form (Kirby, Dunstan & Nishino 2023, eqs. A5 and A6).
    [[nodiscard]] Availability linearised() const;

    [[nodiscard]] double operator()(double beta) const;
    /// (M − 1)/(1 − β), and its limit at β = 1.
    [[nodiscard]] double zeta(double beta) const;
    /// What advection and the pressure gradient add to M (eq. 3.13); missing where the model has no farm layer.
    [[nodiscard]] double advection_and_pressure(double beta) const;
    /// What entrainment through the top adds to M (eq. 3.17); missing likewise.
    [[nodiscard]] double entrainment(double beta) const;
    /// h0/(L·C_f0) in the nonlinear models; missing in the others.
    [[nodiscard]] double effective_height() const { return height_; }

private:
    Availability() = default;
    double base_ = 1;
    double zeta_ = 0;
    double height_ = missing;
    double layer_ = missing;
};

/// The height to use in place of h0 in a rotating boundary layer, in the units of the first two arguments. `rossby` is
/// |f|·h0/G, with G the geostrophic speed (Baungaard, Nishino & Kirby 2026).
[[nodiscard]] double rossby_corrected_height(double h0, double farm_layer, double rossby);

/// The largest |f|·h0/G for which that correction holds.
inline constexpr double rossby_limit = 0.015;

}  // namespace twoscale
