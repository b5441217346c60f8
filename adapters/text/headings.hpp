#pragma once

#include <string>
#include <string_view>
#include <vector>

// The headings of a table's columns, as people write them.

namespace twoscale {

/// Only the letters and digits, in lower case, with `ä` as `ae` and so on.
[[nodiscard]] std::string folded(std::string_view text);

struct Heading {
    std::string name;  ///< folded, as is the unit
    std::string unit;
};

/// From `Power [kW]`, `power (kW)`, `Power / kW` or `power_kw`.
[[nodiscard]] Heading parse_heading(std::string_view text);

[[nodiscard]] bool is_unit(const std::string& folded_text);

/// The runs of letters in a text, in lower case: `Easting_ft (NAD83)` has `easting`, `ft` and `nad`.
[[nodiscard]] std::vector<std::string> words_of(std::string_view text);

/// Whether a text has any of some words, which are in lower case.
[[nodiscard]] bool mentions(std::string_view text, const std::vector<std::string>& any);

/// Whether a text, once folded, holds any of some parts.
[[nodiscard]] bool spells_any(std::string_view text, const std::vector<std::string>& parts);

/// Whether a height's heading or description counts it from the sea or a chart's datum.
[[nodiscard]] bool names_sea_datum(std::string_view text);

/// The unit of length that a heading spells out among other words, as in `X (US survey feet)` or `EastingKm`: `m`,
/// `km`, `ft`, `usft`, `mi`, `yd` or `d` for diameters. It is empty if there is none, and joins them if there are
/// several.
[[nodiscard]] std::string length_unit_in(std::string_view heading);

/// Whether a folded name is `wanted`, or starts with it where that ends in `*`.
[[nodiscard]] bool goes_by(std::string_view name, std::string_view wanted);

/// The first few of the texts, each in quotes and fit for a message.
[[nodiscard]] std::string quoted_list(const std::vector<std::string>& texts, std::size_t most = 12);

}  // namespace twoscale
