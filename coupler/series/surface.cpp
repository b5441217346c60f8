#include "coupler/series/surface.hpp"

#include <fmt/format.h>

#include "coupler/series/air.hpp"
#include "coupler/series/inland.hpp"

namespace twoscale::point {
namespace {

/// Within a few weeks, a spell of stable air over the sea would pass for rough ground.
constexpr Time least_time_for_land = Time{60} * 86400;
/// The range within which a roughness is taken from the wind, m.
constexpr Bracket land_roughness{1e-3, 2};

/// Brings the winds to heights above the ground, and drops those that lie among the trees or just above them.
void apply_displacement(Series& series, double displacement, Remarks& remarks) {
    constexpr double least_clearance = 5;
    for (Channel& channel : series.channels) {
        if (series.site.merra && channel.measure <= Measure::Direction && (channel.height == 2 || channel.height == 10))
            channel.height += displacement;
    }
    std::erase_if(series.channels, [&](const Channel& channel) {
        return channel.measure == Measure::Speed && channel.height < displacement + least_clearance;
    });
    if (!series.has(Measure::Speed)) {
        throw InputError("wind-below-canopy",
                         fmt::format("{} has no wind {:g} m or more above its displacement height of {:.3g} m",
                                     series.source, least_clearance, displacement),
                         "Give a wind from higher up.");
    }
    remarks.assumed.add(fmt::format(
        "Displacement height: {:.3g} m. The profile starts there, and speeds less than {:g} m above it are not used.{}",
        displacement, least_clearance, series.site.merra ? " MERRA-2's winds at 2 and 10 m count from there." : ""));
}

/// A channel's values over the lowest speed, in the strongest quarter of the winds, when the air is nearest to neutral.
std::vector<double> ratios_in_strong_wind(const Channel& channel, const Channel& lowest) {
    const double strong = quantile(lowest.values, 0.75);
    std::vector<double> ratios;
    for (std::size_t n = 0; n < lowest.values.size(); ++n) {
        if (lowest.values[n] >= strong && lowest.values[n] > 0) ratios.push_back(channel.values[n] / lowest.values[n]);
    }
    return ratios;
}

/// The roughness for which the log law gives the series' friction velocity; missing if it has none.
/// Throws InputError if it cannot belong to the wind over the `stated` roughness, or over any if that is missing.
double roughness_from_stress(const Series& series, double displacement, double stated, const Remarks& remarks) {
    const Channel* friction = series.nearest(Measure::FrictionVelocity, 0);
    if (friction == nullptr) return missing;
    const Channel& lowest = *series.all(Measure::Speed).front();
    const double height = lowest.height - displacement;
    const double ratio = median(ratios_in_strong_wind(*friction, lowest));
    // Hills and convection add to the stress, but do not multiply it.
    const double most =
        known(stated) ? 2.5 * von_karman / std::log1p(height / stated) : von_karman / std::log1p(height / 5);
    // Very stable air over a smooth sea still has over 1% of the wind.
    constexpr double least = 0.008;
    if ((ratio > most || ratio < least) && quantile(lowest.values, 0.75) > 3) {
        throw InputError("friction-velocity-misfit",
                         fmt::format("{}: the friction velocity {} is {:.2g} times the wind at {:.4g} m", series.source,
                                     in_quotes(friction->name), ratio, lowest.height),
                         "The surface cannot give that. Check its unit and surface_z0, or give it holds: none under " +
                             remarks.key("columns") + ".");
    }
    return height * std::exp(-von_karman / ratio);
}

struct ShownSurface {
    double roughness = missing;
    bool land = false;
    bool certain = false;  ///< whether the record is long enough to tell land from stable air
};

ShownSurface surface_in_shear(const Series& series, double displacement) {
    const std::vector<const Channel*> speeds = series.all(Measure::Speed);
    const Channel& lower = *speeds.front();
    const double low = lower.height - displacement;
    const Channel* upper = nullptr;
    for (const Channel* speed : speeds) {
        if (speed->height - displacement >= least_height_ratio * low && (upper == nullptr || speed->height <= 110))
            upper = speed;
    }
    if (upper == nullptr) return {};
    Time pairs = 0;
    for (std::size_t n = 0; n < series.times.size(); ++n) pairs += known(lower.values[n] + upper->values[n]) ? 1 : 0;
    const std::vector<double> ratios = ratios_in_strong_wind(*upper, lower);
    const auto roughness = [&](double share) {
        const double ratio = quantile(ratios, share);
        return ratio > 1 ? low * std::pow((upper->height - displacement) / low, -1 / (ratio - 1)) : 0;
    };
    return {std::clamp(roughness(0.5), land_roughness.low, land_roughness.high), roughness(0.25) > roughest_sea,
            series.times.back() - series.times.front() >= least_time_for_land &&
                2 * pairs * usual_step(series.times) >= least_time_for_land};
}

/// The mean of a measure's lowest channel, brought down to the surface; missing if there is none.
double mean_at_surface(const Series& series, Measure measure, double scale_height) {
    const Channel* lowest = series.nearest(measure, 0);
    return lowest == nullptr ? missing : mean(lowest->values) * std::exp(value_or(lowest->height, 0) / scale_height);
}

/// The evidence of land in the files, apart from the shear of a series. It is empty if there is none.
std::string sign_of_land(const Series& series) {
    const Site& site = series.site;
    if (is_inland(site.farms))
        return fmt::format("the turbines at latitude {:.2f}, longitude {:.2f} stand inland", site.farms.y,
                           site.farms.x);
    if (site.land_fraction >= 0.5) return fmt::format("its land mask is {:.2g}", site.land_fraction);
    if (site.displacement >= least_displacement)
        return fmt::format("its displacement height is {:.3g} m", site.displacement);
    if (site.land_fraction < 0.5) return "";
    if (is_inland(series.position))
        return fmt::format("latitude {:.2f}, longitude {:.2f} is inland", series.position.y, series.position.x);
    // A spectral model's sea is rippled by a few metres.
    if (std::abs(site.elevation) > 5 && site.elevation > -500)
        return fmt::format("its elevation is {:.0f} m", site.elevation);
    // A deep low passes within days, and the lowest mean of any sea, round Antarctica, is about 980 hPa.
    const bool long_record =
        series.times.size() >= 8000 || series.times.back() - series.times.front() > Time{30} * 86400;
    if (const double pressure = mean_at_surface(series, Measure::Pressure, 8400);
        pressure < (long_record ? 97000 : 95000))
        return fmt::format("its mean pressure of {:.0f} hPa is too low for the sea", pressure / 100);
    // Humid air at 40 °C and 990 hPa still has 1.08 kg/m³.
    if (const double density = value_or(mean_at_surface(series, Measure::Density, 10400), 1.01 * site.density);
        density < 1.08)
        return fmt::format("its mean density of {:.2f} kg/m³ is too low for the sea", density);
    if (site.shear > 0.2 || site.climate_shear > 0.17)
        return fmt::format("its shear exponent is {:.2f}", value_or(site.climate_shear, site.shear));
    return "";
}

/// The roughness of a site for which none is stated. It is missing for the sea.
double inferred_roughness(const Series& series, const ShownSurface& shown, double from_stress, bool land,
                          Remarks& remarks) {
    const std::string sign = land ? "the case says so" : sign_of_land(series);
    const bool masked_sea = series.site.land_fraction < 0.5;
    if (known(from_stress)) {
        if (sign.empty() && (masked_sea || from_stress < 2 * roughest_sea)) return missing;
        const double roughness = std::clamp(from_stress, land_roughness.low, land_roughness.high);
        remarks.assumed.add(fmt::format("The friction velocity is that of land of roughness {:.2g} m.", roughness));
        return roughness;
    }
    if (known(shown.roughness) && (land || (shown.land && shown.certain))) {
        remarks.warn_or_note(sign.empty(), "land-from-shear",
                             fmt::format("The shear of the strongest winds is that of land with a roughness of {:.2g} "
                                         "m, which is taken as the farm's surface. surface_z0 or {} overrules it.",
                                         shown.roughness, remarks.key("surface")));
        return shown.roughness;
    }
    if (sign.empty() && (!shown.land || masked_sea)) return missing;
    throw InputError(
        sign.empty() ? Code("unclear-surface") : Code("no-roughness"),
        fmt::format("{} gives no roughness, and seems to be of land, since {}", series.source,
                    sign.empty() ? "it has land's shear, and is too short to tell that from stable air at sea" : sign),
        fmt::format("Set surface_z0, such as 0.03 m for open farmland, or set {} to sea{}.", remarks.key("surface"),
                    known(shown.roughness) ? "; land takes the roughness from the shear" : ""));
}

/// Throws InputError if the weather cannot take a series' mean pressure so far from the `standard` one of its
/// elevation.
void check_pressure(const Series& series, double elevation, double standard, const Remarks& remarks) {
    const double pressure = mean_at_surface(series, Measure::Pressure, 8400);
    // Brought to sea level, a year's mean stays under 1,025 hPa, a month's under 1,040 and a day's under 1,060. Lows
    // depart further than highs, and warm or cold air below the site adds up to 1% for each km.
    const Time days = std::ssize(series.times) * usual_step(series.times) / 86400;
    const double margin = (days > 330 ? 0.012 : days > 30 ? 0.026 : 0.046) + elevation / 1e5;
    if (!(pressure > (1 + margin) * standard || pressure < (0.96 - margin) * standard)) return;
    throw InputError(
        "pressure-misfit",
        fmt::format("{}: {} has a mean of {:.0f} hPa, but an elevation of {:.0f} m has about {:.0f} hPa", series.source,
                    in_quotes(series.nearest(Measure::Pressure, 0)->name), pressure / 100, elevation, standard / 100),
        "If it is reduced to sea level, give it holds: none under " + remarks.key("columns") +
            ". Otherwise correct the elevation, or set " + remarks.key("air_density") + ".");
}

/// Gives a series on high ground the temperature and the pressure that it lacks, from the standard atmosphere.
void add_standard_air(Series& series, const Site& site, Remarks& remarks) {
    if (!(site.elevation > 100 && site.elevation < 9000) || known(site.density) || series.has(Measure::Density)) return;
    const double kelvin = 288.15 - 0.0065 * site.elevation;
    const double pascals = 101325 * std::pow(kelvin / 288.15, gravity / (0.0065 * gas_constant));
    check_pressure(series, site.elevation, pascals, remarks);
    for (const auto& [measure, value] : {std::pair{Measure::Temperature, kelvin}, {Measure::Pressure, pascals}}) {
        if (series.has(measure)) continue;
        series.channels.push_back(
            {measure, missing, "(standard atmosphere)", "", std::vector(series.times.size(), value)});
        remarks.assumed.add(fmt::format("{}: the standard atmosphere's, at the elevation of {:.0f} m.",
                                        facts_of(measure).name, site.elevation));
    }
}

}  // namespace

double usual_roughness(const Series& series, const Site& site) {
    const Channel* own = series.nearest(Measure::Roughness, 0);
    return site.sea ? missing : value_or(site.roughness, own != nullptr ? median(own->values) : missing);
}

void settle_surface(Series& series, Site& site, bool land, Remarks& remarks) {
    site.displacement = site.displacement >= least_displacement ? site.displacement : 0;
    if (site.displacement > 0) apply_displacement(series, site.displacement, remarks);
    const double roughness = usual_roughness(series, {.roughness = site.roughness});
    const ShownSurface shown = known(roughness) ? ShownSurface() : surface_in_shear(series, site.displacement);
    const double from_stress =
        roughness_from_stress(series, site.displacement, value_or(roughness, shown.roughness), remarks);
    if (!site.sea && !known(roughness)) site.roughness = inferred_roughness(series, shown, from_stress, land, remarks);
    if (site.heights_from_sea && usual_roughness(series, site) > roughest_sea) {
        throw InputError(
            "heights-from-sea",
            series.source + " counts its heights from the sea or a chart's datum, and the site is on land",
            fmt::format("Give the heights above the ground, in the file or under {}.", remarks.key("columns")));
    }
    add_standard_air(series, site, remarks);
}

}  // namespace twoscale::point
