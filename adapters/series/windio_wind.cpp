#include "adapters/series/windio_wind.hpp"

#include <fmt/format.h>

#include <set>

#include "adapters/netcdf/foreign.hpp"
#include "adapters/series/channels.hpp"
#include "adapters/series/dates.hpp"
#include "adapters/series/netcdf_series.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/windio/document.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

constexpr std::size_t most_resource_values = 5000000;
constexpr const char* schema_remedy = "Compare the file with windIO's schema of an energy resource.";

/// An index along each of some dimensions.
using Along = std::map<std::string, std::size_t>;

struct Array {
    std::vector<std::string> dimensions;
    std::vector<std::size_t> shape;
    std::vector<double> values;
    std::string unit = {};

    /// The value at some indices. A dimension that they do not name is read at its first.
    [[nodiscard]] double at(const Along& along) const {
        std::size_t offset = 0;
        for (std::size_t n = 0; n < shape.size(); ++n)
            offset = offset * shape[n] + (along.contains(dimensions[n]) ? along.at(dimensions[n]) : 0);
        return values[offset];
    }
};

struct Resource {
    std::string source;
    std::map<std::string, Array> arrays;
    Along sizes;
    std::vector<Time> times;  ///< empty unless they are dates
    std::vector<std::string> unused;
    Site site = {};

    [[nodiscard]] bool has(const std::string& name) const { return arrays.contains(name); }
    [[nodiscard]] std::size_t size(const std::string& dimension) const {
        return sizes.contains(dimension) ? sizes.at(dimension) : 1;
    }
    [[nodiscard]] double mean_of(const std::string& name) const {
        return has(name) ? mean(arrays.at(name).values) : missing;
    }
    [[nodiscard]] const Array& operator[](const std::string& name) const {
        if (!has(name))
            throw InputError("missing-key", fmt::format("{}: the wind resource lacks {}", source, name), schema_remedy);
        return arrays.at(name);
    }
    void add(const std::string& name, Array array) {
        for (std::size_t n = 0; n < array.shape.size(); ++n) {
            const std::size_t size = sizes.emplace(array.dimensions[n], array.shape[n]).first->second;
            if (size == array.shape[n] && size > 0) continue;
            throw InputError("lengths-differ",
                             fmt::format("{}: {} has {} values along {}, which has {}", source, name, array.shape[n],
                                         printable(array.dimensions[n]), size),
                             schema_remedy);
        }
        arrays[name] = std::move(array);
    }
};

/// What an array holds, if it is the wind or other weather.
std::optional<Meaning> weather_in(const std::string& name, const std::string& unit, const Choices& choices) {
    const bool wind = one_of(name, {"wind_speed", "wind_direction"});
    const auto meaning = meaning_of({name, !unit.empty() || !wind ? unit
                                           : name == "wind_speed" ? "m/s"
                                                                  : "deg"},
                                    choices);
    return meaning && (wind || meaning->measure > Measure::North) ? meaning : std::nullopt;
}

bool is_wanted(const std::string& name, const Choices& choices) {
    return weather_in(name, "", choices) ||
           one_of(name,
                  words("probability sector_probability weibull_a weibull_k height reference_height x y operating"));
}

/// The mapping that has the key `wind_resource`, in a resource, a site or a system.
Document energy_resource_in(const std::string& path) {
    Document node = Document::load(path);
    for (const char* key : {"site", "energy_resource"}) {
        if (node.has(key)) node = node[key];
    }
    return node;
}

/// The times of a resource in YAML, which are dates or only numbers.
std::vector<std::string> time_texts(const Document& resource) {
    const Document time = resource["time"].has("data") ? resource["time"]["data"] : resource["time"];
    return time.is_list() ? time.texts() : std::vector{time.text()};
}

