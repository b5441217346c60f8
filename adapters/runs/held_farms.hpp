#pragma once

#include "adapters/runs/model_weather.hpp"

// Farms that a run already holds.

namespace twoscale {

/// Which run first holds a neighbour, to judge by the runs' turbine lists and fields. Says what it found.
[[nodiscard]] HeldBy find_holder(const Case& settings, const ModelWeather& weather, std::size_t neighbour,
                                 Warnings& warnings);

/// Throws InputError if the control run seems to hold one of the case's own farms.
void require_control_without_farms(const Case& settings, const ModelWeather& weather);

/// For a neighbour that the farm run holds. Throws InputError unless it is Fitch turbines there, since the roughness
/// file that `couple` writes has only the case's own farms.
void require_kept(const Case& settings, const ModelRuns& runs, const Farm& neighbour);

}  // namespace twoscale
