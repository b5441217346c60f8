#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// The report's map and table of one farm's energy by turbine. Empty if it has none.
[[nodiscard]] std::string turbine_section(const FarmResult& result);

}  // namespace twoscale