Resource resource_in_netcdf(const std::string& path, const Choices& choices, Remarks& remarks) {
    Dataset file(path, false);
    Resource resource{path, {}, {}, {}, {}};
    for (const Variable* variable : file.variables()) {
        const std::string unit = file.text(variable, "units");
        if (variable->name == "time" && holds_dates(file, *variable)) {
            resource.times = utc_times(file, *variable, choices, remarks);
            resource.add("time", {{"time"}, {resource.times.size()}, {}});
        } else if (one_of(variable->name, {"height", "reference_height"})) {
            std::vector<double> heights = surface_heights(file, *variable);
            if (heights.empty())
                throw InputError("levels-not-heights",
                                 fmt::format("{}: {} is no height above the surface", path, variable->name),
                                 "Turn altitudes into heights above the surface.");
            resource.site.heights_from_sea = counts_from_sea(file, *variable);
            resource.add(variable->name, {variable->dimensions, variable->shape, std::move(heights)});
        } else if (is_wanted(variable->name, choices)) {
            resource.add(variable->name, {variable->dimensions, variable->shape, file.read_all(*variable), unit});
        } else if (!one_of(variable->name, {"time", "wind_turbine"})) {
            resource.unused.push_back(variable->name);
        }
    }
    return resource;
}

/// Nested lists, row by row. Aliases may repeat a list without end, so the shape is bounded before any is read.
Array nested_array(const Document& data) {
    Array array;
    double count = 1;
    for (Document level = data; level.is_list(); level = level.item(0)) {
        count *= static_cast<double>(array.shape.emplace_back(level.size()));
        if (count == 0 || count > most_resource_values || array.shape.size() > 6)
            data.refuse("array-shape", "a list is empty, too large or nested too deep here");
    }
    std::vector<Document> lists{data};
    for (std::size_t depth = 0; depth < array.shape.size(); ++depth) {
        std::vector<Document> inner;
        for (const Document& list : lists) {
            if (!list.is_list() || list.size() != array.shape[depth])
                list.refuse("lengths-differ", "this row is not as long as the first");
            for (std::size_t n = 0; n < array.shape[depth]; ++n) {
                if (depth + 1 < array.shape.size()) {
                    inner.push_back(list.item(n));
                } else {
                    const Document item = list.item(n);
                    array.values.push_back(lower(item.text()) == ".nan" ? missing : item.number());
                }
            }
        }
        lists = std::move(inner);
    }
    if (array.shape.empty()) array.values = {data.number()};
    return array;
}

Array array_in(const Document& node, const std::string& name, bool timed) {
    Array array = nested_array(node.has("data") ? node["data"] : node);
    if (node.has("dims")) array.dimensions = node["dims"].texts();
    // windIO's own example gives sizes in place of names.
    if (timed && !array.dimensions.empty() && parse_number(array.dimensions.front()))
        array.dimensions = {"time", "height"};
    const bool coordinate = one_of(name, {"height", "x", "y"}) || (!timed && name.starts_with("wind_"));
    if (!node.has("dims") && array.shape.size() == 1)
        array.dimensions = {coordinate ? name : timed ? "time" : "wind_direction"};
    if (array.dimensions.size() != array.shape.size())
        node.refuse("array-shape", fmt::format("the dims of {} do not fit its data", name));
    return array;
}

Resource resource_in_yaml(const std::string& path, const Choices& choices, Remarks& remarks) {
    Document node = energy_resource_in(path);
    if (const std::string netcdf = node.included_netcdf("wind_resource"); !netcdf.empty())
        return resource_in_netcdf(netcdf, choices, remarks);
    node = node["wind_resource"];
    Resource resource{path, {}, {}, {}, {}};
    const bool timed = node.has("time");
    if (timed) {
        const std::vector<std::string> texts = time_texts(node);
        Stamps stamps;
        for (const std::string& text : texts) {
            if (!parse_number(text) && !stamps.add(text))
                node["time"].refuse("not-a-date", in_quotes(text) + " is not a date and time");
        }
        if (stamps.size() == texts.size())
            resource.times = stamps.times(
                {choices.utc_offset, choices.date_order}, [&](std::size_t) { return node["time"].where(); }, remarks);
        resource.add("time", {{"time"}, {texts.size()}, {}});
    }
    for (const std::string& name : node.keys()) {
        if (is_wanted(name, choices)) {
            resource.add(name, array_in(node[name], name, timed));
        } else if (name == "shear") {
            resource.site.shear = node[name]["alpha"].number();
            if (resource.site.shear < 0 || resource.site.shear > 0.6)
                node[name].refuse("out-of-range", "alpha is not within 0 to 0.6");
            if (node[name].has("h_ref") && !node.has("reference_height"))
                resource.add("reference_height", {{}, {}, {node[name]["h_ref"].number()}});
        } else if (!one_of(name, {"time", "wind_turbine"})) {
            resource.unused.push_back(name);
        }
    }
    return resource;
}

