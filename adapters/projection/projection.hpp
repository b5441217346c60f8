#pragma once

#include <span>
#include <string>

#include "coupler/core/numbers.hpp"

namespace twoscale {

/// Turns (x, y) in a coordinate system into (longitude, latitude) in degrees, in place. The system is anything that
/// PROJ reads: `EPSG:32631`, a PROJ string or WKT. x is the easting or longitude whatever the system's own axis order.
/// Throws InputError, naming `source`, for an unknown system or a point outside it.
void to_longitude_latitude(const std::string& system, std::span<Vec2> points, const std::string& source);

/// The other way.
void from_longitude_latitude(const std::string& system, std::span<Vec2> points, const std::string& source);

struct SystemInfo {
    std::string name;  ///< for people, such as `WGS 84 / UTM zone 31N`
    std::string unit;  ///< of x and y
    double metres;     ///< in that unit; missing if it is an angle
};

/// Throws InputError, naming `source`, for an unknown system.
[[nodiscard]] SystemInfo describe_system(const std::string& system, const std::string& source);

/// The system of metres east and north of a (longitude, latitude).
[[nodiscard]] std::string local_system(Vec2 origin);

}  // namespace twoscale
