#pragma once

#include "twoscale/adapters/turbines/positions.hpp"

namespace twoscale {

/// The points and polygons of a GeoJSON text, at any depth of features and collections.
[[nodiscard]] Survey parse_geojson(const std::string& text, const std::string& source);

}  // namespace twoscale
