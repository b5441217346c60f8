#pragma once

#include <string>

namespace twoscale {

/// How many bytes a classic NetCDF file of `size` bytes must have, or 0 if it is not classic. The library does not
/// tell, and reads zeros past the end of a file that was cut short. Throws InputError if the header is damaged. Call it
/// before the library opens the file, since that trusts the lengths of names and lists and can overrun a buffer.
[[nodiscard]] double classic_length(const std::string& path, double size);

}  // namespace twoscale
