#include "coupler/budget/upstream.hpp"

#include "coupler/flow/source.hpp"

namespace twoscale {
namespace {

/// Bilinear between the cells that hold none of the farm. Missing outside the window, or if there is no such cell.
double outside_value(const std::vector<float>& map, const Footprint& footprint, Vec2 index) {
    const Window& window = footprint.window;
    const int i = static_cast<int>(std::floor(index.x - window.i));
    const int j = static_cast<int>(std::floor(index.y - window.j));
    if (i < 0 || j < 0 || i + 1 >= window.nx || j + 1 >= window.ny) return missing;
    double sum = 0;
    double weights = 0;
    for (const int row : {j, j + 1}) {
        for (const int column : {i, i + 1}) {
            const int cell = footprint.cell_at(row * window.nx + column);
            if (cell < 0 || footprint.share[cell] > 0) continue;
            const double weight =
                (1 - std::abs(index.x - window.i - column)) * (1 - std::abs(index.y - window.j - row));
            sum += weight * map[row * window.nx + column];
            weights += weight;
        }
    }
    return sum / weights;
}

}  // namespace

double upstream_slowdown(const Sample& control, const Sample& farm_run, double direction, const Farm& farm) {
    // Other times than the whole hours have a map only just after a start.
    if (control.time % 3600 != 0 || control.map.empty() || farm_run.map.empty() || !known(direction)) return missing;
    const Footprint& footprint = farm.footprint;
    const Vec2 size = footprint.spacing[footprint.spacing.size() / 2];
    // Beyond this, the first cell outside the farm lies farther ahead than the place in question.
    if (std::max(size.x, size.y) > 2.05 * flow::upstream_distance) return missing;
    const Outline outline = transformed(farm.on_grid.outline, [&](Vec2 index) {
        return Vec2{index.x * size.x, index.y * size.y};
    });
    const auto points = flow::points_ahead(outline, rotated(downwind(direction), -footprint.mean_rotation));
    Vec2 sums;
    std::size_t used = 0;
    for (const Vec2 point : points) {
        const Vec2 index{point.x / size.x, point.y / size.y};
        const Vec2 speeds{outside_value(farm_run.map, footprint, index), outside_value(control.map, footprint, index)};
        if (!known(speeds)) continue;
        sums += speeds;
        ++used;
    }
    return 4 * used >= 3 * points.size() ? 1 - sums.x / sums.y : missing;
}

double corner_slowdown(const Sample& control, const Sample& farm_run, const Window& window) {
    if (control.map.empty() || farm_run.map.empty() || farm_run.time == farm_run.start) return missing;
    const int corner =
        (control.hub_wind.y > 0 ? 0 : window.ny - 1) * window.nx + (control.hub_wind.x > 0 ? 0 : window.nx - 1);
    return 1 - farm_run.map[corner] / control.map[corner];
}

}  // namespace twoscale
