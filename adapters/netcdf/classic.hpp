#pragma once

#include <optional>

#include "twoscale/adapters/files/files.hpp"
#include "twoscale/adapters/netcdf/variable.hpp"

namespace twoscale {

/// Where a classic NetCDF file (CDF-1, 2 or 5) keeps its values. The library does not tell, and returns zeros for
/// whatever lies past the end of a file that was cut short.
struct ClassicLayout {
    struct Place {
        std::uint64_t begin;
        bool by_record;
    };
    std::vector<Place> places;  ///< by variable id
    std::uint64_t record_size = 0;
    std::uint64_t length = 0;  ///< that the file must have

    /// Reads a slab with one system call for each run of nearby rows.
    void read(const Descriptor& file, const Variable& variable, const Slab& slab) const;
};

/// Reads the header of a file of `size` bytes; empty if the file is not classic. Throws InputError, naming `source`, if
/// the header is damaged or the file is shorter than it says.
[[nodiscard]] std::optional<ClassicLayout> read_classic_layout(const Descriptor& file, std::uint64_t size,
                                                               const std::string& source);

}  // namespace twoscale
