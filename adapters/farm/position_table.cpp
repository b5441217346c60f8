#include "adapters/farm/position_table.hpp"

#include <fmt/format.h>

#include "adapters/farm/crs.hpp"
#include "adapters/farm/features.hpp"
#include "adapters/farm/listing.hpp"
#include "adapters/farm/rows.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/shapes.hpp"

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

bool has_pairs(const Columns& columns) {
    return (columns.offers(lat_role) && columns.offers(lon_role)) || (columns.offers(x_role) && columns.offers(y_role));
}

/// Whether a heading names the side `n`, `e`, `s` or `w`, as `Longitude (°W)` and `Longitude West` do.
bool counts_toward(const Table& table, std::size_t column, const std::string& side) {
    static const std::map<std::string, std::string> names{{"n", "north"}, {"e", "east"}, {"s", "south"}, {"w", "west"}};
    const std::string& name = names.at(side);
    const std::string& heading = table.headings()[column];
    // `West negative` describes the usual signs.
    if (mentions(heading, {"negative", "neg"})) return false;
    return mentions(heading, {name}) ||
           one_of(table.unit(column), {side, "deg" + side, "degrees" + side, "degrees" + name});
}

/// From degrees west or south. A cell with a hemisphere of its own already has its sign.
void reverse(Columns& columns, std::size_t column, std::vector<double>& values) {
    columns.remark(column, "with its sign turned");
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (columns.table.text(row, column).find_first_of("NSEW") == std::string::npos) values[row] = -values[row];
    }
}

/// Adds minutes and seconds from the columns after one of whole degrees. Returns the last column that it took.
std::size_t add_minutes(Columns& columns, std::size_t column, std::vector<double>& values) {
    const Table& table = columns.table;
    if (std::any_of(values.begin(), values.end(), [](double value) { return value != std::floor(value); }))
        return column;
    std::size_t last = column;
    for (const auto& [names, size] : {std::pair{Names{"minutes", "minute", "min", "mins"}, 60.0},
                                      std::pair{Names{"seconds", "second", "sec", "secs"}, 3600.0}}) {
        if (last + 1 == table.headings().size() || !mentions(table.headings()[last + 1], names)) break;
        columns.take({"", names.front()}, ++last);
        const std::vector<double> parts = table.angles(last);
        for (std::size_t row = 0; row < values.size(); ++row) {
            const bool negative = values[row] < 0 || table.text(row, column).starts_with('-');
            values[row] += (negative ? -1 : 1) * std::abs(parts[row]) / size;
        }
    }
    return last;
}

