#pragma once

#include "adapters/netcdf/piece.hpp"

// What variables are, in files whose writers give no standard_name or a wrong one.

namespace twoscale {

/// Gives a standard_name to the variables that go by a usual name, unless another variable states it. Names that CF
/// lacks stand for what is left open: `u_wind` may point east or along the grid, `level_height` may count from the
/// surface or from the sea, and `sensible_heat_flux` may be positive upward or downward.
void name_variables(std::vector<Piece>& pieces);

/// Turns the values of a mask of land or sea into each cell's share of land. `global` are its file's attributes.
void to_land_share(std::vector<double>& values, const Variable& mask, const Attributes& global);

/// Whether a variable has more than a surface, apart from an ensemble's members.
[[nodiscard]] bool on_levels(const Piece& piece);

/// The standard names of a wind's first component, and last of its speed.
[[nodiscard]] const std::vector<std::string>& first_wind_names();

/// A name's letters and digits, in lower case.
[[nodiscard]] std::string plain_name(const std::string& name);

/// Whether the long_name or description, as `plain_name` spells it, holds any of some parts. That is free text, so it
/// may only be a reason to ask the user.
[[nodiscard]] bool described_with(const Attributes& attributes, const std::vector<std::string>& parts);

}  // namespace twoscale
