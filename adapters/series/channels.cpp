#include "adapters/series/channels.hpp"

#include <fmt/format.h>

#include "adapters/series/quality.hpp"
#include "adapters/series/title.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

/// The unit of a column whose file gives none. It is empty if the values could be in several units.
std::string default_unit(const Meaning& meaning, const std::vector<double>& all) {
    using enum Measure;
    const Measure measure = meaning.measure;
    std::vector<double> values;
    if (measure == Temperature || measure == Pressure || measure == Turbulence || measure == Direction) values = all;
    std::erase_if(values, [](double value) { return !(value > -90) || value == 999 || value == 9999; });
    if ((measure == Temperature || measure == Pressure) && !values.empty()) {
        const Bracket air = measure == Temperature ? Bracket{200, 330} : facts_of(Pressure).possible;
        std::vector<std::string> units = words(measure == Temperature ? "K degC degF" : "Pa hPa kPa atm bar inHg mmHg");
        std::erase_if(units, [&, usual = median(values)](const std::string& unit) {
            const double value = UnitConversion(unit, si_unit(measure), "")(usual);
            return value < air.low || value > air.high;
        });
        return units.size() == 1 ? units.front() : "";
    }
    if (measure == Turbulence && median(values) > 1) return "%";
    // Directions that never pass 36 may be in radians, sectors or tens of degrees.
    const double highest = measure == Direction && values.size() >= 48 ? quantile(values, 1) : missing;
    if (highest <= 36 && highest - quantile(values, 0) > highest / 6) return "";
    return si_unit(measure, meaning.form);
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

/// Why a column cannot be read, if its sense is unclear or `unit` is none of its measure.
std::optional<InputError> fault_of(const Column& column, const std::string& unit, const std::string& source,
                                   const Remarks& remarks) {
    const Meaning& meaning = column.meaning;
    const std::string subject = source + ": " + in_quotes(column.label.name);
    const std::string columns = remarks.key("columns");
    const bool direction = meaning.measure == Measure::Direction;
    if (meaning.form == Form::Unclear && direction)
        return InputError("unclear-direction", subject + " is described both as from and as to where the wind blows",
                          "Set " + remarks.key("direction") + " to from or to.");
    if (meaning.form == Form::Unclear)
        return InputError("heat-flux-sign", subject + " is a heat flux, and nothing says whether it counts up or down",
                          "Under " + columns + ", give it holds: heat_flux if upward, or else downward_heat_flux.");
    if (convertible(unit, si_unit(meaning.measure, meaning.form))) return std::nullopt;
    return InputError(
        !unit.empty() ? Code("wrong-unit")
        : direction   ? Code("direction-unit")
                      : Code("no-unit"),
        fmt::format("{} is taken as {}, but has {}", subject, lower(facts_of(meaning.measure).name),
                    unit.empty() ? "no unit, and its values could be in several" : "the unit " + quoted_list({unit})),
        "Put the unit in its heading, or give it under " + columns + ". To leave it out, give it holds: none.");
}

void add_channel(Series& series, Column& column, Remarks& remarks) {
    const Meaning& meaning = column.meaning;
    const std::string& name = column.label.name;
    const bool stated = states_unit(meaning.unit);
    const std::string unit = stated ? meaning.unit : default_unit(meaning, column.values);
    if (const auto fault = fault_of(column, unit, series.source, remarks)) {
        if (column.holds_wind()) throw InputError(*fault);
        if (known(mean(column.values))) remarks.questions.push_back({meaning.measure, *fault});
        return remarks.unused.add(name);
    }
    const UnitConversion conversion(unit, si_unit(meaning.measure, meaning.form), name);
    for (double& value : column.values) value = in_measure(value, meaning, conversion);
    if (meaning.measure == Measure::Direction) {
        remarks.assumed.add(
            fmt::format("Directions are those {}, clockwise from true north.",
                        meaning.form == Form::Reversed ? "to which the wind blows" : "from which the wind comes"));
    } else if (column.holds_wind() && !stated) {
        remarks.assumed.add("The file gives no unit for the wind, which is taken as m/s.");
    }
    Site& site = series.site;
    if (one_of(lower(name), {"disph", "u2m", "u10m"}) || name == "WS10M") site.merra = true;
    if (meaning.measure < Measure::Displacement) {
        series.channels.push_back({meaning.measure, meaning.height, name, stated || !column.holds_wind() ? unit : "",
                                   std::move(column.values)});
        return;
    }
    double& value = meaning.measure == Measure::Displacement ? site.displacement
                    : meaning.measure == Measure::Elevation  ? site.elevation
                                                             : site.land_fraction;
    value = value_or(value, median(column.values));
    remarks.assumed.add(fmt::format("{}: from {}.", facts_of(meaning.measure).name, in_quotes(name)));
}

}  // namespace

