#pragma once

#include "adapters/series/names.hpp"

// The columns in which a mast's logger or a lidar says which of its values are bad.

namespace twoscale::point {

/// A cell of such a column as a number. It is missing if the cell is empty, and a word has a negative code of its own.
[[nodiscard]] double mark_in(std::string_view cell);

/// Makes gaps of the values that the marks among a file's columns call bad. The codes of a flag differ between makers,
/// so those of the wind that change are refused with InputError unless the case or the file says which are good.
void apply_marks(const std::vector<Column>& columns, const Choices& choices, Series& series, Remarks& remarks);

}  // namespace twoscale::point