/// The heights along the dimension of that name; or the one height of the whole resource, which may be unknown.
std::vector<double> heights_of(const Resource& resource, const Array& wind, const Setting& setting, Remarks& remarks) {
    std::vector<double> heights{value_or(resource.mean_of("reference_height"), resource.mean_of("height"))};
    if (one_of("height", wind.dimensions)) heights = resource["height"].values;
    if (!known(heights.front()) && heights.size() == 1) {
        if (setting.height_stated) return heights;
        remarks.assumed.add(
            fmt::format("The resource gives no height, so it is taken as at the hubs, {:.4g} m.", setting.hub_height));
        return {setting.hub_height};
    }
    const bool fits = heights.size() == (one_of("height", wind.dimensions) ? resource.size("height") : 1);
    if (!fits || !std::all_of(heights.begin(), heights.end(), [](double height) { return height > 0 && height < 2e4; }))
        throw InputError("impossible-height",
                         resource.source + ": the heights do not fit the data, or are not above the surface",
                         schema_remedy);
    return heights;
}

/// The places that a resource's wind is pooled over: each turbine's, or the points of its grid that are nearest to the
/// turbines.
std::vector<Along> places_of(const Resource& resource, const Array& wind, const Setting& setting, Remarks& remarks) {
    std::vector<Along> places{{}};
    for (const std::string& dimension : wind.dimensions) {
        if (one_of(dimension, {"wind_direction", "wind_speed", "height", "time"})) continue;
        std::vector<Along> more;
        for (const Along& place : places) {
            for (std::size_t n = 0; n < resource.size(dimension); ++n) more.emplace_back(place)[dimension] = n;
        }
        places = std::move(more);
    }
    if (places.size() == 1) return places;
    const auto nearest_along = [&](const char* name, double value) {
        const std::vector<double>& axis = resource[name].values;
        const auto found = std::min_element(
            axis.begin(), axis.end(), [&](double a, double b) { return std::abs(a - value) < std::abs(b - value); });
        const bool within =
            axis.size() == resource.size(name) && value >= quantile(axis, 0) && value <= quantile(axis, 1);
        return within ? static_cast<std::size_t>(found - axis.begin()) : std::string::npos;
    };
    const bool grid = places[0].size() == 2 && places[0].contains("x") && places[0].contains("y");
    std::vector<Along> under;
    for (std::size_t n = 0; grid && n < setting.turbines.size(); ++n) {
        const Along place{{"x", nearest_along("x", setting.turbines[n].x)},
                          {"y", nearest_along("y", setting.turbines[n].y)}};
        if (std::max(place.at("x"), place.at("y")) != std::string::npos) under.push_back(place);
    }
    if (grid && (under.empty() || under.size() < setting.turbines.size())) {
        throw InputError(
            "turbines-off-grid",
            fmt::format("{} has {} points, and not every turbine is known to stand among them", resource.source,
                        places.size()),
            "Give the layout in the grid's own x and y, with no crs or origin; or cut the file to one point.");
    }
    remarks.warnings.assume(
        "pooled-places",
        fmt::format("{} gives the wind at {} places, and twoscale has one wind for the whole farm. It pools {}, so "
                    "each turbine's own energy lacks their differences.",
                    resource.source, places.size(), grid ? "those nearest to the turbines" : "all of them"));
    return grid ? under : places;
}

