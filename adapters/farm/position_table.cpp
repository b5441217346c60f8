#include "adapters/farm/position_table.hpp"

#include <fmt/format.h>

#include "adapters/farm/crs.hpp"
#include "adapters/farm/features.hpp"
#include "adapters/farm/listing.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

const Role lat_role{
    "lat",
    "latitude",
    "degree",
    {"lat", "latitude", "ylat", "xlat", "breitengrad", "koordinatebreitengrad", "breddegrad", "latitud"},
    {"latitude*", "latdeg", "breite"}};
const Role lon_role{"lon",
                    "longitude",
                    "degree",
                    {"lon", "longitude", "long", "lng", "xlong", "laengengrad", "langengrad", "koordinatelaengengrad",
                     "laengdegrad", "longitud"},
                    {"longitude*", "londeg", "laenge"}};
const Role x_role{"x",
                  "x coordinate",
                  "m",
                  {"x", "easting", "utmx", "xutm", "xcoord", "xcoordinate", "utme", "pointx", "utmeasting", "xpos",
                   "xposition", "xlocation", "layoutx", "rechtswert", "ostwert", "utmost"},
                  {"east", "easting*", "xutm*", "xepsg*", "xkoord*"}};
const Role y_role{"y",
                  "y coordinate",
                  "m",
                  {"y", "northing", "utmy", "yutm", "ycoord", "ycoordinate", "utmn", "pointy", "utmnorthing", "ypos",
                   "yposition", "ylocation", "layouty", "hochwert", "nordwert", "utmnord"},
                  {"north", "northing*", "yutm*", "yepsg*", "ykoord*"}};
const Role wkt_role{
    "wkt",
    "geometry",
    "",
    {"wkt", "wktgeom*", "geometry", "geom", "thegeom", "geomwkt", "geometrywkt", "shapewkt", "stastext", "ewkt"}};
const Role part_role{
    "part",
    "part",
    "",
    {"part", "polygon", "ring", "partid", "polygonid", "vertexpart", "shapeid", "area", "farm", "site"}};

const Headers degree_pair{{&lat_role, &lon_role}};
const Headers length_pair{{&x_role, &y_role}};

/// Whether a heading names a side, as `Longitude (°W)` and `Longitude West` do. `West negative` is the usual sign.
bool counts_toward(const Table& table, std::size_t column, const std::string& side) {
    const std::string& heading = table.headings()[column];
    const std::string letter = side.substr(0, 1);
    return !mentions(heading, {"negative", "neg"}) &&
           (mentions(heading, {side}) ||
            one_of(table.unit(column), {letter, "deg" + letter, "degrees" + letter, "degrees" + side}));
}

/// Degrees toward the side `ahead`. The next columns may hold minutes, seconds and the letter of the hemisphere.
std::vector<double> degrees_in(Columns& columns, const Role& role, const std::string& ahead,
                               const std::string& behind) {
    const Table& table = columns.table;
    const std::size_t column = columns.require(role);
    if (const std::string& unit = table.unit(column); one_of(unit, {"rad", "radians", "ft", "m", "km"}))
        columns.file.refuse("wrong-unit", "the " + role.meaning + " is in " + unit,
                            "Give degrees, or head lengths x and y.");
    const Names cells = columns.cells(column);
    std::vector<double> values = table.numbers(column, Table::Angles);
    const bool whole = std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
    std::size_t next = column + 1;
    for (const auto& [names, size] : {std::pair{Names{"minutes", "minute", "min", "mins"}, 60.0},
                                      std::pair{Names{"seconds", "second", "sec", "secs"}, 3600.0}}) {
        if (!whole || next == table.headings().size() || !mentions(table.headings()[next], names)) break;
        columns.take({"", names.front()}, next);
        const std::vector<double> parts = table.numbers(next++, Table::Angles);
        for (std::size_t row = 0; row < values.size(); ++row)
            values[row] += (values[row] < 0 || cells[row].starts_with('-') ? -1 : 1) * std::abs(parts[row]) / size;
    }
    const bool reversed = counts_toward(table, column, behind) && !counts_toward(table, column, ahead);
    if (reversed) columns.remark(column, "with its sign turned");
    const Names letters{ahead.substr(0, 1), behind.substr(0, 1)};
    // A turbine's type or size may be called S.
    const bool lettered =
        next < table.headings().size() &&
        !spells_any(table.name(next), {"typ", "model", "turbine", "size", "class", "name", "status", "phase"}) &&
        std::ranges::all_of(columns.values(next), [&](const auto& cell) { return one_of(lower(cell), letters); });
    if (lettered) columns.take({"", "hemisphere"}, next);
    for (std::size_t row = 0; row < values.size(); ++row) {
        // A cell with a hemisphere of its own already has its sign.
        if (reversed && cells[row].find_first_of("NSEW") == std::string::npos) values[row] = -values[row];
        if (lettered && lower(table.text(row, next)) == letters[1]) values[row] = -std::abs(values[row]);
    }
    return values;
}

