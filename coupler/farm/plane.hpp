#pragma once

#include "coupler/farm/farm.hpp"
#include "coupler/farm/grid.hpp"

namespace twoscale {

[[nodiscard]] std::vector<Vec2> positions_of(const Layout& layout);

/// Metres east and north on one plane for several farms: stereographic, so that shapes and angles are true.
class Plane {
public:
    /// The plane touches the Earth amid `positions`, which are in the coordinates of a grid.
    Plane(bool geographic, const std::vector<Vec2>& positions);

    [[nodiscard]] Vec2 point_of(Vec2 position) const;
    [[nodiscard]] Vec2 position_of(Vec2 point) const;
    /// Where a fractional (i, j) of a grid lies, carried on straight beyond the grid's edges.
    [[nodiscard]] Vec2 point_at(const Grid& grid, Vec2 index) const;
    /// The angle in radians, anticlockwise, from the plane's x axis to true east at a position.
    [[nodiscard]] double turn_at(Vec2 position) const;

private:
    bool geographic_;
    Vec2 origin_;
};

}  // namespace twoscale
