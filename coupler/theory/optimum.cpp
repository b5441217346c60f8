#include "coupler/theory/optimum.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/theory/momentum.hpp"

namespace twoscale {
namespace {

/// ∂β/∂C_T* along the momentum equation. With γ = 2 and M from h0 it is the bracket of eq. 23 times λ/C_f0.
double beta_sensitivity(const AnalyticFarm& farm, const OperatingPoint& at) {
    const double effective_density = farm.array_density / farm.cf0;
    const double h = farm.availability.effective_height();
    const double supply_slope = known(h) ? -(1 + h) / square(at.beta) - h : farm.availability(1) - farm.availability(0);
    const double demand_slope =
        2 * at.ct_star * effective_density * at.beta + farm.gamma * std::pow(at.beta, farm.gamma - 1);
    return effective_density * square(at.beta) / (supply_slope - demand_slope);
}

}  // namespace

OperatingPoint operate(const AnalyticFarm& farm, double ct) {
    const double chi = farm.layout(ct, farm.array_density);
    const double ct_star = square(chi) * ct;
    const double beta = solve_beta({ct_star, farm.array_density / farm.cf0, farm.gamma}, farm.availability);
    const double eta_rot = farm.rotor(ct);
    return {ct, ct_star, beta, cube(beta * chi) * eta_rot * disc_power(ct), cube(beta), cube(chi), eta_rot};
}

OperatingPoint optimum_by_search(const AnalyticFarm& farm) {
    // With a constant M above 1, a thrust so low that the wind would speed up is no solution.
    const auto power = [&](double ct) {
        const double ct_star = square(farm.layout(ct, farm.array_density)) * ct;
        if (ct_star * farm.array_density / farm.cf0 + 1 < farm.availability(1)) return 0.0;
        return operate(farm, ct).cp_global;
    };
    return operate(farm, maximise(power, {0, 1}, 20));
}

std::optional<OperatingPoint> optimum_by_iteration(const AnalyticFarm& farm) {
    if (farm.availability(1) > 1) return std::nullopt;
    double ct = 0.5;
    for (int step = 0; step < 2000; ++step) {
        const OperatingPoint at = operate(farm, ct);
        const double chi = farm.layout(ct, farm.array_density);
        const double chi_slope = farm.layout.slope(ct, farm.array_density);
        const double sensitivity = beta_sensitivity(farm, at);
        const double phi = 2 * chi * chi_slope * sensitivity;                        // eq. 24
        const double psi = 3 * chi_slope / chi + farm.rotor.slope(ct) / at.eta_rot;  // eq. 27
        const double g1 = 3 * phi / at.beta;                                         // eq. 30
        const double g2 = 3 * square(chi) * sensitivity / at.beta + psi;
        const double g3 = std::sqrt(1 - ct);
        const auto cubic = [&](double c) {  // eq. 29
            return -g1 * cube(c) + (g1 * (1 + g3) - g2) * square(c) + (g2 * (1 + g3) - 1.5) * c + 1 + g3;
        };
        const double root = cubic(1) < 0 ? narrow_root(cubic, {0, 1}).middle() : 1;
        if (std::abs(root - ct) < 1e-10) return operate(farm, root);
        ct += (root - ct) / 3;  // undamped, the steps overshoot near C_T = 1
    }
    return std::nullopt;
}

double optimal_disc_alpha(double effective_density) {
    // Eq. A.4, rearranged to hold at zero density.
    const double b = 1.5 - effective_density;
    return 2 / (b + std::sqrt(b * b + 4 * effective_density));
}

}  // namespace twoscale
