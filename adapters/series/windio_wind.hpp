#pragma once

#include "adapters/series/arrays.hpp"
#include "coupler/series/climate.hpp"

// What only a windIO resource has.

namespace twoscale::point {

/// The heights of an array: those along its dimension of that name, or else the one of the whole resource. Without
/// either it is at the hubs, unless the case gives the height.
[[nodiscard]] std::vector<double> resource_heights(Arrays& file, const Variable& variable, const Setting& setting,
                                                   Remarks& remarks);

/// The places that an array is pooled over: each turbine's, or the points of its grid that are nearest to the turbines.
[[nodiscard]] std::vector<Indices> resource_places(Arrays& file, const Variable& variable, const Setting& setting,
                                                   Remarks& remarks);

/// When each turbine stands still, by `operating`. A stop at an end of the record has no end on that side.
[[nodiscard]] std::vector<std::vector<Interval>> stops_in(Arrays& file, const Series& series);

/// The sectors of a resource with no times.
[[nodiscard]] Climate resource_climate(Arrays& file, const Setting& setting, Remarks& remarks);

}  // namespace twoscale::point
