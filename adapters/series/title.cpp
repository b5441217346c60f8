#include "adapters/series/title.hpp"

#include <fmt/format.h>

#include <regex>
#include <set>

#include "adapters/text/cells.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

using Lines = std::vector<std::string>;

/// What a line of free text may plainly name, against the default.
enum class Topic { SpeedUnit, Feet, Sense, North, Density, Elevation, Land, Zone };

/// Whether a line of free text names a topic. This only decides whether to ask, and never changes a number.
bool speaks_of(Topic topic, const std::string& line) {
    const auto pattern = [](const char* text) { return std::regex(text, std::regex::icase); };
    static const std::regex other_subject = pattern(R"(\b(waves?|swell|currents?|vessel|converted|originally)\b)");
    static const std::map<Topic, std::regex> patterns{
        // A unit counts only where one is announced, and not in a name such as KN-4 or after a number.
        {Topic::SpeedUnit,
         pattern(R"((\b(in|units?|speeds?|winds?|ws|are|is|or)\b\W*|[(\[]|^\W*))"
                 R"((knots?|kts?|kn|mph|km ?/ ?hr?|kmh|kph|ft/s|fps|cm/s|(kilomet(re|er)s|miles|feet) per|)"
                 R"(beaufort|bft|tenths|english|imperial)\b(?![- ]?\d| channel| sea)|\bin 0\.1 m/s)")},
        {Topic::Feet, pattern(R"(\b(heights|levels|(sensor|measurement) height)\b.*\b(feet|ft)\b)")},
        {Topic::Sense, pattern(R"(\b(wind|direction)s?\b.*((blows?|blowing|go(es|ing)) to(wards?)?\b|)"
                               R"(\bto(wards?)?( which|\W*$)|oceanographic))")},
        {Topic::North,
         pattern(R"(^(?=.*\b(directions?|dir|wdir|wd|vanes?)(\b|\d))(?!.*boom))"
                 R"(((?!.*true).*\bmag(n|netic)?\b|.*\bnot true\b|.*\b(offset|misalign\w*)\D{0,20}[1-9]))")},
        {Topic::Density, pattern(R"((density|\brho\b)\D{0,30}(?!1[.,]225)[01][.,]\d)")},
        // Under 100 m an elevation changes nothing, and under 300 m a height above the sea may be a sensor's.
        {Topic::Elevation,
         pattern(
             R"(\b(elev|elevation|altitude|(station|terrain|ground|site) height)\b)"
             R"((\W*|[^,;]*[^\d.,;](?=[\d.,' ]+(m|ft|feet)))(\d{3}|\d\d?[.,' ]\d{3})|)"
             R"(^(?!.*heights)(?=.*(a\.?m?\.?s\.?l\b|above (mean )?sea)).*[^\d.]([3-9]|\d\d?[.,' ]?\d)\d\d(\.\d+)? ?(m|ft|feet))")},
        {Topic::Land, pattern(R"((roughness|\bz0\b)\D{0,20}\d|(elevation|altitude)( of)?\W*[1-9],?\d\d)")},
        // "UTC - 10 min means" has no offset.
        {Topic::Zone,
         pattern(R"((utc|gmt) ?(\+|-|−|–|plus|minus|offset\D*) ?0?[1-9](?!\d?[ -]?(min|s\b|hourly|h(our)? (av|mean)))|)"
                 R"((ahead of|behind|offset from) (utc|gmt)|\b(europe|america|asia|australia|africa|us|etc)/\w|)"
                 R"(\b(local|standard|daylight|summer|eastern|central|mountain|pacific) (saving )?time\b(?! series)|)"
                 R"(\b(local(?! [a-z])|lst|ces?t|ees?t|bst|[ecmpj][sd]t|a[ecw][sd]t|nz[sd]t|ist)\b(?![-. ]+\d))")}};
    const std::string text = replace_all(line.substr(0, 500), "_", " ");
    return std::regex_search(text, patterns.at(topic)) &&
           (topic >= Topic::Density || !std::regex_search(text, other_subject));
}

/// An archive's opening lines as lines of `label: value`. None if the file is from no archive that is known.
Lines archive_fields(const Lines& lines, char separator, bool sam) {
    const auto cells_in = [&](std::string_view line) { return take_row(line, separator, 2000); };
    const Lines first = cells_in(lines[0]);
    const std::string opening = join(first, ",");
    Lines fields;
    if (sam) {
        fields = {"latitude:" + first[5], "longitude:" + first[6], "elevation:" + first[7]};
    } else if (opening.starts_with("SiteID,")) {  // the WIND Toolkit
        for (std::size_t n = 0; n + 1 < first.size(); n += 2) fields.push_back(first[n] + ":" + first[n + 1]);
    } else if ((opening.starts_with("Source,") && one_of("Time Zone", first)) ||
               opening.starts_with("latitude,longitude,")) {  // NSRDB, Open-Meteo
        const Lines values = cells_in(lines[1]);
        for (std::size_t n = 0; n < std::min(first.size(), values.size()); ++n) {
            if (first[n] == "utc_offset_seconds") {
                fields.push_back("timezone:" + values[n] + " s");
            } else if (first[n] != "timezone") {
                fields.push_back(first[n] + ":" + values[n]);
            }
        }
    } else if (lines[0].starts_with("Lat=") && contains(lines[0], "Timezone=")) {  // Vortex
        for (const std::string& word : words(lines[0])) {
            const bool ground =
                word.starts_with("Terrain-Height=") || word.starts_with("ASL-Height=") || contains(word, "grid)=");
            fields.push_back(ground ? "elevation" + word.substr(word.find('=')) : replace_all(word, "Hub-", "vortex"));
        }
    } else if (lines[0].starts_with("#NORA3_")) {
        for (const std::string& line : lines) {
            const std::size_t place = line.find("DATA. ");
            if (place != std::string::npos && !line.starts_with("#NORA3_wave"))
                fields.push_back(line.substr(place + 6));
        }
    }
    return fields;
}

