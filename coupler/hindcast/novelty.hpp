#pragma once

#include "coupler/hindcast/calibration.hpp"

// How far a time's weather lies from what a calibrating twin saw.

namespace twoscale {

/// 1/L of a run's sensible heat flux, 1/m: positive in stable air, and missing where the output has no such flux.
[[nodiscard]] double inverse_obukhov_length(const RunState& run);

[[nodiscard]] Weather weather_of(const Diagnosis& diagnosis, const Footprint& footprint);

/// Adds `weather` to those seen, unless one of them is much like it.
void remember(std::vector<Weather>& seen, const Weather& weather);

/// 0 for weather that was seen, rising to 1 for weather that is unlike all that was.
[[nodiscard]] double novelty(const std::vector<Weather>& seen, const Weather& weather);

}  // namespace twoscale
