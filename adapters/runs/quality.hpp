#pragma once

#include "adapters/runs/model_weather.hpp"
#include "coupler/hindcast/analysis.hpp"

namespace twoscale {

/// Warns of what is weak in the runs over one farm: their levels, their budget, and a farm run that is not sound.
void warn_of_runs(const Case& settings, const ModelWeather& weather, std::size_t farm, const FarmResult& result,
                  Warnings& warnings);

/// For a farm that is in a run, or is to be put into one.
void warn_of_few_cells(const Farm& farm, Warnings& warnings);

void warn_of_coarse_levels(const Farm& farm, const Conditions& conditions, Warnings& warnings);

}  // namespace twoscale
