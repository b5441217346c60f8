#pragma once

#include "coupler/budget/frame.hpp"
#include "coupler/farm/farm.hpp"

namespace twoscale {

/// The control volume over a farm in one frame. A layer that its top cuts counts by the share below the top.
///
/// Each wind component is summed on its own points, as the model steps it. On a staggered grid such a point lies
/// between two cells and takes the mean of their shares of the farm. On a mesh, a force acts through the winds
/// on the cells' sides.
class Volume {
public:
    Volume(const Frame& air, const Footprint& ground, double height);

    const Frame& frame;
    const Footprint& footprint;
    double top;  ///< m
    int nx;
    int ny;
    int levels = 0;  ///< that reach into the volume
    int shift;       ///< 1 on a staggered grid: point n of a component lies between cells n − shift and n
    Field mass;      ///< of each whole layer, kg/m²
    Field inside;    ///< the share of each layer that lies in the volume
    /// Each cell's part in a mean of a force that acts at cell centres and reaches u and v by averaging.
    std::vector<Vec2> centre_weight;

    /// The integral of ρ times an acceleration at cell centres, per farm area.
    template <class Acceleration>
    [[nodiscard]] Vec2 integrate(Acceleration acceleration) const {
        if (!footprint.mesh.empty()) {
            return sum_sides([&](int k, int cell, int other, const MeshSide& side) {
                const auto force = [&](int n) { return mass(k, n) * inside(k, n) * acceleration(k, 0, n); };
                return dot(force(cell) + force(other), side.normal) / 2;
            });
        }
        Vec2 sum;
        for (int j = 0; j < ny; ++j) {
            for (int i = 0; i < nx; ++i) {
                const Vec2 weight = centre_weight[j * nx + i];
                if (weight == Vec2{}) continue;
                Vec2 column;
                for (int k = 0; k < levels; ++k) column += mass(k, j, i) * inside(k, j, i) * acceleration(k, j, i);
                if (weight.x > 0) sum.x += weight.x * column.x;
                if (weight.y > 0) sum.y += weight.y * column.y;
            }
        }
        return sum;
    }

    /// The mean over a farm on a mesh of a vector per area, of which `outward(k, cell, other, side)` is one layer's
    /// part along a side's normal. It is exact for an even vector, whatever the cells' shapes (Perot 2000).
    template <class Outward>
    [[nodiscard]] Vec2 sum_sides(Outward outward) const {
        Vec2 sum;
        for (int cell = 0; cell < nx; ++cell) {
            if (footprint.share[cell] == 0) continue;
            for (const MeshSide& side : footprint.mesh.cells[cell].sides) {
                const int other = footprint.mesh.find(side.across);
                double column = 0;
                for (int k = 0; k < levels; ++k) column += outward(k, cell, other, side);
                sum += footprint.share[cell] * side.length * column * side.reach;
            }
        }
        return sum / footprint.area;
    }

    /// The sum over the points of u (axis 0) or v (axis 1) of `column(j, i, before, after)`, a quantity per area, over
    /// the farm's area. `before` and `after` are the cells on either side of the point.
    template <class Column>
    [[nodiscard]] double sum_points(int axis, Column column) const {
        const int back = axis == 0 ? shift : shift * nx;
        double sum = 0;
        for (int j = footprint.margin; j < ny - footprint.margin + (axis == 1 ? shift : 0); ++j) {
            for (int i = footprint.margin; i < nx - footprint.margin + (axis == 0 ? shift : 0); ++i) {
                const int after = j * nx + i;
                const double weight = (footprint.weight(after - back) + footprint.weight(after)) / 2;
                if (weight > 0) sum += weight * column(j, i, after - back, after);
            }
        }
        return sum;
    }
};

}  // namespace twoscale
