#pragma once

#include <string>

// The air density at which a turbine's curves hold, in kg/m³.

namespace twoscale {

/// The one in a heading such as `Power at 1.10 kg/m³ [kW]` or `Ct (rho=1.10)`; missing if it has none.
[[nodiscard]] double density_in_heading(const std::string& heading);

/// Such a heading without its density.
[[nodiscard]] std::string without_density(const std::string& heading);

/// Throws InputError, asking for `air_density`, if free text plainly names a density other than the standard one.
void check_no_other_density(const std::string& text, const std::string& source);

}  // namespace twoscale
