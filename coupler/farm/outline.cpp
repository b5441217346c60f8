#include "coupler/farm/outline.hpp"

#include <algorithm>

#include "coupler/farm/geos.hpp"

namespace twoscale {

Outline transformed(Outline outline, const std::function<Vec2(Vec2)>& map) {
    for (Polygon& polygon : outline) {
        for (Ring& ring : polygon) std::transform(ring.begin(), ring.end(), ring.begin(), map);
    }
    return outline;
}

double area_of(const Outline& outline) {
    double area = 0;
    GEOSArea_r(geometry::geos(), geometry::to_geos(outline).get(), &area);
    return area;
}

Bounds bounds_of(const Outline& outline) {
    Bounds bounds{outline.front().front().front(), outline.front().front().front()};
    for (const Polygon& polygon : outline) {
        for (const Vec2 point : polygon.front()) {
            bounds.low = {std::min(bounds.low.x, point.x), std::min(bounds.low.y, point.y)};
            bounds.high = {std::max(bounds.high.x, point.x), std::max(bounds.high.y, point.y)};
        }
    }
    return bounds;
}

// GEOS takes 15 µs for this against 0.06 µs on 40 corners, and placing one farm calls it 23,000 times.
std::vector<double> crossings(const Outline& outline, double x) {
    std::vector<double> ys;
    for (const Polygon& polygon : outline) {
        for (const Ring& ring : polygon) {
            for (std::size_t i = 1; i < ring.size(); ++i) {
                const Vec2 a = ring[i - 1];
                const Vec2 b = ring[i];
                if ((a.x <= x) != (b.x <= x)) ys.push_back(a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x));
            }
        }
    }
    std::sort(ys.begin(), ys.end());
    return ys;
}

bool encloses(const Outline& outline, Vec2 point) {
    if (outline.empty() || !bounds_of(outline).holds(point)) return false;
    const geometry::Geometry shape = geometry::to_geos(outline);
    const geometry::Prepared prepared(GEOSPrepare_r(geometry::geos(), shape.get()));
    return GEOSPreparedIntersects_r(geometry::geos(), prepared.get(), geometry::to_geos(point).get()) == 1;
}

Outline seen_along(const Outline& outline, Vec2 axis) {
    return transformed(outline, [axis](Vec2 point) { return Vec2{dot(axis, point), cross(axis, point)}; });
}

double length_along(const Outline& outline, Vec2 wind) {
    const Outline turned = seen_along(outline, {wind.y, -wind.x});  // the wind blows along y
    const Bounds bounds = bounds_of(turned);
    constexpr int lines = 128;
    double area = 0;
    double moment = 0;
    for (int line = 0; line < lines; ++line) {
        const auto ys = crossings(turned, std::lerp(bounds.low.x, bounds.high.x, (line + 0.5) / lines));
        double path = 0;
        for (std::size_t i = 1; i < ys.size(); i += 2) path += ys[i] - ys[i - 1];
        area += path;
        moment += path * path;
    }
    return moment / area;
}

}  // namespace twoscale
