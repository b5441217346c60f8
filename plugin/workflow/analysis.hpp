#pragma once

#include "twoscale/adapters/results/results.hpp"
#include "twoscale/plugin/workflow/study.hpp"

namespace twoscale {

/// Reads the study's runs and diagnoses them. Collective; the results are on rank 0. For a stage past Diagnose, the
/// rows also cover the times that only the control run has.
[[nodiscard]] Results diagnose_study(Communicator& comm, Study& study, Stage stage, bool quiet = false);

/// Adds the coupled solution and the energy to diagnosed results.
void hindcast_study(const Study& study, Results& results);

void warn_of_coarse_levels(const Farm& farm, const Conditions& conditions, Warnings& warnings);

/// Throws InputError if the runs have no time in common, and warns if the farm run has times that the control lacks.
void check_times(const std::vector<Sample>& control, const std::vector<Sample>& farm_run, Study& study);

}  // namespace twoscale
