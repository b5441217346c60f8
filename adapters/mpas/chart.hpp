#pragma once

#include "adapters/mpas/files.hpp"

namespace twoscale {

/// Lays the points of `grid`, which MPAS's reader gave without any, over some farms and their wakes, and reads the
/// mesh's cells there. The points are as far apart as the finest cells under the farms, and j points north amid them.
void chart_mesh(Grid& grid, MpasFiles& files, const std::vector<Layout>& farms);

}  // namespace twoscale
