#include "twoscale/adapters/turbines/positions.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "twoscale/adapters/projection/projection.hpp"
#include "twoscale/adapters/text/decode.hpp"
#include "twoscale/adapters/text/table.hpp"
#include "twoscale/adapters/turbines/geojson.hpp"
#include "twoscale/adapters/windio/windio.hpp"
#include "twoscale/adapters/wrf/fitch_files.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t most_turbines = 20000;

bool is_json(const std::string& text) {
    return trim(text).starts_with('{');
}

void check_positions(const Survey& survey, const std::string& path) {
    if (survey.points.empty())
        throw InputError(path + " holds no turbine positions", "Give a row or a Point for each turbine.");
    if (survey.points.size() > most_turbines) {
        throw InputError(fmt::format("{} holds {} turbines, and the limit for one farm is {}", path,
                                     survey.points.size(), most_turbines),
                         "Check that it is the right file.");
    }
    std::set<std::pair<double, double>> seen;
    for (std::size_t n = 0; n < survey.points.size(); ++n) {
        if (!seen.emplace(survey.points[n].x, survey.points[n].y).second) {
            throw InputError(fmt::format("{}: turbine {} stands at ({}, {}), as an earlier one does", path, n + 1,
                                         survey.points[n].x, survey.points[n].y),
                             "Remove the repeated row, or give the positions more digits.");
        }
    }
}

/// Passes all of a survey's points, the outline's too, through one conversion.
void convert_points(Survey& survey, const std::function<void(std::span<Vec2>)>& convert) {
    std::vector<Vec2> all = survey.points;
    for (const Polygon& polygon : survey.outline) {
        for (const Ring& ring : polygon) all.insert(all.end(), ring.begin(), ring.end());
    }
    convert(all);
    auto next = all.begin();
    for (Vec2& point : survey.points) point = *next++;
    survey.outline = transformed(std::move(survey.outline), [&](Vec2) { return *next++; });
}

}  // namespace

Survey parse_position_table(const std::string& text, const std::string& source) {
    const Names latitude{"lat", "latitude", "ylat", "xlat", "latdeg"};
    const Names longitude{"lon", "longitude", "long", "lng", "xlong", "londeg"};
    const Names x{"x", "easting", "east", "utmx", "xutm", "xcoord", "xcoordinate", "utme"};
    const Names y{"y", "northing", "north", "utmy", "yutm", "ycoord", "ycoordinate", "utmn"};
    const Table table(text, source, {{latitude, longitude}, {x, y}}, "Head the columns lat and lon, or x and y.");
    Survey survey;
    survey.geographic = table.find(latitude) && table.find(longitude);
    const auto coordinate = [&](const Names& angle, const Names& length) {
        const std::size_t column = table.column(survey.geographic ? angle : length);
        const std::string& unit = table.unit(column);
        std::vector<double> values = survey.geographic ? table.angles(column) : table.numbers(column);
        if (one_of(unit, {"rad", "ft"}))
            throw InputError(fmt::format("{}: positions are in \"{}\"", source, unit), "Give degrees or metres.");
        const double factor = unit == "km" ? 1000 : one_of(unit, {"w", "s", "degw", "degs"}) ? -1 : 1;
        for (double& value : values) value *= factor;
        return values;
    };
    const std::vector<double> east = coordinate(longitude, x);
    const std::vector<double> north = coordinate(latitude, y);
    const auto type = table.find({"turbinetype", "type", "model", "turbinemodel"});
    for (std::size_t row = 0; row < table.rows(); ++row) {
        survey.points.push_back({east[row], north[row]});
        if (type) survey.labels.push_back(table.text(row, *type));
    }
    return survey;
}

Survey read_positions(const std::string& path) {
    Survey survey;
    if (is_windio(path)) {
        survey = read_windio_farm(path);
    } else if (const std::string text = read_text(path, table_limit); is_json(text)) {
        survey = parse_geojson(text, path);
        survey.outline.clear();
    } else if (looks_like_fitch_positions(text, path)) {
        survey = parse_fitch_positions(text, path);
    } else {
        survey = parse_position_table(text, path);
    }
    check_positions(survey, path);
    return survey;
}

Survey read_boundary(const std::string& path) {
    Survey survey;
    if (is_windio(path)) {
        survey = read_windio_boundary(path);
    } else if (const std::string text = read_text(path, table_limit); is_json(text)) {
        survey = parse_geojson(text, path);
    } else {
        survey = parse_position_table(text, path);
        survey.outline = {{closed_ring(survey.points, path)}};
    }
    survey.points.clear();
    if (survey.outline.empty())
        throw InputError(path + " holds no Polygon or MultiPolygon",
                         "Give the boundary as a polygon, or leave it out to have one drawn.");
    return survey;
}

void to_grid_coordinates(Survey& survey, const Placement& placement, bool geographic_grid, const std::string& source) {
    if (!geographic_grid) return;
    bool in_degrees = true;
    Vec2 stray;
    convert_points(survey, [&](std::span<Vec2> points) {
        for (const Vec2 point : points) {
            if (std::abs(point.y) <= 90 && std::abs(point.x) <= 360) continue;
            in_degrees = false;
            stray = point;
        }
    });
    std::string system = survey.system.empty() ? placement.system : survey.system;
    if (system.empty() && known(placement.origin)) system = local_system(placement.origin);
    if (survey.geographic && survey.system.empty() && in_degrees) return;
    if (system.empty() && survey.geographic) {
        throw InputError(
            fmt::format("{}: latitude {} and longitude {} are no place on Earth", source, stray.y, stray.x),
            std::abs(stray.x) <= 90 && std::abs(stray.y) <= 360 ? "Are lat and lon swapped?"
                                                                : "If they are metres, set the farm's crs.");
    }
    if (system.empty()) {
        throw InputError(source + " gives x and y, and nothing says where they are on Earth",
                         "Set the farm's crs (such as EPSG:32631), or its origin: [lat, lon] for local metres.");
    }
    convert_points(survey, [&](std::span<Vec2> points) { to_longitude_latitude(system, points, source); });
    survey.geographic = true;
}

Ring closed_ring(Ring corners, const std::string& source) {
    if (!corners.empty() && corners.front() != corners.back()) corners.push_back(corners.front());
    if (corners.size() < 4)
        throw InputError(source + ": a ring of the boundary has fewer than three corners", "List every corner.");
    return corners;
}

}  // namespace twoscale
