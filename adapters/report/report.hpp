#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// The report: one HTML page that needs no script and no network.
[[nodiscard]] std::string report_html(const Results& results);

/// Farms on the grid as SVG, with the mean wind deficit in the cells round them.
[[nodiscard]] std::string map_svg(const Results& results);

}  // namespace twoscale
