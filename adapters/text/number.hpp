#pragma once

#include <optional>
#include <string_view>

namespace twoscale {

/// The decimal mark that a cell proves: '.' or ',', or 0 if it has none or may hold a thousands mark, like 1,234.
[[nodiscard]] char decimal_mark_in(std::string_view cell);

/// Whether a cell reads two ways, like 1,234.
[[nodiscard]] bool ambiguous_number(std::string_view cell);

/// A number as spreadsheets write it, with `decimal` as its mark unless it proves another. Thousands may be grouped.
[[nodiscard]] std::optional<double> parse_cell(std::string_view cell, char decimal);

/// The same for an angle in degrees, which may also have a hemisphere letter, and minutes and seconds: 54°42′15″N.
[[nodiscard]] std::optional<double> parse_angle(std::string_view cell, char decimal);

}  // namespace twoscale
