#pragma once

#include "coupler/budget/weather_file.hpp"
#include "plugin/workflow/study.hpp"

// The reader that a case's weather needs, and what it understood.

namespace twoscale {

[[nodiscard]] OpenWeather weather_for(const Case& settings, bool has_farm);

/// Sorts a run's files into groups, and puts a file with winds first among them.
void group_run(Run& run, const Case& settings, Warnings& warnings);

/// A farm's footprint in a run's own indices.
[[nodiscard]] Footprint footprint_in(const Run& run, const Farm& farm);

/// Adds to a run's account, in place of earlier rows of the same quantities.
void record_understood(Run& run, const std::vector<Understood>& rows);

}  // namespace twoscale
