#pragma once

#include <optional>

#include "availability.hpp"
#include "disc.hpp"

namespace twoscale {

/// The analytic farm of Nishino & Smyth 2025, in which the turbines' thrust coefficient is still free.
struct AnalyticFarm {
    double array_density = 0;  ///< λ
    double cf0 = 0.002;
    double gamma = 2;
    Availability availability = Availability::linear(0);
    LayoutFactor layout;
    RotorEfficiency rotor;
};

struct OperatingPoint {
    double ct;
    double ct_star;
    double beta;
    double cp_global;  ///< C_PG, referred to U_F0 (eq. 12)
    double eta_ext;    ///< eq. 13
    double eta_int;    ///< eq. 14
    double eta_rot;    ///< eq. 15
};

[[nodiscard]] OperatingPoint operate(const AnalyticFarm& farm, double ct);

/// The thrust coefficient that gives most power, by direct search.
[[nodiscard]] OperatingPoint optimum_by_search(const AnalyticFarm& farm);

/// The same by the paper's iteration (eqs. 20 to 30), with ∂β/∂C_T taken for any γ and model of M. Empty if it does
/// not settle.
[[nodiscard]] std::optional<OperatingPoint> optimum_by_iteration(const AnalyticFarm& farm);

/// The best α = U_T/U_F of ideal discs in an infinite farm with γ = 2 (Nishino & Hunter 2018, eq. A.4).
[[nodiscard]] double optimal_disc_alpha(double effective_density);

}  // namespace twoscale
