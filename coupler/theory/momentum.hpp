#pragma once

#include <span>

#include "availability.hpp"

namespace twoscale {

/// The left side of the farm momentum equation. In a finite farm each is a mean over the farm.
struct Resistance {
    double ct_star = 0;            ///< thrust coefficient referred to U_F
    double effective_density = 0;  ///< λ/C_f0
    double gamma = 2;              ///< exponent of the surface friction
};

/// Momentum that the farm takes out, relative to the undisturbed surface (Nishino & Dunstan 2020, eq. 2.12).
[[nodiscard]] double momentum_demand(const Resistance& farm, double beta);

/// The β in (0, 1] at which demand meets availability. Throws InputError where there is none.
[[nodiscard]] double solve_beta(const Resistance& farm, const Availability& availability);

/// The undisturbed flow at one time, or its long-time mean.
struct Undisturbed {
    double density;  ///< kg/m³
    double speed;    ///< m/s
    double stress;   ///< Pa
};

/// σ1: the power of the farm layer's wind now, over that of the long-time mean wind through the rotor (eq. 2.19).
[[nodiscard]] double sigma1(const Undisturbed& now, const Undisturbed& rotor_mean);

/// σ2: what surface friction dissipates now, over its long-time mean (eq. 2.23).
[[nodiscard]] double sigma2(const Undisturbed& now, const Undisturbed& layer_mean);

/// C_P = σ1·C_P*·β³ (eq. 2.21).
[[nodiscard]] double power_coefficient(double cp_star, double beta, double sigma_1 = 1);

/// η = σ2·(C_P/σ1)·λ/C_f0: the farm's power over what friction dissipated before it was built (eq. 2.24).
[[nodiscard]] double power_density(double cp, double effective_density, double sigma_1 = 1, double sigma_2 = 1);

/// The height H_F over which a profile has the same mean as over the rotor (eq. 2.8). The speeds are those of layers
/// between `interfaces`, which start at 0. Missing where no height above the rotor's top does.
[[nodiscard]] double farm_layer_from_profile(std::span<const double> interfaces, std::span<const double> speeds,
                                             double hub_height, double diameter);

/// The share of a disc's area that lies below `height`.
[[nodiscard]] double disc_share_below(double height, double hub_height, double diameter);

}  // namespace twoscale
