#include "adapters/series/netcdf_series.hpp"

#include <fmt/format.h>

#include "adapters/netcdf/units.hpp"
#include "adapters/series/channels.hpp"
#include "adapters/series/dates.hpp"
#include "adapters/series/quality.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/grid.hpp"

namespace twoscale::point {
namespace {

/// The index that is read along each dimension.
using Picks = std::map<std::string, std::size_t>;

const Variable* variable_named(Dataset& file, const std::vector<std::string>& names) {
    for (const std::string& name : names) {
        for (const Variable* variable : file.variables()) {
            if (lower(variable->name) == name && variable->value_size() > 0) return variable;
        }
    }
    return nullptr;
}

const Variable* time_variable(Dataset& file) {
    const Variable* best = nullptr;
    for (const Variable* variable : file.variables()) {
        if (!holds_dates(file, *variable)) continue;
        if (best == nullptr || variable->name == "valid_time" ||
            (variable->name == "time" && best->name != "valid_time"))
            best = variable;
    }
    return best;
}

bool lies_along(const Variable& variable, const std::string& dimension) {
    return one_of(dimension, variable.dimensions);
}

/// A coordinate's values in metres, if they are heights above the surface; otherwise none.
std::vector<double> heights_along(Dataset& file, const std::string& name) {
    const Variable* axis = file.find(name);
    if (axis == nullptr || axis->rank() > 1 || axis->value_size() == 0) return {};
    if (!lower(name).starts_with("height") && name != "z" && file.text(axis, "standard_name") != "height") return {};
    return surface_heights(file, *axis);
}

struct Place {
    Picks picks;
    Vec2 position = missing_vector;
    std::size_t count = 1;
};

Place nearest_place(Dataset& file, const std::string& time, Vec2 near) {
    const Variable* north = variable_named(file, {"latitude", "lat", "xlat"});
    const Variable* east = variable_named(file, {"longitude", "lon", "xlon", "xlong"});
    if (north == nullptr || east == nullptr) return {};
    Picks sizes;
    for (const Variable* axis : {north, east}) {
        for (std::size_t n = 0; n < axis->rank(); ++n)
            sizes[axis->dimensions[n]] = axis->dimensions[n] == time ? 1 : axis->shape[n];
    }
    Place best;
    for (const auto& entry : sizes) best.count *= std::min(entry.second, most_grid_cells);
    if (sizes.size() > 3 || best.count > most_grid_cells)
        throw InputError("too-large", file.path() + " has too many points to search",
                         "Cut it to the points round the farm.");
    const std::vector<double> latitudes = file.read_all(*north);
    const std::vector<double> longitudes = file.read_all(*east);
    double least = missing;
    Picks picks = sizes;
    for (std::size_t point = 0; point < best.count; ++point) {
        std::size_t rest = point;
        for (auto& [name, index] : picks) {
            index = rest % sizes.at(name);
            rest /= sizes.at(name);
        }
        const auto offset = [&](const Variable& axis) {
            std::size_t at = 0;
            for (std::size_t n = 0; n < axis.rank(); ++n) at = at * axis.shape[n] + picks.at(axis.dimensions[n]);
            return at;
        };
        const Vec2 position{longitudes[offset(*east)], latitudes[offset(*north)]};
        const double apart = known(near) ? distance(true, near, position) : 0;
        if (!known(position) || apart >= least) continue;
        least = apart;
        best = {picks, position, best.count};
    }
    return best;
}

/// A variable's values at all times. ERA5 may split them between its final and its early version.
std::vector<double> values_at(Dataset& file, const Variable& variable, const std::string& time, const Picks& picks) {
    Index start{};
    Index count{};
    std::size_t versions = most_dimensions;
    for (std::size_t n = 0; n < variable.rank(); ++n) {
        const std::string& dimension = variable.dimensions[n];
        count.at(n) = dimension == time ? variable.shape[n] : 1;
        if (dimension == "expver") versions = n;
        if (dimension != time && picks.contains(dimension)) start.at(n) = picks.at(dimension);
    }
    std::vector<double> values = file.read(variable, start, count);
    while (versions < most_dimensions && ++start.at(versions) < variable.shape[versions]) {
        const std::vector<double> more = file.read(variable, start, count);
        std::transform(values.begin(), values.end(), more.begin(), values.begin(), value_or);
    }
    return values;
}

/// A variable's dimensions of levels, which are any but the time's and the place's.
std::vector<std::string> level_dimensions(Dataset& file, const Variable& variable, const std::string& time,
                                          const Picks& picks) {
    std::vector<std::string> found;
    for (std::size_t n = 0; n < variable.rank(); ++n) {
        const std::string& name = variable.dimensions[n];
        if (name != time && name != "expver" && !picks.contains(name) &&
            (variable.shape[n] != 1 || !heights_along(file, name).empty()))
            found.push_back(name);
    }
    return found;
}

/// What CF's attributes say of a variable that marks others.
Legend legend_of(Dataset& file, const Variable& marks) {
    const std::vector<double> values = file.numbers(&marks, "flag_values");
    const bool masked = !file.numbers(&marks, "flag_masks").empty();
    Legend legend;
    legend.flag = masked || !values.empty() || file.text(&marks, "standard_name").ends_with("_flag");
    for (const Variable* variable : file.variables()) {
        if (one_of(marks.name, words(file.text(variable, "ancillary_variables"))))
            legend.owners.push_back(variable->name);
    }
    const std::vector<std::string> meanings = words(file.text(&marks, "flag_meanings"));
    const auto means_good = [](const std::string& meaning) {
        return one_of(folded(meaning), {"good", "gooddata", "goodquality", "qualitygood", "probablygood",
                                        "probablygooddata", "ok", "pass", "passed", "valid", "validdata"});
    };
    if (masked) {
        // Each bit is taken to mark a fault, unless one of them means that the value is good.
        if (values.empty() && std::none_of(meanings.begin(), meanings.end(), means_good)) legend.good = {0};
    } else if (meanings.size() == values.size()) {
        for (std::size_t n = 0; n < values.size(); ++n) {
            if (means_good(meanings[n])) legend.good.push_back(values[n]);
        }
    }
    return legend;
}

bool is_listed_flag(Dataset& file, const Variable& variable) {
    const Legend legend = legend_of(file, variable);
    return legend.flag && !legend.owners.empty();
}

/// The variables of numbers that may hold weather. Those with no time may only describe the site.
std::vector<const Variable*> weather_variables(Dataset& file, const std::string& time, const Choices& choices,
                                               std::vector<Label>& labels) {
    std::vector<const Variable*> found;
    for (const Variable* variable : file.variables()) {
        if (variable->value_size() == 0 || variable->name == time || holds_dates(file, *variable)) continue;
        Label label{variable->name, file.text(variable, "units"), file.text(variable, "standard_name"),
                    file.text(variable, "long_name")};
        const bool axis = variable->dimensions == std::vector{variable->name};
        if (!lies_along(*variable, time) &&
            (axis || meaning_of(label, choices).value_or(Meaning{}).measure < Measure::Density))
            continue;
        if (choices.naming(label.name) == nullptr && is_listed_flag(file, *variable)) label = {"flag"};
        found.push_back(variable);
        labels.push_back(std::move(label));
    }
    return found;
}

/// A variable's values at each of its heights, or at `height` if it names none. There are none if it lies along
/// anything else.
std::vector<std::pair<double, std::vector<double>>> values_by_height(Dataset& file, const Variable& variable,
                                                                     double height, const std::string& time,
                                                                     Picks picks, Series& series) {
    const std::vector<std::string> levels = level_dimensions(file, variable, time, picks);
    std::string axis;
    for (const std::string& name : words(file.text(&variable, "coordinates"))) {
        if (!known(height) && heights_along(file, name).size() == 1) axis = name;
    }
    if (!levels.empty()) axis = levels.front();
    const std::vector<double> heights = axis.empty() ? std::vector{height} : heights_along(file, axis);
    if (levels.size() > 1 || heights.empty() || heights.size() > most_levels) return {};
    if (!axis.empty() && counts_from_sea(file, *file.find(axis))) series.site.heights_from_sea = true;
    check_series_size(series.times.size(), series.channels.size() + heights.size(), file.path());
    std::vector<std::pair<double, std::vector<double>>> all;
    for (const double level : heights) {
        if (!levels.empty()) picks[axis] = all.size();
        all.emplace_back(level, values_at(file, variable, time, picks));
    }
    return all;
}

/// The marks of quality among the `unused` variables.
std::vector<Marks> variables_marks(Dataset& file, const std::string& time, const Picks& picks, const Choices& choices,
                                   Series& series, const std::vector<std::string>& unused, const Remarks& remarks) {
    std::vector<Marks> all;
    for (const Variable* variable : file.variables()) {
        if (!one_of(variable->name, unused) || !lies_along(*variable, time)) continue;
        if (!marks_quality(variable->name, choices) &&
            (choices.naming(variable->name) != nullptr || !is_listed_flag(file, *variable)))
            continue;
        const Legend legend = legend_of(file, *variable);
        auto levels = values_by_height(file, *variable, missing, time, picks, series);
        if (levels.empty() && legend.owners.empty()) {
            throw InputError("flag-dimension",
                             fmt::format("{}: {} seems to mark bad values, and has a dimension that is no height",
                                         file.path(), in_quotes(variable->name)),
                             "To use all values, give it holds: none under " + remarks.key("columns") + ".");
        }
        for (auto& [height, values] : levels) all.push_back({variable->name, std::move(values), height, legend});
        check_series_size(series.times.size(), series.channels.size() + all.size(), file.path());
    }
    return all;
}

/// Adds a variable at each of its heights. Returns false if it lies along anything else, and is no wind.
bool add_variable(Dataset& file, const Variable& variable, Meaning meaning, const std::string& time, const Picks& picks,
                  Series& series, Remarks& remarks) {
    auto levels = values_by_height(file, variable, meaning.height, time, picks, series);
    if (levels.empty() && meaning.measure <= Measure::North) {
        throw InputError(
            "levels-not-heights",
            fmt::format("{}: {} lies along {}, which is no height above the surface", file.path(),
                        in_quotes(variable.name), quoted_list(level_dimensions(file, variable, time, picks))),
            "For a model's own levels on a grid, set model to cf. Of an ensemble or of several stations, "
            "cut out one. Turn altitudes into heights above the surface.");
    }
    for (auto& [height, values] : levels) {
        meaning.height = height;
        if (!lies_along(variable, time) && meaning.measure < Measure::Displacement)
            values.resize(series.times.size(), values.at(0));
        add_channel(series, meaning, variable.name, std::move(values), remarks);
    }
    return !levels.empty();
}

}  // namespace

bool holds_dates(Dataset& file, const Variable& variable) {
    if (variable.value_size() > 0) return variable.rank() == 1 && contains(file.text(&variable, "units"), "since");
    return variable.rank() > 0 && variable.rank() <= 2 &&
           one_of(folded(variable.name), {"time", "times", "validtime", "datetime", "timestamp", "date"});
}

std::vector<Time> utc_times(Dataset& file, const Variable& time, const Choices& choices, Remarks& remarks) {
    const std::string source = file.path() + ": " + printable(time.name);
    if (time.value_size() == 0) {
        Stamps stamps;
        for (const std::string& text : file.read_strings(time)) {
            if (!stamps.add(text))
                throw InputError("not-a-date",
                                 fmt::format("{} holds {}, which is not a date and time", source, in_quotes(text)),
                                 "Write it as 2020-01-31 12:00.");
        }
        if (stamps.size() != time.shape.front())
            throw InputError("no-times", source + " has no date for each of its times", "Give it a dimension of time.");
        return stamps.times(
            {choices.utc_offset, choices.date_order}, [&](std::size_t) -> const std::string& { return source; },
            remarks);
    }
    const std::string unit = file.text(&time, "units");
    std::vector<Time> times = decode_times(file.read_all(time), unit, file.text(&time, "calendar"), source);
    if (!known(choices.utc_offset)) return times;
    if (names_zone(unit)) {
        remarks.assumed.add("The times name their own zone, so utc_offset is not applied.");
        return times;
    }
    for (Time& moment : times) moment -= std::llround(3600 * choices.utc_offset);
    return times;
}

std::vector<double> surface_heights(Dataset& file, const Variable& axis) {
    const std::string standard = lower(file.text(&axis, "standard_name"));
    // Writers make up names such as height_above_ground.
    const bool fits = one_of(standard, {"", "unknown"}) ||
                      (mentions(standard, {"height"}) && !names_sea_datum(standard) &&
                       !mentions(standard, {"geopotential", "geoid", "ellipsoid", "datum", "hybrid", "coordinate"}));
    if (!fits || lower(file.text(&axis, "positive")) == "down") return {};
    std::vector<double> heights = file.read_all(axis);
    if (const std::string unit = file.text(&axis, "units"); !unit.empty())
        UnitConversion(unit, "m", file.path() + ": " + printable(axis.name)).apply(heights);
    return heights;
}

bool counts_from_sea(Dataset& file, const Variable& axis) {
    const std::string wording = axis.name + " " + file.text(&axis, "long_name") + " " + file.text(&axis, "description");
    return file.text(&axis, "standard_name") != "height" &&
           (names_sea_datum(wording) || mentions(wording, {"altitude"}));
}

Kind netcdf_kind(const std::string& path) {
    Dataset file(path, false);
    const Variable* time = time_variable(file);
    const std::string along = time != nullptr ? time->dimensions.front() : "";
    const Place place = nearest_place(file, along, missing_vector);
    std::vector<Label> labels;
    const std::vector<const Variable*> variables = weather_variables(file, along, {}, labels);
    for (const Variable* variable : variables) {
        const std::vector<std::string> levels = level_dimensions(file, *variable, along, place.picks);
        // A few columns with their winds on heights are a series, and more are a model's grid.
        if (variable->rank() >= 4 && !levels.empty() &&
            (place.count >= 9 || !known(place.position) || heights_along(file, levels.front()).empty()))
            return Kind::Other;
    }
    if (time != nullptr && has_whole_wind(labels, {})) return Kind::Series;
    return variables.empty() ? Kind::Other : Kind::Part;
}

Series read_netcdf_series(const std::string& path, const Choices& choices, bool several, Remarks& remarks) {
    Dataset file(path, false);
    const Variable* time = time_variable(file);
    if (time == nullptr ? !several : time->shape.front() == 0 || time->shape.front() > most_records) {
        throw InputError("no-times",
                         fmt::format("{} has no times with a unit such as \"hours since 2000-01-01\", or over {}", path,
                                     most_records),
                         "Give a series at a point. For a windIO resource with no dates, set model to climate.");
    }
    const std::string along = time != nullptr ? time->dimensions.front() : "";
    Place place = nearest_place(file, along, choices.near);
    if (place.count > 1) {
        if (!known(choices.near))
            throw InputError("several-points",
                             fmt::format("{} has {} points, and the farm has no place on the map", path, place.count),
                             fmt::format("Set the farm's crs or origin, or {}.", remarks.key("position")));
        remarks.assumed.add(fmt::format("Of the file's {} points, the nearest is used: {}.", place.count,
                                        describe(true, place.position)));
    }
    if (place.count == 1) place.position = place_on_earth(place.position);
    Series series{
        path, time != nullptr ? utc_times(file, *time, choices, remarks) : std::vector<Time>(), {}, place.position};
    for (const Variable* variable : file.variables()) series.headings.push_back(variable->name);
    std::vector<Label> labels;
    const std::vector<const Variable*> variables = weather_variables(file, along, choices, labels);
    const auto meanings = meanings_of(labels, choices, path, remarks);
    std::vector<std::string> unused;
    for (std::size_t n = 0; n < variables.size(); ++n) {
        const auto& meaning = meanings[n];
        if (meaning && time == nullptr && meaning->measure < Measure::Displacement)
            throw InputError("no-times", fmt::format("{}: {} has no times", path, in_quotes(variables[n]->name)),
                             "Put it in a file of the wind, or state it in the case.");
        if (!meaning || !add_variable(file, *variables[n], *meaning, along, place.picks, series, remarks))
            unused.push_back(variables[n]->name);
    }
    for (const char* name : {"elevation", "site_elevation", "altitude"})
        series.site.elevation = value_or(series.site.elevation, file.number(nullptr, name));
    apply_marks(variables_marks(file, along, place.picks, choices, series, unused, remarks), choices, series, unused,
                remarks);
    note_unused(unused, remarks);
    return series;
}

}  // namespace twoscale::point
