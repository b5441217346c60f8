#pragma once

#include "adapters/runs/model_weather.hpp"
#include "coupler/hindcast/deficit_map.hpp"

namespace twoscale {

/// Adds the deficit that the twin's own fields show at some times, as far as its output reaches. Collective.
void draw_twin(Communicator& comm, const Case& settings, const ModelWeather& weather, DeficitMap& map);

}  // namespace twoscale
