#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// The report's maps of the mean deficit. Empty if there is none.
[[nodiscard]] std::string wake_section(const Results& results);

/// Who takes energy from a farm. Empty if no other does.
[[nodiscard]] std::string takings_section(const FarmResult& result);

}  // namespace twoscale
