#pragma once

#include <array>
#include <charconv>

#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {

/// A cell that a spreadsheet shows as the text that it is, and never runs as a formula.
[[nodiscard]] inline std::string text_cell(const std::string& text) {
    const std::string_view shown = trim(text);
    const std::string cell = !shown.empty() && contains("=+-@", shown.substr(0, 1)) ? "'" + text : text;
    return cell.find_first_of(",;\"\r\n") == std::string::npos ? cell : '"' + replace_all(cell, "\"", "\"\"") + '"';
}

/// Empty for a missing value.
[[nodiscard]] inline std::string number_cell(double value, int digits) {
    if (!known(value)) return "";
    std::array<char, 32> cell{};
    // Adding 0 turns −0 into 0.
    return {cell.data(), std::to_chars(cell.data(), &cell.back(), value + 0.0, std::chars_format::general, digits).ptr};
}

}  // namespace twoscale
