#pragma once

#include "adapters/runs/model_weather.hpp"

// Farms that a run already holds.

namespace twoscale {

/// Which run first holds a neighbour, to judge by the runs' turbine lists and fields. Says what it found.
[[nodiscard]] HeldBy find_holder(const Case& settings, const ModelRuns& runs, const Neighbour& neighbour,
                                 Warnings& warnings);

/// Throws InputError if the control run seems to hold one of the case's own farms.
void require_control_without_farms(const Case& settings, const ModelWeather& weather);

/// Throws InputError if the control run has a farm, named or not, that the farm run lacks.
void require_farm_run_like_control(const Case& settings, const ModelWeather& weather);

/// Throws InputError if a run holds another farm as roughness or drag. What twoscale gives the next run, in a file or
/// in line, has only the case's own farms.
void require_neighbours_kept(const Case& settings, const ModelRuns& runs);

}  // namespace twoscale
