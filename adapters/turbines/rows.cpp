#include "twoscale/adapters/turbines/rows.hpp"

#include <fmt/core.h>

#include "twoscale/adapters/text/headings.hpp"
#include "twoscale/adapters/text/number.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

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

/// Stems serve, since a shapefile cuts a heading to ten letters. The last are those of the German and Danish registers.
bool heads_removals(const std::string& name) {
    static const Names stems{"decom",   "dismant", "remov",    "retire", "demoli", "outofservice",
                             "disused", "abandon", "stillleg", "afmeld", "nedtag"};
    const bool stage = name.ends_with("power") || name.ends_with("generatorsource");
    return one_of(name, {"dyear", "enddate", "endyear"}) ||
           (stage && spells_any(name, {"proposed", "planned", "construction", "razed", "destroyed"})) ||
           (spells_any(name, stems) && !spells_any(name, {"cost", "bond", "fund", "security"}));
}

/// Whether a cell under such a heading says that there was no removal.
bool says_none(const std::string& cell) {
    return parse_number(cell).value_or(1) <= 0 ||
           one_of(folded(cell), {"", "no", "false", "na", "nan", "null", "none"});
}

bool says_removed(const std::string& cell) {
    return one_of(folded(cell), {"decommissioned", "dismantled", "removed", "demolished", "retired"});
}

/// Whether a name or a type is plainly that of another structure, as `OSS 1` and `Met mast` are, and `A2 (lidar)` and
/// `A3 near the substation` are not.
bool names_other_structure(const std::string& cell) {
    if (mentions(cell, {"near", "to", "by", "from", "with", "of", "at", "beside", "behind", "feeds"})) return false;
    // What follows a number or stands in brackets is a remark on the turbine.
    const std::string opening = cell.substr(0, cell.find_first_of("0123456789(["));
    return mentions(opening,
                    {"oss", "osp", "mast", "masts", "met", "buoy", "buoys", "lidar", "transformer", "converter"}) ||
           spells_any(opening, {"substation", "metmast", "umspannwerk"}) || lower(cell).ends_with("substation") ||
           lower(cell).ends_with(" oss");
}

bool names_other_energy(const std::string& cell) {
    return !spells_any(cell, {"wind", "vind"}) &&
           (mentions(cell, {"pv", "gas", "oil", "coal", "hydro", "wave", "tidal", "diesel", "nuclear", "wasser"}) ||
            spells_any(cell, {"solar", "photovolt", "biomas", "biogas", "batter", "storage", "speicher"}));
}

/// What a column shows that the user must decide; null if nothing.
const char* finding_in(const Columns& columns, std::size_t column) {
    const std::string name = folded(columns.table.headings()[column]);
    const Names cells = Tally(columns.table, column).values;
    const auto count = [&](auto test) {
        return static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), test));
    };
    const bool removals = heads_removals(name) && count(says_none) < cells.size();
    const bool states = columns.choices.column("status").empty() && count(says_removed) > 0;
    if (cells.size() > 1 && (removals || states)) return "not all of its turbines may be standing";
    const bool kinds =
        one_of(name, {"type", "kind", "category", "class", "structure", "structuretype", "asset", "assettype",
                      "featuretype", "turbinetype", "model", "layer", "technology", "technologytype", "fuel",
                      "fueltype", "primaryfuel", "energysource", "energietraeger"});
    const bool names = one_of(name, {"name", "label", "id", "turbine", "turbineid", "turbinename", "wtg", "wtgid"});
    const std::size_t others = count(names_other_structure);
    // Where all names have such a word, it is the farm's own abbreviation.
    if ((kinds && others + count(names_other_energy) > 0) || (names && others > 0 && others < cells.size()))
        return "not all of its rows may be wind turbines";
    return nullptr;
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
        ask_which_rows(columns, *column, "its rows seem to be whole farms, where each turbine needs a row of its own");
}

}  // namespace

void ask_which_rows(const Columns& columns, std::size_t column, const std::string& finding) {
    if (columns.filtered(column)) return;
    throw InputError(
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
        if (others == table.rows()) ask_which_rows(columns, column, "it holds no wind turbine");
        if (others == 0 || columns.filtered(column)) continue;
        table.keep(kept);
        columns.remark(column, fmt::format("({} row(s) of other kinds were left out)", others));
    }
}

void check_turbine_rows(Columns& columns) {
    const auto farm = columns.find(farm_role);
    check_counts(columns, farm);
    if (const std::size_t farms = farm ? Tally(columns.table, *farm).values.size() : 1; farm && farms > 1)
        ask_which_rows(columns, *farm, fmt::format("it holds {} farms", farms));
    for (const std::size_t column : columns.candidates(status_role)) {
        columns.take(status_role, column);
        if (Tally(columns.table, column).values.size() > 1)
            ask_which_rows(columns, column, "not all of its turbines may be standing");
    }
    for (const std::size_t column : columns.unused()) {
        if (const char* finding = finding_in(columns, column)) ask_which_rows(columns, column, finding);
    }
}

}  // namespace twoscale
