#include "adapters/farm/curves.hpp"

#include <fmt/format.h>

#include <numeric>

#include "adapters/farm/air_density.hpp"
#include "adapters/farm/columns.hpp"
#include "adapters/text/cells.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

const Role speed_role{"speed",
                      "wind speed",
                      "m/s",
                      {"windspeed", "ws", "windvelocity", "wsp", "windspeeds", "hubheightwindspeed",
                       "windgeschwindigkeit", "vindhastighed"},
                      {"speed", "wind", "velocity", "u", "v"}};
const Role power_role{"power",
                      "power",
                      "W",
                      {"power", "electricalpower", "activepower", "poweroutput", "leistung", "effekt"},
                      {"p", "pel", "output"}};
const Role cp_role{"cp", "power coefficient C_P", "1", {"cp", "powercoefficient", "leistungsbeiwert"}};
const Role ct_role{
    "ct", "thrust coefficient C_T", "1", {"ct", "thrustcoefficient", "thrustcoef", "thrustcoeff", "schubbeiwert"}};
const Role thrust_role{"thrust", "thrust", "N", {"thrust", "thrustforce", "rotorthrust"}};
const Role density_role{"air_density", "air density", "kg m-3", air_density_names};
const Role rotor_role{"diameter", "rotor diameter", "m", {"rotordiameter", "diameter"}};

/// Whether to read a curve as `second`: it is the only one of the two in the table, or the only one that the user
/// names.
bool takes_second(const Columns& columns, const Role& first, const Role& second) {
    const FileChoices& choices = columns.choices;
    return columns.offers(second) &&
           (!columns.offers(first) || (choices.column(first.key).empty() && !choices.column(second.key).empty()));
}

std::vector<double> scaled(const Table& table, std::size_t column, double factor) {
    std::vector<double> values = table.numbers(column);
    for (double& value : values) value *= factor;
    return values;
}

/// The value of a column that has one for the whole table, in SI; missing if there is no such column.
double constant_in(Columns& columns, const Role& role) {
    const std::vector<std::size_t> found = columns.candidates(role);
    if (found.empty()) return missing;
    // A sheet may have such a label beside its header, with no number under it.
    const std::size_t column = found.front();
    const Names cells = Tally(columns.table, column).values;
    if (std::none_of(cells.begin(), cells.end(), [](const std::string& cell) { return weather_number(cell); }))
        return missing;
    const auto value = weather_number(columns.common_value(role));
    return value.value_or(missing) * value_or(columns.factor(role, column), 1);
}

/// The density that a column, the headings of the `curves` or a line `Air density: 1.10` gives, in that order.
double stated_density(Columns& columns, const std::vector<std::size_t>& curves) {
    if (const double density = constant_in(columns, density_role); known(density)) return density;
    const Table& table = columns.table;
    std::set<double> found;
    for (const std::size_t column : curves) {
        const double density = density_in_heading(table.headings()[column] + " " + table.under_heading(column));
        if (known(density)) found.insert(density);
    }
    for (const std::string& value : found.empty() ? labelled_values(table.title(), air_density_names) : Names()) {
        if (const double density = quantity_in(value, "kg m-3"); known(density)) found.insert(density);
    }
    if (found.size() < 2) return found.empty() ? missing : *found.begin();
    throw InputError(
        "several-densities",
        fmt::format("{} gives the air densities {:g} and {:g}", table.source(), *found.begin(), *found.rbegin()),
        "Keep one, or choose the columns of one with " + columns.choices.setting("columns: ...") + ".");
}

/// All that a table says beside its curves.
std::string free_text_of(const Columns& columns, const std::vector<std::size_t>& curves) {
    const Table& table = columns.table;
    std::string text = table.title() + table.row_comments();
    for (std::size_t column = 0; table.has_header() && column < table.headings().size(); ++column) {
        // Makers head a column of power with only the density that it is for.
        const std::string& heading = table.headings()[column];
        const bool curve = std::count(curves.begin(), curves.end(), column) > 0;
        if (curve && heading.find_first_of(".,") != std::string::npos) text += "\ndensity ";
        text += heading + " ";
    }
    const std::vector<std::size_t> unused = columns.unused();
    for (std::size_t row = 0; row < table.rows(); ++row) {
        for (const std::size_t column : unused) text += table.text(row, column) + " ";
    }
    return text;
}

/// Brings a power with no unit to W. The units lie a factor of 1,000 apart, so only one gives a possible coefficient.
void infer_power_unit(Columns& columns, std::size_t column, TurbineType& type) {
    const double peak = type.rated_power();
    if (peak < 1.1 || std::abs(peak / 100 - 1) < 0.05) {
        throw InputError(
            "relative-power",
            fmt::format("{}: the power in {} has no unit and peaks at {:g}, so it may be a share of the rated power",
                        columns.table.source(), columns.heading(column), peak),
            fmt::format("If so, multiply it by the rated power. State the unit in the heading, or as {}.",
                        columns.choices.setting("units: {power: ...}")));
    }
    for (const std::string unit : {"W", "kW", "MW"}) {
        if (unit == "MW" || peak_power_coefficient(type) >= 0.01)
            return columns.remark(column, "in " + unit + ", the only unit that fits the rotor");
        for (double& value : type.power) value *= 1000;
    }
}

