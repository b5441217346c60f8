#pragma once

#include <string_view>

#include "adapters/series/names.hpp"

// The columns in which a mast's logger or a lidar says which of its values are bad.

namespace twoscale::point {

/// What a file itself says of its marks.
struct Legend {
    bool flag = false;                ///< whether it is a flag, even if its name suggests an availability
    std::vector<double> good;         ///< none if it does not say
    std::vector<std::string> owners;  ///< the variables that it applies to
};

/// An availability or a flag, at each of a series' times.
struct Marks {
    std::string name;
    std::vector<double> values;
    double height = missing;  ///< by default, that in the name
    Legend legend = {};
};

/// Whether a column that holds no weather tells good values from bad ones, by the case or else by its name.
[[nodiscard]] bool marks_quality(const std::string& name, const Choices& choices);

/// A cell as one of `Marks::values`: its number, missing if it is empty, and for a word a negative code of its own.
[[nodiscard]] double mark_in(std::string_view cell);

/// Makes gaps of the values that a file's marks call bad, with a warning, and takes those that mark any channel from
/// `unused`. The codes of a flag differ between makers, so those of the wind that change are refused with InputError
/// unless the case or the file says which are good.
void apply_marks(const std::vector<Marks>& all, const Choices& choices, Series& series,
                 std::vector<std::string>& unused, Remarks& remarks);

}  // namespace twoscale::point
