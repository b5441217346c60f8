#pragma once

#include "adapters/cf/catalogue.hpp"

// Hybrid levels that a file only numbers, as GRIB and its conversions do.

namespace twoscale {

/// Each a and then each b of the bounds of all the model's layers, from the top down. They are the file's own, or those
/// of ECMWF's 137 levels where the numbers show that they are those. Empty for other kinds of level.
[[nodiscard]] std::vector<double> hybrid_coefficients(const Catalogue& catalogue, const Quantity& coordinate);

/// ECMWF keeps the surface's pressure and geopotential on model level 1. Makes surface fields of them where a file
/// holds them beside other levels.
void lift_surface_fields(std::vector<Quantity>& variables);

}  // namespace twoscale
