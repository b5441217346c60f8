#pragma once

#include <variant>

#include "adapters/series/names.hpp"
#include "coupler/series/climate.hpp"

// Any file of the wind at a point, told by its name and its contents.

namespace twoscale::point {

/// What a file holds, judged by its form alone, so reading it may still need a key. It is `Other` for a file that
/// cannot be opened.
[[nodiscard]] Kind kind_of(const std::string& path);

/// Whether a table leaves the height of its wind to the case. False for a file that cannot be read.
[[nodiscard]] bool lacks_height(const std::string& path);

[[nodiscard]] std::variant<Series, Climate> read_wind(const std::string& path, const Choices& choices,
                                                      const Setting& setting, Remarks& remarks);

/// Throws InputError, naming `source`, if the case names a column that none of the files that were read has.
void check_named_columns(const std::string& source, const Choices& choices, const Remarks& remarks);

}  // namespace twoscale::point
