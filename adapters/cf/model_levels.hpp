#pragma once

#include "adapters/netcdf/piece.hpp"

namespace twoscale {

/// Gives hybrid levels that a file only numbers, as GRIB and its conversions do, the formula of their pressures. The
/// coefficients are the file's own, or those of ECMWF's 137 levels where the numbers show that they are those.
void add_hybrid_formula(std::vector<Piece>& pieces, const Piece& wind);

/// ECMWF keeps the surface's pressure and geopotential on model level 1. Makes surface fields of them where a file
/// holds them beside other levels.
void lift_surface_fields(std::vector<Piece>& pieces);

}  // namespace twoscale
