#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace twoscale {

/// Digests of files, by their names.
using Digests = std::map<std::string, std::string>;

/// The digests that loop.json stores, of a text and of a file. That of a file which is not there is empty.
[[nodiscard]] std::string fingerprint_text(std::string_view bytes);
[[nodiscard]] std::string fingerprint_file(const std::filesystem::path& path);

/// A digest that is quick enough for results of any size. It is empty for anything but a plain file, even a link to
/// one.
[[nodiscard]] std::string checksum_file(const std::filesystem::path& path);

}  // namespace twoscale
