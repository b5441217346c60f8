#pragma once

#include "twoscale/adapters/cf/catalogue.hpp"
#include "twoscale/adapters/netcdf/piece.hpp"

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

/// Adds a variable for each vertex in the bounds of a field, such as heights or latitudes.
void split_vertices(std::vector<Piece>& pieces);
[[nodiscard]] bool is_vertex(const Variable& variable);
/// Those of a field, in its unit. Empty unless there are `count`.
[[nodiscard]] std::vector<Quantity> vertices_of(Dataset& file, const Quantity& field, std::size_t count);

}  // namespace twoscale
