#pragma once

#include "coupler/farm/farm.hpp"
#include "coupler/farm/grid.hpp"

namespace twoscale {

/// 1 − U_F/U_F0 of the mean winds after spin-up, on cells that follow the model's grid and go on past its edges.
/// Without a grid, (i, j) counts kilometres east and north on the farms' plane.
struct DeficitMap {
    int nx = 0;
    int ny = 0;
    Vec2 first;           ///< the first cell's (i, j) in the control run's output
    double step = 1;      ///< from one cell to the next, likewise
    Vec2 spacing;         ///< m
    double rotation = 0;  ///< from east to the i axis, radians anticlockwise
    double layer_height = 0;
    bool geographic = true;
    std::vector<Vec2> position;  ///< of each cell, row by row, in the grid's coordinates
    std::vector<double> model;   ///< by the flow model; may be empty
    std::vector<double> twin;    ///< by the twin's own fields; may be empty
    int twin_times = 0;
    std::vector<std::pair<std::string, Outline>> outlines;  ///< of the farms and neighbours, at fractional (i, j)

    [[nodiscard]] bool empty() const { return model.empty() && twin.empty(); }
    [[nodiscard]] Vec2 index(int cell) const {
        const int row = cell / nx;
        return first + step * Vec2{1.0 * (cell % nx), 1.0 * row};
    }
};

/// A map with no values yet, which holds the farms, their wakes and the nearer neighbours. `grid` may be null.
[[nodiscard]] DeficitMap blank_map(const FarmSet& set, const Grid* grid);

/// A value for each cell of a map. `values_at` is asked for those of the positions near a farm, but elsewhere only
/// every few kilometres, and the rest lie between.
[[nodiscard]] std::vector<double> filled_in(
    const DeficitMap& map, const std::function<std::vector<double>(const std::vector<Vec2>&)>& values_at);

}  // namespace twoscale
