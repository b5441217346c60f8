#include "adapters/farm/positions.hpp"

#include <fmt/format.h>

#include "adapters/projection/projection.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// Whether points that are said to be lengths lie so near the origin and each other that they must be degrees.
bool look_like_degrees(std::span<const Vec2> points) {
    const auto near = [&](Vec2 point) { return within_degrees(point) && norm(point - points.front()) < 5; };
    return points.size() > 1 && std::ranges::all_of(points, near);
}

}  // namespace

Vec2 first_point(const LayoutFile& file) {
    return file.points.empty() ? file.outline.front().front().front() : file.points.front();
}

Vec2 place_in(const std::string& system, const LayoutFile& file) {
    try {
        Vec2 point = first_point(file) / (file.in_metres ? describe_system(system, "").metres : 1);
        to_longitude_latitude(system, {&point, 1}, "");
        return point;
    } catch (const InputError&) {
        return missing_vector;
    }
}

void to_degrees(LayoutFile& file, const std::string& farm_system, const std::string& source) {
    std::vector<Vec2> all = file.points;
    for (const Polygon& polygon : file.outline) {
        for (const Ring& ring : polygon) append(all, ring);
    }
    const std::string system = file.system.empty() ? farm_system : file.system;
    if (file.geographic && file.system.empty()) {
        const auto stray = std::ranges::find_if_not(all, within_degrees);
        if (stray == all.end()) return file.account.notes.push_back("latitude and longitude in degrees");
        // GeoJSON is often in metres without saying so. If it opens with degrees, though, the stray point is a mistake.
        if (system.empty() || (file.points.size() > 2 && look_like_degrees({all.data(), 2})))
            throw InputError("no-place-on-earth",
                             fmt::format("{}: latitude {} and longitude {} are no place", source, stray->y, stray->x),
                             "Are lat and lon swapped? If the file is in metres, set the farm's crs.");
    }
    if (system.empty())
        throw InputError("no-system", source + " gives x and y, and nothing says where they are on Earth",
                         "Set the farm's crs, such as EPSG:32631 or for degrees EPSG:4326. For local metres, set its "
                         "origin: [lat, lon].");
    const SystemInfo info = describe_system(system, source);
    if (file.in_metres && !known(info.metres))
        throw InputError("lengths-in-degrees", source + " gives lengths, and \"" + info.name + "\" is in degrees",
                         "Set crs to the projection that they are in, such as EPSG:32631.");
    if (known(info.metres) && look_like_degrees(all))
        throw InputError("degrees-as-lengths", source + ": in \"" + info.name + "\" all positions lie within 5 m",
                         "If they are degrees, set crs to EPSG:4326. If they are km, set units: {x: km} by the file.");
    for (Vec2& point : all) point = point / (file.in_metres ? info.metres : 1);
    to_longitude_latitude(system, all, source);
    auto next = all.begin();
    for (Vec2& point : file.points) point = *next++;
    file.outline = transformed(std::move(file.outline), [&](Vec2) { return *next++; });
    file.geographic = true;
    file.account.notes.push_back(fmt::format("coordinates in \"{}\" (unit: {}), from the {}", info.name, info.unit,
                                             file.system.empty() ? "case" : "file"));
}

Ring closed_ring(Ring corners, const std::string& source) {
    if (!corners.empty() && corners.front() != corners.back()) corners.push_back(corners.front());
    if (corners.size() < 4)
        throw InputError("short-ring", source + ": a ring has fewer than three corners", "List every corner.");
    return corners;
}

}  // namespace twoscale
