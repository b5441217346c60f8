#pragma once

#include "twoscale/adapters/turbines/features.hpp"

// Geometry as well-known text in a table's column, as QGIS, GeoPandas and PostGIS export it.

namespace twoscale {

/// Whether a text holds a geometry anywhere, such as `POINT (2 55)`.
[[nodiscard]] bool holds_wkt(std::string_view text);

/// A feature for each row, with the other columns for its attributes. Its system is that of `SRID=4326;`, if any.
[[nodiscard]] Layer wkt_layer(const Table& table, std::size_t column);

}  // namespace twoscale
