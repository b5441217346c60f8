#pragma once

#include "adapters/results/results.hpp"
#include "plugin/workflow/row_table.hpp"

// Statistics of a whole table.

namespace twoscale {

/// Is shown each block, on the rank that reads it.
using BlockVisitor = std::function<void(const Block&)>;

/// Reads the table once, and gives the results on rank 0 each farm's overview, but for its ζ, and what the plots over
/// time need. `also` may add up more. Collective.
void survey(const Workspace& workspace, RowTable& table, Results& results, const BlockVisitor& also);

/// After `survey`: fits each farm's ζ to its twin, a farm to a rank. With `models`, their corrections too. Collective.
void fit_twins(RowTable& table, Results& results, bool models);

}  // namespace twoscale
