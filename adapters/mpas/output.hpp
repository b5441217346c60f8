#pragma once

#include "coupler/budget/weather_file.hpp"

namespace twoscale {

struct MpasOptions {
    bool has_farm = false;
    double surface_z0 = missing;  ///< for output that has neither a stress nor a roughness
    std::string mesh_file;        ///< for output that lacks its mesh; may be empty
};

/// Opens the history files of one run of MPAS-Atmosphere. Their grid has no points until `chart_mesh` gives it some.
[[nodiscard]] OpenWeather mpas_weather(const MpasOptions& options);

}  // namespace twoscale
