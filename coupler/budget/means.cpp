#include "coupler/budget/means.hpp"

#include "coupler/budget/drag.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/theory/momentum.hpp"

namespace twoscale {
namespace {

struct DragLevels {
    double bare;   ///< of the surface round the farm
    double added;  ///< by the farm, to a cell wholly inside it
};

DragLevels drag_levels(const std::vector<double>& drag, const Footprint& footprint) {
    std::vector<double> outside;
    for (std::size_t cell = 0; cell < drag.size(); ++cell) {
        if (footprint.share[cell] == 0) outside.push_back(drag[cell]);
    }
    // The bare surface is the lower quartile, since some of those cells may hold another farm or a coast.
    const double bare = quantile(outside, 0.25);
    const double fullest = *std::max_element(footprint.share.begin(), footprint.share.end());
    double added = 0;
    double shares = 0;
    for (std::size_t cell = 0; cell < drag.size(); ++cell) {
        if (footprint.share[cell] < 0.99 * fullest) continue;
        added += drag[cell] - bare;
        shares += footprint.share[cell];
    }
    return {bare, added / shares};
}

}  // namespace

Vec2 wind_at(const Frame& frame, int cell, double height) {
    int k = 1;
    while (k + 1 < frame.levels() && frame.height(k, cell) < height) ++k;
    const double t =
        std::max((height - frame.height(k - 1, cell)) / (frame.height(k, cell) - frame.height(k - 1, cell)), 0.0);
    return (1 - t) * frame.wind(k - 1, cell) + t * frame.wind(k, cell);
}

Vec2 mean_wind_at(const Frame& frame, const Footprint& footprint, double height) {
    return farm_mean(footprint, [&](int cell) { return wind_at(frame, cell, height); });
}

LayerMean layer_mean(const Frame& frame, int cell, double top) {
    const int j = cell / frame.density.nx;
    const int i = cell % frame.density.nx;
    LayerMean sum;
    for (int k = 0; k < frame.levels() && !(frame.interface(k, cell) >= top); ++k) {
        const double depth = frame.depth_below(top, k, cell);
        sum.wind += depth * frame.wind(k, j, i);
        sum.density += depth * frame.density(k, cell);
    }
    return {sum.wind / top, sum.density / top};
}

LayerMean layer_mean(const Frame& frame, const Footprint& footprint, double top) {
    LayerMean sum;
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (footprint.share[cell] == 0) continue;
        const LayerMean column = layer_mean(frame, cell, top);
        sum.wind += footprint.weight(cell) * column.wind;
        sum.density += footprint.weight(cell) * column.density;
    }
    return sum;
}

DiscMean disc_mean(const Frame& frame, int cell, double hub_height, double diameter) {
    DiscMean sum;
    for (int k = 0; k < frame.levels(); ++k) {
        const double share = disc_share_below(frame.interface(k + 1, cell), hub_height, diameter) -
                             disc_share_below(frame.interface(k, cell), hub_height, diameter);
        const Vec2 wind = frame.wind(k, cell);
        const double speed = norm(wind);
        sum.drag += share * frame.density(k, cell) * speed * wind;
        sum.load += share * speed * wind;
        sum.squared += share * dot(wind, wind);
        sum.cubed += share * cube(speed);
    }
    return sum;
}

double surface_mean(const Field& field, const Footprint& footprint) {
    return field.empty() ? missing : farm_mean(footprint, [&](int cell) { return field(0, cell); });
}

SurfaceDrag surface_drag(const Frame& frame, const Footprint& footprint, bool rough) {
    SurfaceDrag result{{surface_mean(frame.stress_x, footprint), surface_mean(frame.stress_y, footprint)}};
    if (!rough || frame.stress_x.empty()) return result;
    const std::vector<double> drag = drag_from_stress(frame);
    const auto [bare, added] = drag_levels(drag, footprint);
    if (!(added > 0.25 * bare)) return result;  // too little to tell from the surface's variation
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        const double share = footprint.share[cell];
        const double own = drag[cell] - bare;
        if (share == 0 || share == 1 || !(own > 0)) continue;
        const double counted = std::min(own, share * added);
        const double part = footprint.cell_area(cell) / footprint.area;
        result.stress += part * std::max(counted - share * own, 0.0) / drag[cell] *
                         Vec2{frame.stress_x(0, cell), frame.stress_y(0, cell)};
        result.stray += part * (own - counted) / added;
    }
    return result;
}

double farm_roughness(const std::vector<double>& drag, const Footprint& footprint, double height) {
    if (drag.empty()) return missing;
    const auto [bare, added] = drag_levels(drag, footprint);
    return roughness_for(bare + added, height);
}

std::vector<double> drag_from_roughness(const Frame& frame) {
    std::vector<double> drag(frame.z0.values.size());
    for (std::size_t cell = 0; cell < drag.size(); ++cell)
        drag[cell] = neutral_drag(frame.z0.values[cell], frame.height.values[cell]);
    return drag;
}

std::vector<double> drag_from_stress(const Frame& frame) {
    std::vector<double> drag(frame.stress_x.values.size());
    for (int cell = 0; cell < static_cast<int>(drag.size()); ++cell) {
        const Vec2 wind = frame.wind(0, cell);
        drag[cell] =
            norm({frame.stress_x(0, cell), frame.stress_y(0, cell)}) / (frame.density(0, cell) * dot(wind, wind));
    }
    return drag;
}

}  // namespace twoscale
