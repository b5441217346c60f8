#include "coupler/internal/endless_array.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "coupler/core/error.hpp"

namespace twoscale {
namespace {

/// What a rotor feels of all wakes, less their mean over the plane.
struct Excess {
    double deficit = 0;
    double array_density = 0;  ///< of the rotors that stir its inflow
};

/// The wakes are those of Bastankhah & Porté-Agel 2014, with their images in the surface. Their sum at a rotor and
/// their mean over the plane both grow without bound as more turbines are counted, but far wakes have merged and add
/// the same to each. So both sums are faded out together.
Excess excess_at_rotor(const PeriodicArray& array, const WakeConstants& constants, double growth) {
    // The stream tube's expansion has no bound as C_T nears 1, where real wakes turn turbulent instead.
    const double far_wake = std::sqrt(1 - std::min(array.ct, 0.9));
    const double first_width = constants.width * std::sqrt((1 + far_wake) / (2 * far_wake));
    const auto width = [&](double x) { return first_width + growth * x; };
    // A mean over the rotor is taken as a convolution with the Gaussian that has the disc's variance.
    const auto variance = [&](double x) { return square(width(x)) + 1.0 / 16; };
    const double reach = std::clamp(20 * std::max(array.spacing.x, array.spacing.y), 160.0, 2000.0);
    Excess excess;
    // Adds the integral across a wake that has run for x, times a weight.
    const auto add = [&](double x, double weight) {
        weight *= std::clamp(3 * (1 - x / reach), 0.0, 1.0);
        const double centre = 1 - std::sqrt(1 - array.ct * std::min(1 / (8 * square(width(x))), 1.0));
        const double image = std::exp(-2 * square(array.hub_height) / variance(x));
        excess.deficit += weight * centre * square(width(x)) * (1 + image) * std::sqrt(2 * pi / variance(x));
        excess.array_density += weight * pi / 4 * std::exp(-x / constants.memory) / constants.memory;
    };
    const Vec2 wind = rotated({1, 0}, array.direction * degree);
    const double radius = reach + 5 * width(reach);
    const int columns = static_cast<int>(radius / array.spacing.x);
    const int rows = static_cast<int>(radius / array.spacing.y);
    for (int j = -rows; j <= rows; ++j) {
        for (int i = -columns; i <= columns; ++i) {
            const Vec2 offset{i * array.spacing.x, j * array.spacing.y};
            const double x = dot(wind, offset);
            const double y = cross(wind, offset);
            if (x > 1e-6 && x < reach && std::abs(y) < 6 * width(x))
                add(x, std::exp(-y * y / (2 * variance(x))) / std::sqrt(2 * pi * variance(x)));
        }
    }
    constexpr int steps = 1000;
    for (int step = 0; step < steps; ++step)
        add((step + 0.5) * reach / steps, -reach / steps / (array.spacing.x * array.spacing.y));
    return excess;
}

}  // namespace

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
    // This is u*/U_F among rotors of some density.
    const auto friction = [&](double density) { return std::sqrt((array.cf0 + density * array.ct) / 2); };
    // The wakes' growth depends on the turbulence at the rotors, and that on how wide the wakes are.
    Excess excess;
    for (int pass = 0; pass < 30; ++pass) {
        const double before = excess.array_density;
        excess = excess_at_rotor(array, constants,
                                 constants.growth * friction(std::max(array.array_density() + before, 0.0)));
        if (std::abs(excess.array_density - before) < 1e-7) break;
    }
    const double lag = constants.gradient * (friction(array.array_density()) - friction(0));
    return 1 / (1 + excess.deficit + lag);
}

}  // namespace twoscale
