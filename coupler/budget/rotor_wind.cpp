#include "coupler/budget/rotor_wind.hpp"

#include <algorithm>
#include <array>

namespace twoscale {
namespace {

constexpr int disc_strips = 12;

/// Gauss-Chebyshev nodes of the second kind, whose weight is a disc's chord: height over the radius, and share of area.
std::array<Vec2, disc_strips> disc_nodes() {
    std::array<Vec2, disc_strips> nodes;
    for (int n = 0; n < disc_strips; ++n) {
        const double angle = pi * (n + 1) / (disc_strips + 1);
        nodes.at(n) = {std::cos(angle), 2 * square(std::sin(angle)) / (disc_strips + 1)};
    }
    return nodes;
}

}  // namespace

double rotor_equivalent_speed(const std::function<Vec2(double)>& wind_at, double hub_height, double diameter) {
    static const std::array<Vec2, disc_strips> nodes = disc_nodes();
    const Vec2 hub = wind_at(hub_height);
    if (hub == Vec2{}) return 0;
    const Vec2 axis = hub / norm(hub);
    double sum = 0;
    for (const Vec2 node : nodes)
        sum += node.y * cube(std::max(dot(wind_at(hub_height + node.x * diameter / 2), axis), 0.0));
    return std::cbrt(sum);
}

Vec2 wind_among(std::span<const Level> levels, double height) {
    if (levels.empty()) return missing_vector;
    const auto above =
        std::find_if(levels.begin(), levels.end() - 1, [&](const Level& level) { return level.height >= height; });
    if (above == levels.begin() || above->height <= height) return above->wind();
    const Level& below = *(above - 1);
    const double part = std::log(height / below.height) / std::log(1.0 * above->height / below.height);
    return part * above->wind() + (1 - part) * below.wind();
}

double rotor_equivalent_speed(std::span<const Level> levels, double hub_height, double diameter) {
    if (levels.empty()) return missing;
    return rotor_equivalent_speed([&](double height) { return wind_among(levels, height); }, hub_height, diameter);
}

double rotor_ratio(double rotor_speed, double layer_speed) {
    return layer_speed >= 0.5 && rotor_speed > 0 ? rotor_speed / layer_speed : 1;
}

}  // namespace twoscale
