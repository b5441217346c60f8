#pragma once

#include "coupler/budget/weather_file.hpp"

namespace twoscale {

struct WrfOptions {
    bool has_farm = false;
    /// The surface's roughness where the output has neither UST nor ZNT. Missing for Charnock's sea.
    double surface_z0 = missing;
    /// Whether the Coriolis force acted only on the departure from a base wind: this one, or else U_BASE and V_BASE.
    bool pert_coriolis = false;
    Vec2 base_wind = missing_vector;
    bool direct = true;  ///< see Dataset
};

/// Opens the history files of one WRF run.
[[nodiscard]] OpenWeather wrf_weather(const WrfOptions& options);

}  // namespace twoscale
