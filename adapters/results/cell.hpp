#pragma once

#include "coupler/core/text.hpp"

namespace twoscale {

/// A cell that a spreadsheet shows as the text that it is, and never runs as a formula.
[[nodiscard]] inline std::string text_cell(const std::string& text) {
    const std::string_view shown = trim(text);
    const std::string cell = !shown.empty() && contains("=+-@", shown.substr(0, 1)) ? "'" + text : text;
    return cell.find_first_of(",;\"\r\n") == std::string::npos ? cell : '"' + replace_all(cell, "\"", "\"\"") + '"';
}

}  // namespace twoscale
