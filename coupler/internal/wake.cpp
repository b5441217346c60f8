#include "twoscale/coupler/internal/wake.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "twoscale/coupler/core/error.hpp"

namespace twoscale {

Mixing::Mixing(const WakeConstants& constants, double cf0, double array_density, double ct) {
    const double friction = std::sqrt((cf0 + array_density * ct) / 2);  // u*/U_F above the farm
    growth = constants.growth * friction;
    lag = constants.gradient * (friction - std::sqrt(cf0 / 2));
}

Wake::Wake(const WakeConstants& constants, const Mixing& mixing, double ct, double diameter, double hub_height)
    : ct_(std::min(ct, 1.0)), diameter_(diameter), hub_height_(hub_height), growth_(mixing.growth) {
    // The stream tube's expansion has no bound as C_T nears 1, where real wakes turn turbulent instead.
    const double far_wake = std::sqrt(1 - std::min(ct, 0.9));
    first_width_ = constants.width * diameter * std::sqrt((1 + far_wake) / (2 * far_wake));
}

WakeSection Wake::section(double x, double rotor_diameter, double rotor_height) const {
    const double own_variance = square(width(x));
    const double centre = 1 - std::sqrt(1 - std::min(ct_, ct_ * square(diameter_) / (8 * own_variance)));
    // A mean over the rotor is taken as a convolution with the Gaussian that has the disc's variance.
    const double variance = own_variance + square(rotor_diameter) / 16;
    const double direct =
        rotor_height == hub_height_ ? 1 : std::exp(-square(rotor_height - hub_height_) / (2 * variance));
    const double image = std::exp(-square(rotor_height + hub_height_) / (2 * variance));
    return {centre * own_variance / variance * (direct + image), variance};
}

double periodic_layout_factor(const PeriodicArray& array, const WakeConstants& constants) {
    if (!(std::min(array.spacing.x, array.spacing.y) >= 2)) {
        throw InputError(fmt::format("a spacing of {:g} by {:g} diameters is outside the wake model's range",
                                     array.spacing.x, array.spacing.y),
                         "Give spacings of 2 diameters or more.");
    }
    if (!(array.ct >= 0 && array.ct <= 1)) {
        throw InputError(fmt::format("C_T = {:g} is outside 0 to 1", array.ct),
                         "The wake model holds only in that range.");
    }
    const Mixing mixing(constants, array.cf0, array.density(), array.ct);
    const Wake wake(constants, mixing, array.ct, 1, array.hub_height);
    // The wakes at a rotor and their mean over the plane both grow without bound as more turbines are counted, but far
    // wakes have merged and add the same to each. So both sums are faded out together.
    const double reach = std::clamp(20 * std::max(array.spacing.x, array.spacing.y), 160.0, 2000.0);
    const auto fade = [&](double x) { return std::clamp(3 * (1 - x / reach), 0.0, 1.0); };
    const Vec2 wind = rotated({1, 0}, array.direction * degree);

    double at_rotor = 0;
    const double radius = reach + 5 * wake.width(reach);
    const int columns = static_cast<int>(radius / array.spacing.x);
    const int rows = static_cast<int>(radius / array.spacing.y);
    for (int j = -rows; j <= rows; ++j) {
        for (int i = -columns; i <= columns; ++i) {
            const Vec2 offset{i * array.spacing.x, j * array.spacing.y};
            const double x = dot(wind, offset);
            const double y = cross(wind, offset);
            if (x > 1e-6 && x < reach && std::abs(y) < 6 * wake.width(x))
                at_rotor += fade(x) * wake.section(x, 1, array.hub_height).at(y);
        }
    }
    double in_plane = 0;
    constexpr int steps = 1000;
    for (int step = 0; step < steps; ++step) {
        const double x = (step + 0.5) * reach / steps;
        in_plane += fade(x) * wake.section(x, 1, array.hub_height).total() * reach / steps;
    }
    return 1 / (1 + at_rotor - in_plane / (array.spacing.x * array.spacing.y) + mixing.lag);
}

}  // namespace twoscale
