#include "coupler/budget/rotor_drag.hpp"

#include <algorithm>

#include "coupler/budget/means.hpp"

namespace twoscale {
namespace {

/// Whether a cell that the boundary cuts touches one outside the farm that has drag.
bool beside_other_drag(const Field& drag, const Footprint& footprint, int cell) {
    return footprint.share[cell] < 1 && std::ranges::any_of(footprint.neighbours_of(cell), [&](int other) {
               return footprint.share[other] == 0 && drag(0, other) > 0;
           });
}

/// The part of each cell's drag that is the farm's own.
std::vector<double> own_parts(const Field& drag, const Footprint& footprint) {
    const std::vector<double>& load = footprint.drag_at_turbines ? footprint.rotor_density : footprint.share;
    std::vector<double> parts(load.size());
    double own_drag = 0;
    double own_load = 0;
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (load[cell] == 0 || beside_other_drag(drag, footprint, cell)) continue;
        parts[cell] = 1;
        own_drag += drag(0, cell);
        own_load += load[cell];
    }
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (load[cell] > 0 && parts[cell] == 0)
            parts[cell] = std::fmin(load[cell] * own_drag / own_load / drag(0, cell), 1.0);
    }
    return parts;
}

}  // namespace

std::vector<CellRotors> rotors_by_cell(const Farm& farm, const std::function<double(const Turbine&, int)>& weight) {
    const Footprint& footprint = farm.footprint;
    std::vector<CellRotors> cells(footprint.share.size());
    for (const Turbine& turbine : farm.on_grid.turbines) {
        const TurbineType& type = farm.on_grid.types[turbine.type];
        const int cell = footprint.cell_of(turbine.position);
        const double density = type.area() / footprint.cell_area(cell);
        cells[cell].drag += density * weight(turbine, cell);
        cells[cell].hub_height += density / footprint.rotor_density[cell] * type.hub_height;
        cells[cell].diameter += density / footprint.rotor_density[cell] * type.diameter;
    }
    for (CellRotors& cell : cells) {
        if (cell.diameter == 0) cell = {0, footprint.hub_height, footprint.rotor_diameter};
    }
    return cells;
}

Vec2 rotor_thrust(const Frame& frame, const Footprint& footprint, const std::vector<CellRotors>& cells) {
    Vec2 thrust;
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        const CellRotors& rotors = cells[cell];
        if (rotors.drag == 0) continue;
        const DiscMean disc = disc_mean(frame, cell, rotors.hub_height, rotors.diameter);
        const LayerMean layer = layer_mean(frame, cell, footprint.layer_height);
        const double pressure = 0.5 * layer.density * dot(layer.wind, layer.wind);
        if (disc.squared > 0)
            thrust += rotors.drag * footprint.cell_area(cell) / footprint.area * pressure / disc.squared * disc.load;
    }
    return thrust;
}

double likeness_to_turbines(const Frame& frame, const Footprint& footprint) {
    if (frame.rotor_drag.empty()) return 0;
    const auto likeness = [&](const std::vector<double>& load) {
        double product = 0;
        double drags = 0;
        double loads = 0;
        for (int cell = 0; cell < footprint.cells(); ++cell) {
            if (footprint.share[cell] == 0 || beside_other_drag(frame.rotor_drag, footprint, cell)) continue;
            product += load[cell] * frame.rotor_drag(0, cell);
            drags += square(frame.rotor_drag(0, cell));
            loads += square(load[cell]);
        }
        return value_or(product / std::sqrt(drags * loads), 0);
    };
    return likeness(footprint.rotor_density) - likeness(footprint.share);
}

RotorDrag reported_rotor_drag(const Frame& frame, const Footprint& footprint) {
    RotorDrag result;
    if (frame.thrust_x.empty() || frame.thrust_y.empty()) return result;
    const bool has_drag = !frame.rotor_drag.empty();
    const std::vector<double> parts = has_drag ? own_parts(frame.rotor_drag, footprint) : std::vector<double>();
    if (has_drag) result.coefficient = 0;
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (footprint.share[cell] == 0) continue;
        const double weight = (has_drag ? parts[cell] : 1) * footprint.cell_area(cell) / footprint.area;
        result.thrust += weight * Vec2{frame.thrust_x(0, cell), frame.thrust_y(0, cell)};
        if (has_drag) result.coefficient += weight * frame.rotor_drag(0, cell);
    }
    return result;
}

}  // namespace twoscale
