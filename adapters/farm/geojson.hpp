#pragma once

#include "adapters/farm/choices.hpp"

namespace twoscale {

/// The turbines or the boundary among the features of a GeoJSON text, at any depth of collections.
[[nodiscard]] LayoutFile read_geojson(const std::string& text, FarmFile& file, bool boundary);

}  // namespace twoscale
