#pragma once

#include <variant>

#include "adapters/series/names.hpp"
#include "adapters/text/decode.hpp"
#include "coupler/series/climate.hpp"

namespace twoscale::point {

/// What the opening of a text holds. A wind with no dates is a climate, and dated columns whose headings say nothing
/// are a series.
[[nodiscard]] Kind text_kind(const std::string& head, const Choices& choices);

/// A series from a table, or a rose if its rows have frequencies and no dates. `head` is the piece that was taken from
/// `rest`. One of `several` files need not have a wind. Every error names `source` and the line.
[[nodiscard]] std::variant<Series, Climate> parse_series(std::string head, TextFile& rest, const std::string& source,
                                                         const Choices& choices, bool several, Remarks& remarks);

}  // namespace twoscale::point
