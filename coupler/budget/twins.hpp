#pragma once

#include "coupler/budget/diagnosis.hpp"
#include "coupler/budget/weather_file.hpp"
#include "coupler/core/error.hpp"

// Checks that two runs differ by the farm and by nothing else.

namespace twoscale {

/// Warns of each setting in which the runs differ.
void compare_physics(const RunInfo& control, const RunInfo& farm_run, Warnings& warnings);

/// Throws InputError, naming the two files, if the runs are one run, have different levels or have swapped roles. Warns
/// if they differ upstream, or if the farm in the run is not the farm in the case. `others` are the places, at
/// fractional (i, j), of other farms' turbines that may be in the farm run alone, and so may explain either.
void check_twins(const Farm& farm, const std::vector<Diagnosis>& diagnoses, const std::string& control,
                 const std::string& farm_run, Warnings& warnings, const std::vector<Vec2>& others = {});

}  // namespace twoscale
