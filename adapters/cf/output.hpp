#pragma once

#include "adapters/cf/catalogue.hpp"
#include "coupler/budget/weather_file.hpp"
#include "coupler/coupling/roughness_map.hpp"

namespace twoscale {

/// Opens the files of one run of any model that follows the CF conventions.
[[nodiscard]] OpenWeather cf_weather(const CfOptions& options);

/// Writes surface_roughness_length on the grid of `grid`'s file, with its coordinates and in its order. Cells that hold
/// no farm have the fill value.
void write_cf_roughness(const std::string& path, const Grid& grid, const RoughnessMap& map, const CfOptions& options);

}  // namespace twoscale
