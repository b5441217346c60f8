#include "coupler/hindcast/extractability.hpp"

#include "coupler/budget/drag.hpp"
#include "coupler/theory/availability.hpp"

namespace twoscale {
namespace {

/// Beyond this the layer would be over ten times the farm layer's height, and ζ would follow the ratio's noise.
constexpr double largest_stress_ratio = 0.9;
/// Below this the stress has reversed well within the farm layer, as under a low-level jet.
constexpr double least_stress_ratio = -0.1;

double friction_velocity(const RunState& control) {
    return std::sqrt(std::max(control.tau_w, 0.0) / control.conditions.density);
}

/// |f|·h0/G, with G from the neutral geostrophic drag law.
double rossby_number(const Diagnosis& diagnosis, const Footprint& footprint) {
    const double f = std::abs(footprint.mean_coriolis);
    if (f == 0) return 0;
    const double friction = friction_velocity(diagnosis.control);
    const double geostrophic =
        friction / von_karman * std::hypot(std::log(friction / (f * surface_roughness(diagnosis.control))) - 1.8, 4.5);
    return f * diagnosis.control.conditions.boundary_layer_height / geostrophic;
}

}  // namespace

double surface_roughness(const RunState& control) {
    return control.conditions.z0 > 0 ? control.conditions.z0 : sea_roughness(friction_velocity(control));
}

AnalyticZeta analytic_zeta(const Diagnosis& diagnosis, const Footprint& footprint, ZetaSource model) {
    const double scale = diagnosis.length * diagnosis.cf0;
    if (!(scale > 0)) return {};
    const double reported = diagnosis.control.conditions.boundary_layer_height;
    const bool shallow = reported > 0 && reported < footprint.layer_height;
    if (model == ZetaSource::StressRatio) {
        if (!(diagnosis.stress_ratio <= largest_stress_ratio)) return {};
        const double ratio = std::max(diagnosis.stress_ratio, 0.0);
        return {model, Availability::from_stress_ratio(footprint.layer_height / scale, ratio).linearised().zeta(1),
                shallow || diagnosis.stress_ratio < least_stress_ratio};
    }
    if (!(reported > 0)) return {};
    double height = std::max(reported, footprint.layer_height);
    if (model == ZetaSource::Rossby) {
        const double rossby = rossby_number(diagnosis, footprint);
        if (!(rossby <= rossby_limit)) return {};
        height = std::max(rossby_corrected_height(height, footprint.layer_height, rossby), footprint.layer_height);
    }
    return {model, Availability::from_height(height / scale).linearised().zeta(1), shallow};
}

AnalyticZeta best_analytic_zeta(const Diagnosis& diagnosis, const Footprint& footprint, ZetaSource preferred) {
    const bool measured = known(diagnosis.control.budget.residual);
    for (const ZetaSource model : {preferred, measured ? ZetaSource::StressRatio : ZetaSource::None, ZetaSource::Height,
                                   ZetaSource::StressRatio}) {
        if (model == ZetaSource::None || model == ZetaSource::Flow) continue;
        if (const AnalyticZeta found = analytic_zeta(diagnosis, footprint, model); known(found.zeta)) return found;
    }
    return {};
}

}  // namespace twoscale
