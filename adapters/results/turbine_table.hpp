#pragma once

#include "adapters/results/results.hpp"

namespace twoscale {

/// What the layout's file calls a turbine, or else its place among the farm's turbines, from 1.
[[nodiscard]] std::string turbine_id(const Farm& farm, std::size_t turbine);

/// A turbine's net energy over what it would make at rated power in the same hours.
[[nodiscard]] double turbine_capacity_factor(const FarmResult& result, std::size_t turbine);

/// The turbines of all farms, each with its results.
struct TurbineTable {
    struct Numbers {
        std::string name;
        std::string units;  ///< empty if they are the user's own
        std::string meaning;
        std::vector<double> values = {};
    };
    std::vector<std::string> farms;
    std::vector<std::string> ids;
    std::vector<std::string> types;
    std::vector<Numbers> columns;
};
[[nodiscard]] TurbineTable turbine_table(const Results& results);

/// turbine_energy.csv. Empty if no turbine has a result.
[[nodiscard]] std::string turbine_energy_csv(const Results& results);

/// turbine_losses.csv: what each turbine loses to each other farm. Empty if the models do not give that.
[[nodiscard]] std::string turbine_losses_csv(const Results& results);

}  // namespace twoscale
