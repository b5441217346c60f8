#pragma once

#include <filesystem>
#include <string>

namespace twoscale {

[[nodiscard]] bool is_mpas_tree(const std::filesystem::path& tree);

/// Adds twoscale's Registry entries and Fortran to the source tree of WRF or MPAS, or brings them up to date. With a
/// `library` folder the hook can also couple in line, and the model links the libtwoscale there. Returns whether
/// anything changed. Throws InputError, and changes nothing, if the tree is not one that the hook fits.
bool install_hook(const std::filesystem::path& tree, const std::string& library);

/// Leaves the model's files as they were before the hook. Returns whether there was anything to take out.
bool remove_hook(const std::filesystem::path& tree);

}  // namespace twoscale