void sort_by_speed(TurbineType& type) {
    std::vector<std::size_t> order(type.speed.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return type.speed[a] < type.speed[b]; });
    for (std::vector<double>* values : {&type.speed, &type.power, &type.ct}) {
        const std::vector<double> before = *values;
        for (std::size_t n = 0; n < order.size(); ++n) (*values)[n] = before[order[n]];
    }
}

/// Several curves may stand one under another, or side by side with speeds of their own.
void check_one_curve(const Columns& columns, const std::vector<double>& sorted_speeds, std::size_t speeds) {
    const Table& table = columns.table;
    if (sorted_speeds.size() >= 4 && sorted_speeds[0] == sorted_speeds[1]) {
        throw InputError(
            "several-curves",
            fmt::format("{} has several rows for each wind speed, such as {:g} m/s", table.source(), sorted_speeds[0]),
            fmt::format("If it holds several curves, choose one with {}. Its columns are {}.",
                        columns.choices.setting("select: {COLUMN: VALUE}"), quoted_list(table.headings())));
    }
    for (const std::size_t column :
         columns.choices.column("speed").empty() ? columns.unused() : std::vector<std::size_t>()) {
        const std::string& heading = table.headings()[column];
        if (!(mentions(heading, {"ws", "wsp"}) || spells_any(heading, {"windspeed"})) ||
            mentions(heading, {"mph", "knots", "kt", "km", "kmh", "rated", "cut", "cutin", "cutout"}) ||
            Tally(table, column).values == Tally(table, speeds).values)
            continue;
        throw InputError("second-speed-column",
                         fmt::format("{}: {} has other wind speeds than {}, against which all curves are read",
                                     table.source(), columns.heading(column), columns.heading(speeds)),
                         fmt::format("If a curve belongs to it, bring that to the same speeds. If not, set {}.",
                                     columns.choices.setting(fmt::format("columns: {{speed: {}}}", speeds + 1))));
    }
}

}  // namespace

Table read_curve_table(const std::string& text, const std::string& source, const FileChoices& choices) {
    return read_table(text, source, {{&speed_role, &power_role}, {&speed_role, &cp_role}, {&speed_role, &ct_role}},
                      choices);
}

bool has_curves(Table& table, const FileChoices& choices) {
    Account account;
    const Columns columns(table, choices, account);
    return columns.offers(speed_role) && (columns.offers(power_role) || columns.offers(cp_role));
}

Datasheet curves_in(Table table, const FileChoices& choices, double diameter, double air_density) {
    Datasheet sheet;
    TurbineType& type = sheet.type;
    Columns columns(table, choices, sheet.account);
    choose_rows(table, choices, sheet.account);
    const bool by_force = takes_second(columns, ct_role, thrust_role);
    const bool by_cp = takes_second(columns, power_role, cp_role);
    if (!by_force && !columns.offers(ct_role) && table.find({"ctprime"})) {
        throw InputError("local-thrust-coefficient",
                         table.source() + " has C_T′, which refers to the wind at the rotor, and no C_T",
                         "Add a column ct, which refers to the free wind: C_T = 16 C_T′/(4 + C_T′)².");
    }
    const std::size_t speeds = columns.require(speed_role);
    const std::size_t thrusts = columns.require(by_force ? thrust_role : ct_role);
    const std::size_t powers = columns.require(by_cp ? cp_role : power_role);
    const double thrust_unit = columns.factor(by_force ? thrust_role : ct_role, thrusts);
    const double power_unit = columns.factor(by_cp ? cp_role : power_role, powers);
    if (by_force && !known(thrust_unit))
        throw InputError("no-unit",
                         fmt::format("{}: the thrust in {} has no unit", table.source(), columns.heading(thrusts)),
                         "Give it in the heading, or as " + choices.setting("units: {thrust: kN}") + ".");
    type.speed = scaled(table, speeds, value_or(columns.factor(speed_role, speeds), 1));
    type.ct = scaled(table, thrusts, value_or(thrust_unit, 1));
    type.power = scaled(table, powers, value_or(power_unit, 1));
    type.diameter = value_or(constant_in(columns, rotor_role), diameter);
    if (!known(type.diameter))
        throw InputError("no-diameter", table.source() + " does not give the turbine's diameter",
                         "Set diameter beside curves in the case file.");
    sheet.air_density = stated_density(columns, {speeds, thrusts, powers});
    const double density = value_or(sheet.air_density, value_or(air_density, standard_density));
    for (std::size_t row = 0; row < type.speed.size(); ++row) {
        const double force = 0.5 * density * type.area() * square(type.speed[row]);
        if (by_force) type.ct[row] = force > 0 ? type.ct[row] / force : 0;
        if (by_cp) type.power[row] *= force * type.speed[row];
    }
    if (!by_cp && !known(power_unit)) infer_power_unit(columns, powers, type);
    sort_by_speed(type);
    check_one_curve(columns, type.speed, speeds);
    sheet.free_text = free_text_of(columns, {thrusts, powers});
    columns.close();
    return sheet;
}

}  // namespace twoscale
