#include "twoscale/adapters/turbines/crs.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <regex>

#include "twoscale/adapters/projection/projection.hpp"
#include "twoscale/adapters/text/cells.hpp"
#include "twoscale/adapters/text/decode.hpp"
#include "twoscale/adapters/text/headings.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

const Role system_role{"crs", "coordinate system", "", {"crs", "epsg", "epsgcode", "srid", "srs"}};
const Role zone_role{"zone", "UTM zone", "", {"utmzone", "utmzonenwert"}};

/// A coordinate system that a text names.
struct Named {
    std::string words;
    Names systems;  ///< a code, or both sides of the equator for a UTM zone whose datum is not known here
};

std::vector<Named> systems_named(const std::string& text) {
    static const std::regex name(
        R"(epsg\W{0,4}(?:code\W{0,3})?(\d{4,6})|utm[ _-]{0,3}(?:zone)?[ _:=-]{0,3}(\d\d?)(?!\d) ?([ns](?![a-z]))?)");
    const std::string plain = replace_all(lower(text), "_", " ");
    std::vector<Named> found;
    for (std::sregex_iterator match(plain.begin(), plain.end(), name), end; match != end && found.size() < 4; ++match) {
        const std::string zone = match->str(2);
        const int number = zone.empty() ? 0 : std::stoi(zone);
        const int base = spells_any(text, {"etrs89", "euref89"}) && number >= 28 && number <= 37 ? 25800
                         : spells_any(text, {"nad83utm"}) && number <= 23                        ? 26900
                         : spells_any(text, {"wgs84"}) && (*match)[3].matched ? (match->str(3) == "n" ? 32600 : 32700)
                                                                              : 0;
        const std::string utm = "+proj=utm +datum=WGS84 +zone=" + zone;
        // Some systems put the zone's number before the easting, which their names show as (zE-N).
        found.push_back({text.substr(match->position(), match->length()),
                         zone.empty()                           ? Names{"EPSG:" + match->str(1)}
                         : base > 0 && !contains(plain, "ze-n") ? Names{fmt::format("EPSG:{}", base + number)}
                                                                : Names{utm, utm + " +south"}});
    }
    // An EPSG code is more exact than a zone beside it.
    if (contains(plain, "epsg"))
        std::stable_partition(found.begin(), found.end(),
                              [](const Named& one) { return lower(one.words).starts_with("epsg"); });
    return found;
}

/// The system in a cell or a field: a code, a PROJ string or a UTM zone with its datum. It is empty for any other text.
std::string system_in(const std::string& value) {
    if (parse_number(value) || value.find_first_of("=[") != std::string::npos) return value;
    const std::vector<Named> named = systems_named(value);
    if (named.empty()) return contains(value, ":") && words(value).size() == 1 ? value : "";
    return named.front().systems.size() == 1 ? named.front().systems.front() : "";
}

/// Where a file's first point lies if it is in a system; missing if that is no place, or no system.
Vec2 place_in(const std::string& system, const LayoutFile& file) {
    try {
        Vec2 point = first_point(file) / (file.in_metres ? describe_system(system, "").metres : 1);
        to_longitude_latitude(system, {&point, 1}, "");
        return point;
    } catch (const InputError&) {
        return missing_vector;
    }
}

/// The system in a line `EPSG: 25832` of the title, or else in a `.prj` file beside the table; or nothing.
std::string system_beside(const Table& table) {
    const Names fields = labelled_values(table.title(), {"epsg", "crs"});
    if (fields.size() == 1 && words(fields.front()).size() == 1 && !system_in(fields.front()).empty())
        return system_in(fields.front());
    for (const char* extension : {".prj", ".PRJ"}) {
        const auto path = std::filesystem::path(table.source()).replace_extension(extension);
        std::error_code ignored;
        if (std::filesystem::is_regular_file(path, ignored))
            return std::string(trim(read_text(path.string(), table_limit)));
    }
    return "";
}

}  // namespace

void read_system(Columns& columns, const Names& headings, LayoutFile& file) {
    const Table& table = columns.table;
    const FileChoices& choices = columns.choices;
    const std::string cell = columns.common_value(system_role);
    const std::string zone = columns.common_value(zone_role);
    if (!choices.crs.empty() || (file.geographic && within_degrees(first_point(file)) && cell.empty())) return;
    const auto ask = [&](const std::string& finding) {
        throw InputError(
            table.source() + ": " + finding,
            fmt::format("Say which system the positions are in with {}. For local metres, set the farm's origin.",
                        choices.setting("crs: ...")));
    };
    if (file.system.empty()) file.system = system_in(cell);
    if (file.system.empty() && !cell.empty() && !choices.placed && !file.geographic)
        ask(fmt::format("the coordinate system {} is not understood", quoted_list({cell})));
    std::vector<Named> named = systems_named("UTM zone " + zone + " ; " + cell);
    for (const std::string& heading : headings) {
        const std::vector<Named> own = systems_named(heading);
        if (own.empty()) continue;
        named.push_back(own.front());
        if (file.system.empty() && own.front().systems.size() == 1) file.system = own.front().systems.front();
    }
    if (file.system.empty()) file.system = system_beside(table);

    const std::string applied = file.system.empty() ? choices.farm_crs : file.system;
    // A title matters only where the file states no system itself. It may also say what the positions were made from.
    const std::vector<Named> titled = systems_named(file.system.empty() ? table.title() : "");
    if (applied.empty() && !choices.placed && !titled.empty() && titled.front().systems.size() == 1)
        ask(fmt::format("a title or comment names {}, and nothing says that the positions are in it",
                        quoted_list({titled.front().words})));
    const std::string reference = !applied.empty() || named.empty() ? applied : named.front().systems.front();
    const Vec2 place =
        reference.empty() || (named.empty() && titled.empty()) ? missing_vector : place_in(reference, file);
    // Datums lie up to a few hundred metres apart.
    const auto agrees = [&](const Named& one) {
        return std::any_of(one.systems.begin(), one.systems.end(),
                           [&](const std::string& system) { return norm(place_in(system, file) - place) < 0.01; });
    };
    if (!known(place)) return;
    const auto is_rival = [&](const Named& one) { return known(place_in(one.systems.front(), file)); };
    if (const auto rival = std::find_if(titled.begin(), titled.end(), is_rival);
        !applied.empty() && rival != titled.end() && std::none_of(titled.begin(), titled.end(), agrees))
        named.push_back(*rival);
    if (const auto other = std::find_if_not(named.begin(), named.end(), agrees); other != named.end())
        ask(fmt::format("there are two coordinate systems, {} and {}",
                        quoted_list({describe_system(reference, "").name}), quoted_list({other->words})));
}

}  // namespace twoscale
