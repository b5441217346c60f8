#pragma once

#include "adapters/farm/choices.hpp"

// Turbines and boundaries in tables of text.

namespace twoscale {

[[nodiscard]] Table read_position_table(const std::string& text, const std::string& source, const FileChoices& choices);

[[nodiscard]] bool has_coordinates(Table& table, const FileChoices& choices);

/// A turbine for each row.
[[nodiscard]] LayoutFile turbines_in(Table table, const FileChoices& choices);

/// A corner for each row. A ring ends where it closes, or where the column of parts changes.
[[nodiscard]] LayoutFile boundary_in(Table table, const FileChoices& choices);

}  // namespace twoscale
