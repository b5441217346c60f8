#pragma once

#include "adapters/results/results.hpp"

// The report's charts and maps, as SVG. Each is empty if it would show nothing.

namespace twoscale {

/// From gross to net, a step for each loss. `others` gives the loss to other farms a step of its own.
[[nodiscard]] std::string waterfall_chart(const std::string& title, const Energy& energy, bool others);
/// Gross and net power over time, and with `runs` the wind, the supply and the budget of a weather model's runs.
[[nodiscard]] std::string time_charts(const FarmResult& result, bool runs, bool twin, const LoopState& loop = {});
/// The net energy by year, and it and the total loss by month, hour, direction, speed and stability.
[[nodiscard]] std::string energy_charts(const FarmResult& result);
/// How far each farm run of the loop was from the coupled wind, at each time.
[[nodiscard]] std::string convergence_chart(const Results& results, const std::string& farm);

/// The turbines of the farms and their neighbours, with their names.
[[nodiscard]] std::string farms_map(const Results& results);
/// The mean deficit, by the flow model and in the twin.
[[nodiscard]] std::string deficit_maps(const Results& results);
/// Each turbine's capacity factor, and what the other farms leave it.
[[nodiscard]] std::string turbine_maps(const FarmResult& result);

}  // namespace twoscale
