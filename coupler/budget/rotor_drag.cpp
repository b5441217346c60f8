#include "coupler/budget/rotor_drag.hpp"

#include <algorithm>

#include "coupler/budget/means.hpp"
#include "coupler/theory/momentum.hpp"

namespace twoscale {

RotorDrag reported_rotor_drag(const Frame& frame, const Footprint& footprint) {
    RotorDrag result;
    if (frame.thrust_x.empty() || frame.thrust_y.empty()) return result;
    const int cells = footprint.window.cells();
    if (!frame.rotor_drag.empty()) {
        const auto fullest = std::max_element(footprint.share.begin(), footprint.share.end());
        result.coefficient = frame.rotor_drag(0, static_cast<int>(fullest - footprint.share.begin())) / *fullest;
    }
    for (int cell = 0; cell < cells; ++cell) {
        const double share = footprint.share[cell];
        if (share == 0) continue;
        const bool cut = share < 1 && !frame.rotor_drag.empty();
        const double own = cut ? std::fmin(share * result.coefficient / frame.rotor_drag(0, cell), 1.0) : 1;
        result.thrust +=
            own * footprint.cell_area(cell) / footprint.area * Vec2{frame.thrust_x(0, cell), frame.thrust_y(0, cell)};
    }
    return result;
}

Vec2 unit_rotor_thrust(const Frame& frame, const Footprint& footprint, double diameter) {
    Vec2 thrust;
    for (int cell = 0; cell < footprint.window.cells(); ++cell) {
        if (footprint.share[cell] == 0) continue;
        Vec2 load;
        double size = 0;
        for (int k = 0; k < frame.levels(); ++k) {
            const double swept = disc_share_below(frame.interface(k + 1, cell), footprint.hub_height, diameter) -
                                 disc_share_below(frame.interface(k, cell), footprint.hub_height, diameter);
            const Vec2 wind = frame.wind(k, cell);
            load += swept * norm(wind) * wind;
            size += swept * dot(wind, wind);
        }
        const LayerMean layer = layer_mean(frame, cell, footprint.layer_height);
        if (size > 0)
            thrust += footprint.weight(cell) * 0.5 * layer.density * dot(layer.wind, layer.wind) / size * load;
    }
    return thrust;
}

}  // namespace twoscale
