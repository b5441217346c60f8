#pragma once

#include "adapters/netcdf/dataset.hpp"
#include "adapters/series/names.hpp"

namespace twoscale::point {

/// What a NetCDF file holds. A model's 3-D output is `Other`.
[[nodiscard]] Kind netcdf_kind(const std::string& path);

/// The series at the file's point that is nearest to `choices.near`. One of `several` files need have no times.
[[nodiscard]] Series read_netcdf_series(const std::string& path, const Choices& choices, bool several,
                                        Remarks& remarks);

/// Whether a variable holds dates: as numbers with a unit such as `hours since 2020-01-01`, or as text.
[[nodiscard]] bool holds_dates(Dataset& file, const Variable& variable);

/// The dates that a variable holds, in UTC.
[[nodiscard]] std::vector<Time> utc_times(Dataset& file, const Variable& time, const Choices& choices,
                                          Remarks& remarks);

/// An axis' values in metres. None if its attributes say that they are no heights above the surface.
[[nodiscard]] std::vector<double> surface_heights(Dataset& file, const Variable& axis);

/// Whether such an axis is described as counting from the sea, which is right only offshore.
[[nodiscard]] bool counts_from_sea(Dataset& file, const Variable& axis);

}  // namespace twoscale::point
