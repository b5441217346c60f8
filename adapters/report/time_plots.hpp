#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// Gross and net power. Empty for a climate, which has no time, and before a hindcast.
[[nodiscard]] std::string power_plot(const FarmResult& result);

/// The wind, the supply and the momentum budget of a weather model's runs.
[[nodiscard]] std::string momentum_plots(const FarmResult& result, bool twin);

}  // namespace twoscale
