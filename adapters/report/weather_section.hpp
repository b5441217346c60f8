#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// The report's account of the weather files.
[[nodiscard]] std::string weather_section(const Provenance& provenance);

}  // namespace twoscale
