#pragma once

#include "adapters/netcdf/dataset.hpp"

// The bounds of cells and layers (CF conventions, section 7.1).

namespace twoscale {

/// All values of a small variable. Of one that was given a time when files were joined, those at the first.
[[nodiscard]] std::vector<double> steady_values(Dataset& file, const Variable& variable);

/// The two bounds of each cell along a dimension, from a variable that holds them in pairs or as one list of faces.
/// Empty if it holds neither, or fill values.
[[nodiscard]] std::vector<double> paired_bounds(Dataset& file, const Variable& bounds, const std::string& dimension,
                                                std::size_t cells);

/// The same from a coordinate's own `bounds`, in its unit.
[[nodiscard]] std::vector<double> coordinate_bounds(Dataset& file, const Variable& coordinate);

}  // namespace twoscale
