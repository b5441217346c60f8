#pragma once

#include <string>

#include "twoscale/coupler/budget/row.hpp"

namespace twoscale {

/// A farm's corrected inflow after spin-up, as a windIO energy resource: a time series at hub height.
[[nodiscard]] std::string energy_resource(const Farm& farm, const std::vector<Row>& rows);

}  // namespace twoscale
