#pragma once

#include "coupler/budget/row.hpp"

// The slowdown ahead of a farm, which is what the industry calls blockage.

namespace twoscale {

/// Sets each row's upstream slowdown by the twin, on the hour, where the grid resolves it.
void measure_upstream(std::vector<Row>& rows, const Farm& farm, const std::vector<Sample>& control,
                      const std::vector<Sample>& farm_run);

}  // namespace twoscale
