#include "coupler/rotor/design.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/theory/momentum.hpp"
#include "coupler/theory/optimum.hpp"

namespace twoscale {
namespace {

constexpr Bracket tip_speed_ratios{0.5, 16};

RotorRating in_farm(const RotorSite& site, RotorLoads loads, double tip_speed_ratio, double pitch) {
    const double beta = solve_beta({loads.ct_star, site.effective_density, site.gamma}, site.availability);
    return {tip_speed_ratio, pitch, loads, beta, square(beta) * loads.ct_star, cube(beta) * loads.cp_star};
}

/// What the searches maximise: C_P, extended through states in which the rotor would speed the wind up.
double merit(const RotorSite& site, RotorLoads loads) {
    if (loads.ct_star < 0 || loads.ct_star * site.effective_density + 1 < site.availability(1)) {
        return std::min(loads.cp_star, 0.0);
    }
    return in_farm(site, loads, missing, missing).cp;
}

}  // namespace

RotorDesign design_rotor(const RotorBrief& brief, const RotorSite& site, double tip_speed_ratio) {
    Rotor rotor{brief.blades, brief.polar, {}};
    const auto power = [&](double ratio, double a) {
        return merit(site, shape_blade(brief, ratio, a, rotor.elements));
    };
    const auto best_induction = [&](double ratio) {
        return std::exp(
            maximise([&](double log_a) { return power(ratio, std::exp(log_a)); }, {-14, std::log(0.4)}, 14));
    };
    if (!known(tip_speed_ratio)) {
        tip_speed_ratio = maximise([&](double ratio) { return power(ratio, best_induction(ratio)); }, tip_speed_ratios);
    }
    const double a = best_induction(tip_speed_ratio);
    const RotorLoads loads = shape_blade(brief, tip_speed_ratio, a, rotor.elements);
    return {rotor, a, in_farm(site, loads, tip_speed_ratio, 0)};
}

RotorRating rate_rotor(const Rotor& rotor, const RotorSite& site, double tip_speed_ratio, double pitch) {
    const auto power = [&](double ratio, double angle) { return merit(site, rotor_loads(rotor, ratio, angle)); };
    const auto best_pitch = [&](double ratio) {
        return known(pitch) ? pitch : maximise([&](double angle) { return power(ratio, angle); }, {-15, 60}, 30, 16);
    };
    if (!known(tip_speed_ratio)) {
        tip_speed_ratio =
            maximise([&](double ratio) { return power(ratio, best_pitch(ratio)); }, tip_speed_ratios, 31, 16);
    }
    const double angle = best_pitch(tip_speed_ratio);
    return in_farm(site, rotor_loads(rotor, tip_speed_ratio, angle), tip_speed_ratio, angle);
}

double disc_limit(const RotorSite& site) {
    return optimum_by_search({site.effective_density, 1, site.gamma, site.availability, {.c_chi = 0}, {}}).cp_global;
}

}  // namespace twoscale
