#include "coupler/internal/wake.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "coupler/core/error.hpp"
#include "coupler/internal/plume.hpp"

namespace twoscale {
namespace {

/// What a rotor in an endless array feels of all wakes, less their mean over the plane.
struct Excess {
    double deficit = 0;
    double array_density = 0;  ///< of the rotors that stir its inflow
};

/// The wakes at a rotor and their mean over the plane both grow without bound as more turbines are counted, but far
/// wakes have merged and add the same to each. So both sums are faded out together.
Excess excess_at_rotor(const PeriodicArray& array, const Wake& wake, const WakeConstants& constants) {
    const double reach = std::clamp(20 * std::max(array.spacing.x, array.spacing.y), 160.0, 2000.0);
    Excess excess;
    const auto add = [&](double x, const WakeSection& section, double weight) {
        weight *= std::clamp(3 * (1 - x / reach), 0.0, 1.0);
        excess.deficit += weight * section.total();
        excess.array_density += weight * pi / 4 * wakes::lingering(constants, 1, x);
    };
    const Vec2 wind = rotated({1, 0}, array.direction * degree);
    const double radius = reach + 5 * wake.width(reach);
    const int columns = static_cast<int>(radius / array.spacing.x);
    const int rows = static_cast<int>(radius / array.spacing.y);
    for (int j = -rows; j <= rows; ++j) {
        for (int i = -columns; i <= columns; ++i) {
            const Vec2 offset{i * array.spacing.x, j * array.spacing.y};
            const double x = dot(wind, offset);
            const double y = cross(wind, offset);
            if (!(x > 1e-6 && x < reach && std::abs(y) < 6 * wake.width(x))) continue;
            const WakeSection section = wake.section(x, 1, array.hub_height);
            add(x, section, std::exp(-y * y / (2 * section.variance)) / std::sqrt(2 * pi * section.variance));
        }
    }
    constexpr int steps = 1000;
    for (int step = 0; step < steps; ++step) {
        const double x = (step + 0.5) * reach / steps;
        add(x, wake.section(x, 1, array.hub_height), -reach / steps / (array.spacing.x * array.spacing.y));
    }
    return excess;
}

}  // namespace

Mixing::Mixing(const WakeConstants& constants, double cf0, double array_density, double ct) {
    const double friction = wakes::friction(cf0, array_density * ct);
    growth = constants.growth * friction;
    lag = constants.gradient * (friction - wakes::friction(cf0, 0.0));
}

Wake::Wake(const WakeConstants& constants, const Mixing& mixing, double ct, double diameter, double hub_height)
    : ct_(std::min(ct, 1.0)),
      diameter_(diameter),
      hub_height_(hub_height),
      first_width_(diameter * wakes::first_width(constants, ct)),
      growth_(mixing.growth) {}

WakeSection Wake::section(double x, double rotor_diameter, double rotor_height) const {
    const auto section = wakes::Plume<double>{ct_, first_width_, growth_, diameter_, hub_height_}.section(
        x, rotor_diameter, rotor_height);
    return {section.deficit, section.variance};
}

double periodic_layout_factor(const PeriodicArray& array, const WakeConstants& constants) {
    if (!(std::min(array.spacing.x, array.spacing.y) >= 2)) {
        throw InputError("spacing-out-of-range",
                         fmt::format("a spacing of {:g} by {:g} diameters is outside the wake model's range",
                                     array.spacing.x, array.spacing.y),
                         "Give spacings of 2 diameters or more.");
    }
    if (!(array.ct >= 0 && array.ct <= 1)) {
        throw InputError("thrust-out-of-range", fmt::format("C_T = {:g} is outside 0 to 1", array.ct),
                         "The wake model holds only in that range.");
    }
    // The wakes' growth depends on the turbulence at the rotors, and that on how wide the wakes are.
    Excess excess;
    for (int pass = 0; pass < 30; ++pass) {
        const double before = excess.array_density;
        const Mixing felt(constants, array.cf0, std::max(array.array_density() + before, 0.0), array.ct);
        excess = excess_at_rotor(array, Wake(constants, felt, array.ct, 1, array.hub_height), constants);
        if (std::abs(excess.array_density - before) < 1e-7) break;
    }
    return 1 / (1 + excess.deficit + Mixing(constants, array.cf0, array.array_density(), array.ct).lag);
}

}  // namespace twoscale
