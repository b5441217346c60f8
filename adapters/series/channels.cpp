#include "adapters/series/channels.hpp"

#include <fmt/format.h>

#include <array>

#include "adapters/text/headings.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

constexpr std::size_t most_series_values = 100000000;

/// The usual units in which a temperature or a pressure is that of air near the ground.
std::vector<std::string> possible_units(Measure measure, double value) {
    const bool temperature = measure == Measure::Temperature;
    const Bracket air = temperature ? Bracket{200, 330} : Bracket{5e4, 1.1e5};
    std::vector<std::string> units = words(temperature ? "K degC degF" : "Pa hPa kPa atm bar inHg mmHg");
    std::erase_if(units, [&](const std::string& unit) {
        const double converted = UnitConversion(unit, si_unit(measure), "")(value);
        return converted < air.low || converted > air.high;
    });
    return units;
}

/// The unit of a column whose file gives none. It is empty if the values could be in several units.
std::string default_unit(const Meaning& meaning, std::vector<double> values, const std::string& subject,
                         Remarks& remarks) {
    std::erase_if(values, [](double value) { return !(value > -90) || value == 999 || value == 9999; });
    if ((meaning.measure == Measure::Temperature || meaning.measure == Measure::Pressure) && !values.empty()) {
        const std::vector<std::string> units = possible_units(meaning.measure, median(values));
        return units.size() == 1 ? units.front() : "";
    }
    if (meaning.measure == Measure::Turbulence && median(values) > 1) return "%";
    if (meaning.measure == Measure::Direction && values.size() >= 48) {
        const double highest = quantile(values, 1);
        if (highest <= 36 && highest - quantile(values, 0) > highest / 6) {
            throw InputError(
                "direction-unit",
                fmt::format(
                    "{} has no unit and never passes {:.2g}, so it may be in radians, sectors or tens of degrees",
                    subject, highest),
                fmt::format("Give it the unit deg or rad under {}, or turn it into degrees.", remarks.key("columns")));
        }
    }
    if (meaning.measure == Measure::Speed || meaning.measure == Measure::East)
        remarks.assumed.add("The file gives no unit for the wind, which is taken as m/s.");
    return si_unit(meaning.measure, meaning.form);
}

double in_measure(double stored, const Meaning& meaning, const UnitConversion& conversion) {
    // These marks for no value would pass for a wind in other units, so they are made impossible.
    if (meaning.measure == Measure::Speed && (stored == 99 || stored == 99.9 || stored == 99.99 || stored == 999))
        return -999;
    const double value = conversion(stored);
    if (meaning.form == Form::Reciprocal) return stored == -999 || std::abs(stored) == 9999 ? missing : 1 / value;
    if (meaning.form == Form::Geopotential) return value / gravity;
    if (meaning.form == Form::WrfMask) return 2 - value;
    if (meaning.form != Form::Reversed) return value;
    if (meaning.measure == Measure::Direction) return value >= -180 && value <= 360 ? wrap_degrees(value + 180) : value;
    return meaning.measure == Measure::LandFraction ? 1 - value : -value;
}

}  // namespace

std::string si_unit(Measure measure, Form form) {
    constexpr std::array units{"m/s", "degree", "m/s", "m/s",   "K", "Pa", "1", "m/s", "kg m-3",
                               "m/s", "m",      "m-1", "W m-2", "m", "m",  "m", "1"};
    if (form == Form::Reciprocal) return "m";
    return form == Form::Geopotential ? "m2 s-2" : units.at(static_cast<std::size_t>(measure));
}

