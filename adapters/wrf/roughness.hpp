#pragma once

#include <string>

#include "coupler/coupling/roughness_map.hpp"
#include "coupler/farm/grid.hpp"

namespace twoscale {

/// The domain number of a WRF file.
[[nodiscard]] int wrf_domain(const std::string& path);

/// Writes FARM_Z0, and the rate at which its logarithm changes until the next record, as an auxiliary input stream for
/// the domain of `grid`. Farms as drag at rotor height add FARM_DRAG and its kin. The file takes the attributes and the
/// format of the grid's own.
void write_wrf_roughness(const std::string& path, const Grid& grid, const RoughnessMap& map);

/// The namelist entries that make WRF read that file, with records `interval` seconds apart.
[[nodiscard]] std::string namelist_lines(int domain, Time interval);

/// The line that adds what twoscale reads to WRF's output.
[[nodiscard]] std::string iofields_line();

}  // namespace twoscale
