#include "adapters/farm/rows.hpp"

#include <fmt/format.h>

#include <regex>

#include "adapters/series/dates.hpp"
#include "adapters/text/cells.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

const Role status_role{"status",
                       "status",
                       "",
                       {"status", "operationalstatus", "operatingstatus", "developmentstatus", "constructionstatus",
                        "lifecycle*", "active", "operational", "operating", "inoperation", "inservice", "existing",
                        "built", "betriebsstatus", "einheitbetriebsstatus", "statut", "etat", "zustand"}};
const Role count_role{"count",
                      "number of turbines",
                      "",
                      {"numberofturbines", "noofturbines", "numberofwindturbines", "numturbines", "nturbines",
                       "turbines", "numberofwtg*", "noofwtg*", "numberofunits", "count", "anzahl*", "antal*"}};

/// How the words for a turbine's removal begin. Languages inflect them, and a shapefile cuts a heading to ten letters.
const Names removal_stems{"decom",        "dismant",   "remov",    "retire",     "demoli",      "disused",  "abandon",
                          "outofservice", "stillleg",  "stillgel", "rueckbau",   "rueckgebaut", "abgebaut", "ausserbet",
                          "afmeld",       "nedtag",    "nedmont",  "nedlagt",    "demante",     "desmant",  "desativ",
                          "ontmant",      "verwijder", "dismess",  "horsservice"};

/// The cells that may be a status in a column that is not headed as one. The remark `gearbox removed` is none.
Names statuses_among(const std::string& name, Names cells) {
    const bool remarks = spells_any(name, {"comment", "remark", "note", "descr"});
    const auto is_status = [&](const std::string& cell) {
        const Names parts = words(cell);
        return (parts.size() <= 2 && spells_any(remarks ? parts.front() : cell, removal_stems)) ||
               one_of(folded(cell),
                      {"cancelled", "canceled", "withdrawn", "rejected", "refused", "inactive", "scrapped", "shutdown",
                       "notoperating", "notoperational", "nonoperational", "outofservice"});
    };
    std::erase_if(cells, says_none);
    if (!heads_removals(name)) std::erase_if(cells, std::not_fn(is_status));
    return cells;
}

bool has_yes_and_no(const Names& cells) {
    const auto has = [&](const Names& any) {
        return std::ranges::any_of(cells, [&](const std::string& cell) { return one_of(lower(cell), any); });
    };
    return has({"yes", "y", "true", "ja"}) && has({"no", "n", "false", "nein"});
}

/// Whether a name or a type is plainly that of another structure, as `OSS 1` and `Met mast` are, and `A2 (lidar)`,
/// `Mast Hill 1` and `A3 near the substation` are not.
bool names_other_structure(const std::string& cell) {
    if (mentions(cell, {"near", "to", "by", "from", "with", "of", "at", "beside", "behind", "feeds"})) return false;
    // What follows a number or stands in brackets is a remark on the turbine.
    const std::string opening = cell.substr(0, cell.find_first_of("0123456789(["));
    Names nouns = words_of(opening);
    std::erase_if(nouns, [](const std::string& word) {
        return word.size() == 1 || one_of(word, {"north", "east", "south", "west", "station", "platform", "tower"});
    });
    return (!nouns.empty() &&
            one_of(nouns.back(), {"mast", "masts", "met", "buoy", "buoys", "lidar", "transformer", "converter"})) ||
           mentions(opening, {"oss", "osp"}) || spells_any(opening, {"substation", "metmast", "umspann", "messmast"}) ||
           lower(cell).ends_with("substation") || lower(cell).ends_with(" oss");
}

/// What a column of types or of sources of energy has besides wind turbines.
Names other_kinds(const std::string& name, Names cells) {
    const bool sources = one_of(name, {"technology", "technologytype", "fuel", "fueltype", "primaryfuel",
                                       "energysource", "energietraeger", "filiere", "generatortype"});
    if (!sources && !one_of(name, {"type", "kind", "category", "class", "structure", "structuretype", "asset",
                                   "assettype", "featuretype", "turbinetype", "model", "layer"}))
        return {};
    // Beside a second source, or beside the bare word for a turbine, any other word may mean another kind.
    const auto is_bare = [](const std::string& cell) {
        return one_of(folded(cell), {"wind", "turbine", "windturbine", "wtg"});
    };
    const bool sorted =
        (sources && cells.size() > (one_of("", cells) ? 2U : 1U)) || std::ranges::any_of(cells, is_bare);
    const auto is_other = [&](const std::string& cell) {
        if (names_other_structure(cell)) return true;
        return !cell.empty() && !spells_any(cell, {"wind", "vind", "turbine", "wtg"}) &&
               (sorted || mentions(cell, {"pv", "gas", "oil", "coal", "hydro", "wave", "tidal", "diesel", "nuclear"}) ||
                spells_any(cell, {"solar", "photovolt", "biomas", "biogas", "batter", "storage"}));
    };
    std::erase_if(cells, std::not_fn(is_other));
    return cells;
}

/// Leaves out the rows that one of OpenStreetMap's tags gives another value than a wind turbine has.
void apply_tag(Columns& columns, std::size_t column, const std::string& wanted) {
    columns.take({"", "kind of plant"}, column);
    std::vector<bool> kept;
    for (const std::string& cell : columns.cells(column)) kept.push_back(cell.empty() || contains(lower(cell), wanted));
    const auto others = std::count(kept.begin(), kept.end(), false);
    if (others == 0 || columns.filtered(column)) return;
    if (others == std::ssize(kept)) columns.ask_which_rows("no-turbines", column, "it holds no wind turbine");
    columns.table.keep(kept);
    columns.remark(column, fmt::format("({} row(s) of other kinds were left out)", others));
}

