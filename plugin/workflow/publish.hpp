#pragma once

#include "adapters/results/table_writer.hpp"
#include "adapters/state/result_folder.hpp"
#include "plugin/workflow/job.hpp"

namespace twoscale {

/// Refuses a result's name that is taken, which would otherwise stop the job only after its long work. `more` are names
/// beside the stage's usual ones. Collective.
void check_output(const Job& job, Stage stage, const std::vector<std::string>& more = {});

/// Stages all results, and closes the folder's set. Returns where timeseries.csv is staged. For rank 0.
std::string stage_results(const Job& job, const Results& results, const TableWriter& table, ResultFolder& folder);

}  // namespace twoscale
