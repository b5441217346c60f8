#pragma once

#include <cmath>
#include <limits>
#include <numbers>

namespace twoscale {

inline constexpr double pi = std::numbers::pi;
inline constexpr double degree = pi / 180;
inline constexpr double gravity = 9.81;                ///< m/s², as in WRF
inline constexpr double von_karman = 0.4;              ///< as in WRF
inline constexpr double gas_constant = 287.0;          ///< of dry air, J/(kg K)
inline constexpr double heat_capacity = 1004.5;        ///< of dry air, J/(kg K)
inline constexpr double vapour_ratio = 461.6 / 287;    ///< gas constant of water vapour over that of dry air
inline constexpr double standard_density = 1.225;      ///< kg/m³, at which turbine curves are given
inline constexpr double density_scale_height = 10400;  ///< m
inline constexpr double earth_radius = 6370e3;         ///< m, WRF's sphere
inline constexpr double earth_rotation = 7.2921e-5;    ///< rad/s

/// A value that is not defined. It spreads through arithmetic and is written as an empty cell.
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

[[nodiscard]] inline bool known(double value) {
    return std::isfinite(value);
}
[[nodiscard]] inline double value_or(double value, double otherwise) {
    return known(value) ? value : otherwise;
}
[[nodiscard]] constexpr double square(double x) {
    return x * x;
}
[[nodiscard]] constexpr double cube(double x) {
    return x * x * x;
}

/// The Coriolis parameter f at a latitude in degrees, 1/s.
[[nodiscard]] inline double coriolis_at(double latitude) {
    return 2 * earth_rotation * std::sin(latitude * degree);
}

/// A horizontal vector or point.
struct Vec2 {
    double x = 0;
    double y = 0;

    Vec2& operator+=(Vec2 other) {
        x += other.x;
        y += other.y;
        return *this;
    }
    bool operator==(const Vec2&) const = default;
};

inline constexpr Vec2 missing_vector{missing, missing};

[[nodiscard]] constexpr Vec2 operator+(Vec2 a, Vec2 b) {
    return {a.x + b.x, a.y + b.y};
}
[[nodiscard]] constexpr Vec2 operator-(Vec2 a, Vec2 b) {
    return {a.x - b.x, a.y - b.y};
}
[[nodiscard]] constexpr Vec2 operator*(double factor, Vec2 a) {
    return {factor * a.x, factor * a.y};
}
[[nodiscard]] constexpr Vec2 operator/(Vec2 a, double divisor) {
    return {a.x / divisor, a.y / divisor};
}
[[nodiscard]] constexpr double dot(Vec2 a, Vec2 b) {
    return a.x * b.x + a.y * b.y;
}
[[nodiscard]] constexpr double cross(Vec2 a, Vec2 b) {
    return a.x * b.y - a.y * b.x;
}
[[nodiscard]] inline double norm(Vec2 a) {
    return std::sqrt(dot(a, a));
}
[[nodiscard]] inline bool known(Vec2 a) {
    return known(a.x) && known(a.y);
}

/// Turns a vector anticlockwise by an angle in radians.
[[nodiscard]] inline Vec2 rotated(Vec2 a, double angle) {
    return {a.x * std::cos(angle) - a.y * std::sin(angle), a.x * std::sin(angle) + a.y * std::cos(angle)};
}

/// Brings degrees into [0, 360).
[[nodiscard]] inline double wrap_degrees(double angle) {
    return std::fmod(std::fmod(angle, 360.0) + 360.0, 360.0);
}

/// Where an (east, north) wind comes from, in degrees clockwise from north.
[[nodiscard]] inline double wind_direction(Vec2 wind) {
    return wrap_degrees(std::atan2(-wind.x, -wind.y) / degree);
}

/// The (east, north) unit vector along a wind from `direction` degrees.
[[nodiscard]] inline Vec2 downwind(double direction) {
    return {-std::sin(direction * degree), -std::cos(direction * degree)};
}

}  // namespace twoscale
