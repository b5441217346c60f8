#pragma once

#include <optional>

#include "adapters/runs/model_weather.hpp"
#include "coupler/hindcast/options.hpp"

namespace twoscale {

/// A neighbour placed as a farm is; empty if it lies outside the output, or too near its edge.
[[nodiscard]] std::optional<Farm> on_grid(const Neighbour& neighbour, const Grid& grid);

/// Reads the control run over the neighbours of `set`, so that each stands in its own wind as a farm does. Empty if the
/// output has none of them. The work folder must outlive the result. Collective.
[[nodiscard]] std::optional<NeighbourWeather> read_neighbour_weather(Communicator& comm, const WorkFolder& work,
                                                                     const Case& settings, ModelRuns runs,
                                                                     const FarmSet& set, bool quiet);

}  // namespace twoscale
