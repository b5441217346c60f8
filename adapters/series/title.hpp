#pragma once

#include "adapters/series/dates.hpp"
#include "adapters/series/names.hpp"

// The lines above a table's rows, and the comments among and below them. Their fields are read. Their free text never
// changes a number.

namespace twoscale::point {

struct Title {
    Vec2 position = missing_vector;  ///< (longitude, latitude)
    Site site = {};
    std::string zone = {};    ///< the field's value, as it is written
    double height = missing;  ///< of all columns that have none of their own
    std::vector<std::string> free_text = {};
};

/// Reads lines of the form `label: value`, and the opening lines of each archive that is known. Only the caller can
/// tell SAM's, by the header.
[[nodiscard]] Title read_title(const std::string& text, char separator = ',', bool sam = false);

/// Throws InputError if free text plainly names another unit or sense than the default for a column that has none of
/// its own. A density, an elevation or a roughness in it becomes a question. Returns whether it or a heading counts the
/// winds' heights from the sea.
bool check_free_text(const Title& title, const std::vector<Column>& columns, const Choices& choices,
                     const std::string& source, Remarks& remarks);

/// Throws InputError if a heading or a note says that directions do not count from true north, and the case gives no
/// offset.
void check_north(const std::string& text, const Choices& choices, const std::string& source, const Remarks& remarks);

/// How to read times under a heading: as the case says, else the heading, else the title's field. With `zone_needed`,
/// throws InputError if the file names a zone in any other way.
[[nodiscard]] Clock clock_of(const std::string& heading, const Title& title, bool zone_needed, const Choices& choices,
                             const std::string& source, const Remarks& remarks);

}  // namespace twoscale::point
