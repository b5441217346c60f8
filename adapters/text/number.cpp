#include "adapters/text/number.hpp"

#include <algorithm>
#include <cmath>

#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

bool all_digits(std::string_view text) {
    return std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

/// Whether the text is digits in groups of three, such as 1,234,567.
bool grouped(std::string_view text, char mark) {
    if (text.find(mark) == std::string_view::npos) return false;
    if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
    const auto groups = split(text, mark);
    return groups.size() > 1 && !groups[0].empty() && groups[0].size() <= 3 && groups[0][0] != '0' &&
           all_digits(groups[0]) && std::all_of(groups.begin() + 1, groups.end(), [](const std::string& group) {
               return group.size() == 3 && all_digits(group);
           });
}

std::string plain(std::string_view cell) {
    std::string text(cell);
    for (const char* space : {"\u00A0", "\u202F", "\u2009"}) text = replace_all(text, space, " ");
    for (const char* minus : {"\u2212", "\u2013"}) text = replace_all(text, minus, "-");
    text = trim(text);
    // A spreadsheet's ways of keeping a number as text.
    if (text.starts_with("=\"") && text.size() > 2 && text.ends_with('"')) text = text.substr(2, text.size() - 3);
    if (text.starts_with('\'')) text.erase(0, 1);
    return text;
}

std::optional<double> parse_with(const std::string& text, char decimal) {
    const std::size_t point = std::min(text.find(decimal), text.size());
    std::string whole = replace_all(text.substr(0, point), "\u2019", "'");
    for (const char mark : {decimal == '.' ? ',' : '.', ' ', '\''}) {
        if (grouped(whole, mark)) std::erase(whole, mark);
    }
    if (whole.find('.') != std::string::npos) return std::nullopt;
    return parse_number(point == text.size() ? whole : whole + "." + text.substr(point + 1));
}

}  // namespace

char decimal_mark_in(std::string_view cell) {
    const std::string text = plain(cell);
    const bool with_point = parse_with(text, '.').has_value();
    const bool with_comma = parse_with(text, ',').has_value();
    if (with_point == with_comma) return 0;
    return with_point ? '.' : ',';
}

bool ambiguous_number(std::string_view cell) {
    const std::string text = plain(cell);
    return decimal_mark_in(text) == 0 && parse_with(text, '.') != parse_with(text, ',');
}

std::optional<double> parse_cell(std::string_view cell, char decimal) {
    const char proven = decimal_mark_in(cell);
    return parse_with(plain(cell), proven != 0 ? proven : decimal);
}

std::optional<double> parse_angle(std::string_view cell, char decimal) {
    if (const auto number = parse_cell(cell, decimal)) return number;
    std::string text = plain(cell);
    if (text.empty()) return std::nullopt;
    double sign = 1;
    bool has_hemisphere = false;
    for (const std::size_t at : {text.size() - 1, std::size_t{0}}) {
        if (!contains("NSEW", text.substr(at, 1))) continue;
        if (contains(text, "-")) return std::nullopt;
        sign = text[at] == 'S' || text[at] == 'W' ? -1 : 1;
        text.erase(at, 1);
        has_hemisphere = true;
        break;
    }
    // U+FFFD is what decoding leaves of a mark that was not UTF-8.
    const bool has_degree_sign = contains(text, "°") || contains(text, "º") || contains(text, "\uFFFD");
    for (const char* mark : {"°", "º", "\uFFFD", "′", "″", "\u2019", "\u201D", "'", "\""})
        text = replace_all(text, mark, " ");
    if (text.starts_with('-')) {
        sign = -1;
        text.erase(0, 1);
    }
    const auto parts = words(replace_all(text, ",", "."));
    if (parts.empty() || parts.size() > (has_degree_sign || has_hemisphere ? 3 : 1)) return std::nullopt;
    double degrees = 0;
    for (std::size_t n = 0; n < parts.size(); ++n) {
        const auto part = parse_number(parts[n]);
        if (!part || *part < 0 || (n > 0 && *part >= 60)) return std::nullopt;
        degrees += *part / std::pow(60.0, static_cast<double>(n));
    }
    return sign * degrees;
}

}  // namespace twoscale
