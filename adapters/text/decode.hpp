#pragma once

#include <memory>
#include <string>

namespace twoscale {

/// Text as UTF-8 with `\n` line ends and no byte-order mark. The bytes are UTF-8 unless such a mark says otherwise, and
/// any that are not, such as Windows-1252's accents, become U+FFFD. Throws InputError, naming `source`, if it is not
/// text.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& source);

/// A text file of at most `limit` bytes, decoded.
[[nodiscard]] std::string read_text(const std::string& path, std::size_t limit);

/// Whether a decoded text lost a byte that was not UTF-8.
[[nodiscard]] bool has_undecoded(std::string_view text);

/// The same text with whatever is not valid UTF-8 replaced by U+FFFD.
[[nodiscard]] std::string valid_utf8(std::string_view text);

/// A long text file, decoded as by `decode_text` a piece at a time.
class TextFile {
public:
    /// Throws InputError if the file cannot be read or is larger than `limit` bytes.
    TextFile(const std::string& path, std::size_t limit);
    ~TextFile();

    /// The next whole lines, about 256 kB of them. It is empty at the end.
    [[nodiscard]] std::string next();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace twoscale