/// A field's length in metres, which may count from the sea. It is missing if it may have a thousands mark.
double length_in(const std::string& value) {
    static const std::regex datum(R"( ?(a?\.?m?\.?s\.?l\.?|above (mean )?sea[ -]level)$)", std::regex::icase);
    static const std::regex thousands(R"(^(\d\.|\d\d?[, ])\d{3}(?!\d))");
    if (value.size() > 100 || std::regex_search(value, thousands)) return missing;
    return quantity_in(std::regex_replace(value, datum, ""), "m");
}

/// A line with each of its fields on a line of its own. Those of a place may share one.
std::string fields_in(const std::string& line) {
    static const std::regex next("[,; \t](lat|lon|elev|alt)", std::regex::icase);
    if (line.starts_with("Elevation from MERRA-2:") && contains(line, "="))  // NASA POWER
        return "elevation" + line.substr(line.rfind('='));
    const bool place = line.size() < 500 && one_of(folded(line).substr(0, 3), {"lat", "lon"});
    return place ? std::regex_replace(line, next, "\n$1") : line;
}

/// The order that a pattern such as `MM/DD/YYYY` or `d.m.yy` gives, or else `auto`.
std::string order_in(std::string_view text) {
    std::string plain = folded(text);
    for (const auto& [word, letters] : {std::pair{"year", "yy"}, {"month", "m"}, {"mon", "m"}, {"day", "d"}})
        plain = replace_all(plain, word, letters);
    plain.erase(std::unique(plain.begin(), plain.end(), [](char a, char b) { return a == b && a != 'y'; }),
                plain.end());
    // Dates that open with a four-digit year need no order. Other dates under such a heading were reformatted by a
    // spreadsheet.
    if (contains(plain, "yyyymd")) return "auto";
    if (contains(plain, "yymd")) return "year_first";
    return contains(plain, "dmyy") ? "day_first" : contains(plain, "mdyy") ? "month_first" : "auto";
}

}  // namespace

Title read_title(const std::string& text, char separator, bool sam) {
    const Lines lines = split(text + "\n", '\n');
    const Lines archive = archive_fields(lines, separator, sam);
    Title title;
    for (const std::string& line : archive.empty() ? lines : archive) {
        const std::string fields = fields_in(line);
        auto unread = std::ranges::count_if(split(fields, '\n'), [](const auto& one) { return !folded(one).empty(); });
        const auto take = [&](const Lines& labels, double& number, auto parse) {
            for (const std::string& value : labelled_values(fields, labels)) {
                unread -= known(parse(value)) ? 1 : 0;
                number = value_or(parse(value), number);
            }
        };
        const auto angle = [](const std::string& value) {
            return parse_angle(replace_all(value, "deg", ""), '.').value_or(missing);
        };
        take({"latitude", "lat"}, title.position.y, angle);
        take({"longitude", "lon", "long"}, title.position.x, angle);
        for (const std::string of : {"", "site", "station", "ground", "terrain"})
            take({of + "elevation", of + "altitude"}, title.site.elevation, length_in);
        take({"displacementheight", "zeroplanedisplacement"}, title.site.displacement, length_in);
        take({"vortexheight"}, title.height, length_in);
        take({"airdensity"}, title.site.density, [](const std::string& value) {
            const double density = quantity_in(value, "kg m-3");
            return density > 0.6 && density < 1.7 ? density : missing;
        });
        for (const std::string& value : labelled_values(fields, {"timezone", "datatimezone", "utcoffset", "tz"})) {
            title.zone = value;
            --unread;
        }
        if (unread > 0 && archive.empty()) title.free_text.push_back(line);
    }
    title.position = place_on_earth(title.position);
    return title;
}

