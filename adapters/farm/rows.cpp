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

/// Parts of the words that say that a turbine does not stand. A shapefile cuts a heading to ten letters.
const Names removal_stems = words(
    "decom dismant desmant remov retire demoli disused abandon scrapped shutdown outofservice notoperat nonoperat "
    "inactive cancelled canceled withdrawn rejected refused stillleg stillgel rueckbau abgebaut afmeld");
const Names other_plant =
    words("transformer converter met mast buoy lidar solar pv photovoltaic battery storage gas hydro");
/// The headings of the columns that say what a row is, and of those that say what drives it.
const Names kind_headings =
    words("type kind category class structure structuretype asset assettype featuretype turbinetype model layer");
const Names source_headings =
    words("technology technologytype fuel fueltype primaryfuel energysource energietraeger filiere generatortype");

bool has_yes_and_no(const Names& cells) {
    const auto has = [&](const Names& any) {
        return std::ranges::any_of(cells, [&](const std::string& cell) { return one_of(lower(cell), any); });
    };
    return has({"yes", "y", "true", "ja"}) && has({"no", "n", "false", "nein"});
}

/// Whether a name or a type is plainly that of other plant, as `OSS 1` and `Met mast` are, and `A2 (lidar)`,
/// `Mast Hill 1` and `A3 near the substation` are not. What follows a number or stands in brackets is a remark.
bool names_other_plant(const std::string& cell) {
    static const Names fillers = words("north east south west station platform tower");
    const std::string opening = cell.substr(0, cell.find_first_of("0123456789(["));
    Names nouns = words_of(opening);
    std::erase_if(nouns, [](const std::string& word) { return word.size() == 1 || one_of(word, fillers); });
    const std::string& label = words(cell).size() == 2 ? cell : opening;
    return (!nouns.empty() && one_of(nouns.back(), other_plant)) || mentions(label, {"oss", "osp"}) ||
           spells_any(label, {"substation", "umspann", "metmast", "messmast"});
}

/// What a column of types or of sources of energy has besides wind turbines.
Names other_kinds(const std::string& name, Names cells) {
    if (!one_of(name, source_headings) && !one_of(name, kind_headings)) return {};
    std::erase(cells, "");
    // Beside a second source, or beside the bare word for a turbine, any other word may mean another kind.
    const Names bare{"wind", "turbine", "windturbine", "wtg"};
    const bool sorted = (one_of(name, source_headings) && cells.size() > 1) ||
                        std::ranges::find_first_of(cells, bare, {}, folded) != cells.end();
    std::erase_if(cells, [&](const std::string& cell) {
        return !names_other_plant(cell) && (!sorted || spells_any(cell, bare));
    });
    return cells;
}

/// The cells that may be a status in a column that is not headed as one. The remark `gearbox removed` is none.
Names statuses_among(const std::string& name, Names cells) {
    const bool remarks = spells_any(name, {"comment", "remark", "note", "descr"});
    std::erase_if(cells, says_none);
    if (heads_removals(name)) return cells;
    std::erase_if(cells, [&](const std::string& cell) {
        return words(cell).size() > 3 || !spells_any(remarks ? words(cell).front() : cell, removal_stems);
    });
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

bool looks_like_date(const std::string& cell) {
    static const std::regex period(
        R"((jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[- ]\d\d|[qh]\d\W?\d{4}|\d{4}\W?[qh]\d)");
    return !says_none(cell) && (year_in(cell) || (cell.size() > 4 && parse_date(cell)) || point::Stamps().add(cell) ||
                                std::regex_match(lower(cell.substr(0, 20)), period));
}

bool is_day_count(const std::string& cell) {
    const double number = weather_number(cell).value_or(0);
    return number >= 29221 && number < 58441 && number == std::round(number);
}

bool holds_dates(const Columns& columns, std::size_t column, bool day_counts) {
    static const Names other_numbers =
        words("id no nr number serial code fips zip postcode plz x y aep yield mwh kwh wh cost length mass weight");
    const std::string& heading = columns.table.headings()[column];
    // The American register and OpenStreetMap also say when a turbine was refitted or seen.
    if (one_of(folded(heading), {"timgdate", "tretroyr", "retrofityear", "checkdate", "surveydate", "sourcedate"}))
        return false;
    const bool headed = mentions(heading, {"date", "datum"});
    const bool quantity = !columns.table.unit(column).empty() || mentions(heading, other_numbers);
    int dates = 0;
    int others = 0;
    for (const std::string& cell : columns.values(column)) {
        if (says_none(cell) || cell.find_first_of("0123456789") == std::string::npos) continue;
        const double year = year_in(cell).value_or(0);
        const bool date = weather_number(cell) && !headed
                              ? !quantity && ((year >= 1950 && year <= 2100) || (day_counts && is_day_count(cell)))
                              : looks_like_date(cell);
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
        if (std::erase_if(others, std::not_fn(names_other_plant)) > 0 && !others.empty())
            columns.ask_which_rows("other-structures", column, strangers, others);
    }
}

}  // namespace twoscale
