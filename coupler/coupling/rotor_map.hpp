#pragma once

#include <functional>
#include <map>

#include "coupler/budget/rotor_drag.hpp"

namespace twoscale {

/// The drag at rotor height of all farms, by cell of a model's grid. Farms that share a cell add their drags, and their
/// sizes count by their rotor areas in it.
class RotorMap {
public:
    /// `cells` are those of the footprint, which lies at `window` in that grid.
    void add(const Footprint& footprint, const Window& window, const std::vector<CellRotors>& cells) {
        for (int cell = 0; cell < window.cells(); ++cell) {
            if (footprint.share[cell] == 0) continue;
            Cell& sum = cells_[{window.i + cell % window.nx, window.j + cell / window.nx}];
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
