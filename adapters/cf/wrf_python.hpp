#pragma once

#include "twoscale/adapters/netcdf/piece.hpp"

namespace twoscale {

/// Makes plain variables of what wrf-python writes: two components, or a speed and a direction, in one variable; and
/// fields that `interplevel` renamed, on levels whose unit only they give.
void unpack_wrf_python(std::vector<Piece>& pieces);

}  // namespace twoscale
