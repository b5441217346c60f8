#include "plugin/workflow/point.hpp"

#include <fmt/core.h>

#include "adapters/files/files.hpp"
#include "adapters/series/files.hpp"
#include "adapters/series/sectors.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/plane.hpp"
#include "coupler/hindcast/energy.hpp"
#include "coupler/series/reach.hpp"
#include "coupler/series/screening.hpp"
#include "coupler/series/surface.hpp"
#include "plugin/workflow/farms.hpp"
#include "plugin/workflow/layouts.hpp"
#include "plugin/workflow/weather.hpp"

namespace twoscale {
namespace {

/// For a farm that nothing places, degrees north.
constexpr double usual_latitude = 55;

/// Square cells that hold all of the positions, with room to spare.
Grid cells_round(const std::vector<Vec2>& positions, bool geographic, const std::string& source) {
    const Plane plane(geographic, positions);
    Ring points;
    for (const Vec2 position : positions) points.push_back(plane.point_of(position));
    const Bounds bounds = bounds_of({{points}});
    const Vec2 extent = bounds.high - bounds.low;
    if (!(norm(extent) < 2e6)) {
        throw InputError(source + ": the farms lie over 2,000 km apart, and the wind is that of one point",
                         "Check their coordinates, or give each its own case.");
    }
    const double size = std::max(std::max(extent.x, extent.y) / 100, 1000.0);
    constexpr int margin = 20;  // for a boundary that is drawn half a spacing outside the turbines
    Grid grid{source, 2 * margin + 2 + static_cast<int>(extent.x / size),
              2 * margin + 2 + static_cast<int>(extent.y / size), geographic};
    for (int j = 0; j < grid.ny; ++j) {
        for (int i = 0; i < grid.nx; ++i)
            grid.centre.push_back(plane.position_of(bounds.low + size * Vec2{1.0 * (i - margin), 1.0 * (j - margin)}));
    }
    grid.domain_nx = grid.nx;
    grid.domain_ny = grid.ny;
    grid.of_model = false;
    complete(grid);
    return grid;
}

std::vector<Vec2> all_points(const Layout& layout) {
    std::vector<Vec2> points;
    static_cast<void>(layout.mapped([&](Vec2 position) { return points.emplace_back(position); }));
    return points;
}

point::Choices point_choices(const PointSpec& spec, Vec2 near) {
    point::Choices choices{{}, spec.utc_offset, spec.date_order, spec.direction, near, spec.min_availability};
    for (const ColumnSpec& column : spec.columns) {
        if ((column.holds == "flag") == column.good.empty()) {
            throw InputError(
                fmt::format("{}: column \"{}\" has one of holds: flag and good without the other", column.where,
                            printable(column.name)),
                "A flag needs the list of its good values, as in good: [0], and no other column takes one.");
        }
        choices.columns.push_back({column.name, column.holds, column.height, column.unit, column.good});
    }
    return choices;
}

/// Throws InputError if the case sets a key that only a series of winds can use.
void refuse_series_keys(const Case& settings, const point::Climate& climate) {
    const PointSpec& spec = settings.climate;
    const PointSpec plain;
    for (const auto& [key, set] : {std::pair{"columns", !spec.columns.empty() && !climate.from_rows},
                                   {"direction", spec.direction != plain.direction && !climate.from_rows},
                                   {"utc_offset", known(spec.utc_offset)},
                                   {"date_order", spec.date_order != plain.date_order},
                                   {"direction_offset", spec.direction_offset != plain.direction_offset},
                                   {"keep_stuck", spec.keep_stuck},
                                   {"min_availability", spec.min_availability != plain.min_availability}}) {
        if (!set) continue;
        throw InputError(fmt::format("{}: climate.{} is for a series of winds, and has no effect on {}", settings.path,
                                     key, climate.source),
                         "Remove it.");
    }
}

point::Climate stated_climate(const Case& settings) {
    point::Climate climate{settings.path + ": climate.sectors", {}};
    for (const SectorSpec& sector : settings.climate.sectors)
        climate.heights[0].push_back({sector.direction, sector.frequency, sector.scale, sector.shape});
    point::complete_sectors(climate.heights[0], climate.source);
    return climate;
}

point::Series from_climate(point::Climate climate, const Case& settings, double hub_height, point::Remarks& remarks) {
    const PointSpec& spec = settings.climate;
    if (settings.model != "climate")
        throw InputError(climate.source + " is a wind climate, and has no times", "Set model to climate.");
    refuse_series_keys(settings, climate);
    if (climate.heights.contains(0)) {
        if (!known(spec.height))
            throw InputError(climate.source + " does not say at what height its wind is",
                             "Set climate.height, in m above the surface.");
        climate.heights = {{spec.height, climate.heights.at(0)}};
    } else if (known(spec.height) && (climate.heights.size() > 1 || climate.heights.begin()->first != spec.height)) {
        throw InputError(fmt::format("{} gives its own height, {:g} m, and the case sets climate.height",
                                     climate.source, climate.heights.rbegin()->first),
                         "Remove climate.height.");
    }
    return point::states_of(climate, hub_height, {spec.direction_step, spec.speed_step}, remarks);
}

point::Series read_point(const Study& study, const point::Choices& choices, const point::Setting& setting,
                         point::Remarks& remarks) {
    const Case& settings = study.settings;
    const PointSpec& spec = settings.point();
    if (!spec.sectors.empty()) return from_climate(stated_climate(settings), settings, setting.hub_height, remarks);
    std::vector<point::Series> files;
    for (const std::string& path : study.control.files) {
        auto wind = point::read_wind(path, choices, setting, remarks);
        if (auto* series = std::get_if<point::Series>(&wind)) {
            files.push_back(std::move(*series));
            continue;
        }
        if (study.control.files.size() > 1 && setting.climate)
            throw InputError(path + " is a whole climate, and control names other files too", "Give one file.");
        return from_climate(std::get<point::Climate>(std::move(wind)), settings, setting.hub_height, remarks);
    }
    if (setting.several) point::check_columns_of(files, choices, remarks);
    point::Series series =
        point::screened(std::move(files), {spec.height, spec.direction_offset, spec.keep_stuck}, remarks);
    if (!series.dated && !setting.climate)
        throw InputError(series.source + " has no dates",
                         "Name the column of its times under series.columns, or set model to climate.");
    point::check_summed_flux(series, choices, remarks);
    if (series.dated) point::settle_step(series, remarks);
    return series;
}

/// The site as the case states it, and otherwise as the files do.
bool has_time_with_one_height(const point::Series& series) {
    const auto speeds = series.all(point::Measure::Speed);
    for (std::size_t n = 0; n < series.times.size(); ++n) {
        if (std::count_if(speeds.begin(), speeds.end(), [&](const auto* speed) { return known(speed->values[n]); }) ==
            1)
            return true;
    }
    return false;
}

void settle_site(PointWeather& weather, const Case& settings, Vec2 farms, point::Remarks& remarks) {
    const PointSpec& spec = settings.point();
    point::Site& site = weather.site;
    site = {settings.surface_z0, spec.air_density, spec.boundary_layer_height, spec.shear, spec.surface == "sea"};
    site.fill_from(weather.series.site);
    weather.series.site.farms = farms;
    if (site.sea) site.roughness = missing;
    if (known(spec.position)) weather.series.position = {spec.position.y, spec.position.x};
    point::ask_questions(weather.series, site, remarks);
    point::settle_surface(weather.series, site, spec.surface == "land", remarks);
    if (!has_time_with_one_height(weather.series))
        refuse_key(settings, settings.model + ".shear", "on a wind that is known at two heights or more");
    if (known(settings.surface_z0) && !weather.series.all(point::Measure::FrictionVelocity).empty())
        remarks.warnings.add("surface_z0 gives the stress only at times that have no friction velocity.");
}

void warn_of_place(const Study& study, const point::Series& series, point::Remarks& remarks) {
    if (!study.grid.geographic || !known(series.position)) {
        remarks.assumed.add(fmt::format("The {} has no place on the map, so the wind is taken to be the farm's own.",
                                        study.grid.geographic ? study.settings.model : "layout"));
        return;
    }
    for (const Farm& farm : study.farms) {
        if (!farm.cluster) point::check_distance(series, farm, known(study.settings.point().position), remarks);
    }
}

std::vector<Understood> channel_account(const point::Series& series) {
    std::vector<Understood> rows;
    const std::vector<double> weights =
        series.hours.empty() ? std::vector<double>(series.times.size(), 1) : series.hours;
    for (const point::Channel& channel : series.channels) {
        const bool direction = channel.measure == point::Measure::Direction;
        Vec2 sum;
        double weight = 0;
        for (std::size_t n = 0; n < weights.size(); ++n) {
            if (!known(channel.values[n])) continue;
            sum += weights[n] * (direction ? downwind(channel.values[n]) : Vec2{channel.values[n], 0});
            weight += weights[n];
        }
        const double share = weight / (mean(weights) * static_cast<double>(weights.size()));
        rows.push_back(
            {point::name_of(channel.measure) +
                 (known(channel.height) ? fmt::format(" at {:.4g} m", channel.height) : ""),
             channel.name, channel.unit, fmt::format("known {:.1f}% of the time", 100 * share),
             direction ? fmt::format("from {:.0f}°", wind_direction(sum))
                       : fmt::format("{:.{}g} {}", sum.x / weight, channel.measure == point::Measure::Pressure ? 6 : 4,
                                     point::unit_of(channel.measure))});
    }
    return rows;
}

}  // namespace

void open_point(Study& study) {
    const Case& settings = study.settings;
    const PointSpec& spec = settings.point();
    if (!settings.control.empty())
        study.control.files = find_files(settings.control, settings.folder(), settings.path + ": control");
    const bool geographic = std::any_of(settings.farms.begin(), settings.farms.end(),
                                        [&](const FarmSpec& farm) { return has_place(farm, settings); });
    study.grid = {.source = settings.path, .geographic = geographic, .of_model = false};
    std::vector<Layout> layouts = read_layouts(study);
    Layout turbines;
    for (const Layout& layout : layouts) turbines.add(layout);
    study.grid = cells_round(all_points(turbines), geographic, settings.path);

    point::Setting setting{turbines.hub_height(),       settings.surface_z0, {},
                           settings.model == "climate", known(spec.height),  study.control.files.size() > 1,
                           spec.surface == "sea"};
    for (std::size_t n = 0; n < turbines.turbines.size() && !geographic; ++n)
        setting.turbines.push_back(turbines.turbines[n].position);
    const Vec2 middle = geographic ? Plane(true, all_points(turbines)).position_of({}) : missing_vector;
    point::Remarks remarks{.section = settings.model};
    const point::Choices choices =
        point_choices(spec, known(spec.position) ? Vec2{spec.position.y, spec.position.x} : middle);
    PointWeather weather{read_point(study, choices, setting, remarks)};
    settle_site(weather, settings, middle, remarks);
    if (setting.climate && weather.series.hours.empty()) point::weigh_equally(weather.series, remarks);
    if (!geographic) {
        const double latitude = value_or(weather.series.position.y, usual_latitude);
        study.grid.coriolis.assign(study.grid.centre.size(), 2 * earth_rotation * std::sin(latitude * degree));
        remarks.assumed.add(
            fmt::format("The layout's x and y are metres to the east and to true north, at latitude {:.1f}°. Its crs "
                        "or origin would place it.",
                        latitude));
    }
    study.domain = study.grid;
    load_farms(study, std::move(layouts));
    warn_of_place(study, weather.series, remarks);
    for (const Farm& farm : study.farms) {
        if (!farm.cluster) point::check_height(weather.series, weather.site, farm, remarks);
        if (!farm.cluster) point::explain(weather.series, weather.site, farm, remarks);
    }
    remarks.assumed.add(
        "The wind is the undisturbed one, with no wake of these farms in it. If it holds a neighbour's, set that one's "
        "held_by to control.");
    record_understood(study.control, channel_account(weather.series));
    for (const std::string& warning : remarks.warnings.all()) study.warnings.add(warning);
    weather.assumptions = remarks.assumed.all();
    study.point = std::make_shared<PointWeather>(std::move(weather));
}

void require_weather_model(const Case& settings, const std::string& work) {
    if (!settings.at_point()) return;
    throw InputError(
        fmt::format("{} has model: {}, which is the wind at one point, and {} needs the runs of a weather model",
                    settings.path, settings.model, work),
        "Run `twoscale hindcast`, which needs no more.");
}

}  // namespace twoscale
