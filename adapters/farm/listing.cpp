#include "adapters/farm/listing.hpp"

#include <fmt/format.h>

#include "adapters/farm/rows.hpp"
#include "adapters/series/dates.hpp"
#include "adapters/text/cells.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

const Role type_role{
    "type", "turbine type", "", {"turbinetype", "type",         "model",          "tmodel",          "turbinety",
                                 "turbinet",    "turbinemo",    "modelname",      "typename",        "typeid",
                                 "makemodel",   "makeandmodel", "machine",        "machinetype",     "typenbezeichnung",
                                 "anlagentyp",  "typ",          "typebetegnelse", "typedesignation", "modele"}};
const Role hub_role{
    "hub_height",
    "hub height",
    "m",
    {"hubheight", "hubht", "hubhgt", "hubh", "hh", "thh", "zhub", "hubz", "hhub", "heighthub", "heightofhub"},
    {"hubheigh*", "hub", "nabenhoehe*", "nabenhohe*", "navhoejd*", "ashoogte"}};
const Role diameter_role{"diameter",
                         "rotor diameter",
                         "m",
                         {"rotordiameter", "rotord", "drotor", "diameterofrotor", "trd"},
                         {"diameter", "rotordia*", "diam", "dia", "rd", "rotorsize", "rotordurchmesser*"}};
const Role rating_role{"rated_power",
                       "rated power",
                       "W",
                       {"ratedpower", "tcap", "ratedcapacity", "turbinecapacity", "nominalpower", "powerrating",
                        "prated", "nameplate*", "nettonennleistung*", "generatoroutputelectricity"},
                       {"ratedpow*", "rated", "rating", "capacity", "installedcapacity", "power", "nennleistung",
                        "bruttoleistung*", "kapacitet", "maxeffekt"}};
const Role commissioned_role{
    "commissioned",
    "date of commissioning",
    "",
    {"commissioningdate", "commissioned", "commissioning", "commission", "commissiondate", "dateofcommissioning",
     "datecommissioned", "commissioneddate", "inservicedate", "inservicefrom", "onlinedate", "cod",
     "commercialoperationdate", "startdate", "inbetriebnahme", "inbetriebnahmedatum*",
     "datoforoprindelignettilslutning", "dateoforiginalconnectiontogrid"},
    {"commissioningyear", "commissionyear", "yearcommissioned", "yearofcommissioning", "yearonline", "startyear",
     "pyear", "inbetriebnahmejahr"}};
const Role decommissioned_role{"decommissioned",
                               "date of decommissioning",
                               "",
                               {"decommissioningdate", "decommissioned", "decommissioning", "decommissi",
                                "decommissiondate", "dateofdecommissioning", "datedecommissioned", "decommissioneddate",
                                "inserviceuntil", "removaldate", "retirementdate", "enddate", "stilllegungsdatum",
                                "datumderendgueltigenstilllegung", "datumendgueltigestilllegung", "datoforafmeldning"},
                               {"decommissioningyear", "decommissionyear", "yeardecommissioned",
                                "yearofdecommissioning", "retirementyear", "endyear", "dyear"}};

/// Takes the first column for a role whose distinct cells pass a test, or the one that the user names.
std::optional<std::size_t> take_first(Columns& columns, const Role& role,
                                      const std::function<bool(const Names&)>& test) {
    for (const std::size_t column : columns.candidates(role)) {
        if (columns.file.choices.column(role.key).empty() && !test(columns.values(column))) continue;
        columns.take(role, column);
        return column;
    }
    return std::nullopt;
}

/// The distinct cells of the columns of commissioning and removal.
Names service_dates(const Columns& columns) {
    Names dates;
    if (!columns.file.choices.dated) return dates;
    for (const Role* role : {&commissioned_role, &decommissioned_role}) {
        for (const std::size_t column : columns.candidates(*role)) append(dates, columns.values(column));
    }
    return dates;
}

