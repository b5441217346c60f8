#pragma once

#include "adapters/results/results.hpp"
#include "plugin/workflow/row_table.hpp"
#include "plugin/workflow/study.hpp"

// The diagnosis for work that needs every row at hand, such as the loop's.

namespace twoscale {

/// As `diagnose_table`. Collective; the results are on rank 0.
[[nodiscard]] Results diagnose_study(Communicator& comm, Study& study, Stage stage, bool quiet = false);

/// Gives the results every row of the table.
void take_rows(const RowTable& table, Results& results);

}  // namespace twoscale
