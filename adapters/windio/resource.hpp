#pragma once

#include "coupler/hindcast/analysis.hpp"

namespace twoscale {

/// The corrected inflow at hub height, at one time or in one state of a climate.
struct InflowState {
    Time time;
    double hours;
    double speed;
    double direction;
    double turbulence;  ///< missing where the weather shows none
    double density;
};

/// Empty in the spin-up, and where there is no solution.
[[nodiscard]] std::optional<InflowState> inflow_state(const Diagnosis& diagnosis, const Solution& solution,
                                                      const Farm& farm);

/// Hands `take` a farm's states in order, some at a time. It may be called more than once.
using InflowStates = std::function<void(const std::function<void(std::span<const InflowState>)>& take)>;

/// Writes them as a windIO energy resource: a time series, or for a climate a table of probabilities.
void write_energy_resource(const std::string& path, const FarmResult& result, const InflowStates& states);

}  // namespace twoscale
