#pragma once

#include "adapters/farm/columns.hpp"
#include "adapters/farm/datasheet.hpp"

namespace twoscale {

/// The headers by which a text is known as a table of a turbine's power and thrust.
[[nodiscard]] Headers curve_headers();

/// The curves in a table. The diameter and the air density, which may be missing, serve where it has none of its own.
[[nodiscard]] Datasheet read_curves(const std::string& text, FarmFile& file, double diameter, double air_density);

}  // namespace twoscale
