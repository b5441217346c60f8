#pragma once

#include "adapters/cf/catalogue.hpp"
#include "adapters/files/groups.hpp"
#include "config/case.hpp"

namespace twoscale {

// The reader of each weather model's output. The case's model must be one that writes a grid.

[[nodiscard]] Inventory inventory_of(const std::string& path, const Case& settings);

[[nodiscard]] OpenWeather opener_for(const Case& settings, bool has_farm);

/// Reads the file that the key `grid` names.
[[nodiscard]] Grid stated_grid(const Case& settings);

/// The path of the file that the key `grid` names; empty if it names none.
[[nodiscard]] std::string grid_file(const Case& settings);

[[nodiscard]] CfOptions cf_options(const Case& settings, bool has_farm);

}  // namespace twoscale
