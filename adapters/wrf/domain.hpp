#pragma once

#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/time.hpp"
#include "coupler/farm/grid.hpp"

// Where and when a WRF file is.

namespace twoscale {

/// The grid of any WRF file that has XLAT and XLONG, or of an idealised one with a field on mass points.
[[nodiscard]] Grid read_wrf_grid(Dataset& file);

/// The first cell's coordinates; empty if the file has none. Throws InputError if they move with time.
[[nodiscard]] std::vector<double> read_wrf_corners(Dataset& file);

/// The times in XTIME or in a CF time coordinate; empty if the file has neither.
[[nodiscard]] std::vector<Time> read_numeric_times(Dataset& file);

/// The file's times: from Times, or else from read_numeric_times.
[[nodiscard]] std::vector<Time> read_wrf_times(Dataset& file, std::size_t records);

/// The first time of the whole simulation, which a restart keeps.
[[nodiscard]] std::optional<Time> read_wrf_start(const Dataset& file);

}  // namespace twoscale
