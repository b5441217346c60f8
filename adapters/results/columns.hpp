#pragma once

#include "adapters/results/results.hpp"

// The quantities of the results by time and by turbine. CSV, NetCDF and Python all go by these tables.

namespace twoscale {

/// What the table says of one farm at one time.
struct Entry {
    const Farm& farm;
    const Diagnosis& diagnosis;
    const Solution& solution;
    const Trial& trial;
};

struct Column {
    std::string name;
    const char* units;
    std::string meaning;
    std::function<double(const Entry&)> value;
    std::vector<std::string> labels = {};  ///< what each value stands for, if it is a code

    /// The labels, with `none` for the one that leaves its cell empty.
    [[nodiscard]] std::vector<std::string> meanings() const;
};

/// The columns of timeseries.csv after the time and the farm, in their order.
[[nodiscard]] std::vector<Column> columns_of(Stage stage, bool climate);

/// A result by time and turbine.
struct TurbineVariable {
    const char* name;
    const char* units;
    const char* meaning;
    float TurbineValues::*member;
    double unit = 1;  ///< in the member's own
};

inline constexpr std::array<TurbineVariable, 3> turbine_variables{
    {{"wind", "m s-1", "undisturbed wind at the rotor; 0 while the turbine is out of service", &TurbineValues::wind},
     {"inflow", "m s-1", "wind at the rotor among all other turbines", &TurbineValues::inflow},
     {"power", "MW", "power", &TurbineValues::power, 1e6}}};

}  // namespace twoscale
