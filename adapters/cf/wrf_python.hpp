#pragma once

#include "adapters/netcdf/piece.hpp"

namespace twoscale {

/// Makes plain variables of what xwrf and wrf-python write. Some hold two components, or a speed and a direction, and
/// `interplevel` renames them. The fixed descriptions of WRF and wrf-python give the winds' axes and the heights'
/// datum.
void unpack_wrf_python(std::vector<Piece>& pieces);

}  // namespace twoscale
