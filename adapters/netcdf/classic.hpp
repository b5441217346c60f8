#pragma once

#include <optional>
#include <vector>

#include "adapters/files/files.hpp"

namespace twoscale {

/// How long a classic NetCDF file (CDF-1, 2 or 5) must be. The library does not tell. It reads zeros past the end of a
/// file that was cut short, and can crash on a header whose counts run past the end.
struct ClassicLayout {
    struct Place {
        std::uint64_t begin;
        bool by_record;
    };
    std::vector<Place> places;  ///< by variable id
    std::uint64_t record_size = 0;
    std::uint64_t length = 0;  ///< that the file must have
};

/// Reads the header of a file of `size` bytes; empty if the file is not classic. Throws InputError, naming `source`, if
/// the header is damaged or the file is shorter than it says.
[[nodiscard]] std::optional<ClassicLayout> read_classic_layout(const Descriptor& file, std::uint64_t size,
                                                               const std::string& source);

}  // namespace twoscale
