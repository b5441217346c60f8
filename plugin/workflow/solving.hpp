#pragma once

#include "plugin/workflow/row_table.hpp"
#include "plugin/workflow/study.hpp"

namespace twoscale {

struct SolveOptions {
    bool quiet = false;
    bool cached = false;  ///< see SolutionCache
};

/// Adds the coupled solution to a diagnosed table, and all that follows from it to the results on rank 0. Collective.
void solve_table(const Workspace& workspace, RowTable& table, const Study& study, Results& results,
                 const SolveOptions& options);

}  // namespace twoscale
