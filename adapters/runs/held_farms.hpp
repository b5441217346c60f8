#pragma once

#include "adapters/runs/model_weather.hpp"

// Farms that a run already holds.

namespace twoscale {

/// Which run first holds a neighbour, to judge by the runs' turbine lists and fields. Says what it found.
[[nodiscard]] HeldBy find_holder(const Case& settings, const ModelWeather& weather, std::size_t neighbour,
                                 Warnings& warnings);

/// Warns if the control run seems to hold one of the case's own farms.
void warn_if_control_holds(const Case& settings, const ModelWeather& weather, std::size_t number, Warnings& warnings);

}  // namespace twoscale
