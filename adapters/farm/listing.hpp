#pragma once

#include "adapters/farm/columns.hpp"

namespace twoscale {

/// A turbine for each chosen row of a table or of a map's attributes, with its name, type, sizes and dates. `locate`
/// gives the positions of the rows that are left. The headings of the United States Wind Turbine Database, the
/// Marktstammdatenregister, the Danish Energy Agency's register and OpenStreetMap are known.
[[nodiscard]] LayoutFile list_turbines(Columns& columns, const std::function<LayoutFile(Columns&)>& locate);

}  // namespace twoscale