/// Some registers have a row for each farm, at its middle. Others repeat the farm's count beside each turbine.
bool rows_are_farms(const Table& table, std::size_t counts, std::optional<std::size_t> farm) {
    std::map<std::pair<std::string, double>, int> rows;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const double count = parse_cell(table.text(row, counts), '.').value_or(0);
        if (count > 1) ++rows[{farm ? table.text(row, *farm) : "", count}];
    }
    return 2 * std::ranges::count_if(rows, [](const auto& entry) { return entry.second == 1; }) > std::ssize(rows);
}

}  // namespace

bool heads_removals(const std::string& name) {
    static const std::regex tag(
        "(proposed|planned|construction|razed|destroyed|was)(power|generator.*)?|dyear|end(date|year)");
    return std::regex_match(name.substr(0, 80), tag) ||
           (spells_any(name, removal_stems) && !spells_any(name, {"cost", "bond", "fund", "security"}));
}

bool holds_dates(const Columns& columns, std::size_t column) {
    const std::string heading = folded(columns.table.headings()[column]);
    // The American register and OpenStreetMap also say when a turbine was refitted or seen.
    if (one_of(heading, {"timgdate", "tretroyr", "retrofityear", "checkdate", "surveydate", "sourcedate"}))
        return false;
    int dates = 0;
    int others = 0;
    for (const std::string& cell : columns.values(column)) {
        if (says_none(cell) || cell.find_first_of("0123456789") == std::string::npos) continue;
        // A spreadsheet's count of days looks like any other number, so it takes a heading to make it a date.
        const bool number = weather_number(cell) && !mentions(columns.table.headings()[column], {"date", "datum"});
        const double year = year_in(cell).value_or(0);
        const bool date = number ? year >= 1950 && year <= 2100 && columns.table.unit(column).empty()
                                 : year > 0 || parse_date(cell) || point::Stamps().add(cell);
        ++(date ? dates : others);
        if (dates + others == 100) break;
    }
    return dates > others;
}

bool says_none(const std::string& cell) {
    return parse_number(cell).value_or(1) <= 0 ||
           one_of(folded(cell), {"", "no", "false", "na", "nan", "nat", "null", "none"});
}

void select_turbines(Columns& columns) {
    columns.select_rows();
    for (std::size_t column = 0; column < columns.table.headings().size(); ++column) {
        const std::string tag = folded(columns.table.headings()[column]);
        if (one_of(tag, {"generatorsource", "generatormethod", "plantsource"})) apply_tag(columns, column, "wind");
        // Outside OpenStreetMap, a column headed power holds numbers.
        if (tag == "power" && one_of("generator", columns.values(column))) apply_tag(columns, column, "generator");
    }
    const auto farm = columns.find(farm_role);
    if (const auto counts = columns.find(count_role); counts && rows_are_farms(columns.table, *counts, farm))
        columns.ask_which_rows("rows-are-farms", *counts, "its rows seem to be whole farms, and not turbines");
    if (const std::size_t farms = farm ? columns.values(*farm).size() : 1;
        farm && farms > 1 && !columns.file.choices.several_farms)
        columns.ask_which_rows("several-farms", *farm, fmt::format("it holds {} farms", farms));
}

void check_removal_dates(const Columns& columns) {
    const FileChoices& choices = columns.file.choices;
    for (const std::size_t column : columns.unused()) {
        const std::string& heading = columns.table.headings()[column];
        if (!choices.column("status").empty() && !heads_removals(folded(heading))) continue;
        const Names cells = columns.values(column);
        const bool starts =
            spells_any(heading, {"start", "pyear"}) || same_label(heading, choices.column("commissioned"));
        if (cells.size() > 1 && holds_dates(columns, column) &&
            (heads_removals(folded(heading)) || (!starts && std::ranges::any_of(cells, says_none))))
            columns.ask_which_rows("mixed-status", column, "some of its turbines may be planned or removed");
    }
}

void check_all_stand(Columns& columns, const std::vector<Interval>& service) {
    const FileChoices& choices = columns.file.choices;
    const char* mixed = "some of its turbines may be planned or removed";
    bool has_status = false;
    for (const std::size_t column : columns.candidates(status_role)) {
        if (choices.column("status").empty() && holds_dates(columns, column)) continue;
        columns.take(status_role, column);
        has_status = true;
        std::set<std::string> statuses;
        for (std::size_t row = 0; row < service.size(); ++row) {
            if (service[row].until == Interval{}.until) statuses.insert(lower(columns.table.text(row, column)));
        }
        if (statuses.size() > 1) columns.ask_which_rows("mixed-status", column, mixed);
    }
    const char* strangers = "not all of its rows may be wind turbines";
    const std::vector<std::size_t> names = columns.candidates(name_role);
    for (const std::size_t column : columns.unused()) {
        if (std::ranges::count(names, column) > 0) continue;
        const std::string heading = folded(columns.table.headings()[column]);
        const Names cells = columns.values(column);
        if (const Names others = other_kinds(columns.table.name(column), cells); !others.empty())
            columns.ask_which_rows("other-structures", column, strangers, others);
        if (cells.size() < 2 || !(choices.column("status").empty() || heads_removals(heading))) continue;
        if (holds_dates(columns, column)) continue;
        const Names causes = statuses_among(heading, cells);
        if (!causes.empty() || (!has_status && has_yes_and_no(cells)))
            columns.ask_which_rows("mixed-status", column, mixed, causes);
    }
    for (const std::size_t column : names) {
        Names others = columns.values(column);
        // A word such as `OSS` in all the names is the farm's abbreviation.
        if (std::erase_if(others, std::not_fn(names_other_structure)) > 0 && !others.empty())
            columns.ask_which_rows("other-structures", column, strangers, others);
    }
}

}  // namespace twoscale
