#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// What the layout's file calls a turbine, or else its place among the farm's turbines, from 1.
[[nodiscard]] std::string turbine_id(const Farm& farm, std::size_t turbine);

/// A turbine's net energy over what it would make at rated power in the same hours.
[[nodiscard]] double turbine_capacity_factor(const FarmResult& result, std::size_t turbine);

/// Each turbine's energy as CSV. Empty if no farm has any.
[[nodiscard]] std::string turbine_table(const Results& results);

/// turbine_losses.csv: what each turbine loses to each other farm. Empty if the models do not give that.
[[nodiscard]] std::string turbine_losses_table(const Results& results);

}  // namespace twoscale