bool check_free_text(const Title& title, const std::vector<Column>& columns, const Choices& choices,
                     const std::string& source, Remarks& remarks) {
    const bool noted_sea = std::ranges::any_of(title.free_text, [](const std::string& line) {
        return mentions(line, {"heights"}) && names_sea_datum(line) && !mentions(line, {"ground", "agl", "wave"});
    });
    bool from_sea = false;
    std::set<Topic> open{Topic::Density, Topic::Elevation, Topic::Land};
    for (const Column& column : columns) {
        if (!column.holds_wind()) continue;
        const Meaning& meaning = column.meaning;
        const Naming* stated = choices.naming(column.label.name);
        if (stated == nullptr || !known(stated->height))
            from_sea = from_sea || noted_sea || names_sea_datum(column.label.name);
        if (meaning.bare_height) open.insert(Topic::Feet);
        if (meaning.measure != Measure::Direction && folded(meaning.unit).empty()) open.insert(Topic::SpeedUnit);
        if (meaning.measure == Measure::Direction && meaning.form == Form::Plain && choices.direction == "auto")
            open.insert(Topic::Sense);
        if (meaning.measure == Measure::Direction) open.insert(Topic::North);
    }
    for (const std::string& line : title.free_text) {
        const auto says = [&](Topic topic) { return open.contains(topic) && speaks_of(topic, line); };
        const std::string cause =
            fmt::format("{} says {}, and a note is not read as data", source, in_quotes(std::string(trim(line))));
        if (says(Topic::SpeedUnit) || says(Topic::Feet))
            throw InputError("unit-in-text", cause,
                             "Put the units in the headings, as in speed_150ft (knots), or state them under " +
                                 remarks.key("columns") + ".");
        if (says(Topic::Sense))
            throw InputError("direction-in-text", cause, "Set " + remarks.key("direction") + " to from or to.");
        if (open.contains(Topic::North)) check_north(line, choices, source, remarks);
        if (says(Topic::Density))
            remarks.questions.push_back(
                {Measure::Density, {"density-in-text", cause, "Set " + remarks.key("air_density") + "."}});
        if (says(Topic::Land))
            remarks.questions.push_back(
                {Measure::Roughness,
                 {"land-in-text", cause, "Set surface_z0, or " + remarks.key("surface") + " to sea."}});
        if (says(Topic::Elevation))
            remarks.questions.push_back(
                {Measure::Elevation,
                 {"elevation-in-text", cause,
                  "Write the ground's as in \"Elevation: 1250 m\", or set " + remarks.key("air_density") + "."}});
    }
    return from_sea;
}

void check_north(const std::string& text, const Choices& choices, const std::string& source, const Remarks& remarks) {
    if (choices.offset_stated || !speaks_of(Topic::North, text)) return;
    throw InputError("direction-in-text",
                     fmt::format("{} says {}, so its directions may not count from true north", source,
                                 in_quotes(std::string(trim(text)))),
                     "Set " + remarks.key("direction_offset") +
                         " to the degrees to add, or to 0 if they are true. For a rose, correct the file.");
}

Clock clock_of(const std::string& heading, const Title& title, bool zone_needed, const Choices& choices,
               const std::string& source, const Remarks& remarks) {
    Clock clock{choices.utc_offset, choices.date_order == "auto" ? order_in(heading) : choices.date_order};
    for (const std::string& line : title.free_text)
        clock.points_mean_day_first = clock.points_mean_day_first && order_in(line) != "month_first";
    if (known(clock.utc_offset) || !zone_needed) return clock;
    const auto ask = [&](const std::string& text) {
        throw InputError("unclear-time-zone",
                         fmt::format("{} says {}, which does not settle the times' offset from UTC", source,
                                     in_quotes(std::string(trim(text)))),
                         fmt::format("Set {} to the hours by which they are ahead of UTC.", remarks.key("utc_offset")));
    };
    // The zone stands in the heading's brackets, or is its last part, as in time_utc.
    std::vector<std::string> parts =
        split(replace_all(replace_all(replace_all(heading, "[", "("), "]", "("), ")", "("), '(');
    for (const std::string& word : words_of(heading)) {
        if (trim(heading).size() > word.size() && lower(trim(heading)).ends_with(word)) parts.push_back(word);
    }
    if (const std::size_t at = std::min(lower(heading).find("utc"), lower(heading).find("gmt"));
        at != std::string::npos)
        parts.push_back(heading.substr(at));
    for (const std::string& part : parts) clock.utc_offset = value_or(clock.utc_offset, zone_offset(part));
    if (known(clock.utc_offset)) return clock;
    if (!title.zone.empty()) {
        const std::string hours = fmt::format("{:g}", quantity_in(title.zone, "h"));
        clock.utc_offset = value_or(zone_offset(title.zone), zone_offset(hours));
        if (known(clock.utc_offset)) return clock;
        if (contains(title.zone, "/") && !contains(title.zone, " ")) {
            clock.zone_name = title.zone;
        } else if (!one_of(lower(title.zone.substr(0, 4)), {"utc ", "gmt ", "utc,"}) ||
                   speaks_of(Topic::Zone, title.zone)) {
            ask("time zone: " + title.zone);
        }
        return clock;
    }
    if (speaks_of(Topic::Zone, heading)) ask(heading);
    for (const std::string& line : title.free_text) {
        const bool of_times =
            mentions(lower(line), words("time times timestamp timestamps dates data zone timezone offset clock")) ||
            one_of(folded(line).substr(0, 3), {"utc", "gmt"});
        if (of_times && speaks_of(Topic::Zone, line)) ask(line);
    }
    return clock;
}

}  // namespace twoscale::point
