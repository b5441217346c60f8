#include "coupler/hindcast/deficit_map.hpp"

#include "coupler/farm/ground.hpp"

namespace twoscale {
namespace {

/// How far the map reaches beyond the farms, and how far away a neighbour may widen it, m.
constexpr double map_margin = 50e3;
constexpr double mapped_neighbours = 100e3;
constexpr double most_map_cells = 160;  ///< along a side
constexpr double kilometre = 1000;

}  // namespace

DeficitMap blank_map(const FarmSet& set, const Grid* grid) {
    const Plane plane = plane_of(set);
    const Footprint& first = set.farms.front().footprint;
    const Vec2 size = grid != nullptr ? first.spacing[first.spacing.size() / 2] : Vec2{kilometre, kilometre};
    const auto cells_in = [&](double metres) { return Vec2{metres / size.x, metres / size.y}; };
    const auto index_of = [&](Vec2 position) {
        return grid != nullptr ? locate(*grid, position) : plane.point_of(position) / kilometre;
    };
    DeficitMap map;
    Outline all;
    const auto add = [&](const Farm& farm) {
        const Outline& outline =
            map.outlines
                .emplace_back(farm.name, farm.on_grid.outline.empty()
                                             ? transformed(outline_on_map(farm, set.geographic), index_of)
                                             : farm.on_grid.outline)
                .second;
        all.insert(all.end(), outline.begin(), outline.end());
    };
    for (const Farm& farm : set.farms) {
        if (!farm.cluster) add(farm);
    }
    const Bounds farms = bounds_of(all);
    const Vec2 low = farms.low - cells_in(mapped_neighbours);
    const Vec2 high = farms.high + cells_in(mapped_neighbours);
    for (const Farm& neighbour : set.neighbours) {
        const Vec2 at = index_of(middle_of(neighbour.on_map, set.geographic));
        if (at.x > low.x && at.y > low.y && at.x < high.x && at.y < high.y) add(neighbour);
    }
    const Bounds bounds = bounds_of(all);
    const Vec2 extent = bounds.high - bounds.low + 2 * cells_in(map_margin);
    // Whole cells of the model's, or whole parts of one where they are too coarse to show a wake.
    const double fewest = std::max(extent.x, extent.y) / most_map_cells;
    map.step = fewest > 1 ? std::ceil(fewest)
                          : 1 / std::min(std::floor(1 / fewest), std::ceil(std::max(size.x, size.y) / 2500));
    const Vec2 corner = bounds.low - cells_in(map_margin);
    map.first = {std::floor(corner.x), std::floor(corner.y)};
    map.nx = 2 + static_cast<int>((corner.x + extent.x - map.first.x) / map.step);
    map.ny = 2 + static_cast<int>((corner.y + extent.y - map.first.y) / map.step);
    map.spacing = map.step * size;
    map.rotation = first.mean_rotation;
    map.layer_height = first.layer_height;
    map.geographic = set.geographic;
    for (int cell = 0; cell < map.nx * map.ny; ++cell)
        map.position.push_back(
            plane.position_of(grid != nullptr ? plane.point_at(*grid, map.index(cell)) : kilometre * map.index(cell)));
    return map;
}

std::vector<double> filled_in(const DeficitMap& map,
                              const std::function<std::vector<double>(const std::vector<Vec2>&)>& values_at) {
    constexpr double smooth_over = 4100;  // m
    const int stride = std::max(static_cast<int>(smooth_over / std::max(map.spacing.x, map.spacing.y)), 1);
    const auto around = [&](int index, int size) {
        return std::pair{index / stride * stride, std::min(index / stride * stride + stride, size - 1)};
    };
    std::vector<Bounds> farms;
    for (const auto& [name, outline] : map.outlines) farms.push_back(bounds_of(outline));
    std::vector<int> cells;
    std::vector<Vec2> positions;
    for (int cell = 0; cell < map.nx * map.ny; ++cell) {
        const int i = cell % map.nx;
        const int j = cell / map.nx;
        const bool corner = (i % stride == 0 || i == map.nx - 1) && (j % stride == 0 || j == map.ny - 1);
        if (!corner && std::none_of(farms.begin(), farms.end(), [&](const Bounds& farm) {
                return farm.holds(map.index(cell), 1.5 * stride * map.step);
            }))
            continue;
        cells.push_back(cell);
        positions.push_back(map.position[cell]);
    }
    const std::vector<double> found = values_at(positions);
    std::vector<double> values(map.position.size(), missing);
    for (std::size_t n = 0; n < cells.size(); ++n) values[cells[n]] = found[n];
    for (int cell = 0; cell < map.nx * map.ny; ++cell) {
        if (known(values[cell])) continue;
        const int i = cell % map.nx;
        const int j = cell / map.nx;
        const auto along = [&, columns = around(i, map.nx)](int row) {
            const auto [west, east] = columns;
            return std::lerp(values[row * map.nx + west], values[row * map.nx + east],
                             1.0 * (i - west) / std::max(east - west, 1));
        };
        const auto [south, north] = around(j, map.ny);
        values[cell] = std::lerp(along(south), along(north), 1.0 * (j - south) / std::max(north - south, 1));
    }
    return values;
}

}  // namespace twoscale
