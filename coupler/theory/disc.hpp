#pragma once

#include "../core/numbers.hpp"

namespace twoscale {

/// C_T* = 4α(1 − α), with α = U_T/U_F (Nishino & Dunstan 2020, eq. 2.14).
[[nodiscard]] double disc_thrust(double alpha);

/// C_T* = 16·C_T′/(4 + C_T′)², from the disc's resistance (Kirby, Dunstan & Nishino 2023, eq. 4.2).
[[nodiscard]] double disc_thrust_from_resistance(double ct_prime);

/// C_P* = C_T*^1.5/√C_T′ (Kirby, Dunstan & Nishino 2023, eq. 4.1).
[[nodiscard]] double disc_power_from_resistance(double ct_star, double ct_prime);

/// C_P of an ideal disc with the thrust coefficient C_T ≤ 1 (Nishino & Smyth 2025, eq. 19).
[[nodiscard]] double disc_power(double ct);

/// The layout factor χ: the turbines' mean inflow over U_F (Nishino & Smyth 2025, eq. 17).
struct LayoutFactor {
    double c_chi = 0.14;
    double wake_growth = 0.05;

    [[nodiscard]] double operator()(double ct, double array_density) const;
    /// ∂χ/∂C_T (eq. 25).
    [[nodiscard]] double slope(double ct, double array_density) const;
};

/// The rotor's efficiency η_rot against an ideal disc (Nishino & Smyth 2025, eqs. 18 and 19). Ideal by default.
struct RotorEfficiency {
    double ct_rated = missing;
    double cp_rated = missing;

    [[nodiscard]] double operator()(double ct) const;
    /// ∂η_rot/∂C_T (eq. 28).
    [[nodiscard]] double slope(double ct) const;
};

}  // namespace twoscale
