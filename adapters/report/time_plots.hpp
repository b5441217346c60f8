#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// Gross and net power. Empty for a climate, which has no time, and before a hindcast.
[[nodiscard]] std::string power_plot(const FarmResult& result);

/// The wind, the supply and the momentum budget of a weather model's runs.
[[nodiscard]] std::string momentum_plots(const FarmResult& result, bool twin);

/// How far each farm run of the loop was from the coupled wind, at each time. Empty if none was judged.
[[nodiscard]] std::string convergence_plot(const Results& results, const std::string& farm);

}  // namespace twoscale
