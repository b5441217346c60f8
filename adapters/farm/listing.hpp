#pragma once

#include "adapters/farm/columns.hpp"

namespace twoscale {

/// Sets the farm's name, and each row's id, type and sizes. The headings of the United States Wind Turbine Database,
/// the Marktstammdatenregister, the Danish Energy Agency's register and OpenStreetMap are known.
void read_types_and_sizes(Columns& columns, LayoutFile& file);

}  // namespace twoscale
