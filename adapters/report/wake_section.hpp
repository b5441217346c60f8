#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// The report's maps of the mean deficit, and its table of who takes energy from whom. Empty if there is neither.
[[nodiscard]] std::string wake_section(const Results& results);

}  // namespace twoscale
