#include "adapters/farm/positions.hpp"

#include <fmt/format.h>

#include "adapters/projection/projection.hpp"
#include "coupler/core/error.hpp"

namespace twoscale {
namespace {

/// Whether points that are said to be lengths lie so near the origin and each other that they must be degrees.
bool look_like_degrees(std::span<const Vec2> points) {
    return points.size() > 1 && std::all_of(points.begin(), points.end(), [&](Vec2 point) {
               return within_degrees(point) && norm(point - points.front()) < 5;
           });
}

void project_back(std::span<Vec2> points, const SystemInfo& info, const std::string& system, bool in_metres,
                  const std::string& source) {
    if (in_metres && !known(info.metres)) {
        throw InputError("lengths-in-degrees",
                         fmt::format("{} gives x and y as lengths, and the coordinate system \"{}\" is in degrees",
                                     source, info.name),
                         "Set crs to the projection that they are in, such as EPSG:32631.");
    }
    if (known(info.metres) && look_like_degrees(points)) {
        throw InputError(
            "degrees-as-lengths",
            fmt::format("{}: positions such as ({:g}, {:g}) all lie within 5 m or feet of each other in \"{}\"", source,
                        points[0].x, points[0].y, info.name),
            "If they are degrees, set crs to EPSG:4326. If they are km, set units: {x: km} beside the file.");
    }
    for (Vec2& point : points) point = point / (in_metres ? info.metres : 1);
    to_longitude_latitude(system, points, source);
}

}  // namespace

Vec2 first_point(const LayoutFile& file) {
    return file.points.empty() ? file.outline.front().front().front() : file.points.front();
}

void to_degrees(LayoutFile& file, const Placement& placement, const std::string& source) {
    std::vector<Vec2> all = file.points;
    for (const Polygon& polygon : file.outline) {
        for (const Ring& ring : polygon) all.insert(all.end(), ring.begin(), ring.end());
    }
    const auto stray = std::find_if_not(all.begin(), all.end(), within_degrees);
    std::string system = file.system.empty() ? placement.system : file.system;
    if (system.empty() && known(placement.origin)) system = local_system(placement.origin);
    if (file.geographic && file.system.empty()) {
        if (stray == all.end()) return file.account.notes.push_back("latitude and longitude in degrees");
        // GeoJSON is often in metres without saying so. If its first points are degrees, though, the stray one is a
        // mistake.
        const bool mostly_degrees = file.points.size() > 2 && look_like_degrees({all.data(), 2});
        if (system.empty() || mostly_degrees) {
            throw InputError(
                "no-place-on-earth",
                fmt::format("{}: latitude {} and longitude {} are no place on Earth", source, stray->y, stray->x),
                within_degrees({stray->y, stray->x}) ? "Are lat and lon swapped?"
                : mostly_degrees                     ? "Mend or remove that row."
                                                     : "If they are metres, set the farm's crs.");
        }
    }
    if (system.empty()) {
        throw InputError(
            "no-system", source + " gives x and y, and nothing says where they are on Earth",
            std::string("Set the farm's crs (such as EPSG:32631), or its origin: [lat, lon] for local metres.") +
                (stray == all.end() ? " If they are longitude and latitude, the crs is EPSG:4326." : ""));
    }
    const SystemInfo info = describe_system(system, source);
    project_back(all, info, system, file.in_metres, source);
    auto next = all.begin();
    for (Vec2& point : file.points) point = *next++;
    file.outline = transformed(std::move(file.outline), [&](Vec2) { return *next++; });
    file.geographic = true;
    const char* whose = !file.system.empty() ? "the file" : placement.system.empty() ? "the farm's origin" : "the case";
    file.account.notes.push_back(fmt::format("coordinates in \"{}\" (unit: {}), from {}", info.name, info.unit, whose));
}

Ring closed_ring(Ring corners, const std::string& source) {
    if (!corners.empty() && corners.front() != corners.back()) corners.push_back(corners.front());
    if (corners.size() < 4)
        throw InputError("short-ring", source + ": a ring of the boundary has fewer than three corners",
                         "List every corner.");
    return corners;
}

}  // namespace twoscale
