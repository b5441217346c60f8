#pragma once

#include "adapters/results/table_writer.hpp"
#include "plugin/workflow/weather.hpp"

namespace twoscale {

/// Does all that `diagnose` or `hindcast` does, and replaces the files in the case's output folder. Collective.
[[nodiscard]] Results process(Communicator& comm, const Case& settings, Stage stage);
/// The same with the caller's own table.
[[nodiscard]] Results process(Communicator& comm, const Case& settings, Stage stage, TableWriter& table);

/// The part of that which fills the table, and writes no result.
[[nodiscard]] Results tabulate(const Job& job, const CaseWeather& weather, Stage stage, TableWriter& table);

}  // namespace twoscale
