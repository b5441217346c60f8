#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// The report: one HTML page that needs no script and no network.
[[nodiscard]] std::string report_html(const Results& results);

}  // namespace twoscale
