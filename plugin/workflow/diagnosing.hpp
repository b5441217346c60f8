#pragma once

#include "adapters/results/results.hpp"
#include "plugin/workflow/row_table.hpp"
#include "plugin/workflow/study.hpp"

namespace twoscale {

/// Reads the study's weather and diagnoses it, for the results' stage. Past Diagnose, the rows also cover the times
/// that only the control run has. Collective: every rank gets the table and the farms, and rank 0 the rest of the
/// results.
[[nodiscard]] RowTable diagnose_table(const Workspace& workspace, Study& study, Results& results, bool quiet = false);

void warn_of_coarse_levels(const Farm& farm, const Conditions& conditions, Warnings& warnings);

}  // namespace twoscale