/// Sets one end of each row's time in service. A year or a month stands for its start. A column that holds no date,
/// such as one of yes and no, is left alone. `all_dates` show whether the day or the month comes first.
bool read_dates(Columns& columns, const Role& role, const Names& all_dates, Time Interval::*end,
                std::vector<Interval>& service) {
    const auto column =
        take_first(columns, role, [&](const Names& cells) { return std::ranges::any_of(cells, looks_like_date); });
    if (!column) return false;
    const Table& table = columns.table;
    const std::string remedy = "Write the dates under " + columns.heading(*column) +
                               " as 2018-09-14, 2018-09 or 2018: in a spreadsheet, give them the format yyyy-mm-dd. If "
                               "they do not matter, set " +
                               columns.file.setting("columns: {" + role.key + ": none}") + ".";
    point::Stamps stamps;
    std::vector<std::size_t> stamped;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const std::string cell = table.text(row, *column);
        if (says_none(cell)) continue;
        const bool year_as_number = cell.size() == 6 && (cell.ends_with(".0") || cell.ends_with(",0"));
        if (const auto date = parse_date(year_as_number ? cell.substr(0, 4) : replace_all(cell, "/", "-"))) {
            service[row].*end = *date;
        } else if (stamps.add(cell)) {
            stamped.push_back(row);
        } else {
            throw InputError("not-a-date", table.where(row) + ": " + quoted_list({cell}) + " is not a date", remedy);
        }
    }
    if (stamped.empty()) return true;
    for (const std::string& cell : all_dates) stamps.add(cell);
    try {
        point::Remarks unused;
        const auto where = [&](std::size_t n) { return n < stamped.size() ? table.where(stamped[n]) : table.source(); };
        const std::vector<Time> times = stamps.times({}, where, unused);
        for (std::size_t n = 0; n < stamped.size(); ++n) service[stamped[n]].*end = times[n];
    } catch (const InputError& error) {
        throw InputError(InputError::Parts{error.parts().code, error.parts().cause, remedy});
    }
    return true;
}

std::vector<Interval> service_in(Columns& columns, const Names& all_dates) {
    std::vector<Interval> service(columns.table.rows());
    if (!columns.file.choices.dated) return service;
    const bool dated = read_dates(columns, commissioned_role, all_dates, &Interval::from, service);
    if (const auto undated = std::ranges::count(service, Interval{}); dated && undated > 0)
        columns.file.warn("undated-turbines",
                          fmt::format("{} turbine(s) have no date of commissioning, and run from "
                                      "the start of the record. If they are not built, leave them out with exclude.",
                                      undated));
    read_dates(columns, decommissioned_role, all_dates, &Interval::until, service);
    for (std::size_t row = 0; row < service.size(); ++row) {
        if (service[row].until < service[row].from)
            throw InputError("empty-interval", columns.table.where(row) + ": it is removed before it is commissioned",
                             "Mend its dates, or leave the row out with exclude.");
    }
    return service;
}

/// Whether neither the case nor a heading says which column has a role's dates. An empty column says that there are
/// none.
bool is_open(const Columns& columns, const Role& role) {
    const auto settles = [&](std::size_t column) {
        return holds_dates(columns, column, true) || std::ranges::all_of(columns.values(column), says_none);
    };
    return columns.file.choices.column(role.key).empty() && std::ranges::none_of(columns.candidates(role), settles);
}

