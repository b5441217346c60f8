#pragma once

#include "twoscale/adapters/turbines/columns.hpp"

// What a list of turbines says beside their positions: farms, status, types and sizes. The headings of the United
// States Wind Turbine Database, the Marktstammdatenregister and the Danish Energy Agency's register are known.

namespace twoscale {

/// Leaves only the rows of one farm's turbines, or asks the user to choose.
void choose_turbines(Columns& columns);

/// Sets the survey's labels, ids and sizes, one for each row, and its name.
void read_types_and_sizes(Columns& columns, Survey& survey);

/// For a boundary, warns if the rows belong to several farms.
void warn_of_several_farms(Columns& columns);

}  // namespace twoscale