void add_columns(Series& series, std::vector<Column>& columns, const Choices& choices, Remarks& remarks) {
    for (Column& column : columns) {
        const Label& label = column.label;
        if (column.holds(Measure::Direction))
            check_north(join({"direction:", label.name, label.unit, label.description}, " "), choices, series.source,
                        remarks);
        if (column.use == Use::Weather) add_channel(series, column, remarks);
        if (column.use == Use::None && !label.name.empty()) remarks.unused.add(label.name);
    }
    apply_marks(columns, choices, series, remarks);
}

Site site_of_climate(const Series& series, Remarks& remarks) {
    using enum Measure;
    Site site = series.site;
    for (const Channel& channel : series.channels) {
        const std::string subject = series.source + ": " + in_quotes(channel.name);
        const bool steady = quantile(channel.values, 0) == quantile(channel.values, 1);
        const double value = mean(channel.values);
        const auto take = [&](double& member, Bracket range) {
            member = value;
            if (value < range.low || value > range.high)
                throw InputError("impossible-value", fmt::format("{} is {:g}", subject, value), "Give it in SI units.");
            if (!steady) remarks.assumed.add(in_quotes(channel.name) + " varies, and its mean is used.");
        };
        if (channel.measure == Density || channel.measure == Roughness) {
            take(channel.measure == Density ? site.density : site.roughness, facts_of(channel.measure).possible);
        } else if (channel.measure == BoundaryLayerHeight) {
            take(site.boundary_layer_height, {10, 7000});
        } else if (channel.measure == Turbulence && steady && value > 0 && value < 1) {
            site.turbulence = median(channel.values);
        } else if (channel.measure == Temperature || channel.measure == Pressure) {
            remarks.questions.push_back({Density,
                                         {"air-of-climate", subject + " is used only in a time series",
                                          "Set " + remarks.key("air_density") + " for the climate."}});
        } else if (!is_wind(channel.measure)) {
            remarks.unused.add(channel.name);
        }
    }
    return site;
}

std::vector<double> converted(std::vector<double> values, const std::string& unit, const std::string& wanted,
                              const std::string& subject) {
    const auto conversion = find_conversion(unit.empty() ? wanted : unit, wanted);
    if (!conversion)
        throw InputError("wrong-unit", subject + " has the unit " + in_quotes(unit),
                         "Give it in " + wanted + ", or rename it.");
    conversion->apply(values);
    return values;
}

double compass_point(const std::string& text) {
    static const std::vector<std::string> points = words("n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw");
    const auto found = std::ranges::find(points, lower(text));
    return found == points.end() ? missing : 22.5 * static_cast<double>(found - points.begin());
}

std::vector<Time> hourly_times(std::size_t count) {
    std::vector<Time> times;
    while (times.size() < count) times.push_back(3600 * std::ssize(times));
    return times;
}

void check_series_size(std::size_t rows, std::size_t channels, const std::string& source) {
    if (channels == 0 || rows <= 100000000 / channels) return;
    throw InputError(
        "too-large",
        fmt::format("{} has over 100 million values: {} columns or heights at {} times", source, channels, rows),
        "Keep only the heights and quantities that are needed, or average the record to 10 minutes.");
}

}  // namespace twoscale::point
