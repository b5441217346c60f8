#include "adapters/farm/rows.hpp"

#include <fmt/format.h>

#include "adapters/series/dates.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

const Role status_role{"status",
                       "status",
                       "",
                       {"status", "operationalstatus", "operatingstatus", "developmentstatus", "constructionstatus",
                        "lifecycle*", "active", "operational", "operating", "inoperation", "inservice", "existing",
                        "betriebsstatus", "einheitbetriebsstatus", "statut", "etat", "zustand"}};
const Role count_role{"count",
                      "number of turbines",
                      "",
                      {"numberofturbines", "noofturbines", "numberofwindturbines", "numturbines", "nturbines",
                       "turbines", "numberofwtg*", "noofwtg*", "numberofunits", "count", "anzahl*", "antal*"}};

const Role commissioned_role{
    "commissioned",
    "date of commissioning",
    "",
    {"commissioningdate", "commissioned", "commissioning", "commissiondate", "dateofcommissioning", "datecommissioned",
     "commissioneddate", "inservicedate", "inservicefrom", "onlinedate", "cod", "commercialoperationdate", "startdate",
     "inbetriebnahme", "inbetriebnahmedatum*", "datoforoprindelignettilslutning", "dateoforiginalconnectiontogrid"},
    {"commissioningyear", "commissionyear", "yearcommissioned", "yearofcommissioning", "yearonline", "startyear",
     "pyear", "inbetriebnahmejahr"}};
const Role decommissioned_role{
    "decommissioned",
    "date of decommissioning",
    "",
    {"decommissioningdate", "decommissioned", "decommissioning", "decommissiondate", "dateofdecommissioning",
     "datedecommissioned", "decommissioneddate", "inserviceuntil", "removaldate", "retirementdate", "enddate",
     "stilllegungsdatum", "datumderendgueltigenstilllegung", "datumendgueltigestilllegung", "datoforafmeldning"},
    {"decommissioningyear", "decommissionyear", "yeardecommissioned", "yearofdecommissioning", "retirementyear",
     "endyear", "dyear"}};

/// How the words for a turbine's removal begin. Languages inflect them, and a shapefile cuts a heading to ten letters.
const Names removal_stems{"decom",        "dismant",   "remov",    "retire",     "demoli",      "disused",  "abandon",
                          "outofservice", "stillleg",  "stillgel", "rueckbau",   "rueckgebaut", "abgebaut", "ausserbet",
                          "afmeld",       "nedtag",    "nedmont",  "nedlagt",    "demante",     "desmant",  "desativ",
                          "ontmant",      "verwijder", "dismess",  "horsservice"};

template <class Test>
bool any_cell(const Names& cells, Test test) {
    return std::any_of(cells.begin(), cells.end(), test);
}

/// Whether a heading is that of removals, or OpenStreetMap's tag for a turbine that is not working.
bool heads_removals(const std::string& name) {
    const bool stage =
        any_cell({"proposed", "planned", "construction", "razed", "destroyed", "was"}, [&](const std::string& tag) {
            return name.starts_with(tag) &&
                   one_of(name.substr(tag.size()), {"", "power", "generatorsource", "generatormethod"});
        });
    return stage || one_of(name, {"dyear", "enddate", "endyear"}) ||
           (spells_any(name, removal_stems) && !spells_any(name, {"cost", "bond", "fund", "security"}));
}

bool says_none(const std::string& cell) {
    return parse_number(cell).value_or(1) <= 0 ||
           one_of(folded(cell), {"", "no", "false", "na", "nan", "nat", "null", "none"});
}

/// Whether a cell under a heading is a status that ends a turbine's life. The remark `gearbox removed` is none.
bool says_removed(const std::string& name, const std::string& cell) {
    const std::string plain = folded(cell);
    const auto has_stem = [&](const std::string& stem) {
        return plain.starts_with(stem) ||
               (contains(plain, stem) && !spells_any(name, {"comment", "remark", "note", "descr"}));
    };
    return (words(cell).size() <= 2 && any_cell(removal_stems, has_stem)) ||
           one_of(plain, {"cancelled", "canceled", "withdrawn", "rejected", "refused", "inactive", "scrapped",
                          "shutdown", "notoperating", "notoperational", "nonoperational", "outofservice"});
}

