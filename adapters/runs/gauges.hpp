#pragma once

#include <optional>

#include "adapters/runs/model_weather.hpp"
#include "coupler/hindcast/options.hpp"

namespace twoscale {

/// Reads the twin again over the boxes in which its response is measured, so that no line that the user draws changes
/// it. Each is one piece of the ground under the farms, with the neighbours of `set` that the farm run holds, and
/// reaches up to 2.5 hub heights. Empty if the case's own farms are such boxes already. The work folder must outlive
/// the result. Collective.
[[nodiscard]] std::optional<Gauges> read_gauges(Communicator& comm, const WorkFolder& work, const Case& settings,
                                                const ModelWeather& weather, const FarmSet& set, bool quiet);

}  // namespace twoscale
