#include "adapters/farm/curves.hpp"

#include <fmt/format.h>

#include "adapters/farm/air_density.hpp"
#include "adapters/text/cells.hpp"
#include "adapters/text/headings.hpp"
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

/// The role to read a curve in: `second` if the table has only that, or the user names only that.
const Role& either(const Columns& columns, const Role& first, const Role& second) {
    const auto& named = columns.file.choices.columns;
    const bool chosen = !columns.offers(first) || (!named.contains(first.key) && named.contains(second.key));
    return columns.offers(second) && chosen ? second : first;
}

/// The value of a column that has one for the whole table, in SI; missing if there is no such column.
double constant_in(Columns& columns, const Role& role) {
    const std::vector<std::size_t> found = columns.candidates(role);
    // A sheet may have such a label beside its header, with no number under it.
    const auto is_number = [](const std::string& cell) { return weather_number(cell).has_value(); };
    if (found.empty() || std::ranges::none_of(columns.cells(found[0]), is_number)) return missing;
    const auto value = weather_number(columns.common_value(role));
    return value.value_or(missing) * value_or(columns.factor(role, found[0]), 1);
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
    if (found.size() > 1)
        columns.file.refuse("several-densities",
                            fmt::format("it gives the air densities {:g} and {:g}", *found.begin(), *found.rbegin()),
                            "Keep one, or choose the columns of one under curves.columns.");
    return found.empty() ? missing : *found.begin();
}

/// All that a table says beside its curves.
std::string free_text_of(const Columns& columns, const std::set<std::size_t>& curves) {
    const Table& table = columns.table;
    std::string text = table.title() + table.row_comments();
    for (std::size_t column = 0; table.has_header() && column < table.headings().size(); ++column) {
        // Makers head a column of power with only the density that it is for.
        const std::string& heading = table.headings()[column];
        if (curves.contains(column) && heading.find_first_of(".,") != std::string::npos) text += "\ndensity ";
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
    if (const double peak = type.rated_power(); peak < 1.1 || std::abs(peak / 100 - 1) < 0.05)
        columns.file.refuse(
            "relative-power", fmt::format("the power has no unit and peaks at {:g}, so it may be a share", peak),
            "If so, multiply it by the rated power. If not, set " + columns.file.setting("units: {power: ...}") + ".");
    for (const std::string unit : {"W", "kW", "MW"}) {
        if (unit == "MW" || peak_power_coefficient(type) >= 0.01)
            return columns.remark(column, "in " + unit + ", the only unit that fits the rotor");
        for (double& value : type.power) value *= 1000;
    }
}

/// Several curves may stand one under another, or side by side with speeds of their own.
void check_one_curve(const Columns& columns, const std::vector<double>& sorted_speeds, std::size_t speeds) {
    if (sorted_speeds.size() >= 4 && sorted_speeds[0] == sorted_speeds[1])
        columns.file.ask("several-curves", "it has several rows for each wind speed", "select: {COLUMN: VALUE}");
    if (columns.file.choices.columns.contains("speed")) return;
    for (const std::size_t column : columns.unused()) {
        const std::string& heading = columns.table.headings()[column];
        if ((mentions(heading, {"ws", "wsp"}) || spells_any(heading, {"windspeed"})) &&
            !mentions(heading, {"mph", "knots", "kt", "km", "kmh", "rated", "cut", "cutin", "cutout"}) &&
            columns.cells(column) != columns.cells(speeds))
            columns.file.ask(
                "second-speed-column",
                "all curves need one column of wind speeds, and " + columns.heading(column) + " is a second",
                fmt::format("columns: {{speed: {}}}", speeds + 1));
    }
}

}  // namespace

Headers curve_headers() {
    return {{&speed_role, &power_role}, {&speed_role, &cp_role}, {&speed_role, &ct_role}};
}

Datasheet read_curves(const std::string& text, FarmFile& file, double diameter, double air_density) {
    Columns columns(text, curve_headers(), file);
    columns.select_rows();
    const Role& thrust = either(columns, ct_role, thrust_role);
    const Role& power = either(columns, power_role, cp_role);
    if (!columns.offers(thrust) && columns.table.find({"ctprime"}))
        file.refuse("local-thrust-coefficient", "it has C_T′, which refers to the wind at the rotor, and no C_T",
                    "Add a column ct, which refers to the free wind: C_T = 16 C_T′/(4 + C_T′)².");
    const std::size_t speeds = columns.require(speed_role);
    const std::size_t thrusts = columns.require(thrust);
    const std::size_t powers = columns.require(power);
    const double speed_unit = value_or(columns.factor(speed_role, speeds), 1);
    const double thrust_unit = columns.factor(thrust, thrusts);
    const double power_unit = columns.factor(power, powers);
    if (&thrust == &thrust_role && !known(thrust_unit))
        file.ask("no-unit", "the thrust in " + columns.heading(thrusts) + " has no unit", "units: {thrust: kN}");
    Datasheet sheet{.type = {.diameter = value_or(constant_in(columns, rotor_role), diameter)},
                    .air_density = stated_density(columns, {speeds, thrusts, powers})};
    if (!known(sheet.type.diameter))
        file.refuse("no-diameter", "it gives no rotor diameter", "Set diameter beside curves.");

    const double density = value_or(sheet.air_density, value_or(air_density, standard_density));
    const std::vector<double> thrust_cells = columns.table.numbers(thrusts);
    const std::vector<double> power_cells = columns.table.numbers(powers);
    std::multimap<double, std::size_t> rows;
    for (const double speed : columns.table.numbers(speeds)) rows.emplace(speed * speed_unit, rows.size());
    for (const auto& [speed, row] : rows) {
        const double force = 0.5 * density * sheet.type.area() * square(speed);
        const double ct = thrust_cells[row] * value_or(thrust_unit, 1);
        sheet.add_row(speed, power_cells[row] * value_or(power_unit, 1) * (&power == &cp_role ? force * speed : 1),
                      &thrust == &ct_role ? ct
                      : force > 0         ? ct / force
                                          : 0);
    }
    if (&power == &power_role && !known(power_unit)) infer_power_unit(columns, powers, sheet.type);
    check_one_curve(columns, sheet.type.speed, speeds);
    sheet.free_text = free_text_of(columns, {thrusts, powers});
    columns.close();
    return sheet;
}

}  // namespace twoscale
