#include "adapters/series/case_series.hpp"

#include <fmt/format.h>

#include "adapters/farm/layouts.hpp"
#include "adapters/farm/service.hpp"
#include "adapters/files/files.hpp"
#include "adapters/series/files.hpp"
#include "adapters/series/sectors.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/plane.hpp"
#include "coupler/series/reach.hpp"
#include "coupler/series/screening.hpp"
#include "coupler/series/surface.hpp"

namespace twoscale {
namespace {

/// For a farm that nothing places, degrees north.
constexpr double usual_latitude = 55;
/// A lower elevation in a layout may be that of hubs at sea, m.
constexpr double highest_hub = 300;

point::Question high_layout(const FarmSpec& farm, const Case& settings) {
    return {
        point::Measure::Elevation,
        {"high-layout", settings.resolve(farm.turbines) + " puts its turbines on high ground, where the air is thin",
         "Set " + spelling_of(settings.model) + ".air_density to the site's, and surface_z0."}};
}

/// The middle of the turbines and their boundaries, as (longitude, latitude); missing where there is no map.
Vec2 middle_of_all(const Layout& layout, bool geographic, const std::string& source) {
    Ring positions;
    static_cast<void>(layout.mapped([&](Vec2 position) { return positions.emplace_back(position); }));
    const Plane plane(geographic, positions);
    const Bounds bounds =
        bounds_of(transformed({{positions}}, [&](Vec2 position) { return plane.point_of(position); }));
    if (!(norm(bounds.high - bounds.low) < 2e6)) {
        throw InputError("farms-too-far-apart",
                         source + ": the farms lie over 2,000 km apart, and the wind is that of one point",
                         "Check their coordinates, or give each its own case.");
    }
    return geographic ? plane.position_of({}) : missing_vector;
}

point::Choices point_choices(const Case& settings, Vec2 near) {
    const PointSpec& spec = settings.point();
    point::Choices choices{{}, spec.utc_offset, spec.date_order, spec.direction, near, spec.min_availability};
    choices.offset_stated = settings.stated.contains(spelling_of(settings.model) + ".direction_offset");
    for (const ColumnSpec& column : spec.columns) {
        if ((column.holds == "flag") == column.good.empty()) {
            throw InputError(
                "flag-needs-good-values",
                fmt::format("{}: column \"{}\" has one of holds: flag and good without the other", column.where,
                            printable(column.name)),
                "A flag needs the list of its good values, as in good: [0], and no other column takes one.");
        }
        choices.columns.push_back({column.name, column.holds, column.height, column.unit, column.good});
    }
    return choices;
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
    if (settings.model != WeatherKind::Climate)
        throw InputError("climate-as-series", climate.source + " is a wind climate, and has no times",
                         "Set model to climate.");
    std::vector<std::string> of_series = words("utc_offset date_order direction_offset keep_stuck min_availability");
    if (!climate.from_rows) append(of_series, {"columns", "direction"});
    for (const std::string& key : of_series)
        refuse_key(settings, "climate." + key, "on " + climate.source + ", which is no series of winds");
    if (climate.heights.size() == 1 && climate.heights.contains(0)) {
        if (!known(spec.height))
            throw InputError("no-wind-height", climate.source + " does not say at what height its wind is",
                             "Set climate.height, in m above the surface.");
        climate.heights = {{spec.height, climate.heights.at(0)}};
    } else if (known(spec.height) && (climate.heights.size() > 1 || climate.heights.begin()->first != spec.height)) {
        throw InputError("conflicting-keys",
                         fmt::format("{} gives its own height, {:g} m, and the case sets climate.height",
                                     climate.source, climate.heights.rbegin()->first),
                         "Remove climate.height.");
    }
    return point::states_of(climate, hub_height, {spec.direction_step, spec.speed_step}, remarks);
}

/// Throws InputError if a series has ECMWF's summed heat flux, and may not be ERA5, which sums over each hour.
void check_summed_flux(const point::Series& series, const point::Choices& choices, const point::Remarks& remarks) {
    using enum point::Measure;
    const point::Channel* flux = series.nearest(HeatFlux, 0);
    if (flux == nullptr || flux->name != "sshf" || choices.naming("sshf") != nullptr ||
        series.has(InverseObukhovLength))
        return;
    // ERA5-Land, which sums over the day, has no wind at 100 m and no friction velocity. A forecast's sums soon pass
    // all possible fluxes.
    const auto of_flux = [](const auto& fault) {
        return fault.second.code.name() == "impossible-values" && one_of("sshf", fault.second.columns.all());
    };
    if ((series.all(Speed).back()->height > 10 || series.has(FrictionVelocity)) &&
        std::ranges::none_of(remarks.faults, of_flux))
        return;
    throw InputError("summed-heat-flux",
                     series.source + ": \"sshf\" may be summed over more than the hour that ERA5 has",
                     "Under " + remarks.key("columns") +
                         ", give it holds: downward_heat_flux if it is hourly, or else holds: none.");
}

point::Series read_point(const Case& settings, const std::vector<std::string>& paths, const point::Choices& choices,
                         const point::Setting& setting, point::Remarks& remarks) {
    const PointSpec& spec = settings.point();
    if (!spec.sectors.empty()) return from_climate(stated_climate(settings), settings, setting.hub_height, remarks);
    std::vector<point::Series> files;
    for (const std::string& path : paths) {
        auto wind = point::read_wind(path, choices, setting, remarks);
        if (auto* series = std::get_if<point::Series>(&wind)) {
            if (!series->stops.empty() && (setting.climate || setting.several))
                throw InputError("operating-needs-series",
                                 path + " has operating, which only a series in one file can use",
                                 "Give this file alone with model: series, or remove operating from it.");
            files.push_back(std::move(*series));
            continue;
        }
        if (paths.size() > 1 && setting.climate)
            throw InputError("several-climates", path + " is a whole climate, and control names other files too",
                             "Give one file.");
        return from_climate(std::get<point::Climate>(std::move(wind)), settings, setting.hub_height, remarks);
    }
    point::check_named_columns(paths.front() + (setting.several ? ", like the other files," : ""), choices, remarks);
    const bool wakes = settings.internal.model->takes("direction_spread");
    point::Series series =
        point::screened(std::move(files), {spec.height, spec.direction_offset, spec.keep_stuck, wakes}, remarks);
    if (!series.dated && !setting.climate)
        throw InputError("no-dates", series.source + " has no dates",
                         "Name the column of its times under series.columns, or set model to climate.");
    check_summed_flux(series, choices, remarks);
    if (series.dated) point::settle_step(series, remarks);
    return series;
}

bool has_time_with_one_height(const point::Series& series) {
    const auto speeds = series.all(point::Measure::Speed);
    for (std::size_t n = 0; n < series.times.size(); ++n) {
        if (std::ranges::count_if(speeds, [&](const auto* speed) { return known(speed->values[n]); }) == 1) return true;
    }
    return false;
}

/// The site as the case states it, and otherwise as the files do.
void settle_site(SeriesInputs& weather, const Case& settings, Vec2 farms, point::Remarks& remarks) {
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
        refuse_key(settings, spelling_of(settings.model) + ".shear", "on a wind that is known at two heights or more");
    if (known(settings.surface_z0) && weather.series.has(point::Measure::FrictionVelocity))
        remarks.warnings.assume("z0-beside-friction",
                                "surface_z0 gives the stress only at times that have no friction velocity.");
}

void apply_period(point::Series& series, const Case& settings, point::Remarks& remarks) {
    const std::size_t kept = times_in_period(settings, series.times, series.source).size();
    remarks.assumed.add(fmt::format("Period: {} of the record's {} times, {}.", kept, series.times.size(),
                                    interval_text(settings.period)));
    series.start = series.times.front();
    series.keep_times([&](std::size_t n) { return settings.period.holds(series.times[n]); });
    const auto speeds = series.all(point::Measure::Speed);
    if (std::ranges::none_of(speeds, [](const auto* speed) { return known(mean(speed->values)); }))
        throw InputError("empty-period", series.source + " has no wind in the period, but only gaps",
                         "Widen the period, or remove it.");
}

std::vector<Understood> channel_account(const point::Series& series) {
    std::vector<Understood> rows;
    for (const point::Channel& channel : series.channels) {
        const bool direction = channel.measure == point::Measure::Direction;
        Vec2 sum;
        double weight = 0;
        double total = 0;
        for (std::size_t n = 0; n < series.times.size(); ++n) {
            const double own = series.hours.empty() ? 1 : series.hours[n];
            total += own;
            if (!known(channel.values[n])) continue;
            sum += own * (direction ? downwind(channel.values[n]) : Vec2{channel.values[n], 0});
            weight += own;
        }
        const auto& [name, unit, possible] = point::facts_of(channel.measure);
        const int digits = channel.measure == point::Measure::Pressure ? 6 : 4;
        rows.push_back({name + (known(channel.height) ? fmt::format(" at {:.4g} m", channel.height) : ""), channel.name,
                        channel.unit, fmt::format("known {:.1f}% of the time", 100 * weight / total),
                        direction ? fmt::format("from {:.0f}°", wind_direction(sum))
                                  : fmt::format("{:.{}g} {}", sum.x / weight, digits,
                                                channel.measure == point::Measure::Turbulence ? "" : unit)});
    }
    return rows;
}

}  // namespace

SeriesInputs open_series(const Case& settings) {
    const PointSpec& spec = settings.point();
    SeriesInputs inputs;
    if (!settings.control.empty())
        inputs.files = find_files(settings.control, settings.folder(), settings.path + ": control");
    const bool geographic = std::any_of(settings.farms.begin(), settings.farms.end(),
                                        [&](const FarmSpec& farm) { return has_place(farm, settings); });
    std::vector<Layout> layouts;
    Layout turbines;
    point::Remarks of_layouts;
    for (const FarmSpec& farm : settings.farms) {
        const PlacedFiles files = read_placed(farm, settings, {geographic}, false, inputs.warnings);
        layouts.push_back(layout_of(files, files.all_points(), farm, settings, geographic, inputs.warnings));
        turbines.add(layouts.back());
        if (files.turbines.elevation > highest_hub) of_layouts.questions.push_back(high_layout(farm, settings));
    }
    const Vec2 middle = middle_of_all(turbines, geographic, settings.path);

    point::Setting setting{
        turbines.hub_height(),   settings.surface_z0,  {}, settings.model == WeatherKind::Climate, known(spec.height),
        inputs.files.size() > 1, spec.surface == "sea"};
    if (!geographic) setting.turbines = positions_of(turbines);
    point::Remarks remarks{.section = spelling_of(settings.model)};
    const point::Choices choices =
        point_choices(settings, known(spec.position) ? Vec2{spec.position.y, spec.position.x} : middle);
    point::Series& series = inputs.series = read_point(settings, inputs.files, choices, setting, remarks);
    settle_site(inputs, settings, middle, remarks);
    point::ask_questions(series, inputs.site, of_layouts);
    if (setting.climate && series.hours.empty()) point::weigh_equally(series, remarks);
    if (settings.period != Interval{}) apply_period(series, settings, remarks);
    if (!series.stops.empty()) add_stops(layouts, series.stops, series.source);
    inputs.set = load_farms(settings, layouts, {geographic}, inputs.warnings);
    if (!setting.climate) check_service(settings, inputs.set, series.times, inputs.warnings);
    if (!geographic) {
        const double latitude = value_or(series.position.y, usual_latitude);
        for (Farm& farm : inputs.set.farms) farm.footprint.mean_coriolis = coriolis_at(latitude);
        remarks.assumed.add(
            fmt::format("The layout's x and y are metres to the east and to true north, at latitude {:.1f}°. Its crs "
                        "or origin would place it.",
                        latitude));
    }
    const bool placed = geographic && known(series.position);
    if (!placed) {
        remarks.assumed.add(fmt::format("The {} has no place on the map, so the wind is taken to be the farm's own.",
                                        geographic ? remarks.section : "layout"));
    }
    for (const Farm& farm : inputs.set.farms) {
        if (farm.cluster) continue;
        if (placed) point::check_distance(series, farm, known(spec.position), remarks);
        point::check_height(series, inputs.site, farm, remarks);
        point::explain(series, inputs.site, farm, remarks);
    }
    remarks.assumed.add(
        "The wind is the undisturbed one, with no wake of these farms in it. If it holds a neighbour's, set that one's "
        "held_by to control.");
    inputs.understood = channel_account(series);
    inputs.warnings.add(remarks.warnings);
    inputs.assumptions = remarks.assumed.all();
    return inputs;
}

}  // namespace twoscale
