#pragma once

#include "adapters/cf/catalogue.hpp"

namespace twoscale {

/// The pressures or the heights of the wind's levels, as quantities on the grid.
struct Levels {
    Quantity values;        ///< in Pa or m; empty if nothing gives them
    Quantity lower, upper;  ///< the two bounds of each layer, in either order; empty if the files state none
    /// The values in the files' order, over a surface at sea level and 1000 hPa.
    std::vector<double> typical = {};
    bool follows_surface = false;  ///< whether they come from a formula, and not from a list of pressures or heights
    std::string unread = {};       ///< why a formula is of no use
};

/// From the vertical coordinate, which may have a formula (CF conventions, appendix D). A formula's heights count from
/// the surface. If it names the surface's pressure or altitude, that replaces the one given here.
[[nodiscard]] Levels coordinate_levels(const Catalogue& catalogue, Quantity& surface_pressure, Quantity& terrain);

/// The two bounds of each of a coordinate's `count` values along a dimension, in its unit (CF conventions,
/// section 7.1). `bounds` may hold them as pairs, as transposed pairs or as one list of faces. Otherwise the result is
/// empty.
[[nodiscard]] std::vector<double> paired_bounds(const Quantity& coordinate, const Quantity& bounds,
                                                const std::string& dimension, std::size_t count);

/// Turns a geopotential into a height. A height stays as it is.
[[nodiscard]] Quantity in_metres(const Quantity& quantity);

}  // namespace twoscale
