#pragma once

#include <string>

#include "coupler/internal/internal_model.hpp"
#include "coupler/rotor/blade.hpp"

// The files of the internal models.

namespace twoscale {

/// A polar as AeroDyn 14 or 15 writes it, or as CSV with the columns alpha, cl and cd. Of several tables, the first.
[[nodiscard]] Polar parse_polar(const std::string& text, const std::string& source);
[[nodiscard]] Polar read_polar(const std::string& path);

/// A blade as CSV, with lengths in rotor radii.
[[nodiscard]] std::string blade_table(const std::vector<BladeElement>& elements);
[[nodiscard]] std::vector<BladeElement> read_blade(const std::string& path);

/// C_T* as CSV, with a row for each pair of direction and speed. Either of those columns may be left out.
[[nodiscard]] ThrustTable read_thrust_table(const std::string& path);

}  // namespace twoscale
