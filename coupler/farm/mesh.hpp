#pragma once

#include <algorithm>
#include <vector>

#include "coupler/farm/outline.hpp"

namespace twoscale {

/// Where a cell of a mesh meets another. Vectors follow the axes of the grid that charts the mesh.
struct MeshSide {
    int edge;         ///< its number in the whole mesh, from 0
    int across;       ///< the other cell's, likewise
    double outward;   ///< 1 if the model's wind on the edge points out of the cell, and otherwise −1
    Vec2 normal;      ///< of unit length, out of the cell
    Vec2 reach;       ///< from the cell's centre to the side's middle, m
    double length;    ///< m
    double distance;  ///< between the two centres, m
};

struct MeshCell {
    int number = 0;  ///< in the whole mesh, from 0
    Vec2 centre;     ///< at fractional (i, j) of the chart
    Ring corners;    ///< likewise
    std::vector<MeshSide> sides;
    bool on_edge = false;  ///< of the mesh, so that some sides are left out
    double area = 0;       ///< m²
    double coriolis = 0;   ///< 1/s
    double rotation = 0;   ///< from east to the chart's i axis, radians anticlockwise
    double terrain = 0;    ///< m

    template <class Archive>
    void serialize(Archive& archive) {
        archive(number, centre, corners, sides, on_edge, area, coriolis, rotation, terrain);
    }
};

/// Some cells of a model's Voronoi mesh, with a regular grid laid over them as a chart. Places and maps are on the
/// chart, and the model's values are on the cells.
struct Mesh {
    int whole = 0;                ///< how many cells the model has; 0 if it has an (i, j) grid
    std::vector<MeshCell> cells;  ///< by ascending number
    std::vector<int> at_point;    ///< which of them holds each point of the chart, row by row; −1 if none does

    [[nodiscard]] bool empty() const { return whole == 0; }
    /// Which of the cells has that number; −1 if none has.
    [[nodiscard]] int find(int number) const {
        const auto found = std::partition_point(cells.begin(), cells.end(),
                                                [&](const MeshCell& cell) { return cell.number < number; });
        return found != cells.end() && found->number == number ? static_cast<int>(found - cells.begin()) : -1;
    }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(whole, cells, at_point);
    }
};

}  // namespace twoscale
