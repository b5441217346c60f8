#include "coupler/hindcast/balance.hpp"

#include <algorithm>

#include "coupler/core/numerics.hpp"
#include "coupler/theory/momentum.hpp"

namespace twoscale {
namespace {

/// What turbines do in the same inflow with their C_T multiplied by `setting`.
Response derated(const Response& full, const Inflow& inflow, double setting, double rotor_area, double rated_power) {
    const double ct = std::min(full.ct, 1.0);
    const double efficiency = rotor_efficiency(full, inflow, rotor_area);
    if (!known(efficiency)) return {setting * full.ct_star, setting * full.ct, full.chi, full.power};
    const double chi = 1 - (1 - full.chi) * (1 - std::sqrt(1 - setting * ct)) / (1 - std::sqrt(1 - ct));
    return {setting * full.ct_star * square(chi / full.chi), setting * full.ct, chi,
            std::min(full.power * cube(chi / full.chi) * power_kept(ct, efficiency, setting), rated_power)};
}

}  // namespace

Response turbines_in(const InternalModel& model, const Inflow& layer, double rotor_ratio) {
    Response response =
        model.at({rotor_ratio * layer.speed, layer.direction, layer.density, rotor_ratio * layer.ceiling});
    response.ct_star *= square(rotor_ratio);
    return response;
}

Balance solve_balance(const InternalModel& model, double array_density, const Atmosphere& atmosphere) {
    const auto turbines = [&](double beta) {
        const Inflow& wind = atmosphere.undisturbed;
        return turbines_in(
            model, {beta * wind.speed, wind.direction, wind.density, (1 - atmosphere.wake_deficit) * wind.speed},
            atmosphere.rotor_ratio);
    };
    const Availability supply = Availability::linear(atmosphere.zeta);
    const auto excess = [&](double beta) {
        return momentum_demand({turbines(beta).ct_star, array_density / atmosphere.cf0, atmosphere.gamma}, beta) -
               supply(beta + atmosphere.wake_deficit);
    };
    // Beside another farm the wind may be faster than undisturbed.
    const double most = 1 - std::min(atmosphere.wake_deficit, 0.0);
    if (!(excess(most) > 0)) return {most, turbines(most)};
    constexpr double step = 1.0 / 32;
    double low = most - step;
    while (low > 0 && excess(low) > 0) low -= step;
    const Bracket root = narrow_root(excess, {low, low + step});
    const double below = excess(root.low);
    const double above = excess(root.high);
    if (above - below < 1e-6) return {root.high, turbines(root.high)};
    return {root.high, blend(turbines(root.low), turbines(root.high), below / (below - above)), false};
}

double optimal_power(const InternalModel& model, const Layout& layout, double array_density,
                     const Atmosphere& atmosphere) {
    const double area = layout.rotor_area();
    const double rated = layout.rated_power();
    return best_power([&](double setting) {
        const auto lighter =
            model_from([&](const Inflow& inflow) { return derated(model.at(inflow), inflow, setting, area, rated); });
        return solve_balance(*lighter, array_density, atmosphere).turbines.power;
    });
}

/// Eq. 18 credits a lighter rotor with less loss. That holds for a good rotor, not for one that is idling or already
/// pitched, so no more than a fifth of the power is ever recovered this way.
double power_kept(double ct, double efficiency, double setting) {
    const RotorEfficiency rotor{ct, std::clamp(efficiency, 0.8, 1.0) * disc_power(ct)};
    return rotor(setting * ct) * disc_power(setting * ct) / rotor.cp_rated;
}

double best_power(const Function& power_at) {
    const double as_built = power_at(1);
    if (!(power_at(0.99) > as_built)) return as_built;
    return power_at(maximise(power_at, {0.02, 1}, 3, 8));
}

double rotor_efficiency(const Response& turbines, const Inflow& inflow, double rotor_area) {
    if (!(turbines.ct > 1e-9 && turbines.chi * inflow.speed > 0)) return missing;
    return turbines.power / (0.5 * inflow.density * rotor_area * cube(turbines.chi * inflow.speed) *
                             disc_power(std::min(turbines.ct, 1.0)));
}

double friction_demand(double ct_star, double array_density, double cf0, double beta, double gamma) {
    return ct_star * array_density + cf0 * std::pow(beta, gamma - 2);
}

}  // namespace twoscale
