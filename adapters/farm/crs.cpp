#include "adapters/farm/crs.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <regex>

#include "adapters/projection/projection.hpp"
#include "adapters/text/cells.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

const Role system_role{"crs", "coordinate system", "", {"crs", "epsg", "epsgcode", "srid", "srs"}};
const Role zone_role{"zone", "UTM zone", "", {"utmzone", "utmzonenwert"}};

/// The systems that a text may mean: its first few EPSG codes, or else its UTM zones. A zone has a code only on a datum
/// that is known here, and is otherwise given for both sides of the equator.
Names systems_named(const std::string& text) {
    static const std::regex code(R"(epsg\W{0,4}(?:code\W{0,3})?(\d{4,6}))");
    static const std::regex utm(R"(utm[ -]{0,3}(?:zone)?[ :=-]{0,3}(\d\d?)(?!\d) ?([ns](?![a-z]))?)");
    const std::string plain = replace_all(lower(text), "_", " ");
    const bool coded = std::regex_search(plain, code);
    // Some systems put the zone's number before the easting, which their names show as (zE-N).
    const auto on = [&](const Names& datum) { return spells_any(plain, datum) && !contains(plain, "ze-n"); };
    Names found;
    for (std::sregex_iterator match(plain.begin(), plain.end(), coded ? code : utm), end;
         match != end && found.size() < 8; ++match) {
        const int number = std::stoi(match->str(1));
        if (coded) {
            found.push_back("EPSG:" + match->str(1));
        } else if (on({"etrs89", "euref89"}) && number >= 28 && number <= 37) {
            found.push_back(fmt::format("EPSG:{}", 25800 + number));
        } else if (on({"nad83utm"}) && number <= 23) {
            found.push_back(fmt::format("EPSG:{}", 26900 + number));
        } else if (on({"wgs84"}) && match->length(2) > 0) {
            found.push_back(fmt::format("EPSG:{}", (match->str(2) == "n" ? 32600 : 32700) + number));
        } else {
            for (const char* side : {"", " +south"}) found.push_back(fmt::format("+proj=utm +zone={}{}", number, side));
        }
    }
    return found;
}

/// The first code that a text names; empty if it names none.
std::string code_named(const std::string& text) {
    const Names named = systems_named(text);
    return !named.empty() && named.front().starts_with("EPSG") ? named.front() : "";
}

/// The system in a cell or a field: a code, a PROJ string or a UTM zone with its datum. It is empty for any other text.
std::string system_in(const std::string& value) {
    const bool authority = contains(value, ":") && words(value).size() == 1 && systems_named(value).empty();
    return authority || parse_number(value) || value.find_first_of("=[") != std::string::npos ? value
                                                                                              : code_named(value);
}

/// The system in a line `EPSG: 25832` of the title, or else in a `.prj` file beside the table; or nothing.
std::string system_beside(const Table& table) {
    const Names fields = labelled_values(table.title(), {"epsg", "crs"});
    if (fields.size() == 1 && words(fields.front()).size() == 1 && !system_in(fields.front()).empty())
        return system_in(fields.front());
    for (const char* extension : {".prj", ".PRJ"}) {
        const auto path = std::filesystem::path(table.source()).replace_extension(extension);
        if (std::error_code ignored; std::filesystem::is_regular_file(path, ignored))
            return std::string(trim(read_text(path.string(), table_limit)));
    }
    return "";
}

/// Asks which system is meant unless one of those `named` puts the file where the `applied` one does. One in which the
/// file is no place at all counts only if it is `binding`.
void check_any_agrees(const Names& named, bool binding, const std::string& applied, const LayoutFile& layout,
                      const FarmFile& file) {
    const Vec2 place = named.empty() || applied.empty() ? missing_vector : place_in(applied, layout);
    if (!known(place)) return;
    bool differs = binding;
    for (const std::string& system : named) {
        // Datums lie up to a few hundred metres apart.
        const double gap = norm(place_in(system, layout) - place);
        if (gap < 0.01) return;
        differs = differs || known(gap);
    }
    if (differs)
        file.ask("two-systems",
                 "there are two coordinate systems, " + quoted_list({describe_system(applied, "").name, named.front()}),
                 "crs: ...");
}

bool name_two_datums(const Names& headings) {
    static const std::regex datum(R"((?:^|[^a-z])((?:wgs|etrs|euref|ed|nad|osgb|gda) ?\d\d))");
    std::set<std::string> datums;
    for (const std::string& heading : headings) {
        const std::string plain = lower(heading);
        if (std::smatch match; std::regex_search(plain, match, datum)) datums.insert(folded(match.str(1)));
    }
    return datums.size() > 1;
}

}  // namespace

void read_system(Columns& columns, const Names& headings, LayoutFile& layout) {
    const FarmFile& file = columns.file;
    const FileChoices& choices = file.choices;
    const std::string cell = columns.common_value(system_role);
    const std::string zone = columns.common_value(zone_role);
    if (!choices.crs.empty() || (layout.geographic && within_degrees(first_point(layout)) && cell.empty())) return;
    if (name_two_datums(headings)) file.ask("two-systems", quoted_list(headings) + " name two datums", "crs: ...");
    std::string& own = layout.system;
    if (own.empty()) own = system_in(cell);
    if (own.empty() && !cell.empty() && !choices.placed && !layout.geographic)
        file.ask("unknown-system", "the coordinate system " + quoted_list({cell}) + " is not understood", "crs: ...");
    if (own.empty()) own = code_named(headings.front());
    if (own.empty()) own = code_named(headings.back());
    // A labelled line or a .prj file never overrules the farm's crs, but has to agree with it.
    const std::string beside = own.empty() ? system_beside(columns.table) : "";
    if (own.empty() && (!choices.placed || choices.farm_crs.empty())) own = beside;
    std::string applied = own.empty() ? choices.farm_crs : own;
    if (!beside.empty()) check_any_agrees({beside}, true, applied, layout, file);
    // A title matters only where the file states no system itself. It may also say what the positions were made from.
    const std::string title = own.empty() ? columns.table.title() : "";
    if (applied.empty() && !choices.placed && !code_named(title).empty())
        file.ask("system-in-text", "a title names " + code_named(title) + ", which x and y may not be in", "crs: ...");
    check_any_agrees(systems_named(title), false, applied, layout, file);
    for (const std::string& text : {"UTM zone " + zone, cell, headings.front(), headings.back()}) {
        const Names named = systems_named(text);
        if (applied.empty() && !named.empty()) applied = named.front();
        check_any_agrees(named, !code_named(text).empty(), applied, layout, file);
    }
}

}  // namespace twoscale
