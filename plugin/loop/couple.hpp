#pragma once

#include "adapters/results/table_writer.hpp"
#include "plugin/loop/loop_folder.hpp"

namespace twoscale {

/// Does all that `couple` does: a hindcast, the verdict on the farm run, and the files for the next. Collective.
[[nodiscard]] Results couple(Communicator& comm, const Case& settings, TableWriter& table);

/// The same as a pass of `run`, which also keeps a copy of the files in the pass's folder. The caller holds the output
/// folder's lock.
[[nodiscard]] Results couple_pass(Communicator& comm, const Case& settings, const Origin& origin);

}  // namespace twoscale
