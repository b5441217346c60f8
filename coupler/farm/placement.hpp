#pragma once

#include <set>

#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"
#include "coupler/farm/grid.hpp"

namespace twoscale {

/// The cells of a window, with no farm on them. On a mesh they are those at the window's points, and `more` of the
/// grid's.
[[nodiscard]] Footprint cells_in(const Grid& grid, const Window& window, std::set<int> more = {});

/// Puts a layout, given in the grid's own coordinates, on the grid, and draws its boundary if it has none. H_F and the
/// control volume are 2.5 hub heights tall. `where` opens every message, as in `case.yaml:9`.
[[nodiscard]] Farm place_farm(const std::string& name, const Layout& layout, const Grid& grid, const std::string& where,
                              Warnings& warnings);

/// Several placed farms as one.
[[nodiscard]] Farm place_cluster(const std::string& name, const std::vector<const Farm*>& members, const Grid& grid,
                                 const std::string& where, Warnings& warnings);

}  // namespace twoscale