/// Refuses the unused columns of dates that could be those of commissioning or of removal. All are named at once, since
/// `none` answers for all. A climate cannot follow dates, so there it asks which rows count, if a column sets some
/// apart.
void check_no_other_dates(const Columns& columns, const Names& all_dates) {
    const FarmFile& file = columns.file;
    // In a file that writes its known dates out, a number such as 42005 is no date.
    const bool day_counts = file.choices.dated && std::ranges::all_of(all_dates, [](const std::string& cell) {
                                return is_day_count(cell) || !looks_like_date(cell);
                            });
    Names found;
    Names settings;
    std::set<std::string> denials;
    for (const std::size_t column : columns.unused(true)) {
        if (!holds_dates(columns, column, day_counts)) continue;
        const std::string& name = columns.table.name(column);
        const bool ends = heads_removals(name);
        if (!file.choices.dated) {
            // OpenStreetMap and the American register lack the start of many turbines that stand.
            const bool may_be_status =
                file.choices.column("status").empty() && !spells_any(name, {"start", "pyear"}) &&
                !same_label(columns.table.headings()[column], file.choices.column("commissioned"));
            const Names cells = columns.values(column);
            if (cells.size() > 1 && (ends || (may_be_status && std::ranges::any_of(cells, says_none))))
                columns.ask_which_rows("mixed-status", column, "some of its turbines may be planned or removed");
            continue;
        }
        const auto fits = [&](const std::string& known_name) { return goes_by(name, known_name); };
        const bool starts =
            std::ranges::any_of(commissioned_role.names, fits) || one_of(name, commissioned_role.fallbacks);
        const bool may_start = !ends && is_open(columns, commissioned_role);
        const bool may_end = ends ? file.choices.column(decommissioned_role.key).empty()
                                  : !starts && is_open(columns, decommissioned_role);
        const auto offer = [&](const Role& role) {
            settings.push_back("columns: {" + role.key + ": " + columns.heading(column) + "}");
            denials.insert(role.key + ": none");
        };
        if (may_start) offer(commissioned_role);
        if (may_end) offer(decommissioned_role);
        if (may_start || may_end) found.push_back(columns.heading(column));
    }
    if (found.empty()) return;
    file.refuse(
        "unclear-dates", "the dates under " + join(found) + " may say when its turbines start or are removed",
        fmt::format("If they do, say which beside the file, as in {}. For those that it lacks, set {}.",
                    join(settings, " or "), file.setting("columns: {" + join({denials.begin(), denials.end()}) + "}")));
}

/// Sizes in SI from cells that have units of their own, as OpenStreetMap's `3.6 MW` and `80 m` do. A bare number is
/// `factor` times that, and any other cell is missing. The result is empty if no cell has a unit.
std::vector<double> sizes_with_units(const Names& cells, const Role& role, double factor) {
    std::vector<double> values;
    bool any_unit = false;
    for (const std::string& cell : cells) {
        const std::size_t end = std::min(cell.find_first_not_of("0123456789.,"), cell.size());
        const std::string digits = cell.substr(0, end);
        const std::string rest(trim(cell.substr(end)));
        const auto unit = end > 0 && rest >= "A" ? find_conversion(rest, role.unit) : std::nullopt;
        const bool comma = contains(digits, ",");
        const auto number = comma && ambiguous_number(digits) ? std::nullopt : parse_cell(digits, comma ? ',' : '.');
        values.push_back(number.value_or(missing) * (unit ? (*unit)(1) : rest.empty() ? factor : missing));
        any_unit = any_unit || unit || cell == "yes" || cell == "generator" || (end > 0 && rest.starts_with('/'));
    }
    return any_unit ? values : std::vector<double>();
}

/// A size for each row, in SI. A power with no unit is in the first of W, kW and MW that makes it typically `least`.
std::vector<double> sizes_of(Columns& columns, const Role& role, double least = 0) {
    const Table& table = columns.table;
    const auto column = columns.find(role);
    if (!column) return std::vector(table.rows(), missing);
    const bool length = role.unit == "m";
    const double stated = columns.factor(role, *column);
    double factor = value_or(stated, 1);
    const Names cells = columns.cells(*column);
    std::vector<double> values = sizes_with_units(cells, role, length ? factor : stated);
    for (std::size_t row = 0; length && row < values.size(); ++row) {
        if (!known(values[row]) && cells[row].find_first_of("123456789") == 0)
            throw InputError("not-a-length", table.where(row) + ": " + quoted_list({cells[row]}) + " is no length",
                             "Give one number, with m or ft after it.");
    }
    if (!values.empty()) return values;
    values = table.numbers(*column, Table::WithGaps);
    // Registers write -9999, 0 or 0.1 for a size that they do not know.
    for (double& value : values) value = value > 0 && (!length || value * factor >= 1) ? value : missing;
    while (!known(stated) && factor < 1e6 && median(values) * factor < least) factor *= 1000;
    const std::string unit = (factor == 1 ? "" : factor == 1e3 ? "k" : "M") + role.unit;
    if (!known(stated)) columns.remark(*column, "in " + unit + (length ? "" : ", the only unit that fits"));
    for (double& value : values) value *= factor;
    return values;
}