void add_channel(Series& series, const Meaning& meaning, const std::string& name, std::vector<double> values,
                 Remarks& remarks) {
    const std::string subject = series.source + ": " + in_quotes(name);
    const std::string columns = remarks.key("columns");
    const bool wind = meaning.measure <= Measure::North;
    const auto ask = [&](Code code, const std::string& cause, const std::string& remedy) {
        if (wind) throw InputError(code, subject + cause, remedy);
        if (known(mean(values))) remarks.questions.push_back({meaning.measure, {code, subject + cause, remedy}});
        note_unused({name}, remarks);
    };
    if (meaning.form == Form::Unclear && wind) {
        return ask("unclear-direction", " is described both as where the wind comes from and as where it goes to",
                   fmt::format("Set {} to from or to.", remarks.key("direction")));
    }
    if (meaning.form == Form::Unclear) {
        return ask(
            "heat-flux-sign", " is a heat flux, and nothing says whether it counts upward or downward",
            fmt::format("Under {}, give it holds: heat_flux if it is positive upward, or else downward_heat_flux.",
                        columns));
    }
    const bool stated = !folded(meaning.unit).empty() || contains(meaning.unit, "°") ||
                        (meaning.measure == Measure::Turbulence && contains(meaning.unit, "%"));
    const std::string unit = stated ? meaning.unit : default_unit(meaning, values, subject, remarks);
    const auto conversion = find_conversion(unit, si_unit(meaning.measure, meaning.form));
    if (!conversion) {
        ask(stated ? Code("wrong-unit") : Code("no-unit"),
            fmt::format(" is taken as {}, but has {}", lower(name_of(meaning.measure)),
                        stated ? "the unit " + quoted_list({unit}) : "no unit"),
            fmt::format("Put the unit in its heading, or give it under {}. To leave it out, give it holds: none.",
                        columns));
        return;
    }
    for (double& value : values) value = in_measure(value, meaning, *conversion);
    if (meaning.measure == Measure::Direction) {
        remarks.assumed.add(
            meaning.form == Form::Reversed
                ? "Directions are those to which the wind blows, clockwise from true north, and are turned round."
                : "Directions are those from which the wind comes, clockwise from true north.");
    }
    if (one_of(lower(name), {"disph", "u2m", "u10m"}) || name == "WS10M") series.site.merra = true;
    if (meaning.measure < Measure::Displacement) {
        series.channels.push_back(
            {meaning.measure, meaning.height, name, stated || !wind ? unit : "", std::move(values)});
        return;
    }
    Site& site = series.site;
    double& value = meaning.measure == Measure::Displacement ? site.displacement
                    : meaning.measure == Measure::Elevation  ? site.elevation
                                                             : site.land_fraction;
    value = value_or(value, median(values));
    remarks.assumed.add(fmt::format("{}: from {}.", name_of(meaning.measure), in_quotes(name)));
}

void average_into_site(Series& series, Remarks& remarks) {
    for (const Channel& channel : series.channels) {
        if (channel.measure <= Measure::North) continue;
        const std::string subject = series.source + ": " + in_quotes(channel.name);
        const auto take = [&](double& value, Bracket range) {
            value = mean(channel.values);
            if (value < range.low || value > range.high)
                throw InputError("impossible-value", fmt::format("{} is {:g}", subject, value), "Give it in SI units.");
            if (quantile(channel.values, 0) < quantile(channel.values, 1))
                remarks.assumed.add(in_quotes(channel.name) + " varies, and its mean is used.");
        };
        if (channel.measure == Measure::Density) {
            take(series.site.density, {0.6, 1.7});
        } else if (channel.measure == Measure::Roughness) {
            take(series.site.roughness, {1e-7, 10});
        } else if (channel.measure == Measure::BoundaryLayerHeight) {
            take(series.site.boundary_layer_height, {10, 7000});
        } else if (channel.measure == Measure::Turbulence &&
                   quantile(channel.values, 0) == quantile(channel.values, 1)) {
            if (const double value = median(channel.values); value > 0 && value < 1) series.site.turbulence = value;
        } else if (channel.measure <= Measure::Pressure) {
            remarks.questions.push_back({Measure::Density,
                                         {"air-of-climate", subject + " is used only in a time series",
                                          fmt::format("Set {} for the climate.", remarks.key("air_density"))}});
        } else {
            remarks.assumed.add(in_quotes(channel.name) + " is used only in a time series.");
        }
    }
    std::erase_if(series.channels, [](const Channel& channel) { return channel.measure > Measure::North; });
}

void note_unused(const std::vector<std::string>& names, Remarks& remarks) {
    if (!names.empty()) remarks.assumed.add("Not used: " + quoted_list(names, names.size()) + ".");
    for (const std::string& name : names) remarks.unused.add(name);
}

void check_series_size(std::size_t rows, std::size_t channels, const std::string& source) {
    if (channels == 0 || rows <= most_series_values / channels) return;
    throw InputError("too-large",
                     fmt::format("{} has more than {} million values: {} columns or heights, at {} times or more",
                                 source, most_series_values / 1000000, channels, rows),
                     "Keep only the heights and quantities that are needed, or average the record to 10 minutes.");
}

}  // namespace twoscale::point
