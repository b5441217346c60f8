#pragma once

#include <functional>
#include <map>

#include "coupler/budget/rotor_drag.hpp"

namespace twoscale {

/// The drag at rotor height of all farms, by cell of a model's grid. Farms that share a cell add their drags, and their
/// sizes count by their rotor areas in it.
class RotorMap {
public:
    /// `cells` are those of the footprint, whose grid lies at an offset in that one.
    void add(const Footprint& footprint, const std::vector<CellRotors>& cells, int offset_i = 0, int offset_j = 0) {
        for (int cell = 0; cell < footprint.cells(); ++cell) {
            if (footprint.share[cell] == 0) continue;
            const auto [i, j] = footprint.index_of(cell);
            Cell& sum = cells_[{offset_i + i, offset_j + j}];
            // A farm with no turbine in the cell gives its sizes only if no other has any.
            const double weight = footprint.rotor_density[cell] + 1e-12;
            sum.weight += weight;
            sum.rotors.drag += cells[cell].drag;
            const auto blend = [&](double& mean, double value) { mean += weight / sum.weight * (value - mean); };
            blend(sum.rotors.hub_height, cells[cell].hub_height);
            blend(sum.rotors.diameter, cells[cell].diameter);
            blend(sum.layer_height, footprint.layer_height);
        }
    }

    /// Calls `put(i, j, rotors, layer_height)` for each cell that holds some farm.
    void visit(const std::function<void(int, int, const CellRotors&, double)>& put) const {
        for (const auto& [place, cell] : cells_) put(place.first, place.second, cell.rotors, cell.layer_height);
    }

private:
    struct Cell {
        CellRotors rotors;
        double layer_height = 0;
        double weight = 0;
    };
    std::map<std::pair<int, int>, Cell> cells_;
};

}  // namespace twoscale
