#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// Plots of the total loss by month, hour, direction, speed and stability.
[[nodiscard]] std::string loss_plots(const EnergyAccount& account);

/// Plots of a farm's net energy by year, and with `by_weather` by month, direction and speed too.
[[nodiscard]] std::string yield_plots(const FarmResult& result, bool by_weather);

/// The energy of each calendar year. Empty if none is whole.
[[nodiscard]] std::string years_table(const FarmResult& result);

}  // namespace twoscale
