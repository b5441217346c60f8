#pragma once

#include "adapters/gridded/quantity.hpp"

// What the module that links ecCodes gives of a GRIB file.

namespace twoscale {

struct GribGrid {
    std::string type;  ///< ecCodes' gridType
    std::string hash;
    std::size_t nx = 0;  ///< 0 unless it has whole rows
    std::size_t ny = 0;
};

/// What the messages of one variable share.
struct GribKind {
    std::string name;  ///< ecCodes' short name, but without the height that it puts in the names of low winds
    std::string level_type;
    std::string step_type;
    GribGrid grid;
    Attributes attributes = {};  ///< as cfgrib names them
};

struct GribMessage {
    std::size_t kind = 0;
    std::uint64_t offset = 0;
    int field = 0;  ///< within its message, which in GRIB 2 may hold several
    double level = 0;
    double member = 0;
    Moment moment;
};

struct GribIndex {
    std::vector<GribKind> kinds;
    std::vector<GribMessage> messages;
};

inline constexpr std::size_t most_grib_messages = 5000000;

/// The module's functions. Both throw InputError. `key` is "values", "latitudes" or "longitudes".
/// However a message is scanned, they come row by row, each from its western end.
using ScanGrib = void(const std::string& path, GribIndex& index);
using DecodeGrib = void(const std::string& path, const GribMessage& message, const char* key,
                        std::vector<double>& values);

}  // namespace twoscale
