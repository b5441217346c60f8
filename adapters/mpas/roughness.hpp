#pragma once

#include <string>

#include "coupler/coupling/roughness_map.hpp"

namespace twoscale {

/// Writes what the hook reads, on all the `cells` of a mesh, in a format that each of MPAS's I/O layers takes.
void write_mpas_roughness(const std::string& path, int cells, const RoughnessMap& map);

/// The input stream that reads the file `name`, whose records are `interval` seconds apart.
[[nodiscard]] std::string mpas_stream(const std::string& name, Time interval);

/// The lines that add what twoscale reads to MPAS's output.
[[nodiscard]] std::string mpas_output_list();

}  // namespace twoscale
