#pragma once

#include "adapters/report/passage.hpp"
#include "coupler/farm/farm.hpp"

// What was understood of a farm's files: how each was read, the turbines by type, a map, and the curves.

namespace twoscale {

/// For the terminal, as lines that are indented to follow the farm's own.
[[nodiscard]] std::string layout_text(const Farm& farm);

/// For the report: the table, and the figures as SVG.
[[nodiscard]] Passage layout_table(const Farm& farm);
[[nodiscard]] std::string layout_figures(const Farm& farm);

}  // namespace twoscale