/// A column that may hold the hub heights, and whose heading does not settle it.
std::optional<std::size_t> doubtful_heights(const Columns& columns) {
    if (!columns.file.choices.column(hub_role.key).empty()) return std::nullopt;
    const Table& table = columns.table;
    const std::vector<std::size_t> found = columns.candidates(hub_role);
    if (found.size() == 1 && names_sea_datum(table.headings()[found[0]] + " " + table.under_heading(found[0])))
        return found[0];
    for (const std::size_t column : found.empty() ? columns.unused() : std::vector<std::size_t>()) {
        const std::string& name = table.name(column);
        if ((one_of(name, {"z", "h"}) || spells_any(name, {"hub", "height", "hoehe", "hgt"})) &&
            !spells_any(name, {"foundation", "substructure", "soil", "cable", "tip", "total", "ground", "terrain"}))
            return column;
    }
    return std::nullopt;
}

/// The highest median of the columns that may give the ground's elevation.
double highest_elevation(const Columns& columns) {
    const auto number = [](const std::string& cell) { return weather_number(cell).value_or(missing); };
    double highest = missing;
    for (std::size_t column = 0; column < columns.table.headings().size(); ++column) {
        const std::string& heading = columns.table.headings()[column];
        if ((mentions(heading, {"z", "ele"}) ||
             spells_any(heading, {"elev", "altitud", "groundlevel", "groundheight", "terrainheight"})) &&
            !mentions(heading, {"tip", "top", "total"}))
            highest = std::fmax(highest, median(collect(columns.cells(column), number)));
    }
    return highest;
}

void read_sizes(Columns& columns, LayoutFile& layout) {
    const std::vector<double> diameters = sizes_of(columns, diameter_role);
    // Rotors have 100 to 1,000 W/m², and the units of power lie a factor of 1,000 apart.
    const std::vector<double> powers = sizes_of(columns, rating_role, value_or(8 * square(median(diameters)), 4e4));
    layout.elevation = highest_elevation(columns);
    const auto doubt = doubtful_heights(columns);
    const std::vector<double> hubs = doubt ? std::vector(powers.size(), missing) : sizes_of(columns, hub_role);
    for (std::size_t row = 0; row < hubs.size(); ++row)
        layout.sizes.push_back({hubs[row], diameters[row], powers[row]});
    if (!doubt) return;
    layout.height_question = fmt::format(
        "{}: the column {} may hold the hubs' heights above the surface. If it does, set {}; if not, set that to none.",
        columns.file.path, columns.heading(*doubt),
        columns.file.setting("columns: {hub_height: " + columns.heading(*doubt) + "}"));
}

/// Sets the farm's name, and each turbine's farm, type and name.
void read_names(Columns& columns, LayoutFile& layout) {
    if (const auto farm = columns.find(farm_role)) {
        const Names farms = columns.values(*farm);
        if (farms.size() > 1) layout.farms = columns.cells(*farm);
        if (farms.size() == 1 && !farms.front().empty()) layout.name = farms.front();
    }
    const Names& wanted = columns.file.choices.type_names;
    auto type = take_first(columns, type_role, [&](const Names& cells) {
        return std::ranges::find_first_of(cells, wanted, same_label) != cells.end();
    });
    if (!type) type = columns.find(type_role);
    if (type) layout.labels = columns.cells(*type);
    const std::size_t rows = columns.table.rows();
    auto id = take_first(columns, name_role, [&](const Names& cells) { return cells.size() == rows; });
    if (!id) id = take_first(columns, name_role, [&](const Names& cells) { return 2 * cells.size() > rows; });
    if (id && columns.values(*id) != Names{""}) layout.ids = columns.cells(*id);
    if (has_undecoded(layout.name + join(layout.labels) + join(layout.ids)))
        columns.file.warn("not-utf8", "some names have lost a letter. Save the file as UTF-8 to keep them.");
}

}  // namespace

LayoutFile list_turbines(Columns& columns, const std::function<LayoutFile(Columns&)>& locate) {
    const Names all_dates = service_dates(columns);
    select_turbines(columns);
    const std::vector<Interval> service = service_in(columns, all_dates);
    check_all_stand(columns, service);
    LayoutFile layout = locate(columns);
    layout.service = service;
    read_names(columns, layout);
    read_sizes(columns, layout);
    check_no_other_dates(columns, all_dates);
    columns.close();
    return layout;
}

}  // namespace twoscale
