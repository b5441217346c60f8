#pragma once

#include <optional>

#include "coupler/budget/diagnosis.hpp"
#include "coupler/farm/grid.hpp"

namespace twoscale {

/// The farms as a twin's response is measured over them, so that no line that the user draws changes it: up to 2.5 hub
/// heights, and for Fitch turbines in a wide boundary, on the ground that they stand on. Empty if the farms are like
/// that already. `examples` show how high the output reaches.
[[nodiscard]] std::optional<std::vector<Farm>> gauges_for(const std::vector<Farm>& farms, const Grid& grid,
                                                          const Block<Diagnosis>& examples);

}  // namespace twoscale
