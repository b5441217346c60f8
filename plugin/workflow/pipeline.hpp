#pragma once

#include "plugin/workflow/ledger.hpp"

namespace twoscale {

/// Does all that `diagnose`, `hindcast` or `couple` does, and replaces the files in the case's output folder.
/// Collective; the results are on rank 0.
Results process(Communicator& comm, const Case& settings, Stage stage);

/// The same as a pass of `run`, which couples, and keeps a copy of the files in the pass's folder. The caller
/// holds the output folder's lock.
Results process_pass(Communicator& comm, const Case& settings, const Origin& origin);

/// The name of the roughness file in the output folder.
[[nodiscard]] std::string roughness_name(const Study& study);

}  // namespace twoscale
