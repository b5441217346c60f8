#include "adapters/files/digest.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <xxhash.h>

#include "adapters/files/files.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// The digest of the digests of each megabyte.
std::string digest_by_blocks(const std::filesystem::path& path, std::string (*digest)(std::string_view)) {
    const Descriptor file(path.string(), O_RDONLY);
    std::string block(megabyte, '\0');
    std::string parts;
    const std::uint64_t size = std::filesystem::file_size(path);
    for (std::uint64_t offset = 0; offset < size; offset += block.size())
        parts += digest({block.data(), file.read(block.data(), block.size(), offset)});
    return digest(parts);
}

}  // namespace

std::string fingerprint_text(std::string_view bytes) {
    return fmt::format("{:016x}", fingerprint(bytes));
}

std::string fingerprint_file(const std::filesystem::path& path) {
    return std::filesystem::is_regular_file(path) ? digest_by_blocks(path, fingerprint_text) : "";
}

std::string checksum_file(const std::filesystem::path& path) {
    if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(path))) return "";
    return digest_by_blocks(
        path, [](std::string_view bytes) { return fmt::format("{:016x}", XXH3_64bits(bytes.data(), bytes.size())); });
}

}  // namespace twoscale
