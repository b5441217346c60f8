#pragma once

#include "adapters/farm/columns.hpp"

namespace twoscale {

/// Sets the coordinate system of a table's x and y from a column, their `headings`, a line `EPSG: 25832` or a `.prj`
/// file beside it. Throws InputError if they disagree, or if free text or a UTM zone names another than the one that
/// applies.
void read_system(Columns& columns, const Names& headings, LayoutFile& layout);

}  // namespace twoscale