/// Surveyors in Germany and Poland call the northing X. A bare `north` may be part of a zone's name.
bool northing_comes_first(const std::string& x, const std::string& y) {
    const Names northing{"northing", "northings", "hochwert", "nordwert", "lat", "latitude"};
    const Names easting{"easting", "eastings", "rechtswert", "ostwert", "lon", "long", "longitude"};
    const auto only = [](const Names& any, const std::string& in, const std::string& not_in) {
        return mentions(in, any) && !mentions(not_in, any);
    };
    return only(northing, x, y) || only(easting, y, x) ||
           (only({"north", "nord", "n"}, x, y) && only({"east", "ost", "e"}, y, x));
}

std::vector<Vec2> paired(const std::vector<double>& x, const std::vector<double>& y) {
    std::vector<Vec2> points;
    for (std::size_t row = 0; row < x.size(); ++row) points.push_back({x[row], y[row]});
    return points;
}

LayoutFile read_lengths(Columns& columns) {
    const Table& table = columns.table;
    const auto& named = columns.file.choices.columns;
    std::size_t x = columns.require(x_role);
    std::size_t y = columns.require(y_role);
    if (!named.contains("x") && !named.contains("y") &&
        northing_comes_first(table.headings()[x], table.headings()[y])) {
        columns.remark(x, "as the northing");
        columns.remark(y, "as the easting");
        std::swap(x, y);
    }
    Vec2 factor{columns.factor(x_role, x), columns.factor(y_role, y)};
    LayoutFile layout{.own_xy = paired(table.numbers(x), table.numbers(y))};
    layout.geographic = one_of(table.unit(x), {"deg", "degrees", "dege", "dd"});
    layout.in_metres = known(factor.x) || known(factor.y);
    factor = {value_or(factor.x, value_or(factor.y, 1)), value_or(factor.y, value_or(factor.x, 1))};
    for (const Vec2 point : layout.own_xy) layout.points.push_back({point.x * factor.x, point.y * factor.y});
    read_system(columns, {table.headings()[x], table.headings()[y]}, layout);
    return layout;
}

/// The x and y that a table has beside its degrees. They decide nothing, so they are left out if they are no numbers.
std::vector<Vec2> lengths_beside_degrees(const Columns& columns) {
    if (!columns.offers(length_pair)) return {};
    const Table& table = columns.table;
    std::size_t x = columns.candidates(x_role).front();
    std::size_t y = columns.candidates(y_role).front();
    if (northing_comes_first(table.headings()[x], table.headings()[y])) std::swap(x, y);
    try {
        return paired(table.numbers(x, Table::WithGaps), table.numbers(y, Table::WithGaps));
    } catch (const InputError&) {
        return {};
    }
}

LayoutFile read_coordinates(Columns& columns) {
    const FarmFile& file = columns.file;
    const auto named = [&](const char* key) { return !one_of(lower(file.choices.column(key)), {"", "none"}); };
    if (named("x") || named("y") ||
        (!columns.offers(degree_pair) && (columns.offers(x_role) || columns.offers(y_role))))
        return read_lengths(columns);
    if (!columns.offers(lat_role) && !columns.offers(lon_role))
        file.refuse(columns.table.has_header() ? Code("missing-column") : Code("no-header"),
                    "none of its columns " + quoted_list(columns.table.headings(), 40) + " is headed as a position",
                    "Head them lat and lon, or x and y. Or give their headings or numbers, as in " +
                        file.setting("columns: {x: 1, y: 2}") + ". For WRF's list, set format: fitch there.");
    const std::vector<double> north = degrees_in(columns, lat_role, "north", "south");
    const std::vector<double> east = degrees_in(columns, lon_role, "east", "west");
    return {.points = paired(east, north), .own_xy = lengths_beside_degrees(columns), .geographic = true};
}

