#include "adapters/series/array_wind.hpp"

#include <fmt/format.h>

#include "adapters/series/channels.hpp"
#include "adapters/series/windio_wind.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/grid.hpp"

namespace twoscale::point {
namespace {

const Variable* variable_named(const Arrays& file, std::string_view names) {
    for (const std::string& name : words(names)) {
        for (const Variable* variable : file.variables) {
            if (lower(variable->name) == name && variable->value_size() > 0) return variable;
        }
    }
    return nullptr;
}

/// The variable of the times, which in a resource need not be dates; or null.
const Variable* time_variable(const Arrays& file) {
    if (file.windio) return file.find("time");
    for (const Variable* named : {file.find("valid_time"), file.find("time")}) {
        if (named != nullptr && holds_dates(*named)) return named;
    }
    const auto found = std::ranges::find_if(file.variables, [](const Variable* one) { return holds_dates(*one); });
    return found == file.variables.end() ? nullptr : *found;
}

/// The dimension of a file's times, and the one of its points that is read.
struct Point {
    std::string time;
    Indices at = {};
    Vec2 position = missing_vector;
    std::size_t count = 1;  ///< of the file's points
};

Point nearest_point(Arrays& file, const Variable* time, Vec2 near) {
    Point best{time != nullptr && time->rank() > 0 ? time->dimensions.front() : "time"};
    const Variable* north = variable_named(file, "latitude lat xlat");
    const Variable* east = variable_named(file, "longitude lon xlon xlong");
    if (north == nullptr || east == nullptr || file.size(best.time) == 0) return best;
    const std::vector<double> latitudes = file.read(*north, {{best.time, 0}});
    const std::vector<double> longitudes = file.read(*east, {{best.time, 0}});
    // The two are either given at each point, or are the axes of a grid.
    std::vector<std::string> dimensions = north->dimensions;
    std::erase(dimensions, best.time);
    const bool axes = std::ranges::find_first_of(dimensions, east->dimensions) == dimensions.end();
    if (axes) append(dimensions, east->dimensions);
    std::erase(dimensions, best.time);
    best.count = latitudes.size() * (axes ? longitudes.size() : 1);
    if (best.count > most_grid_cells || (!axes && north->dimensions != east->dimensions))
        throw InputError("too-large", file.source + " has too many points to search, or no grid of them",
                         "Cut it to the point nearest to the farm.");
    double least = HUGE_VAL;
    for (std::size_t n = 0; n < best.count; ++n) {
        const Vec2 position{longitudes[n % longitudes.size()], latitudes[axes ? n / longitudes.size() : n]};
        const double apart = known(near) ? distance(true, near, position) : 0;
        if (!known(position) || apart >= least) continue;
        least = apart;
        best.at = indices_at(n, dimensions, file);
        best.position = position;
    }
    return best;
}

/// A variable's dimensions of levels, which are any but the time's and the point's.
std::vector<std::string> level_dimensions(Arrays& file, const Variable& variable, const Point& point) {
    std::vector<std::string> found = variable.dimensions;
    std::erase_if(found, [&](const std::string& name) {
        return name == point.time || name == "expver" || point.at.contains(name) ||
               (file.windio && one_of(name, {"wind_turbine", "x", "y"})) ||
               (file.size(name) == 1 && file.heights(name).empty());
    });
    return found;
}

/// The labels of the variables that may hold weather. Those with no time may only describe the site, except in a
/// resource.
std::vector<Label> weather_labels(const Arrays& file, const Point& point, const Choices& choices) {
    std::vector<Label> labels;
    for (const Variable* variable : file.variables) {
        if (variable->value_size() == 0 || variable->name == point.time || holds_dates(*variable)) continue;
        Label label = file.label(*variable);
        const auto meaning =
            variable->dimensions == std::vector{label.name} ? std::nullopt : meaning_of(label, choices);
        if (file.windio ? meaning.has_value()
                        : one_of(point.time, variable->dimensions) || (meaning && meaning->measure >= Measure::Density))
            labels.push_back(std::move(label));
    }
    return labels;
}

/// Where a variable is read. There are no heights if it lies along anything else than one axis of them.
struct Levels {
    std::string axis;
    std::vector<double> heights;
    std::vector<Indices> places = {{}};  ///< whose values are averaged
};

Levels levels_of(Arrays& file, const Column& column, const Point& point, const Setting& setting, Remarks& remarks) {
    const Variable& variable = file[column.label.name];
    const std::vector<std::string> along = level_dimensions(file, variable, point);
    Levels levels{along.empty() ? "" : along.front(), {column.meaning.height}};
    if (!along.empty()) levels.heights = file.heights(levels.axis);
    if (along.size() > 1 || levels.heights.size() != file.size(levels.axis) || levels.heights.size() > most_levels)
        return {};
    for (const std::string& name : words(variable.attributes.text("coordinates"))) {
        if (along.empty() && !known(levels.heights[0]) && file.heights(name).size() == 1)
            levels.heights = file.heights(name);
    }
    if (file.windio) {
        const bool turbulence = is_turbulence(column.meaning.measure);
        // The turbulence at each turbine may hold the farm's own wakes.
        if (turbulence && file.read(variable, {{point.time, 0}, {levels.axis, 0}}).size() > 1) return {};
        levels.places = resource_places(file, variable, setting, remarks);
        if (!along.empty() || (!known(levels.heights[0]) && !turbulence && column.meaning.measure <= Measure::Density))
            levels.heights = resource_heights(file, variable, setting, remarks);
    } else if (one_of("expver", variable.dimensions)) {
        // ERA5 may split the times between its final and its early version.
        levels.places.resize(std::min<std::size_t>(file.size("expver"), 2));
        for (std::size_t n = 0; n < levels.places.size(); ++n) levels.places[n]["expver"] = n;
    }
    return levels;
}

/// A variable's values at all times at one level, as their mean over its places.
std::vector<double> pooled_values(Arrays& file, const Column& column, const Point& point, const Levels& levels,
                                  std::size_t level) {
    std::vector<std::vector<double>> lines;
    for (Indices at : levels.places) {
        at.insert(point.at.begin(), point.at.end());
        at[levels.axis] = level;
        lines.push_back(file.read(file[column.label.name], at));
    }
    std::vector<double>& values = lines.front();
    for (std::size_t n = 0; lines.size() > 1 && n < values.size(); ++n)
        values[n] = mean_of(column.meaning.measure, collect(lines, [&](const auto& line) { return line[n]; }));
    if (column.use != Use::Weather || column.meaning.measure < Measure::Displacement)
        values.resize(file.size(point.time), values.at(0));
    return std::move(values);
}

/// Each variable that is used, at each of its heights, and the others with no values.
std::vector<Column> columns_at(Arrays& file, const Point& point, const Choices& choices, const Setting& setting,
                               Remarks& remarks) {
    std::vector<Column> columns;
    for (const Column& column : columns_of(weather_labels(file, point, choices), choices, file.source, remarks)) {
        const Levels levels = column.use == Use::None ? Levels() : levels_of(file, column, point, setting, remarks);
        const bool unread = levels.heights.empty() || levels.places.empty();
        if (unread && (column.holds_wind() || (column.use >= Use::Availability && column.label.owners.empty()))) {
            throw InputError(
                "levels-not-heights",
                fmt::format("{}: {} lies along {}, which is no height above the surface", file.source,
                            in_quotes(column.label.name),
                            quoted_list(level_dimensions(file, file[column.label.name], point))),
                "For a model's own levels on a grid, set model to cf. Of an ensemble or of several stations, "
                "cut out one. Turn altitudes into heights above the surface. To do without it, give it "
                "holds: none under " +
                    remarks.key("columns") + ".");
        }
        if (unread) columns.push_back({column.label});
        check_series_size(file.size(point.time), columns.size() + levels.heights.size() * levels.places.size(),
                          file.source);
        for (std::size_t level = 0; !unread && level < levels.heights.size(); ++level) {
            columns.emplace_back(column).meaning.height = levels.heights[level];
            columns.back().values = pooled_values(file, column, point, levels, level);
        }
    }
    return columns;
}

}  // namespace

Kind arrays_kind(Arrays& file) {
    const Variable* time = time_variable(file);
    if (file.windio) return time != nullptr && holds_dates(*time) ? Kind::Series : Kind::Climate;
    const Point point = nearest_point(file, time, missing_vector);
    const std::vector<Label> labels = weather_labels(file, point, {});
    for (const Label& label : labels) {
        const std::vector<std::string> levels = level_dimensions(file, file[label.name], point);
        // A few columns with their winds on heights are a series, and more are a model's grid.
        if (file[label.name].rank() >= 4 && !levels.empty() &&
            (point.count >= 9 || !known(point.position) || file.heights(levels.front()).empty()))
            return Kind::Other;
    }
    if (time != nullptr && has_whole_wind(labels, {})) return Kind::Series;
    return labels.empty() ? Kind::Other : Kind::Part;
}

std::variant<Series, Climate> read_arrays(Arrays& file, const Choices& choices, const Setting& setting,
                                          Remarks& remarks) {
    for (const Variable* variable : file.variables) remarks.headings.add(variable->name);
    for (const std::string& name : file.unused) {
        remarks.headings.add(name);
        remarks.unused.add(name);
    }
    const Variable* time = time_variable(file);
    if (file.windio && time == nullptr) return resource_climate(file, setting, remarks);
    if (file.windio && file.find("probability") != nullptr)
        throw InputError("times-and-probabilities", file.source + " has both times and probabilities", schema_remedy);
    const Point point = nearest_point(file, time, choices.near);
    if (point.count > 1) {
        if (!known(choices.near))
            throw InputError(
                "several-points",
                fmt::format("{} has {} points, and the farm has no place on the map", file.source, point.count),
                "Set the farm's crs or origin, or " + remarks.key("position") + ".");
        remarks.assumed.add(fmt::format("Of the file's {} points, the nearest is used: {}.", point.count,
                                        describe(true, point.position)));
    }
    const std::size_t count = file.size(point.time);
    const auto refuse_times = [&] {
        throw InputError("no-times",
                         fmt::format("{} has no times with a unit such as \"hours since 2000-01-01\", or over {}",
                                     file.source, most_records),
                         "Give a series at a point. A file with no times may hold only the site's elevation, land mask "
                         "or displacement height.");
    };
    if (count == 0 || count > most_records || (time == nullptr && !setting.several)) refuse_times();
    Series series{file.source, {}, {}, point.count > 1 ? point.position : place_on_earth(point.position)};
    series.dated = time == nullptr || holds_dates(*time);
    if (time != nullptr) series.times = series.dated ? file.times(*time, choices, remarks) : hourly_times(count);
    std::vector<Column> columns = columns_at(file, point, choices, setting, remarks);
    add_columns(series, columns, choices, remarks);
    if (time == nullptr && !series.channels.empty()) refuse_times();
    series.site.fill_from(file.site);
    series.stops = stops_in(file, series);
    return series;
}

}  // namespace twoscale::point
