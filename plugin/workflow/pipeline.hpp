#pragma once

#include "adapters/results/table_writer.hpp"
#include "plugin/workflow/weather.hpp"

namespace twoscale {

/// Diagnoses or hindcasts a case, and replaces the files in its output folder. `amend` is given the results on every
/// rank before they are written. Collective.
[[nodiscard]] Results process(Communicator& comm, const Case& settings, Stage stage, TableWriter& table,
                              const std::function<void(Results&)>& amend);

/// The part of that which fills the table, and writes no result.
[[nodiscard]] Results tabulate(const Job& job, const CaseWeather& weather, Stage stage, TableWriter& table);

}  // namespace twoscale
