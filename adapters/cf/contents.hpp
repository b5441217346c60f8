#pragma once

#include "adapters/cf/catalogue.hpp"
#include "adapters/files/groups.hpp"

// Whatever model or tool wrote them, in NetCDF or GRIB, as plain CF variables.

namespace twoscale {

[[nodiscard]] Inventory cf_inventory(const std::string& path, const CfOptions& options);

/// The variables of all the files. They are on cell centres, of one member of an ensemble, and have standard names
/// where their own are usual ones. A dimension of length one is gone, and is among their `coordinates`.
[[nodiscard]] std::vector<Quantity> cf_variables(const FileGroup& files, const CfOptions& options, Warnings& notes);

/// Whether a dimension, whose coordinate may be empty, counts the members of an ensemble.
[[nodiscard]] bool is_ensemble(const std::string& dimension, const Quantity& coordinate);

/// The first of that name, in `file` if that has one. It is empty if there is none.
[[nodiscard]] const Quantity& variable_called(const std::vector<Quantity>& variables, const std::string& name,
                                              const std::string& file = "");

/// The first component or the speed of the wind with the most values, since the winds at 10 m and on levels share a
/// standard name. It is empty if there is none.
[[nodiscard]] const Quantity& largest_wind(const std::vector<Quantity>& variables, const CfOptions& options);

}  // namespace twoscale