/// Whether a column that is not headed as a status may still show that only some of the turbines stand.
bool may_mark_removals(const std::string& name, Names cells) {
    if (cells.size() < 2) return false;
    const bool gaps = std::erase_if(cells, says_none) > 0;
    if (cells.empty()) return false;
    if (heads_removals(name) || any_cell(cells, [&](const std::string& cell) { return says_removed(name, cell); }))
        return true;
    // Under a heading in any language, dates beside only some rows may be those of removal.
    const auto is_date = [](const std::string& cell) { return cell.size() >= 8 && year_in(cell); };
    return gaps && std::all_of(cells.begin(), cells.end(), is_date) &&
           !spells_any(name, {"start", "img", "check", "survey", "inspect", "update"});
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

/// Whether a column of types or of sources of energy has something else than wind turbines.
bool has_other_kinds(const std::string& name, const Names& cells) {
    const bool sources = one_of(name, {"technology", "technologytype", "fuel", "fueltype", "primaryfuel",
                                       "energysource", "energietraeger", "filiere", "generatortype"});
    if (!sources && !one_of(name, {"type", "kind", "category", "class", "structure", "structuretype", "asset",
                                   "assettype", "featuretype", "turbinetype", "model", "layer"}))
        return false;
    // Beside a second source, or beside the bare word for a turbine, any other word may mean another kind.
    const bool sorted =
        (sources && cells.size() > (one_of("", cells) ? 2U : 1U)) || any_cell(cells, [](const std::string& cell) {
            return one_of(folded(cell), {"wind", "turbine", "windturbine", "wtg"});
        });
    return any_cell(cells, [&](const std::string& cell) {
        if (names_other_structure(cell)) return true;
        return !cell.empty() && !spells_any(cell, {"wind", "vind", "turbine", "wtg"}) &&
               (sorted || mentions(cell, {"pv", "gas", "oil", "coal", "hydro", "wave", "tidal", "diesel", "nuclear"}) ||
                spells_any(cell, {"solar", "photovolt", "biomas", "biogas", "batter", "storage"}));
    });
}

/// Whether only some names are those of other structures. A word such as `OSS` in all of them is the farm's
/// abbreviation.
bool has_other_names(const Names& cells) {
    return any_cell(cells, names_other_structure) && !std::all_of(cells.begin(), cells.end(), names_other_structure);
}

/// Some registers have a row for each farm, at its middle. Others repeat the farm's count beside each turbine.
void check_counts(Columns& columns, std::optional<std::size_t> farm) {
    const Table& table = columns.table;
    const auto column = columns.find(count_role);
    std::map<std::pair<std::string, double>, int> rows;
    for (std::size_t row = 0; column && row < table.rows(); ++row) {
        const double count = parse_cell(table.text(row, *column), '.').value_or(0);
        if (count > 1) ++rows[{farm ? table.text(row, *farm) : "", count}];
    }
    const auto lone = std::count_if(rows.begin(), rows.end(), [](const auto& entry) { return entry.second == 1; });
    if (column && 2 * static_cast<std::size_t>(lone) > rows.size())
        ask_which_rows("rows-are-farms", columns, *column,
                       "its rows seem to be whole farms, where each turbine needs a row of its own");
}

/// A column's dates, with `otherwise` for a cell that has none. A year or a month stands for its start.
std::vector<Time> dates_in(const Table& table, std::size_t column, Time otherwise, const std::string& remedy) {
    std::vector<Time> dates(table.rows(), otherwise);
    point::Stamps stamps;
    std::vector<std::size_t> stamped;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const std::string cell = table.text(row, column);
        if (says_none(cell)) continue;
        const bool year_as_number = cell.size() == 6 && (cell.ends_with(".0") || cell.ends_with(",0"));
        if (const auto date = parse_date(year_as_number ? cell.substr(0, 4) : replace_all(cell, "/", "-"))) {
            dates[row] = *date;
        } else if (stamps.add(cell)) {
            stamped.push_back(row);
        } else {
            throw InputError("not-a-date",
                             fmt::format("{}: {} under {} is not a date", table.where(row), quoted_list({cell}),
                                         quoted_list({table.headings()[column]})),
                             remedy);
        }
    }
    try {
        point::Remarks unused;
        const std::vector<Time> times = stamps.times(
            {}, [&](std::size_t n) { return stamped.empty() ? "" : table.where(stamped[n]); }, unused);
        for (std::size_t n = 0; n < times.size(); ++n) dates[stamped[n]] = times[n];
    } catch (const InputError& error) {
        throw InputError(InputError::Parts{error.parts().code, error.parts().cause, remedy});
    }
    return dates;
}

/// Sets one end of each row's time in service. A column that holds no date, such as one of yes and no, is left alone
/// unless the case names it.
void read_service_end(Columns& columns, const Role& role, Time Interval::*end, std::vector<Interval>& service) {
    const Table& table = columns.table;
    for (const std::size_t column : columns.candidates(role)) {
        const auto is_date = [](const std::string& cell) {
            return year_in(cell) || (!says_none(cell) && point::Stamps().add(cell));
        };
        if (columns.choices.column(role.key).empty() && !any_cell(Tally(table, column).values, is_date)) continue;
        columns.take(role, column);
        const std::vector<Time> dates =
            dates_in(table, column, Interval{}.*end,
                     "Write dates as 2018-09-14, 2018-09 or 2018. To ignore the column, set " +
                         columns.choices.setting("columns: {" + role.key + ": none}") + ".");
        service.resize(dates.size());
        for (std::size_t row = 0; row < dates.size(); ++row) service[row].*end = dates[row];
        return;
    }
}

