#include "adapters/farm/listing.hpp"

#include <fmt/format.h>

#include "adapters/farm/rows.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/text/number.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/error.hpp"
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

/// Takes the first column for a role whose cells pass a test, or the one that the user names.
template <class Test>
std::optional<std::size_t> take_first(Columns& columns, const Role& role, Test test) {
    for (const std::size_t column : columns.candidates(role)) {
        if (columns.choices.column(role.key).empty() && !test(Tally(columns.table, column).values)) continue;
        columns.take(role, column);
        return column;
    }
    return std::nullopt;
}

Names cells_of(const Table& table, std::optional<std::size_t> column) {
    Names cells;
    if (!column || Tally(table, *column).values == Names{""}) return cells;
    for (std::size_t row = 0; row < table.rows(); ++row) cells.push_back(table.text(row, *column));
    return cells;
}

/// Sizes in SI from cells that have units of their own, as OpenStreetMap's `3.6 MW` and `80 m` do. A bare number is
/// `factor` times that, and any other cell is missing. The result is empty if no cell has a unit.
std::vector<double> sizes_with_units(const Table& table, std::size_t column, const Role& role, double factor) {
    std::vector<double> values;
    bool any_unit = false;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const std::string cell = table.text(row, column);
        const std::size_t end = std::min(cell.find_first_not_of("0123456789.,"), cell.size());
        const std::string digits = cell.substr(0, end);
        const std::string rest(trim(cell.substr(end)));
        const auto unit = end > 0 && !rest.empty() && rest[0] >= 'A' ? find_conversion(rest, role.unit) : std::nullopt;
        const bool comma = contains(digits, ",");
        const auto number = comma && ambiguous_number(digits) ? std::nullopt : parse_cell(digits, comma ? ',' : '.');
        values.push_back(number.value_or(missing) * (unit ? (*unit)(1) : rest.empty() ? factor : missing));
        any_unit = any_unit || unit || cell == "yes" || (end > 0 && rest.starts_with('/'));
    }
    return any_unit ? values : std::vector<double>();
}

/// A size for each row, in SI. A power with no unit is in the first of W, kW and MW that makes it typically `least`.
std::vector<double> sizes_of(Columns& columns, const Role& role, double least = 0) {
    const Table& table = columns.table;
    const auto column = columns.find(role);
    if (!column || one_of("generator", Tally(table, *column).values)) return std::vector(table.rows(), missing);
    const bool length = role.unit == "m";
    double factor = columns.factor(role, *column);
    if (length && !known(factor)) {
        factor = 1;
        columns.remark(*column, "in m");
    }
    std::vector<double> values = sizes_with_units(table, *column, role, factor);
    if (!values.empty()) {
        for (std::size_t row = 0; length && row < values.size(); ++row) {
            if (known(values[row]) || table.text(row, *column).find_first_of("123456789") != 0) continue;
            throw InputError("not-a-length",
                             fmt::format("{}: {} under {} is no length", table.where(row),
                                         quoted_list({table.text(row, *column)}), columns.heading(*column)),
                             "Give one number, with m or ft after it.");
        }
        columns.remark(*column, "unless a cell has its own unit");
        return values;
    }
    values = table.numbers_with_gaps(*column);
    // Registers write -9999, 0 or 0.1 for a size that they do not know.
    for (double& value : values) value = value > 0 && (!length || value * factor >= 1) ? value : missing;
    if (!known(factor)) {
        for (factor = 1; factor < 1e6 && median(values) * factor < least;) factor *= 1000;
        columns.remark(*column, fmt::format("in {}W, the only unit that fits", factor == 1     ? ""
                                                                               : factor == 1e3 ? "k"
                                                                                               : "M"));
    }
    for (double& value : values) value *= factor;
    return values;
}

/// Asks about a column that may hold the hub heights, unless the case turns out to give them.
void question_heights(const Columns& columns, std::size_t column, const char* remark, LayoutFile& file) {
    file.height_question =
        fmt::format("{}: the column {} may hold the hub height. If it does, set {}; if not, set that to none.{}",
                    columns.table.source(), columns.heading(column),
                    columns.choices.setting("columns: {hub_height: " + columns.heading(column) + "}"), remark);
}

std::vector<double> hub_heights_of(Columns& columns, LayoutFile& file) {
    const Table& table = columns.table;
    if (!columns.choices.column(hub_role.key).empty()) return sizes_of(columns, hub_role);
    const std::vector<std::size_t> found = columns.candidates(hub_role);
    if (found.size() == 1 && names_sea_datum(table.headings()[found[0]] + " " + table.under_heading(found[0]))) {
        question_heights(columns, found[0],
                         " It counts from the sea, and hub heights count from the surface, which on land differs.",
                         file);
        return std::vector(table.rows(), missing);
    }
    for (const std::size_t column : found.empty() ? columns.unused() : std::vector<std::size_t>()) {
        const std::string& name = table.name(column);
        if ((one_of(name, {"z", "h"}) || spells_any(name, {"hub", "height", "hoehe", "hgt"})) &&
            file.height_question.empty() &&
            !spells_any(name, {"foundation", "substructure", "soil", "cable", "tip", "total", "ground", "terrain"}))
            question_heights(columns, column, "", file);
    }
    return sizes_of(columns, hub_role);
}

}  // namespace

void read_types_and_sizes(Columns& columns, LayoutFile& file) {
    const Table& table = columns.table;
    if (const auto farm = columns.find(farm_role)) {
        const Tally names(table, *farm);
        if (names.values.size() == 1) file.name = names.values.front();
        if (names.values.size() > 1 && columns.choices.several_farms) file.farms = cells_of(table, farm);
    }
    const Names& wanted = columns.choices.type_names;
    const auto type = take_first(columns, type_role, [&](const Names& cells) {
        return std::find_first_of(cells.begin(), cells.end(), wanted.begin(), wanted.end(), same_label) != cells.end();
    });
    file.labels = cells_of(table, type ? type : columns.find(type_role));
    auto id = take_first(columns, name_role, [&](const Names& cells) { return cells.size() == table.rows(); });
    if (!id) id = take_first(columns, name_role, [&](const Names& cells) { return 2 * cells.size() > table.rows(); });
    file.ids = cells_of(table, id);
    for (const Names& cells : {Names{file.name}, file.labels, file.ids}) {
        const auto lost = std::find_if(cells.begin(), cells.end(), has_undecoded);
        if (lost == cells.end()) continue;
        columns.account.warnings.add(
            "not-utf8",
            fmt::format("{} is not UTF-8, so names such as \"{}\" have lost a letter. Save it as UTF-8 to keep them.",
                        table.source(), printable(*lost)));
        break;
    }

    const std::vector<double> diameters = sizes_of(columns, diameter_role);
    // Rotors have 100 to 1,000 W/m², and the units of power lie a factor of 1,000 apart.
    const std::vector<double> powers = sizes_of(columns, rating_role, value_or(8 * square(median(diameters)), 4e4));
    const std::vector<double> hubs = hub_heights_of(columns, file);
    if (known(median(hubs)) || known(median(diameters)) || known(median(powers))) {
        for (std::size_t row = 0; row < hubs.size(); ++row)
            file.sizes.push_back({hubs[row], diameters[row], powers[row]});
    }
}

}  // namespace twoscale
