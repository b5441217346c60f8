#pragma once

#include "adapters/results/answer.hpp"

namespace twoscale {

/// The farms side by side: the headings, a line for each, and after a hindcast one for their sum.
[[nodiscard]] std::vector<TextRow> farm_lines(const Results& results);
/// A table of figures. Its first row is the headings, and with `summed` its last is a sum.
[[nodiscard]] std::string figures_table(const std::vector<TextRow>& rows, bool summed);

/// The farms' lines as HTML.
[[nodiscard]] std::string farms_table(const Results& results);

}  // namespace twoscale
