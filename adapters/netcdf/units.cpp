#include "adapters/netcdf/units.hpp"

#include <fmt/format.h>

#include <cmath>

#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// What cdo writes with -a: 20240310.5 is noon on 10 March 2024.
std::vector<Time> absolute_times(const std::vector<double>& values, const std::string& source) {
    std::vector<Time> times;
    for (const double value : values) {
        const auto digits = value >= 0 && value < 1e8 ? static_cast<long>(value) : 0;
        const auto day =
            parse_time(fmt::format("{:04}-{:02}-{:02} 00:00:00", digits / 10000, digits / 100 % 100, digits % 100));
        if (!day)
            throw InputError("impossible-time", fmt::format("{} holds {}, which is no date", source, value),
                             "The tool that wrote it lost the dates. Set them anew (cdo settaxis), or cut the first "
                             "file with ncks.");
        times.push_back(*day + std::llround((value - std::floor(value)) * 86400));
    }
    return times;
}

/// Takes a signed time zone off the end of a date, and returns it in seconds east. UDUNITS loses the sign of -00:30,
/// and takes a zone straight after the day for the time of day.
Time take_zone(std::string& date) {
    const std::size_t sign = date.find_last_of("+-");
    if (sign == std::string::npos || sign <= date.find_first_of(" T") || date.find_first_of(" T") == std::string::npos)
        return 0;
    const std::string zone = date.substr(sign + 1);
    if (zone.empty() || zone.size() > 5 || zone.find_first_not_of("0123456789:") != std::string::npos) return 0;
    const std::size_t colon = zone.find(':');
    const std::size_t end = colon != std::string::npos ? colon : zone.size() > 2 ? zone.size() - 2 : zone.size();
    const double hours = parse_number(zone.substr(0, end)).value_or(missing) +
                         parse_number(replace_all(zone.substr(end), ":", "")).value_or(0) / 60;
    if (!(hours <= 14)) return 0;
    const Time seconds = std::llround((date[sign] == '-' ? -3600 : 3600) * hours);
    date = trim(date.substr(0, sign));
    if (date.ends_with("UTC") || date.ends_with("GMT")) date = trim(date.substr(0, date.size() - 3));
    return seconds;
}

}  // namespace

std::string with_plain_since(const std::string& units) {
    const std::vector<std::string> parts = words(units);
    // A temperature may have an origin too, as in "K @ 273.15".
    if (parts.size() < 3 || !one_of(lower(parts[1]), {"since", "after", "from", "ref", "@"}) ||
        parts[2].find('-', 1) == std::string::npos)
        return units;
    return lower(parts[0]) + " since " + join({parts.begin() + 2, parts.end()}, " ");
}

bool has_dates(const std::string& units) {
    return contains(units, " since ") || contains(units, " as %");
}

bool names_zone(const std::string& units) {
    const std::string plain = with_plain_since(units);
    const std::size_t since = plain.find(" since ");
    if (since == std::string::npos) return false;
    const std::string date(trim(replace_all(plain.substr(since + 7), "_", " ")));
    std::string rest = date;
    take_zone(rest);
    // Whatever follows a day and a time of day is a zone, with or without a sign.
    const std::string small = lower(date);
    return rest != date || words(date).size() > 2 || small.ends_with('z') || small.ends_with("utc") ||
           small.ends_with("gmt");
}

std::vector<Time> decode_times(std::vector<double> values, const std::string& units, const std::string& calendar,
                               const std::string& source) {
    if (!one_of(lower(calendar), {"", "standard", "gregorian", "proleptic_gregorian", "utc"})) {
        throw InputError(
            "unreal-calendar",
            fmt::format("{} is on the calendar \"{}\", whose dates are not real ones", source, printable(calendar)),
            "Convert it to the standard calendar first (cdo setcalendar).");
    }
    if (units == "day as %Y%m%d.%f") return absolute_times(values, source);
    const std::string plain = with_plain_since(units);
    const std::size_t since = plain.find(" since ");
    // CF's month and year have fixed lengths, which is seldom what a writer means (CF conventions, section 4.4).
    if (since == std::string::npos || plain.starts_with("month") || plain.starts_with("year")) {
        throw InputError("inexact-time-unit",
                         fmt::format("{} has the unit \"{}\", which gives no exact times", source, printable(units)),
                         "Give it one such as \"hours since 2024-01-01\" (cdo -r settunits,hours).");
    }
    std::string date = replace_all(plain.substr(since + 7), "_", " ");
    const Time zone = take_zone(date);
    // UDUNITS is Julian before 1582, so a proleptic origin before then is read here.
    const auto origin = parse_time(date.size() == 10 ? date + " 00:00:00" : date);
    const bool early = origin && date_of(*origin).year < 1583 && lower(calendar) == "proleptic_gregorian";
    const Time zero = (early ? origin.value_or(0) : 0) - zone;
    const std::vector<double> stored = values;
    UnitConversion(plain.substr(0, since) + (early ? "" : " since " + date),
                   early ? "s" : "seconds since 1970-01-01 00:00:00", source)
        .apply(values);
    std::vector<Time> times;
    for (const double value : values) {
        if (!known(stored[times.size()]))
            throw InputError("missing-time", source + " holds a fill value: the file is cut short",
                             "Was the run killed? Remove the file from the case, or cut off its last frame.");
        if (!(std::abs(value) < 2.5e11)) {
            throw InputError(
                "impossible-time",
                fmt::format("{} holds {} \"{}\", which is no date", source, stored[times.size()], printable(units)),
                "Check its unit, and that a value which means \"none\" is declared as _FillValue.");
        }
        times.push_back(zero + std::llround(value));
    }
    return times;
}

}  // namespace twoscale