/// When each turbine stands still, by `operating`. A stop at an end of the record has no end on that side.
std::vector<std::vector<Interval>> stops_in(const Resource& resource) {
    const Array& flags = resource["operating"];
    if (std::all_of(flags.values.begin(), flags.values.end(), [](double flag) { return flag == 1; })) return {};
    const std::vector<Time>& times = resource.times;
    if (times.empty() || !std::is_sorted(times.begin(), times.end()))
        throw InputError("operating-needs-series", resource.source + " has operating, and no dates in ascending order",
                         "Give it such dates, or remove operating and leave the idle turbines out of the layout.");
    if (!std::all_of(flags.values.begin(), flags.values.end(), [](double flag) { return flag == 0 || flag == 1; }) ||
        !std::all_of(flags.dimensions.begin(), flags.dimensions.end(), [](const auto& name) {
            return one_of(name, {"time", "wind_turbine"});
        }))
        throw InputError("operating-values", resource.source + ": operating is not 0 or 1, by time and wind_turbine",
                         schema_remedy);
    std::vector<std::vector<Interval>> stops(resource.size("wind_turbine"));
    Along along;
    for (std::size_t& turbine = along["wind_turbine"]; turbine < stops.size(); ++turbine) {
        bool ran = true;
        for (std::size_t& n = along["time"] = 0; n < times.size(); ++n) {
            const bool runs = flags.at(along) == 1;
            if (ran && !runs) stops[turbine].push_back({.from = n == 0 ? Interval{}.from : times[n]});
            if (runs && !ran) stops[turbine].back().until = times[n];
            ran = runs;
        }
    }
    return stops;
}

Series series_in(const Resource& resource, const Choices& choices, const Setting& setting, Remarks& remarks) {
    Series series{resource.source, resource.times, {}, missing_vector, !resource.times.empty(), {},
                  resource.site,   resource.unused};
    while (series.times.size() < resource.size("time")) series.times.push_back(3600 * std::ssize(series.times));
    for (const auto& entry : resource.arrays) {
        const std::string& name = series.headings.emplace_back(entry.first);
        const Array& array = entry.second;
        auto meaning = weather_in(name, array.unit, choices);
        if (!meaning || name == "time") continue;
        const bool turbulence = is_turbulence(meaning->measure);
        const auto of_one_place = [&](const std::string& one) {
            return one_of(one, {"time", "height"}) || resource.size(one) == 1;
        };
        if (turbulence && !std::all_of(array.dimensions.begin(), array.dimensions.end(), of_one_place)) {
            note_unused({name}, remarks);
            continue;
        }
        const std::vector<Along> places = places_of(resource, array, setting, remarks);
        const bool by_height = turbulence ? one_of("height", array.dimensions) : meaning->measure <= Measure::Density;
        const std::vector<double> heights = by_height && !known(meaning->height)
                                                ? heights_of(resource, array, setting, remarks)
                                                : std::vector{meaning->height};
        check_series_size(series.times.size(), series.channels.size() + places.size() * heights.size(),
                          resource.source);
        for (std::size_t level = 0; level < heights.size(); ++level) {
            std::vector<double> values;
            for (std::size_t time = 0; time < series.times.size(); ++time) {
                values.push_back(mean_of(meaning->measure, collect(places, [&](Along place) {
                                             place.insert({{"time", time}, {"height", level}});
                                             return array.at(place);
                                         })));
            }
            meaning->height = heights[level];
            add_channel(series, *meaning, name, std::move(values), remarks);
        }
    }
    return series;
}

/// One sector at one place and height. With `sector_probability`, the table gives only the shares within the sector.
void add_sector(const Resource& resource, Along along, double weight, std::vector<WindClass>& classes) {
    const double direction = resource["wind_direction"].at(along);
    const double share = resource.has("sector_probability") ? resource["sector_probability"].at(along) : missing;
    if (resource.has("weibull_a")) {
        classes.push_back({direction, weight * resource["sector_probability"].at(along),
                           resource["weibull_a"].at(along), resource["weibull_k"].at(along)});
        return;
    }
    const std::size_t first = classes.size();
    double total = 0;
    for (std::size_t n = 0; n < resource.size("wind_speed"); ++n) {
        along["wind_speed"] = n;
        const double speed = resource["wind_speed"].at(along);
        classes.push_back(
            {.direction = direction, .frequency = resource["probability"].at(along), .low = speed, .high = speed});
        total += classes.back().frequency;
    }
    for (std::size_t n = first; n < classes.size(); ++n)
        classes[n].frequency *= weight * (known(share) && total > 0 ? share / total : 1);
}

