#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "adapters/netcdf/piece.hpp"

// What the module that links ecCodes gives of a GRIB file.

namespace twoscale {

struct GribGrid {
    std::string type;  ///< ecCodes' gridType
    std::string hash;
    std::size_t nx = 0;
    std::size_t ny = 0;
    bool by_rows = false;    ///< whether it has whole rows
    std::string fault = {};  ///< why its points cannot be placed, if they cannot
};

/// What the messages of one variable share.
struct GribKind {
    std::string short_name;
    std::string name;
    std::string units;
    std::string level_type;
    std::string step_type;
    std::string centre;
    double grid_relative = missing;  ///< 1 or 0, if it is part of a vector and the grid says
    GribGrid grid;
    std::vector<double> coefficients;  ///< a, then b, of the bounds of hybrid levels
    std::string usual_name = {};       ///< if its numbers say what it is, whatever its centre calls it
};

struct GribMessage {
    std::size_t kind = 0;
    std::uint64_t offset = 0;
    int field = 0;  ///< within its message, which in GRIB 2 may hold several
    double level = 0;
    long member = 0;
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
