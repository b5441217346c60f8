#pragma once

#include "adapters/results/results.hpp"
#include "plugin/workflow/job.hpp"

namespace twoscale {

/// Does all that `diagnose` or `hindcast` does, and replaces the files in the case's output folder. Collective.
[[nodiscard]] Results process(Communicator& comm, const Case& settings, Stage stage);

}  // namespace twoscale
