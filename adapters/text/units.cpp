#include "adapters/text/units.hpp"

#include <fmt/format.h>
#include <udunits2.h>

#include <vector>

#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using ParsedUnit = std::unique_ptr<ut_unit, void (*)(ut_unit*)>;

ParsedUnit parse_udunit(const std::string& text) {
    static const std::unique_ptr<ut_system, void (*)(ut_system*)> system(
        [] {
            ut_set_error_message_handler(ut_ignore);
            return ut_read_xml(nullptr);
        }(),
        ut_free_system);
    if (!system)
        throw std::runtime_error("UDUNITS-2 cannot read its table of units; set UDUNITS2_XML_PATH to udunits2.xml");
    return {ut_parse(system.get(), text.c_str(), UT_UTF8), ut_free};
}

/// A spelling's letters, digits, `/` and `%` in lower case, with `deg` for any way of writing degrees.
std::string unit_key(std::string_view spelling) {
    std::string key = lower(spelling);
    for (const char* degrees : {"°", "º", "degrees", "degree"}) key = replace_all(key, degrees, "deg");
    key = replace_all(replace_all(replace_all(key, "¹", "1"), "²", "2"), "³", "3");
    std::erase_if(key, [](char c) { return !((c >= 'a' && c <= 'z') || (c >= '/' && c <= '9') || c == '%'); });
    return key;
}

/// What a spelling may stand for in UDUNITS, the likeliest first.
std::vector<std::string> readings_of(std::string_view spelling) {
    // These are the spellings that UDUNITS lacks or takes for something else. "kg/m" and "W/m" are what is left of
    // kg/m³ and W/m² in a file that is not UTF-8.
    static const std::vector<std::pair<std::string, std::vector<std::string>>> spellings{
        {"m s-1", {"ms", "ms1", "mps", "msec", "meterssecond", "metressecond", "meterspersecond", "metrespersecond"}},
        {"km/h", {"kmh", "kmh1", "kmhr", "kph", "kmph"}},
        {"knot", {"kn", "kt", "kts"}},
        {"mile/h", {"mph"}},
        {"ft/s", {"fts", "fps"}},
        {"cm/s", {"cms"}},
        {"m", {"gpm"}},
        {"US_survey_foot", {"usft", "ftus", "sft", "usfeet", "ussurveyfeet", "ussurveyfoot"}},
        {"degree", {"deg", "degt", "degn", "ndeg", "degtrue", "grad", "roundeddeg", "exactdeg"}},
        {"K", {"k", "degk", "degkelvin"}},
        {"degC", {"c", "degc", "degcelsius", "celcius", "degcelcius", "centigrade"}},
        {"degF", {"f", "degf", "degfahrenheit"}},
        {"Pa", {"pa", "nm2"}},
        {"hPa", {"hpa", "mb", "mbars"}},
        {"kPa", {"kpa"}},
        {"inch_Hg", {"inhg"}},
        {"mm_Hg", {"mmhg"}},
        {"kg m-3", {"kgm3", "kg/m3", "kg/m"}},
        {"W m-2", {"wm2", "w/m2", "w/m"}},
        {"W", {"w"}},
        {"kW", {"kw"}},
        {"MW", {"mw"}},
        {"GW", {"gw"}},
        {"N", {"n"}},
        {"kN", {"kn"}},
        {"MN", {"mn"}},
        {"1", {"01", "kgkg1", "fraction", "dimensionless"}},
        {"%", {"pct"}}};
    std::string bare(trim(spelling));
    if (bare.size() > 1 && contains("[(", bare.substr(0, 1)) && bare.find_first_of("])") == bare.size() - 1)
        bare = trim(bare.substr(1, bare.size() - 2));
    // UDUNITS echoes a line break to standard output.
    if (bare.empty() || bare.size() > 200 || contains(bare, "\n")) return {};
    if (one_of(bare, {"-", "–", "—"})) return {"1"};
    const std::string key = unit_key(bare);
    std::vector<std::string> readings;
    for (const auto& [unit, keys] : spellings) {
        if (one_of(key, keys)) readings.push_back(unit);
    }
    readings.insert(readings.end(), {bare, lower(bare)});
    return readings;
}

}  // namespace

std::optional<UnitConversion> find_conversion(std::string_view from, const std::string& to) {
    for (const std::string& reading : readings_of(from)) {
        UnitConversion conversion;
        if (reading == to) return conversion;
        // UDUNITS takes any pure number for an angle in radians.
        if (to == "degree" && one_of(reading, {"1", "%"})) break;
        const ParsedUnit source = parse_udunit(reading);
        const ParsedUnit target = parse_udunit(to);
        if (!source || !target || ut_are_convertible(source.get(), target.get()) == 0) continue;
        conversion.converter_.reset(ut_get_converter(source.get(), target.get()),
                                    [](void* converter) { cv_free(static_cast<cv_converter*>(converter)); });
        // UDUNITS also converts a unit to its reciprocal, which here would be a misreading.
        if (conversion.converter_ && conversion(2) > conversion(1)) return conversion;
    }
    return std::nullopt;
}

bool convertible(std::string_view from, const std::string& to) {
    return from == to || find_conversion(from, to).has_value();
}

UnitConversion::UnitConversion(const std::string& from, const std::string& to, const std::string& source) {
    if (from == to) return;
    if (from.empty())
        throw InputError("no-unit", source + " has no units attribute",
                         "Give it one (ncatted -a units,NAME,o,c,UNIT).");
    if (const auto found = find_conversion(from, to)) {
        *this = *found;
    } else if (!parse_udunit(from)) {
        throw InputError(
            "unknown-unit", fmt::format("{} has the unit \"{}\", which UDUNITS does not know", source, printable(from)),
            fmt::format("Spell it as CF does (ncatted -a units,NAME,o,c,UNIT): \"{}\" is one of its kind.", to));
    } else {
        throw InputError("wrong-unit",
                         fmt::format("{} has the unit \"{}\", which is no kind of \"{}\"", source, printable(from), to),
                         "Mend its units attribute (ncatted), or name another variable under cf.variables.");
    }
}

double UnitConversion::operator()(double value) const {
    apply({&value, 1});
    return value;
}

void UnitConversion::apply(std::span<double> values) const {
    if (converter_)
        cv_convert_doubles(static_cast<const cv_converter*>(converter_.get()), values.data(), values.size(),
                           values.data());
}

}  // namespace twoscale