std::vector<Interval> service_in(Columns& columns) {
    std::vector<Interval> service;
    read_service_end(columns, commissioned_role, &Interval::from, service);
    if (const auto undated = std::count(service.begin(), service.end(), Interval{}); undated > 0) {
        columns.account.warnings.add(
            "undated-turbines", fmt::format("{} has no date of commissioning for {} turbine(s), which run from the "
                                            "start of the record. If they are not built, leave them out with exclude.",
                                            columns.table.source(), undated));
    }
    read_service_end(columns, decommissioned_role, &Interval::until, service);
    for (std::size_t row = 0; row < service.size(); ++row) {
        if (service[row].until < service[row].from)
            throw InputError("empty-interval",
                             columns.table.where(row) + ": the turbine is decommissioned before it is commissioned",
                             "Mend its dates, or leave the row out with exclude.");
    }
    return service;
}

/// Whether the rows differ in their status, apart from those whose removal has a date.
bool has_mixed_status(const Table& table, std::size_t column, const std::vector<Interval>& service) {
    std::set<std::string> statuses;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        if (service.empty() || service[row].until == Interval{}.until) statuses.insert(lower(table.text(row, column)));
    }
    return statuses.size() > 1;
}

}  // namespace

void ask_which_rows(Code code, const Columns& columns, std::size_t column, const std::string& finding) {
    if (columns.filtered(column)) return;
    throw InputError(
        code,
        fmt::format("{}: {}: {} has {}", columns.table.source(), finding, columns.heading(column),
                    Tally(columns.table, column).text()),
        fmt::format("Say which rows count with select or exclude, as in {}. The value \"*\" selects them all.",
                    columns.choices.setting("select: {" + columns.heading(column) + ": VALUE}")));
}

void select_turbines(Columns& columns) {
    Table& table = columns.table;
    choose_rows(table, columns.choices, columns.account);
    for (std::size_t column = 0; column < table.headings().size(); ++column) {
        const std::string tag = folded(table.headings()[column]);
        const std::string wanted = tag == "power" ? "generator" : "wind";
        if (!one_of(tag, {"power", "generatorsource", "generatormethod", "plantsource"})) continue;
        // Outside OpenStreetMap, a column headed power holds numbers.
        if (tag == "power" && !one_of(wanted, Tally(table, column).values)) continue;
        columns.take({"", "kind of plant"}, column);
        std::vector<bool> kept;
        for (std::size_t row = 0; row < table.rows(); ++row)
            kept.push_back(table.text(row, column).empty() || contains(lower(table.text(row, column)), wanted));
        const auto others = static_cast<std::size_t>(std::count(kept.begin(), kept.end(), false));
        if (others == table.rows()) ask_which_rows("no-turbines", columns, column, "it holds no wind turbine");
        if (others == 0 || columns.filtered(column)) continue;
        table.keep(kept);
        columns.remark(column, fmt::format("({} row(s) of other kinds were left out)", others));
    }
}

std::vector<Interval> check_turbine_rows(Columns& columns) {
    const auto farm = columns.find(farm_role);
    check_counts(columns, farm);
    if (const std::size_t farms = farm ? Tally(columns.table, *farm).values.size() : 1;
        farm && farms > 1 && !columns.choices.several_farms)
        ask_which_rows("several-farms", columns, *farm, fmt::format("it holds {} farms", farms));
    std::vector<Interval> service = columns.choices.dated ? service_in(columns) : std::vector<Interval>();
    for (const std::size_t column : columns.candidates(status_role)) {
        columns.take(status_role, column);
        if (has_mixed_status(columns.table, column, service))
            ask_which_rows("mixed-status", columns, column, "some of its turbines may be planned or removed");
    }
    const std::vector<std::size_t> names = columns.candidates(name_role);
    for (const std::size_t column : columns.unused()) {
        const std::string heading = folded(columns.table.headings()[column]);
        const Names cells = Tally(columns.table, column).values;
        const bool of_names = std::count(names.begin(), names.end(), column) > 0;
        const bool open = columns.choices.column("status").empty() || heads_removals(heading);
        if (!of_names && open && may_mark_removals(heading, cells))
            ask_which_rows("mixed-status", columns, column, "some of its turbines may be planned or removed");
        if (of_names ? has_other_names(cells) : has_other_kinds(columns.table.name(column), cells))
            ask_which_rows("other-structures", columns, column, "not all of its rows may be wind turbines");
    }
    return service;
}

}  // namespace twoscale
