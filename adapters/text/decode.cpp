#include "adapters/text/decode.hpp"

#include <fcntl.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>
#include <unistd.h>

#include <optional>

#include "adapters/files/files.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

static_assert(U_CHARSET_IS_UTF8, "ICU must take UTF-8 for its default encoding");

void refuse_archive(std::string_view bytes, const std::string& source) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
        throw InputError("wrong-format", source + " is a spreadsheet or an archive, not text",
                         "Save the sheet as CSV.");
}

/// Turns a file's bytes into UTF-8, whole or in pieces. It keeps a character that is cut in two for the next piece.
class Decoder {
public:
    /// The encoding is the one that a byte-order mark in `opening` names. ICU takes the lack of one for UTF-8.
    explicit Decoder(std::string_view opening) {
        UErrorCode status = U_ZERO_ERROR;
        const char* name =
            ucnv_detectUnicodeSignature(opening.data(), static_cast<std::int32_t>(opening.size()), nullptr, &status);
        converter_.adoptInstead(ucnv_open(name, &status));
    }

    std::string operator()(std::string_view bytes, bool last) {
        UErrorCode status = U_ZERO_ERROR;
        std::u16string wide(bytes.size() + 4, 0);
        char16_t* out = wide.data();
        const char* in = bytes.data();
        ucnv_toUnicode(converter_.getAlias(), &out, out + wide.size(), &in, in + bytes.size(), nullptr,
                       static_cast<UBool>(last), &status);
        std::string text;
        return icu::UnicodeString(0, wide.data(), static_cast<std::int32_t>(out - wide.data())).toUTF8String(text);
    }

private:
    icu::LocalUConverterPointer converter_;
};

/// Drops byte-order marks and DOS's end of file, and ends each line with `\n`.
std::string plain_lines(std::string text, const std::string& source) {
    if (text.find('\0') != std::string::npos) {
        throw InputError("not-text",
                         source + " holds zero bytes, so it is no text, or is UTF-16 with no byte-order mark",
                         "Save it as UTF-8 text. If it was copied or downloaded, check that it is whole.");
    }
    while (text.ends_with('\x1A')) text.pop_back();
    text = replace_all(replace_all(std::move(text), "\xEF\xBB\xBF", ""), "\r\r\n", "\n");
    return replace_all(replace_all(std::move(text), "\r\n", "\n"), "\r", "\n");
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& source) {
    refuse_archive(bytes, source);
    return plain_lines(Decoder(bytes)(bytes, true), source);
}

std::string read_text(const std::string& path, std::size_t limit) {
    return decode_text(read_bytes(path, limit), path);
}

bool has_undecoded(std::string_view text) {
    return contains(text, "\uFFFD");
}

std::string valid_utf8(std::string_view text) {
    return Decoder("")(text, true);
}

struct TextFile::State {
    Descriptor file;
    std::uint64_t offset = 0;
    std::optional<Decoder> decoder = {};
    std::string rest = {};  ///< decoded, and not yet returned
};

TextFile::TextFile(const std::string& path, std::size_t limit) {
    std::error_code no_file;
    // A file that cannot be read in pieces is refused as it would be whole.
    if (std::filesystem::file_size(path, no_file) > limit || access(path.c_str(), R_OK) != 0)
        static_cast<void>(read_bytes(path, limit));
    state_.reset(new State{{path, O_RDONLY}});
}

TextFile::~TextFile() = default;

std::string TextFile::next() {
    constexpr std::size_t piece = megabyte / 4;
    auto& [file, offset, decoder, rest] = *state_;
    std::string bytes(piece, '\0');
    bytes.resize(file.read(bytes.data(), piece, offset));
    if (!decoder) {
        refuse_archive(bytes, file.path());
        decoder.emplace(bytes);
    }
    offset += bytes.size();
    rest += (*decoder)(bytes, bytes.size() < piece);
    const std::size_t end = bytes.size() < piece ? rest.size() : rest.rfind(contains(rest, "\n") ? '\n' : '\r') + 1;
    std::string lines = plain_lines(rest.substr(0, end > 0 ? end : rest.size()), file.path());
    if (end == 0 && !rest.empty())
        throw InputError("too-large", file.path() + " has a line of over 256 kB", "Check that it is the right file.");
    rest.erase(0, end);
    return lines;
}

}  // namespace twoscale
