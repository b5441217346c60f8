#include "tests/validation/turbopark.hpp"

#include <algorithm>
#include <numeric>

namespace twoscale::testing {
namespace {

constexpr double ambient = 0.06;

/// The wake's σ, `x` diameters behind a rotor. It grows by 0.04 of the turbulence, which is the ambient one and
/// Frandsen's of the wake itself in quadrature.
double wake_width(double ct, double x) {
    const double far = std::sqrt(1 - std::min(ct, 0.999));
    const double slope = 0.8 * ambient / std::sqrt(ct);
    const auto integral = [](double s) {
        const double root = std::sqrt(1 + s * s);
        return root - std::log((root + 1) / s);
    };
    return 0.25 * std::sqrt((1 + far) / (2 * far)) +
           0.04 * ambient / slope * (integral(1.5 * ambient + slope * x) - integral(1.5 * ambient));
}

/// The mean of a Gaussian over a disc, whose radius and distance from the centre are in units of σ. With a and b half
/// their squares, it is the sum over n of the Poisson weight of n at b, times the chance of more than n at a, over a.
double mean_over_disc(double radius, double distance) {
    if (distance > radius + 5) return 0;
    const double a = square(radius) / 2;
    const double b = square(distance) / 2;
    double at_a = std::exp(-a);
    double at_b = std::exp(-b);
    double more = 1 - at_a;
    double sum = 0;
    for (int n = 1; more > 1e-9; ++n) {
        sum += at_b * more;
        at_b *= b / n;
        more -= at_a *= a / n;
    }
    return sum / a;
}

}  // namespace

double turbopark_power(const Layout& layout, std::size_t count, double direction, const std::vector<double>& winds) {
    const Vec2 along = downwind(direction);
    std::vector<Vec2> places;
    for (const Turbine& one : layout.turbines) places.push_back({dot(along, one.position), cross(along, one.position)});
    std::vector<std::size_t> order(places.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return places[a].x < places[b].x; });
    std::vector<double> squares(places.size());  // of the deficits, as shares of each turbine's own undisturbed wind
    double power = 0;
    for (auto source = order.begin(); source != order.end(); ++source) {
        const TurbineType& type = layout.types[layout.turbines[*source].type];
        const double wind = winds[layout.turbines[*source].type] * (1 - std::sqrt(squares[*source]));
        if (*source < count) power += type.power_at(wind);
        const double ct = type.ct_at(wind);
        for (auto behind = source + 1; behind != order.end() && ct > 0; ++behind) {
            const Vec2 offset = places[*behind] - places[*source];
            if (offset.x < 1e-3 || std::abs(offset.y) > 1500 + 0.05 * offset.x) continue;
            const TurbineType& other = layout.types[layout.turbines[*behind].type];
            const double width = wake_width(ct, offset.x / type.diameter);
            const double centre = 1 - std::sqrt(1 - std::min(ct / (8 * square(width)), 1.0));
            const double sigma = width * type.diameter;
            // The wake itself, and its image in the surface.
            for (const double rise : {other.hub_height - type.hub_height, other.hub_height + type.hub_height})
                squares[*behind] +=
                    square(centre * mean_over_disc(other.diameter / 2 / sigma, norm({offset.y, rise}) / sigma));
        }
    }
    return power;
}

}  // namespace twoscale::testing
