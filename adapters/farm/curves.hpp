#pragma once

#include "adapters/farm/datasheet.hpp"

// Tables of a turbine's power and thrust curves.

namespace twoscale {

/// Reads a table of curves as far as its header and rows.
[[nodiscard]] Table read_curve_table(const std::string& text, const std::string& source, const FileChoices& choices);

[[nodiscard]] bool has_curves(Table& table, const FileChoices& choices);

/// The curves in a table. The diameter and the air density, which may be missing, serve where it has none of its own.
[[nodiscard]] Datasheet curves_in(Table table, const FileChoices& choices, double diameter, double air_density);

}  // namespace twoscale
