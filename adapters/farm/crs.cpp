#include "adapters/farm/crs.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <regex>

#include "adapters/projection/projection.hpp"
#include "adapters/text/cells.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

const Role system_role{"crs", "coordinate system", "", {"crs", "epsg", "epsgcode", "srid", "srs"}};
const Role zone_role{"zone", "UTM zone", "", {"utmzone", "utmzonenwert"}};

/// A coordinate system that a text names.
struct Named {
    std::string words;
    std::string system;  ///< empty for a UTM zone whose datum is not known here
    int zone = 0;

    /// The systems that may be meant. A zone alone does not say on which side of the equator it is.
    [[nodiscard]] Names readings() const {
        const std::string utm = fmt::format("+proj=utm +datum=WGS84 +zone={}", zone);
        return system.empty() ? Names{utm, utm + " +south"} : Names{system};
    }
};

/// The code of a UTM zone on the datum that a text names; empty if it names none of these.
std::string utm_code(const std::string& text, int zone, const std::string& side) {
    // Some systems put the zone's number before the easting, which their names show as (zE-N).
    if (contains(text, "ze-n")) return "";
    if (spells_any(text, {"etrs89", "euref89"}) && zone >= 28 && zone <= 37)
        return fmt::format("EPSG:{}", 25800 + zone);
    if (spells_any(text, {"nad83utm"}) && zone <= 23) return fmt::format("EPSG:{}", 26900 + zone);
    if (spells_any(text, {"wgs84"}) && !side.empty())
        return fmt::format("EPSG:{}", (side == "n" ? 32600 : 32700) + zone);
    return "";
}

/// The first few EPSG codes in a text, or else its UTM zones.
std::vector<Named> systems_named(const std::string& text) {
    static const std::regex code(R"(epsg\W{0,4}(?:code\W{0,3})?(\d{4,6}))");
    static const std::regex utm(R"(utm[ -]{0,3}(?:zone)?[ :=-]{0,3}(\d\d?)(?!\d) ?([ns](?![a-z]))?)");
    const std::string plain = replace_all(lower(text), "_", " ");
    const bool coded = std::regex_search(plain, code);
    std::vector<Named> found;
    for (std::sregex_iterator match(plain.begin(), plain.end(), coded ? code : utm), end;
         match != end && found.size() < 4; ++match) {
        const std::string words = text.substr(match->position(), match->length());
        const int number = std::stoi(match->str(1));
        found.push_back(coded ? Named{words, "EPSG:" + match->str(1)}
                              : Named{words, utm_code(plain, number, match->str(2)), number});
    }
    return found;
}

/// The system in a cell or a field: a code, a PROJ string or a UTM zone with its datum. It is empty for any other text.
std::string system_in(const std::string& value) {
    if (parse_number(value) || value.find_first_of("=[") != std::string::npos) return value;
    const std::vector<Named> named = systems_named(value);
    if (named.empty()) return contains(value, ":") && words(value).size() == 1 ? value : "";
    return named.front().system;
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

[[noreturn]] void ask_for_system(Code code, const Columns& columns, const std::string& finding) {
    throw InputError(
        code, columns.table.source() + ": " + finding,
        fmt::format("Say which system the positions are in with {}. For local metres, set the farm's origin.",
                    columns.choices.setting("crs: ...")));
}

/// Asks which system is meant unless one of those `named` puts the file where the `applied` one does. One in which the
/// file is no place at all counts only if it is `binding`.
void check_any_agrees(const std::vector<Named>& named, bool binding, const std::string& applied, const Columns& columns,
                      const LayoutFile& file) {
    const Vec2 place = named.empty() || applied.empty() ? missing_vector : place_in(applied, file);
    if (!known(place)) return;
    const Named* other = nullptr;
    for (const Named& one : named) {
        for (const std::string& system : one.readings()) {
            // Datums lie up to a few hundred metres apart.
            const double gap = norm(place_in(system, file) - place);
            if (gap < 0.01) return;
            if (known(gap) || binding) other = &one;
        }
    }
    if (other != nullptr)
        ask_for_system(
            "two-systems", columns,
            "there are two coordinate systems, " + quoted_list({describe_system(applied, "").name, other->words}));
}

void check_one_datum(const Columns& columns, const Names& headings) {
    static const std::regex datum(R"((?:^|[^a-z])((?:wgs|etrs|euref|ed|nad|osgb|gda) ?\d\d))");
    std::set<std::string> datums;
    for (const std::string& heading : headings) {
        const std::string plain = lower(heading);
        if (std::smatch match; std::regex_search(plain, match, datum)) datums.insert(folded(match.str(1)));
    }
    if (datums.size() > 1)
        ask_for_system("two-systems", columns, "there are two coordinate systems, " + quoted_list(headings));
}

}  // namespace

void read_system(Columns& columns, const Names& headings, LayoutFile& file) {
    const FileChoices& choices = columns.choices;
    const std::string cell = columns.common_value(system_role);
    const std::string zone = columns.common_value(zone_role);
    if (!choices.crs.empty() || (file.geographic && within_degrees(first_point(file)) && cell.empty())) return;
    check_one_datum(columns, headings);
    if (file.system.empty()) file.system = system_in(cell);
    if (file.system.empty() && !cell.empty() && !choices.placed && !file.geographic)
        ask_for_system("unknown-system", columns,
                       fmt::format("the coordinate system {} is not understood", quoted_list({cell})));
    std::vector<Named> stated = systems_named("UTM zone " + zone + "; " + cell);
    for (const std::string& heading : headings) {
        for (const Named& one : systems_named(heading)) {
            stated.push_back(one);
            if (file.system.empty()) file.system = one.system;
        }
    }
    // A labelled line or a .prj file never overrules the farm's crs, but has to agree with it.
    if (const std::string beside = file.system.empty() ? system_beside(columns.table) : ""; !beside.empty()) {
        stated.push_back({beside, beside});
        if (!choices.placed || choices.farm_crs.empty()) file.system = beside;
    }
    std::string applied = file.system.empty() ? choices.farm_crs : file.system;

    // A title matters only where the file states no system itself. It may also say what the positions were made from.
    const std::vector<Named> titled = systems_named(file.system.empty() ? columns.table.title() : "");
    if (applied.empty() && !choices.placed && !titled.empty() && !titled.front().system.empty())
        ask_for_system("system-in-text", columns,
                       fmt::format("a title or comment names {}, and nothing says that the positions are in it",
                                   quoted_list({titled.front().words})));
    check_any_agrees(titled, false, applied, columns, file);
    if (applied.empty() && !stated.empty()) applied = stated.front().readings().front();
    for (const Named& one : stated) check_any_agrees({one}, !one.system.empty(), applied, columns, file);
}

}  // namespace twoscale
