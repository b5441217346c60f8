// The internal models in which all turbines stand in one wind.

#include "coupler/core/numerics.hpp"
#include "coupler/internal/internal_model.hpp"
#include "coupler/internal/total_curves.hpp"

namespace twoscale {
namespace {

/// The power coefficient of a type's rotor at another thrust, from the point on its curves where it is best.
double power_coefficient_at(const TurbineType& type, double ct) {
    RotorEfficiency design{0, 0};
    for (std::size_t n = 0; n < type.speed.size(); ++n) {
        const double cp = type.power[n] / (0.5 * standard_density * type.area() * cube(type.speed[n]));
        if (type.speed[n] >= 2 && type.ct[n] > 0 && cp > design.cp_rated) design = {std::min(type.ct[n], 1.0), cp};
    }
    return design.cp_rated > 0 ? std::clamp(design(ct), 0.0, 1.0) * disc_power(ct) : 0;
}

/// Turbines with one thrust coefficient whenever they run. Each type is held to its own power coefficient in `most`.
std::unique_ptr<InternalModel> fixed_thrust(const Layout& layout, double ct, std::vector<double> most) {
    return model_from([curves = TotalCurves(layout), ct, most = std::move(most)](const Inflow& inflow) -> Response {
        const double wind = density_corrected(inflow.speed, inflow.density);
        const double mean_ct = ct * curves.running(wind);
        return {mean_ct, mean_ct, 1, curves.power_up_to(wind, [&](std::size_t type) { return most[type]; })};
    });
}

}  // namespace

std::unique_ptr<InternalModel> layout_factor_model(const Layout& layout, double array_density, LayoutFactor factor) {
    return model_from([curves = TotalCurves(layout), array_density, factor](const Inflow& inflow) -> Response {
        const double wind = density_corrected(inflow.speed, inflow.density);
        const auto chi_at = [&](double chi) { return factor(std::min(curves.ct(chi * wind), 1.0), array_density); };
        // χ depends on C_T, which is read at χ·U_F. Just above cut-in no χ satisfies both, and the bracket then ends
        // on the jump: its upper side has the turbines running.
        const double least = factor(1, array_density) - 1e-9;
        const double chi = chi_at(1) == 1 ? 1 : narrow_root([&](double x) { return x - chi_at(x); }, {least, 1}).high;
        const double ct = curves.ct(chi * wind);
        return {square(chi) * ct, ct, chi, curves.power(chi * wind)};
    });
}

std::unique_ptr<InternalModel> constant_model(const Layout& layout, double ct_star) {
    return fixed_thrust(layout, ct_star, std::vector(layout.types.size(), disc_power(std::min(ct_star, 1.0))));
}

std::unique_ptr<InternalModel> resistance_model(const Layout& layout, double ct_prime) {
    const double ct = std::min(disc_thrust_from_resistance(ct_prime), 1.0);
    return fixed_thrust(layout, ct,
                        collect(layout.types, [&](const TurbineType& type) { return power_coefficient_at(type, ct); }));
}

}  // namespace twoscale
