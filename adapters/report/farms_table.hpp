#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

using FarmLine = std::vector<std::string>;

/// The farms side by side: the headings, a line for each, and after a hindcast one for their sum.
[[nodiscard]] std::vector<FarmLine> farm_lines(const Results& results);
/// Those as HTML.
[[nodiscard]] std::string farms_table(const Results& results);

}  // namespace twoscale
