#include "adapters/series/windio_wind.hpp"

#include <fmt/format.h>

#include <numeric>
#include <set>

#include "adapters/series/channels.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

/// One sector at one place and height. With `sector_probability`, the table gives only the shares within the sector.
void add_sector(Arrays& file, Indices at, double weight, std::vector<WindClass>& classes) {
    const auto value = [&](const char* name) { return file.read(file[name], at).front(); };
    const double direction = value("wind_direction");
    if (file.find("weibull_a") != nullptr)
        return classes.push_back(
            {direction, weight * value("sector_probability"), value("weibull_a"), value("weibull_k")});
    const double share = file.find("sector_probability") != nullptr ? value("sector_probability") : missing;
    const std::size_t first = classes.size();
    double total = 0;
    for (std::size_t& n = at["wind_speed"]; n < file.size("wind_speed"); ++n) {
        const double speed = value("wind_speed");
        classes.push_back({.direction = direction, .frequency = value("probability"), .low = speed, .high = speed});
        total += classes.back().frequency;
    }
    for (std::size_t n = first; n < classes.size(); ++n)
        classes[n].frequency *= weight * (known(share) && total > 0 ? share / total : 1);
}

double widest_step(std::vector<double> axis) {
    std::ranges::sort(axis);
    double step = 0;
    for (std::size_t n = 1; n < axis.size(); ++n) step = std::max(step, axis[n] - axis[n - 1]);
    return step;
}

}  // namespace

std::vector<double> resource_heights(Arrays& file, const Variable& variable, const Setting& setting, Remarks& remarks) {
    const bool along = one_of("height", variable.dimensions);
    const std::string name = !along && file.find("reference_height") != nullptr ? "reference_height" : "height";
    if (!along && file.find(name) == nullptr) {
        if (setting.height_stated) return {missing};
        remarks.assumed.add(
            fmt::format("The resource gives no height, so it is taken as at the hubs, {:.4g} m.", setting.hub_height));
        return {setting.hub_height};
    }
    std::vector<double> heights = file.heights(name);
    if (!along) heights = {mean(heights)};
    if (std::ranges::all_of(heights, [](double height) { return height > 0 && height < 2e4; }) &&
        std::set(heights.begin(), heights.end()).size() == heights.size() &&
        heights.size() == (along ? file.size(name) : 1))
        return heights;
    throw InputError("levels-not-heights",
                     fmt::format("{}: {} does not give one height above the surface for each level", file.source, name),
                     "Turn altitudes into heights above the surface, and give each once.");
}

std::vector<Indices> resource_places(Arrays& file, const Variable& variable, const Setting& setting, Remarks& remarks) {
    std::vector<std::string> dimensions = variable.dimensions;
    std::erase_if(dimensions,
                  [](const auto& name) { return one_of(name, words("wind_direction wind_speed height time")); });
    std::size_t count = 1;
    for (const std::string& name : dimensions) {
        count *= file.size(name);
        if (file.size(name) > 1 && !one_of(name, {"wind_turbine", "x", "y"}))
            throw InputError("levels-not-heights", file.source + " has the unknown dimension " + in_quotes(name),
                             schema_remedy);
    }
    if (count > most_resource_values)
        throw InputError("too-large", file.source + " has too many places", "Give the wind of one place.");
    std::vector<Indices> places;
    if (count > 1 && dimensions.size() == 2 && one_of("x", dimensions) && one_of("y", dimensions)) {
        const std::vector<double> xs = file.read(file["x"]);
        const std::vector<double> ys = file.read(file["y"]);
        if (xs.size() != file.size("x") || ys.size() != file.size("y") ||
            !known(std::reduce(xs.begin(), xs.end()) + std::reduce(ys.begin(), ys.end())))
            throw InputError("array-shape", file.source + ": x and y are not the axes of its grid", schema_remedy);
        std::vector<Vec2> grid;
        for (std::size_t n = 0; n < count; ++n) grid.push_back({xs[n / ys.size()], ys[n % ys.size()]});
        const double reach = norm({widest_step(xs), widest_step(ys)}) / 2;
        for (const std::size_t n : points_under(grid, setting.turbines, reach, file.source))
            places.push_back(indices_at(n, {"x", "y"}, file));
    } else {
        for (std::size_t n = 0; n < count; ++n) places.push_back(indices_at(n, dimensions, file));
    }
    if (count > 1) note_pooling(file.source, places.size(), remarks);
    return places;
}

