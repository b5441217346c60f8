#pragma once

#include "coupler/farm/farm.hpp"

// What was understood of a farm's files: how each was read, the turbines by type, a map, and the curves. A cluster has
// no files, and gets nothing.

namespace twoscale {

/// For the terminal, as lines that are indented to follow the farm's own.
[[nodiscard]] std::string layout_text(const Farm& farm);

/// For the report.
[[nodiscard]] std::string layout_html(const Farm& farm);

}  // namespace twoscale
