#include "coupler/farm/plane.hpp"

#include <algorithm>

namespace twoscale {

std::vector<Vec2> positions_of(const Layout& layout) {
    std::vector<Vec2> positions;
    positions.reserve(layout.turbines.size());
    for (const Turbine& turbine : layout.turbines) positions.push_back(turbine.position);
    return positions;
}

Plane::Plane(bool geographic, const std::vector<Vec2>& positions) : geographic_(geographic) {
    Vec2 equatorial;
    double polar = 0;
    for (const Vec2 position : positions) {
        equatorial += rotated({std::cos(position.y * degree), 0}, position.x * degree);
        polar += std::sin(position.y * degree);
    }
    origin_ = Vec2{std::atan2(equatorial.y, equatorial.x), std::atan2(polar, norm(equatorial))};
}

Vec2 Plane::point_of(Vec2 position) const {
    if (!geographic_) return position;
    const double east = position.x * degree - origin_.x;
    const double up = std::sin(position.y * degree);
    const double out = std::cos(position.y * degree);
    const double scale = 2 * earth_radius / (1 + std::sin(origin_.y) * up + std::cos(origin_.y) * out * std::cos(east));
    return scale * Vec2{out * std::sin(east), std::cos(origin_.y) * up - std::sin(origin_.y) * out * std::cos(east)};
}

Vec2 Plane::position_of(Vec2 point) const {
    if (!geographic_) return point;
    const Vec2 half = point / (2 * earth_radius);
    const double outward = 1 - dot(half, half);
    const Vec2 equatorial{outward * std::cos(origin_.y) - 2 * half.y * std::sin(origin_.y), 2 * half.x};
    const double polar = outward * std::sin(origin_.y) + 2 * half.y * std::cos(origin_.y);
    return Vec2{origin_.x + std::atan2(equatorial.y, equatorial.x), std::atan2(polar, norm(equatorial))} / degree;
}

Vec2 Plane::point_at(const Grid& grid, Vec2 index) const {
    const auto centre = [&](int i, int j) { return point_of(grid.centre[grid.at(i, j)]); };
    const int i = static_cast<int>(std::clamp(std::round(index.x), 0.0, grid.nx - 1.0));
    const int j = static_cast<int>(std::clamp(std::round(index.y), 0.0, grid.ny - 1.0));
    // The chords span several cells, since coordinates in single precision are good to a metre only.
    const int west = std::max(i - 3, 0);
    const int east = std::min(i + 3, grid.nx - 1);
    const int south = std::max(j - 3, 0);
    const int north = std::min(j + 3, grid.ny - 1);
    return centre(i, j) + (index.x - i) / (east - west) * (centre(east, j) - centre(west, j)) +
           (index.y - j) / (north - south) * (centre(i, north) - centre(i, south));
}

double Plane::turn_at(Vec2 position) const {
    const Vec2 east = point_of(position + Vec2{1e-3, 0}) - point_of(position - Vec2{1e-3, 0});
    return std::atan2(east.y, east.x);
}

}  // namespace twoscale
