#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// The report: one HTML page that needs no script and no network.
[[nodiscard]] std::string report_html(const Results& results);

/// The turbines of the farms and their neighbours as SVG, with their names.
[[nodiscard]] std::string map_svg(const Results& results);

}  // namespace twoscale
