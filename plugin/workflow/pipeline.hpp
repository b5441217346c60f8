#pragma once

#include "plugin/workflow/weather.hpp"

namespace twoscale {

/// Does all that `diagnose` or `hindcast` does, and replaces the files in the case's output folder. Rank 0 also
/// fills `arrays`, unless that is null. Collective.
[[nodiscard]] Results process(Communicator& comm, const Case& settings, Stage stage, ResultArrays* arrays = nullptr);

/// A hindcast of the wind at a point that fills the job's arrays, and writes no file.
[[nodiscard]] Results hindcast_in_memory(const Job& job, const CaseWeather& weather);

}  // namespace twoscale