Climate climate_in(const Resource& resource, const Setting& setting, Remarks& remarks) {
    const bool weibull = resource.has("weibull_a");
    const Array& wind = resource[weibull ? "weibull_a" : "probability"];
    if (!weibull && resource.size("wind_speed") > 1 && !one_of("wind_speed", wind.dimensions))
        throw InputError("array-shape",
                         resource.source + " has several wind speeds, and its probability does not lie along them",
                         schema_remedy);
    const std::vector<Along> places = places_of(resource, wind, setting, remarks);
    const std::vector<double> heights = heights_of(resource, wind, setting, remarks);
    if (static_cast<double>(places.size() * heights.size()) *
            static_cast<double>(resource.size("wind_direction") * resource.size("wind_speed")) >
        most_resource_values)
        throw InputError("too-large", resource.source + " has too many values", "Give the wind of one place.");
    const std::vector<double>& directions = resource["wind_direction"].values;
    if (std::set(directions.begin(), directions.end()).size() < resource.size("wind_direction"))
        throw InputError("repeated-sector", resource.source + ": a direction is given twice", schema_remedy);
    Series air{.source = resource.source, .site = resource.site};
    for (const auto& [name, array] : resource.arrays) {
        const auto meaning = weather_in(name, array.unit, {});
        if (meaning && meaning->measure > Measure::North) add_channel(air, *meaning, name, array.values, remarks);
    }
    average_into_site(air, remarks);
    Climate climate{resource.source, {}, missing_vector, air.site};
    for (std::size_t level = 0; level < heights.size(); ++level) {
        std::vector<WindClass>& classes = climate.heights[value_or(heights[level], 0)];
        if (!classes.empty())
            throw InputError("repeated-height", resource.source + ": a height is given twice", schema_remedy);
        for (Along along : places) {
            along["height"] = level;
            for (std::size_t sector = 0; sector < resource.size("wind_direction"); ++sector) {
                along["wind_direction"] = sector;
                add_sector(resource, along, 1 / static_cast<double>(places.size()), classes);
            }
        }
    }
    return climate;
}

}  // namespace

bool is_netcdf_resource(const std::string& path) {
    Dataset file(path, false);
    const Variable* time = file.find("time");
    return file.find("wind_direction") != nullptr &&
           (file.find("probability") != nullptr || file.find("weibull_a") != nullptr ||
            (time != nullptr && !holds_dates(file, *time)));
}

bool is_dated_resource(const std::string& path) {
    std::string netcdf = path;
    if (!is_netcdf(path)) {
        const Document node = energy_resource_in(path);
        netcdf = node.included_netcdf("wind_resource");
        if (netcdf.empty()) {
            const Document wind = node["wind_resource"];
            return wind.has("time") && !time_texts(wind).empty() && !parse_number(time_texts(wind).front());
        }
    }
    Dataset file(netcdf, false);
    return file.find("time") != nullptr && holds_dates(file, *file.find("time"));
}

std::variant<Series, Climate> read_wind_resource(const std::string& path, const Choices& choices,
                                                 const Setting& setting, Remarks& remarks) {
    const Resource resource =
        is_netcdf(path) ? resource_in_netcdf(path, choices, remarks) : resource_in_yaml(path, choices, remarks);
    note_unused(resource.unused, remarks);
    auto stops = resource.has("operating") ? stops_in(resource) : std::vector<std::vector<Interval>>();
    if (!resource.sizes.contains("time")) return climate_in(resource, setting, remarks);
    if (resource.has("probability"))
        throw InputError("times-and-probabilities", path + " has both times and probabilities", schema_remedy);
    Series series = series_in(resource, choices, setting, remarks);
    series.stops = std::move(stops);
    return series;
}

}  // namespace twoscale::point
