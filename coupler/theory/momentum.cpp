#include "coupler/theory/momentum.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {

double momentum_demand(const Resistance& farm, double beta) {
    return farm.ct_star * farm.effective_density * beta * beta + std::pow(beta, farm.gamma);
}

double solve_beta(const Resistance& farm, const Availability& availability) {
    if (!(farm.ct_star >= 0 && farm.effective_density >= 0 && farm.gamma > 0)) {
        throw InputError("impossible-farm",
                         fmt::format("C_T* = {:g}, λ/C_f0 = {:g} and γ = {:g} describe no farm", farm.ct_star,
                                     farm.effective_density, farm.gamma),
                         "Give C_T* ≥ 0, a density ≥ 0 and γ > 0.");
    }
    const auto excess = [&](double beta) { return momentum_demand(farm, beta) - availability(beta); };
    if (excess(1) == 0) return 1;
    constexpr double least = 1e-12;
    if (!(excess(1) > 0 && excess(least) < 0 && known(excess(1)) && known(excess(least)))) {
        throw InputError("no-root",
                         fmt::format("the momentum equation has no root with 0 < β ≤ 1: at β = 1 the farm takes {:.4g} "
                                     "and M is {:.4g}",
                                     momentum_demand(farm, 1), availability(1)),
                         "Check M and the density: M must be below what the farm takes from an unslowed wind.");
    }
    return narrow_root(excess, {least, 1}).middle();
}

double sigma1(const Undisturbed& now, const Undisturbed& rotor_mean) {
    return now.density * cube(now.speed) / (rotor_mean.density * cube(rotor_mean.speed));
}

double sigma2(const Undisturbed& now, const Undisturbed& layer_mean) {
    return now.stress * now.speed / (layer_mean.stress * layer_mean.speed);
}

double power_coefficient(double cp_star, double beta, double sigma_1) {
    return sigma_1 * cp_star * cube(beta);
}

double power_density(double cp, double effective_density, double sigma_1, double sigma_2) {
    return sigma_2 * cp / sigma_1 * effective_density;
}

double disc_share_below(double height, double hub_height, double diameter) {
    const double s = std::clamp((height - hub_height) / (diameter / 2), -1.0, 1.0);
    return 0.5 + (s * std::sqrt(1 - s * s) + std::asin(s)) / pi;
}

double farm_layer_from_profile(std::span<const double> interfaces, std::span<const double> speeds, double hub_height,
                               double diameter) {
    double rotor_speed = 0;
    for (std::size_t k = 0; k < speeds.size(); ++k) {
        rotor_speed += speeds[k] * (disc_share_below(interfaces[k + 1], hub_height, diameter) -
                                    disc_share_below(interfaces[k], hub_height, diameter));
    }
    // The integral of (speed − rotor speed) from the surface is linear within a layer, so its zero is exact.
    double shortfall = 0;
    for (std::size_t k = 0; k < speeds.size(); ++k) {
        const double gain = (speeds[k] - rotor_speed) * (interfaces[k + 1] - interfaces[k]);
        if (shortfall > 0 && gain >= shortfall) {
            const double height = interfaces[k] + shortfall / (speeds[k] - rotor_speed);
            return height >= hub_height + diameter / 2 ? height : missing;
        }
        shortfall -= gain;
    }
    return missing;
}

}  // namespace twoscale
