#pragma once

#include <string_view>

#include "twoscale/adapters/point/names.hpp"

// The columns in which a mast's logger or a lidar says which of its values are bad.

namespace twoscale::point {

/// An availability or a flag, at each of a series' times.
struct Marks {
    std::string name;
    std::vector<double> values;
    double height = missing;  ///< by default, that in the name
};

/// Whether a column that holds no weather tells good values from bad ones, by the case or else by its name.
[[nodiscard]] bool marks_quality(const std::string& name, const Choices& choices);

/// A cell as one of `Marks::values`: its number, missing if it is empty, and for a word a negative code of its own.
[[nodiscard]] double mark_in(std::string_view cell);

/// Makes gaps of the values that the marks call bad, with a warning. The codes of a flag differ between makers, so one
/// that changes is refused with InputError unless the case says which are good. Returns whether they mark any channel.
bool apply_marks(const Marks& marks, const Choices& choices, Series& series, Remarks& remarks);

}  // namespace twoscale::point
