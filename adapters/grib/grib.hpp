#pragma once

#include "adapters/files/groups.hpp"
#include "adapters/files/module.hpp"
#include "adapters/gridded/quantity.hpp"

namespace twoscale {

inline constexpr Module grib_module{"grib", "ecCodes", "libeccodes-dev"};

[[nodiscard]] Inventory grib_inventory(const std::string& path);

/// The fields of GRIB files as variables with cfgrib's names and attributes: those on the winds' levels, those at the
/// surface, and the coordinates. Says in `notes` which fields of use it leaves out.
[[nodiscard]] std::vector<Quantity> grib_variables(const std::vector<std::string>& paths, Warnings& notes);

}  // namespace twoscale
