#pragma once

#include "adapters/farm/features.hpp"

namespace twoscale {

/// The features of a GeoJSON text with their properties, at any depth of collections.
[[nodiscard]] Layer parse_geojson(const std::string& text, const std::string& source);

}  // namespace twoscale
