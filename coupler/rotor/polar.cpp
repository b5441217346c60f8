#include "coupler/rotor/polar.hpp"

#include <algorithm>

#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {

double Polar::lift_at(double degrees) const {
    return interpolate(angle, lift, degrees);
}

double Polar::drag_at(double degrees) const {
    return interpolate(angle, drag, degrees);
}

double Polar::best_angle() const {
    // Between two rows the ratio of two linear functions is monotonic, so the best angle is a row's.
    double best = missing;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < angle.size(); ++i) {
        if (lift[i] > 0 && std::abs(angle[i]) < 45 && drag[i] / lift[i] < least) {
            least = drag[i] / lift[i];
            best = angle[i];
        }
    }
    if (!known(best))
        throw InputError("no-lift", "the polar has no positive lift within ±45°", "Give angles in degrees.");
    return best;
}

Polar generic_polar(double drag_ratio) {
    constexpr double best = 8.78;
    constexpr double stall = 15;
    constexpr double zero_lift = -1.5;
    constexpr double lift_slope = 0.115;  // per degree
    constexpr double best_lift = lift_slope * (best - zero_lift);
    Polar polar;
    for (int step = -400; step <= 400; ++step) {
        const double angle = best + 0.25 * step;
        const double attached_lift = lift_slope * (std::clamp(angle, -stall, stall) - zero_lift);
        // C_D = C_D0·(1 + (C_L/C_L,best)²) has its least C_D/C_L at C_L,best. The floor keeps that least unique.
        const double attached_drag =
            std::max(drag_ratio, 1e-12) * best_lift / 2 * (1 + square(attached_lift / best_lift));
        const double stalled = std::clamp((std::abs(angle) - stall) / stall, 0.0, 1.0);
        polar.angle.push_back(angle);
        polar.lift.push_back(std::lerp(attached_lift, std::sin(2 * angle * degree), stalled));
        polar.drag.push_back(std::lerp(attached_drag, attached_drag + 2 * square(std::sin(angle * degree)), stalled));
    }
    return polar;
}

}  // namespace twoscale
