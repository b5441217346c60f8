#include "twoscale/adapters/text/decode.hpp"

#include <iconv.h>

#include <array>
#include <cstdint>
#include <optional>

#include "twoscale/adapters/files/files.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

using namespace std::string_view_literals;

/// The bytes as UTF-8. One that is not valid in the encoding becomes `stand_in`, or without one ends the attempt.
std::optional<std::string> convert(std::string bytes, const char* encoding, std::optional<char> stand_in = {}) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw std::runtime_error(std::string("this system cannot read ") + encoding);
    std::string text(3 * bytes.size() + 4, '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    while (iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && stand_in) {
        *out++ = *stand_in;
        --out_left;
        ++in;
        --in_left;
    }
    iconv_close(converter);
    if (in_left > 0) return std::nullopt;
    text.resize(text.size() - out_left);
    return text;
}

const char* wide_encoding(std::string_view bytes) {
    constexpr std::array<std::pair<std::string_view, const char*>, 4> marks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                             {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                             {"\xFF\xFE"sv, "UTF-16LE"},
                                                                             {"\xFE\xFF"sv, "UTF-16BE"}}};
    for (const auto& [mark, encoding] : marks) {
        if (bytes.starts_with(mark)) return encoding;
    }
    if (bytes.size() < 4) return nullptr;
    if (bytes[0] != 0 && bytes[1] == 0) return bytes[2] == 0 ? "UTF-32LE" : "UTF-16LE";
    if (bytes[0] == 0 && bytes[3] != 0) return bytes[1] == 0 ? "UTF-32BE" : "UTF-16BE";
    return nullptr;
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& source) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw InputError(source + " is a spreadsheet or an archive, not text", "Save the sheet as CSV.");
    }
    const char* wide = wide_encoding(bytes);
    std::optional<std::string> converted = convert(bytes, wide != nullptr ? wide : "UTF-8");
    if (!converted && wide == nullptr) converted = convert(std::move(bytes), "WINDOWS-1252", '?');
    std::string text = converted.value_or(std::string(1, '\0') + "?");
    while (text.ends_with('\0') || text.ends_with('\x1A')) text.pop_back();  // padding, and DOS's end of file
    if (text.find('\0') != std::string::npos)
        throw InputError(source + " is not a text file", "Save it as UTF-8 text.");
    text = replace_all(replace_all(std::move(text), "\xEF\xBB\xBF", ""), "\r\r\n", "\n");
    return replace_all(replace_all(std::move(text), "\r\n", "\n"), "\r", "\n");
}

std::string read_text(const std::string& path, std::size_t limit) {
    return decode_text(read_bytes(path, limit), path);
}

std::string valid_utf8(std::string text) {
    return convert(std::move(text), "UTF-8", '?').value_or("");
}

}  // namespace twoscale
