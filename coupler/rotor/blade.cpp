#include "coupler/rotor/blade.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// Prandtl's tip loss (eq. 2.28).
double tip_loss(int blades, double radius, double phi) {
    return 2 / pi * std::acos(std::exp(-blades * (1 - radius) / (2 * radius * std::sin(phi))));
}

/// An element's state at one inflow angle φ.
struct ElementFlow {
    double normal;         ///< force coefficient along the axis (eq. 2.17)
    double tangential;     ///< and round it (eq. 2.25)
    double inverse_axial;  ///< 1/(1 − a)
    double swirl;          ///< a′·cos φ/(1 + a′)
};

ElementFlow element_flow(const Rotor& rotor, const BladeElement& element, double pitch, double phi) {
    const double attack = phi / degree - pitch - element.twist;  // eq. 2.23
    const double lift = rotor.polar.lift_at(attack);
    const double drag = rotor.polar.drag_at(attack);
    const double normal = lift * std::cos(phi) + drag * std::sin(phi);
    const double tangential = lift * std::sin(phi) - drag * std::cos(phi);
    const double loss = tip_loss(rotor.blades, element.radius, phi);
    const double loading = rotor.blades * element.chord / (8 * pi * element.radius * loss * std::sin(phi));
    const double k = loading * normal / std::sin(phi);  // a/(1 − a), from eqs. 2.17 and 2.26
    // Buhl's parabola, solved for 1/(1 − a), meets 1 + k with the same slope at a = 0.4.
    const double inverse_axial =
        k <= 2.0 / 3 ? 1 + k : 5.0 / 3 - loss + std::sqrt(2 * loss * k - loss * (4.0 / 3 - loss));
    return {normal, tangential, inverse_axial, loading * tangential};
}

}  // namespace

RotorLoads shape_blade(const RotorBrief& brief, double tip_speed_ratio, double a, std::vector<BladeElement>& elements) {
    const double attack = brief.polar.best_angle();
    const double lift = brief.polar.lift_at(attack);
    const double drag = brief.polar.drag_at(attack);
    // Elements narrow toward the tip, where the tip loss has an infinite slope.
    const auto edge = [&](double i) { return brief.root + (1 - brief.root) * std::sin(pi / 2 * i / brief.elements); };
    RotorLoads loads;
    elements.clear();
    for (int i = 0; i < brief.elements; ++i) {
        const double r = edge(i + 0.5);
        const double width = (1 - brief.root) * pi / 2 / brief.elements * std::cos(pi / 2 * (i + 0.5) / brief.elements);
        // Eqs. 2.17, 2.21 and 2.25 to 2.27 give a quadratic in the swirl w = a′·λ·r, in place of the paper's loop.
        const double local = tip_speed_ratio * r;
        const double b = lift * local + drag;
        const double swirl = (-b + std::sqrt(b * b + 4 * lift * a * (lift * (1 - a) - drag * local))) / (2 * lift);
        const double phi = std::atan2(1 - a, local + swirl);
        const double loss = tip_loss(brief.blades, r, phi);
        const double speed_squared = square(1 - a) + square(local + swirl);
        const double normal = lift * std::cos(phi) + drag * std::sin(phi);
        const double chord = 8 * pi * r * a * (1 - a) * loss / (brief.blades * speed_squared * normal);
        elements.push_back({r, width, chord, phi / degree - attack});
        loads.ct_star += 8 * a * (1 - a) * loss * r * width;
        loads.cp_star += 8 * swirl * local * (1 - a) * loss * r * width;
    }
    return loads;
}

RotorLoads rotor_loads(const Rotor& rotor, double tip_speed_ratio, double pitch_degrees) {
    RotorLoads loads;
    for (const BladeElement& element : rotor.elements) {
        const double local = tip_speed_ratio * element.radius;
        const auto mismatch = [&](double phi) {  // eq. 2.21
            const ElementFlow flow = element_flow(rotor, element, pitch_degrees, phi);
            return std::sin(phi) * flow.inverse_axial - (std::cos(phi) - flow.swirl) / local;
        };
        // Of several roots, take the one nearest the undisturbed inflow angle.
        double from = std::atan2(1, local);
        const double step = mismatch(from) > 0 ? 0.9 : 1.1;
        while (from > 1e-7 && from * step < 3 && mismatch(from) * mismatch(from * step) > 0) from *= step;
        if (!(mismatch(from) * mismatch(from * step) <= 0)) {
            throw InputError("no-blade-solution",
                             fmt::format("the blade element at r/R = {:.3f} has no solution at a tip-speed ratio of "
                                         "{:.3g} and a pitch of {:.3g}°",
                                         element.radius, tip_speed_ratio, pitch_degrees),
                             "Choose an operating point nearer the design, or give a polar with drag.");
        }
        const double phi = narrow_root(mismatch, {std::min(from, from * step), std::max(from, from * step)}).middle();
        const ElementFlow flow = element_flow(rotor, element, pitch_degrees, phi);
        const double force =
            rotor.blades * element.chord * element.width / (pi * square(flow.inverse_axial * std::sin(phi)));
        loads.ct_star += force * flow.normal;
        loads.cp_star += force * flow.tangential * local;
    }
    return loads;
}

}  // namespace twoscale
