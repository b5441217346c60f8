#pragma once

#include "adapters/results/table_writer.hpp"
#include "config/case.hpp"

namespace twoscale {

/// Does all that `diagnose`, `hindcast` or `couple` does, and replaces the files in the case's output folder.
/// Collective.
[[nodiscard]] Results run_stage(Communicator& comm, const Case& settings, Stage stage, TableWriter& table);

}  // namespace twoscale