std::vector<std::vector<Interval>> stops_in(Arrays& file, const Series& series) {
    const Variable* flags = file.windio ? file.find("operating") : nullptr;
    const std::vector<double> all = flags != nullptr ? file.read(*flags) : std::vector<double>();
    if (std::ranges::count(all, 1) == std::ssize(all)) return {};
    const std::vector<Time>& times = series.times;
    if (times.empty() || !series.dated || !std::ranges::is_sorted(times))
        throw InputError("operating-needs-series", file.source + " has operating, and no dates in ascending order",
                         "Give it such dates, or remove operating and leave the idle turbines out of the layout.");
    if (std::ranges::count(all, 0) + std::ranges::count(all, 1) < std::ssize(all) ||
        std::ranges::any_of(flags->dimensions,
                            [](const auto& name) { return name != "time" && name != "wind_turbine"; }))
        throw InputError("operating-values", file.source + ": operating is not 0 or 1, by time and wind_turbine",
                         schema_remedy);
    std::vector<std::vector<Interval>> stops(file.size("wind_turbine"));
    for (std::size_t turbine = 0; turbine < stops.size(); ++turbine) {
        std::vector<double> runs = file.read(*flags, {{"wind_turbine", turbine}});
        runs.resize(times.size(), runs.front());
        for (std::size_t n = 0; n < times.size(); ++n) {
            const bool ran = n == 0 || runs[n - 1] == 1;
            if (ran && runs[n] == 0) stops[turbine].push_back({.from = n == 0 ? Interval{}.from : times[n]});
            if (!ran && runs[n] == 1) stops[turbine].back().until = times[n];
        }
    }
    return stops;
}

Climate resource_climate(Arrays& file, const Setting& setting, Remarks& remarks) {
    const bool weibull = file.find("weibull_a") != nullptr;
    const Variable& wind = file[weibull ? "weibull_a" : "probability"];
    if (!weibull && file.size("wind_speed") > 1 && !one_of("wind_speed", wind.dimensions))
        throw InputError("array-shape", file.source + ": the probability does not lie along the speeds", schema_remedy);
    const std::vector<Indices> places = resource_places(file, wind, setting, remarks);
    const std::vector<double> heights = resource_heights(file, wind, setting, remarks);
    const std::size_t sectors = file.size("wind_direction");
    if (places.size() * heights.size() > most_resource_values / sectors / file.size("wind_speed"))
        throw InputError("too-large", file.source + " has too many values", "Give the wind of one place.");
    const std::vector<double> directions = file.read(file["wind_direction"]);
    if (std::set(directions.begin(), directions.end()).size() < sectors)
        throw InputError("repeated-sector", file.source + ": a direction is given twice", schema_remedy);
    std::vector<Column> columns;
    for (const Variable* variable : file.variables) {
        const auto meaning = meaning_of(file.label(*variable), {});
        if (meaning && !is_wind(meaning->measure))
            columns.push_back({{variable->name}, Use::Weather, *meaning, file.read(*variable)});
    }
    Series air{.source = file.source, .site = file.site};
    add_columns(air, columns, {}, remarks);
    static_cast<void>(stops_in(file, air));  // which refuses any
    Climate climate{file.source, {}, missing_vector, site_of_climate(air, remarks)};
    for (std::size_t level = 0; level < heights.size(); ++level) {
        for (Indices at : places) {
            at["height"] = level;
            for (std::size_t& sector = at["wind_direction"]; sector < sectors; ++sector)
                add_sector(file, at, 1 / static_cast<double>(places.size()),
                           climate.heights[value_or(heights[level], 0)]);
        }
    }
    return climate;
}

}  // namespace twoscale::point
