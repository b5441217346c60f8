#include "coupler/budget/volume.hpp"

namespace twoscale {

Volume::Volume(const Frame& air, const Footprint& ground, double height)
    : frame(air), footprint(ground), top(height), nx(air.density.nx), ny(air.density.ny), shift(air.staggered ? 1 : 0) {
    const int cells = nx * ny;
    const auto reaches_in = [&](int k) {
        for (int cell = 0; cell < cells; ++cell) {
            if (frame.interface(k, cell) < top) return true;
        }
        return false;
    };
    while (levels < frame.levels() && reaches_in(levels)) ++levels;
    mass.reset(nx, ny, levels);
    inside.reset(nx, ny, levels);
    for (int k = 0; k < levels; ++k) {
        for (int cell = 0; cell < cells; ++cell) {
            const double thickness = frame.interface(k + 1, cell) - frame.interface(k, cell);
            mass(k, cell) = frame.density(k, cell) * thickness;
            inside(k, cell) = frame.depth_below(top, k, cell) / thickness;
        }
    }
    centre_weight.resize(cells);
    for (int cell = 0; cell < cells; ++cell) {
        if (footprint.share[cell] == 0) continue;
        const double quarter = footprint.weight(cell) / 4;
        for (const int step : {-shift, 0, 0, shift}) {
            centre_weight[cell + step].x += quarter;
            centre_weight[cell + step * nx].y += quarter;
        }
    }
}

}  // namespace twoscale
