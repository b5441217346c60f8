#pragma once

#include "coupler/farm/plane.hpp"
#include "coupler/hindcast/deficit_map.hpp"

namespace twoscale {

/// The points of a map as a GIS needs them: on even steps east and north of the farms' plane. The map's own cells
/// follow a model's grid, which may be turned or bent against those.
struct Raster {
    std::vector<double> x;
    std::vector<double> y;
    std::vector<Vec2> positions = {};  ///< row by row, in the grid's coordinates
    std::vector<Vec2> cells = {};      ///< likewise, as the map's fractional column and row; missing off the map
};

[[nodiscard]] Raster raster_of(const DeficitMap& map, const Plane& plane);

/// The values of the map's cells, at the raster's points.
[[nodiscard]] std::vector<double> sampled(const Raster& raster, const DeficitMap& map,
                                          const std::vector<double>& values);

}  // namespace twoscale
