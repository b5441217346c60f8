#pragma once

#include "adapters/gridded/quantity.hpp"

// What variables are, in files whose writers give no standard_name or a wrong one.

namespace twoscale {

/// Gives a standard_name to the variables that go by a usual name, unless another variable states it. Names that CF
/// lacks stand for what is left open: `u_wind` may point east or along the grid, `level_height` may count from the
/// surface or from the sea, and `sensible_heat_flux` may be positive upward or downward.
void name_variables(std::vector<Quantity>& variables);

/// A name's letters and digits, in lower case.
[[nodiscard]] std::string plain_name(const std::string& name);

/// Whether the long_name or description, as `plain_name` spells it, holds any of some parts. That is free text, so it
/// may only be a reason to ask the user.
[[nodiscard]] bool described_with(const Attributes& attributes, const std::vector<std::string>& parts);

}  // namespace twoscale
