#pragma once

#include <filesystem>
#include <string>

namespace twoscale {

/// Adds twoscale's Registry entries and Fortran to a WRF source tree, or brings them up to date. With a `library`
/// folder the hook can also couple in line, and WRF links the libtwoscale there. Returns whether anything changed.
/// Throws InputError, and changes nothing, if the tree is not one that the hook fits.
bool install_hook(const std::filesystem::path& tree, const std::string& library);

/// Takes all of that out again, which leaves WRF's files as they were. Returns whether there was anything to take out.
bool remove_hook(const std::filesystem::path& tree);

}  // namespace twoscale
