#pragma once

#include "coupler/core/numerics.hpp"
#include "coupler/internal/internal_model.hpp"

namespace twoscale {

/// The farm scale at one time.
struct Atmosphere {
    Inflow undisturbed;
    double cf0;
    double zeta;
    double gamma = 2;
    double wake_deficit = 0;  ///< the part of 1 − β that other farms cause, and that brings no momentum
    double rotor_ratio = 1;   ///< see `turbines_in`
};

/// What the turbines do in the farm layer's wind, if their rotors meet `rotor_ratio` times that wind before any wake.
/// C_T* stays referred to U_F, and χ is that of the wakes alone.
[[nodiscard]] Response turbines_in(const InternalModel& model, const Inflow& layer, double rotor_ratio);

/// Linear wakes can add up to more than the whole wind, so no wake_deficit is taken as deeper than this.
inline constexpr double deepest_deficit = 0.9;

struct Balance {
    double beta;
    Response turbines;
    bool exact = true;  ///< false where the thrust jumps across the balance, and the farm is taken as partly running
};

/// Solves C_T*(β)·(λ/C_f0)·β² + β^γ = 1 + ζ(1 − β − wake_deficit). Thrust that falls above rated speed can give several
/// roots: this is the one that a wind slowing from β = 1 meets first.
[[nodiscard]] Balance solve_balance(const InternalModel& model, double array_density, const Atmosphere& atmosphere);

/// The most power, W, that the farm makes if its turbines may all run at a lower C_T than their curve gives. Their
/// power then falls as in Nishino & Smyth 2025, eqs. 17 to 19, and the wind recovers.
[[nodiscard]] double optimal_power(const InternalModel& model, const Layout& layout, double array_density,
                                   const Atmosphere& atmosphere);

/// The share of its power that a rotor keeps in the same inflow when its `ct`, of at most 1, is multiplied by
/// `setting`. `efficiency` is its η_rot before.
[[nodiscard]] double power_kept(double ct, double efficiency, double setting);

/// The largest power over the thrust settings up to 1.
[[nodiscard]] double best_power(const Function& power_at);

/// η_rot: the turbines' power over that of ideal discs with the same thrust and inflow. Missing while they stand still.
[[nodiscard]] double rotor_efficiency(const Response& turbines, const Inflow& inflow, double rotor_area);

/// The friction coefficient that the farm and the surface together should have on U_F: C_T*·λ + C_f0·β^(γ−2).
[[nodiscard]] double friction_demand(double ct_star, double array_density, double cf0, double beta, double gamma);

}  // namespace twoscale
