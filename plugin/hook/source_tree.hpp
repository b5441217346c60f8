#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

// Editing a weather model's source, for the hook of each host.

namespace twoscale {

using Lines = std::vector<std::string>;

/// A file of the model's without the hook. Every line that the hook adds names twoscale, and none of the model's does.
[[nodiscard]] Lines without_hook(const std::filesystem::path& file);

/// The lines whose Fortran, without spaces and in lower case, satisfies `test`.
[[nodiscard]] std::vector<std::ptrdiff_t> lines_where(const Lines& lines,
                                                      const std::function<bool(const std::string&)>& test);

[[nodiscard]] Lines with_last_line(Lines lines, const std::string& line);

/// The linker's options for the libtwoscale in a folder. Throws InputError if a makefile cannot hold them.
[[nodiscard]] std::string link_options(const std::string& library);

/// Writes the files that differ, since make rebuilds whatever is touched. Make does not know which of the model's files
/// include the hook's, so `includers` gives that for each, and it is written too. Returns whether anything was.
bool update_tree(const std::filesystem::path& tree, const std::map<std::string, std::string>& files,
                 const std::map<std::string, std::string>& includers = {});

}  // namespace twoscale
