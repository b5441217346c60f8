#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// What the layout's file calls a turbine, or else its place among the farm's turbines, from 1.
[[nodiscard]] std::string turbine_id(const Farm& farm, std::size_t turbine);

/// A turbine's net energy over what it would make at rated power in the same hours.
[[nodiscard]] double turbine_capacity_factor(const FarmResult& result, std::size_t turbine);

/// One number for each turbine of all farms.
struct TurbineColumn {
    std::string name;
    std::string units;  ///< empty if they are the user's own
    std::string meaning;
    std::vector<double> values = {};
};

/// The columns of numbers in turbine_energy.csv, in their order.
[[nodiscard]] std::vector<TurbineColumn> turbine_columns(const Results& results);

/// The farm, the id and the type of each of those turbines.
[[nodiscard]] std::vector<std::array<std::string, 3>> turbine_labels(const Results& results);

/// Each turbine's energy as CSV. Empty if no farm has any.
[[nodiscard]] std::string turbine_table(const Results& results);

/// turbine_losses.csv: what each turbine loses to each other farm. Empty if the models do not give that.
[[nodiscard]] std::string turbine_losses_table(const Results& results);

}  // namespace twoscale
