#pragma once

#include <string>

namespace twoscale {

/// Text as UTF-8 with `\n` line ends and no byte-order mark. UTF-16 and UTF-32 are told by their mark or their zero
/// bytes, and what is not valid UTF-8 is taken as Windows-1252. Throws InputError, naming `source`, if it is not text.
[[nodiscard]] std::string decode_text(std::string bytes, const std::string& source);

/// A text file of at most `limit` bytes, decoded.
[[nodiscard]] std::string read_text(const std::string& path, std::size_t limit);

/// The same text with each byte that is not part of valid UTF-8 replaced by `?`.
[[nodiscard]] std::string valid_utf8(std::string text);

}  // namespace twoscale