/// A corner for each row. A ring ends where it closes, or where the column of parts changes.
LayoutFile list_corners(Columns& columns) {
    columns.select_rows();
    LayoutFile layout = read_coordinates(columns);
    const auto part = columns.find(part_role);
    std::vector<Ring> rings(1);
    for (std::size_t row = 0; row < layout.points.size(); ++row) {
        const Ring& last = rings.back();
        const bool closed = last.size() > 3 && last.front() == last.back() && last.back() != layout.points[row];
        if (closed || (row > 0 && part && columns.table.text(row, *part) != columns.table.text(row - 1, *part)))
            rings.emplace_back();
        rings.back().push_back(layout.points[row]);
    }
    layout.outline = outline_of_rings(rings, columns.file);
    layout.points.clear();
    columns.close();
    return layout;
}

/// The first column with one of some kinds of geometry in well-known text, such as `POINT (2 55)`.
std::optional<std::size_t> wkt_column(const Table& table, const Names& kinds) {
    for (std::size_t row = 0; row < std::min<std::size_t>(table.rows(), 100); ++row) {
        for (std::size_t column = 0; column < table.headings().size(); ++column) {
            const std::string text = table.text(row, column);
            if (spells_any(text.substr(0, 40), kinds) && shapes_from_text(text.substr(text.find(';') + 1)))
                return column;
        }
    }
    return std::nullopt;
}

/// A feature for each row, with the other columns for its attributes. Its system is that of `SRID=4326;`, if any.
Layer wkt_layer(const Table& table, std::size_t column, const FarmFile& file) {
    Layer layer{.geographic = true};
    for (std::size_t n = 0; n < table.headings().size(); ++n) {
        if (n != column) layer.headings.emplace_back(trim(table.headings()[n] + " " + table.under_heading(n)));
    }
    for (std::size_t row = 0; row < table.rows(); ++row) {
        Feature& feature = layer.features.emplace_back();
        for (std::size_t n = 0; n < table.headings().size(); ++n) {
            if (n != column) feature.cells.push_back(table.text(row, n));
        }
        const std::string text = table.text(row, column);
        const std::size_t start = lower(text).starts_with("srid=") ? text.find(';') + 1 : 0;
        if (start > 0) layer.name_system("EPSG:" + text.substr(5, start - 6), file);
        const std::optional<Shapes> shapes = text.empty() ? Shapes() : shapes_from_text(text.substr(start));
        if (!shapes)
            throw InputError("invalid-geometry", table.where(row) + ": " + quoted_list({text}) + " is no geometry",
                             "Write POINT (x y), or a POLYGON whose rings close, in quotes if it has commas.");
        feature.shapes = *shapes;
    }
    layer.geographic = layer.system.empty() && layer.in_degrees();
    return layer;
}

}  // namespace

Headers position_headers(const std::string& text) {
    Headers headers{degree_pair.front(), length_pair.front()};
    // A title may have the word geometry too, so that heading counts only if the text has well-known text.
    const std::string head = text.substr(0, 1U << 16U);
    if (contains(head, "(") && spells_any(head, {"point", "polygon", "linestring"})) headers.push_back({&wkt_role});
    return headers;
}

LayoutFile read_table(const std::string& text, FarmFile& file, bool boundary) {
    Columns columns(text, position_headers(text), file);
    // Coordinates come before well-known text, but beside a boundary's polygons they are only their middles.
    Names kinds{"polygon", "linestring", "point"};
    if (columns.offers(degree_pair) || columns.offers(length_pair)) kinds.resize(boundary ? 2 : 0);
    const auto wkt = wkt_column(columns.table, kinds);
    if (!wkt) return boundary ? list_corners(columns) : list_turbines(columns, read_coordinates);
    file.note("well-known text from " + columns.heading(*wkt));
    LayoutFile layout = read_map({wkt_layer(columns.table, *wkt, file)}, file, boundary);
    read_system(columns, {columns.table.headings()[*wkt]}, layout);
    return layout;
}

}  // namespace twoscale
