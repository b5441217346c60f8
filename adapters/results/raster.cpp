#include "adapters/results/raster.hpp"

#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// Bilinear, and carried on straight beyond the edges. A corner that has no weight may be missing.
template <class Value>
Value between(const DeficitMap& map, const std::vector<Value>& values, Vec2 cell) {
    const int column = static_cast<int>(std::clamp(cell.x, 0.0, map.nx - 2.0));
    const int row = static_cast<int>(std::clamp(cell.y, 0.0, map.ny - 2.0));
    const Vec2 part{cell.x - column, cell.y - row};
    Value sum{};
    for (const int up : {0, 1}) {
        for (const int right : {0, 1}) {
            const double weight = (right == 1 ? part.x : 1 - part.x) * (up == 1 ? part.y : 1 - part.y);
            if (weight != 0) sum += weight * values[(row + up) * map.nx + column + right];
        }
    }
    return sum;
}

/// By Newton's method, from the `points` of the map's cells. One within a thousandth of a cell of a line is put on it.
Vec2 cell_at(const DeficitMap& map, const std::vector<Vec2>& points, Vec2 point) {
    Vec2 cell{map.nx / 2.0, map.ny / 2.0};
    for (int pass = 0; pass < 6 && known(cell); ++pass) {
        const Vec2 here = between(map, points, cell);
        const Vec2 along = between(map, points, cell + Vec2{1, 0}) - here;
        const Vec2 up = between(map, points, cell + Vec2{0, 1}) - here;
        cell += Vec2{cross(point - here, up), cross(along, point - here)} / cross(along, up);
    }
    for (double* part : {&cell.x, &cell.y}) {
        if (std::abs(*part - std::round(*part)) < 1e-3) *part = std::round(*part);
    }
    return Bounds{{}, {map.nx - 1.0, map.ny - 1.0}}.holds(cell) ? cell : missing_vector;
}

}  // namespace

Raster raster_of(const DeficitMap& map, const Plane& plane) {
    std::vector<Vec2> points;
    for (const Vec2 position : map.position) points.push_back(plane.point_of(position));
    // The cell amid the farms stays where it is, and with it all cells of a map that is even already.
    const Vec2 anchor = std::ranges::min(points, {}, [](Vec2 point) { return norm(point); });
    const Bounds bounds = bounds_of({{points}});
    const auto steps = [&](double Vec2::*axis) {
        const auto number = [&](Vec2 point) { return std::lround((point - anchor).*axis / map.spacing.*axis); };
        std::vector<double> values;
        for (long n = number(bounds.low); n <= number(bounds.high); ++n)
            values.push_back(anchor.*axis + static_cast<double>(n) * map.spacing.*axis);
        return values;
    };
    Raster raster{steps(&Vec2::x), steps(&Vec2::y)};
    for (const double north : raster.y) {
        for (const double east : raster.x) {
            raster.positions.push_back(plane.position_of({east, north}));
            raster.cells.push_back(cell_at(map, points, {east, north}));
        }
    }
    return raster;
}

std::vector<double> sampled(const Raster& raster, const DeficitMap& map, const std::vector<double>& values) {
    return collect(raster.cells, [&](Vec2 cell) { return known(cell) ? between(map, values, cell) : missing; });
}

}  // namespace twoscale
