#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace twoscale {

[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lower(std::string_view text);
[[nodiscard]] std::vector<std::string> split(std::string_view text, char separator);
/// The parts of a line between spaces and tabs.
[[nodiscard]] std::vector<std::string> words(std::string_view text);
[[nodiscard]] std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");
[[nodiscard]] std::string replace_all(std::string text, std::string_view from, std::string_view to);
[[nodiscard]] bool contains(std::string_view text, std::string_view part);
[[nodiscard]] bool one_of(std::string_view name, const std::vector<std::string>& names);

/// The finite number that the whole text spells, with a decimal point, whatever the locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// The valid name that takes the fewest edits to reach from `name`.
[[nodiscard]] std::string nearest(std::string_view name, const std::vector<std::string>& valid);

/// Users' text for a message: cut short, and with no control character that a terminal would obey.
[[nodiscard]] std::string printable(std::string_view text, std::size_t longest = 80);

/// The 64-bit FNV-1a hash, which is the same on every machine and in every release.
[[nodiscard]] std::uint64_t fingerprint(std::string_view bytes);

}  // namespace twoscale
