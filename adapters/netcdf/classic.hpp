#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace twoscale {

/// The sizes of a classic NetCDF file. The library does not tell them, and reads a file that was cut short as zeros.
struct ClassicLayout {
    std::vector<std::uint64_t> offsets;  ///< of each variable's values, by id, in a file without records
    std::uint64_t record_size = 0;
    std::uint64_t length = 0;  ///< that the file must have
};

/// Of the file at `path`, which the library has open as `id`. Throws InputError if the file is shorter than that.
[[nodiscard]] ClassicLayout classic_layout(int id, const std::string& path);

}  // namespace twoscale
