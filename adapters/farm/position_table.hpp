#pragma once

#include "adapters/farm/columns.hpp"

namespace twoscale {

/// The headers by which a text is known as a table of positions.
[[nodiscard]] Headers position_headers(const std::string& text);

/// The turbines or the boundary in a table of coordinates, or of geometries in well-known text.
[[nodiscard]] LayoutFile read_table(const std::string& text, FarmFile& file, bool boundary);

}  // namespace twoscale