/// Degrees east or north. The hemisphere may be in the heading, or in the next column.
std::vector<double> degrees_in(Columns& columns, const Role& role, const std::string& ahead,
                               const std::string& behind) {
    const Table& table = columns.table;
    const std::size_t column = columns.require(role);
    const std::string& unit = table.unit(column);
    if (one_of(unit, {"rad", "radians", "ft", "m", "km"})) {
        throw InputError("wrong-unit", fmt::format("{}: the {} is in \"{}\"", table.source(), role.meaning, unit),
                         "Give degrees, or head lengths x and y.");
    }
    std::vector<double> values = table.angles(column);
    const std::size_t side = add_minutes(columns, column, values) + 1;
    if (counts_toward(table, column, behind) && !counts_toward(table, column, ahead)) reverse(columns, column, values);
    if (side == table.headings().size()) return values;
    // A turbine's type or size may be called S.
    if (spells_any(table.name(side), {"typ", "model", "turbine", "size", "class", "name", "status", "phase"}))
        return values;
    const Tally next(table, side);
    if (std::all_of(next.values.begin(), next.values.end(), [&](const auto& cell) {
            return one_of(lower(cell), {ahead, behind});
        })) {
        columns.take({"", "hemisphere"}, side);
        for (std::size_t row = 0; row < values.size(); ++row) {
            if (lower(table.text(row, side)) == behind) values[row] = -std::abs(values[row]);
        }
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

void read_lengths(Columns& columns, LayoutFile& file) {
    const Table& table = columns.table;
    std::size_t x = columns.require(x_role);
    std::size_t y = columns.require(y_role);
    if (columns.choices.column("x").empty() && columns.choices.column("y").empty() &&
        northing_comes_first(table.headings()[x], table.headings()[y])) {
        columns.remark(x, "as the northing");
        columns.remark(y, "as the easting");
        std::swap(x, y);
    }
    Vec2 factor{columns.factor(x_role, x), columns.factor(y_role, y)};
    const std::vector<double> east = table.numbers(x);
    const std::vector<double> north = table.numbers(y);
    file.in_metres = known(factor.x) || known(factor.y);
    factor = {value_or(factor.x, value_or(factor.y, 1)), value_or(factor.y, value_or(factor.x, 1))};
    for (std::size_t row = 0; row < east.size(); ++row) {
        file.points.push_back({east[row] * factor.x, north[row] * factor.y});
        file.own_xy.push_back({east[row], north[row]});
    }
    file.geographic = one_of(table.unit(x), {"deg", "degrees", "dege", "dd"});
    read_system(columns, {table.headings()[x], table.headings()[y]}, file);
}

/// The x and y that a table has beside its degrees. They decide nothing, so they are left out if they are no numbers.
std::vector<Vec2> lengths_beside_degrees(const Columns& columns) {
    if (!columns.offers(x_role) || !columns.offers(y_role)) return {};
    const Table& table = columns.table;
    std::size_t x = columns.candidates(x_role).front();
    std::size_t y = columns.candidates(y_role).front();
    if (northing_comes_first(table.headings()[x], table.headings()[y])) std::swap(x, y);
    std::vector<Vec2> lengths(table.rows(), missing_vector);
    try {
        const std::vector<double> east = table.numbers_with_gaps(x);
        const std::vector<double> north = table.numbers_with_gaps(y);
        for (std::size_t row = 0; row < lengths.size(); ++row) lengths[row] = {east[row], north[row]};
    } catch (const InputError&) {
        return {};
    }
    return lengths;
}

void read_coordinates(Columns& columns, LayoutFile& file) {
    const Table& table = columns.table;
    const FileChoices& choices = columns.choices;
    const auto named = [&](const char* key) { return !one_of(lower(choices.column(key)), {"", "none"}); };
    const bool lengths = columns.offers(x_role) || columns.offers(y_role);
    if (!lengths && !columns.offers(lat_role) && !columns.offers(lon_role)) {
        const bool list = !table.has_header() && choices.key == "turbines";
        throw InputError(
            table.has_header() ? Code("missing-column") : Code("no-header"),
            table.source() + (table.has_header() ? " has no column that is known to hold positions; its columns are " +
                                                       quoted_list(table.headings(), 40)
                                                 : " has no header, so nothing says which columns hold the positions"),
            fmt::format("Head them lat and lon, or x and y. Or give their headings or numbers, as in {} or {{lat: 1, "
                        "lon: 2}}.{}",
                        choices.setting("columns: {x: 1, y: 2}"),
                        list ? " For WRF's list, set format: fitch there." : ""));
    }
    if (named("x") || named("y") || (lengths && !(columns.offers(lat_role) && columns.offers(lon_role))))
        return read_lengths(columns, file);
    file.geographic = true;
    file.also_xy = lengths;
    file.own_xy = lengths_beside_degrees(columns);
    const std::vector<double> north = degrees_in(columns, lat_role, "n", "s");
    const std::vector<double> east = degrees_in(columns, lon_role, "e", "w");
    for (std::size_t row = 0; row < east.size(); ++row) file.points.push_back({east[row], north[row]});
}

/// Whether a text opens with a geometry in well-known text, such as `POINT (2 55)`. With `areas`, points do not count.
bool is_wkt(const std::string& text, bool areas) {
    const std::string kind = folded(text.substr(0, std::min<std::size_t>(text.find('('), 40)));
    return contains(text, "(") &&
           (spells_any(kind, {"polygon", "linestring"}) || (!areas && contains(kind, "point"))) &&
           shapes_from_text(text.substr(text.find(';') + 1));
}

/// The first column with a geometry in it, if any.
std::optional<std::size_t> wkt_column(const Table& table, bool areas) {
    for (std::size_t row = 0; row < std::min<std::size_t>(table.rows(), 100); ++row) {
        for (std::size_t column = 0; column < table.headings().size(); ++column) {
            if (is_wkt(table.text(row, column), areas)) return column;
        }
    }
    return std::nullopt;
}

/// A feature for each row, with the other columns for its attributes. Its system is that of `SRID=4326;`, if any.
Layer wkt_layer(const Table& table, std::size_t column) {
    Layer layer;
    for (std::size_t n = 0; n < table.headings().size(); ++n) {
        const std::string unit = table.under_heading(n);
        if (n != column) layer.headings.push_back(table.headings()[n] + (unit.empty() ? "" : " " + unit));
    }
    for (std::size_t row = 0; row < table.rows(); ++row) {
        Feature& feature = layer.features.emplace_back();
        for (std::size_t n = 0; n < table.headings().size(); ++n) {
            if (n != column) feature.cells.push_back(table.text(row, n));
        }
        std::string text = table.text(row, column);
        if (text.empty()) continue;
        if (const std::size_t end = text.find(';'); lower(text).starts_with("srid=") && end != std::string::npos) {
            const std::string system = "EPSG:" + text.substr(5, end - 5);
            if (!layer.system.empty() && layer.system != system)
                throw InputError("two-systems", table.where(row) + " has another SRID than the rows above",
                                 "Give all rows in one system.");
            layer.system = system;
            text.erase(0, end + 1);
        }
        const std::optional<Shapes> shapes = shapes_from_text(text);
        if (!shapes) {
            throw InputError(
                "invalid-geometry",
                fmt::format("{}: \"{}\" is no geometry in well-known text", table.where(row), printable(text, 60)),
                "Write POINT (x y), or a POLYGON whose rings close, in quotes if it has commas.");
        }
        feature = {std::move(feature.cells), shapes->points, shapes->polygons, shapes->lines};
    }
    layer.geographic = layer.system.empty();
    layer.each_point([&](const Vec2& point) { layer.geographic = layer.geographic && within_degrees(point); });
    return layer;
}

/// Reads a table with a geometry in a column as a map is read.
LayoutFile from_wkt(Table& table, std::size_t column, const FileChoices& choices, MapReader read) {
    FileChoices rest = choices;
    rest.layer.clear();
    LayoutFile file = read({wkt_layer(table, column)}, rest, table.source());
    Columns columns(table, choices, file.account);
    if (!file.points.empty() || !file.outline.empty()) read_system(columns, {table.headings()[column]}, file);
    file.account.notes.insert(file.account.notes.begin(), "well-known text from " + columns.heading(column));
    return file;
}

}  // namespace

Table read_position_table(const std::string& text, const std::string& source, const FileChoices& choices) {
    std::vector<std::vector<const Role*>> shapes{{&lat_role, &lon_role}, {&x_role, &y_role}};
    // A title may have the word geometry too, so that heading counts only if the text has well-known text.
    const std::string head = lower(text.substr(0, 1U << 16U));
    if (contains(head, "(") && spells_any(head, {"point", "polygon", "linestring"})) shapes.push_back({&wkt_role});
    return read_table(text, source, shapes, choices);
}

bool has_coordinates(Table& table, const FileChoices& choices) {
    Account account;
    return has_pairs(Columns(table, choices, account)) || wkt_column(table, false);
}

LayoutFile turbines_in(Table table, const FileChoices& choices) {
    LayoutFile file;
    Columns columns(table, choices, file.account);
    if (has_pairs(columns)) {
        select_turbines(columns);
        file.service = check_turbine_rows(columns);
    } else if (const auto column = wkt_column(table, false)) {
        return from_wkt(table, *column, choices, turbines_on_map);
    }
    read_coordinates(columns, file);
    read_types_and_sizes(columns, file);
    columns.close();
    return file;
}

LayoutFile boundary_in(Table table, const FileChoices& choices) {
    LayoutFile file;
    Columns columns(table, choices, file.account);
    // Where a table has both polygons and coordinates, the coordinates are only the polygons' middles.
    if (const auto column = wkt_column(table, has_pairs(columns)))
        return from_wkt(table, *column, choices, boundary_on_map);
    choose_rows(table, choices, file.account);
    read_coordinates(columns, file);
    const auto part = columns.find(part_role);
    std::vector<Ring> rings(1);
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const Ring& last = rings.back();
        const bool closed = last.size() > 3 && last.front() == last.back() && last.back() != file.points[row];
        if (closed || (row > 0 && part && table.text(row, *part) != table.text(row - 1, *part))) rings.emplace_back();
        rings.back().push_back(file.points[row]);
    }
    file.outline = outline_of_rings(rings, table.source());
    file.points.clear();
    columns.close();
    return file;
}

}  // namespace twoscale
