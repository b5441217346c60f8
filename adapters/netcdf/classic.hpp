#pragma once

#include <string>

namespace twoscale {

/// How many bytes a classic NetCDF file must have, or 0 if it is not classic. `file` is the library's handle of `path`.
/// The library does not tell, and reads zeros past the end of a file that was cut short.
[[nodiscard]] double classic_length(int file, const std::string& path);

}  // namespace twoscale
