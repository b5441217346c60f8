#include <fmt/format.h>

#include <set>

#include "adapters/text/headings.hpp"
#include "adapters/windio/windio.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

struct Curve {
    std::vector<double> speed;
    std::vector<double> value;

    [[nodiscard]] double at(double wind) const { return interpolate(speed, value, wind); }
};

/// A number under any spelling of one of its `names`, in a turbine's performance or beside that; or missing.
double number_named(const Document& turbine, const Names& names) {
    for (const Document& mapping : {turbine["performance"], turbine}) {
        for (const std::string& name : names) {
            if (mapping.has(name)) return mapping[name].number();
        }
        for (const std::string& key : mapping.keys()) {
            const auto is_it = [&](const std::string& name) { return folded(name) == folded(key); };
            if (mapping.has(key) && std::any_of(names.begin(), names.end(), is_it)) return mapping[key].number();
        }
    }
    return missing;
}

Curve curve_of(const Document& performance, const std::string& name) {
    const Document curve = performance[name + "_curve"];
    Curve result{curve[name + "_wind_speeds"].numbers(), curve[name + "_values"].numbers()};
    if (result.speed.size() < 2 || result.speed.size() != result.value.size() ||
        !std::is_sorted(result.speed.begin(), result.speed.end()) || result.speed.front() < 0 ||
        result.speed.back() > 100) {
        curve.refuse("curve-speeds",
                     "the curve needs as many values as wind speeds, and speeds that rise within 0 to 100 m/s");
    }
    // A speed given twice marks a step.
    for (std::size_t n = 1; n < result.speed.size(); ++n)
        result.speed[n] = std::max(result.speed[n], result.speed[n - 1] + 1e-6);
    return result;
}

Curve tabulated(std::vector<double> speeds, double from, double to, const Function& watts) {
    for (int step = 0; from + 0.05 * step < to; ++step) speeds.push_back(from + 0.05 * step);
    speeds.push_back(to);
    std::sort(speeds.begin(), speeds.end());
    return {speeds, collect(speeds, watts)};
}

Curve power_from_cp(const Document& turbine, Datasheet& sheet) {
    const Document performance = turbine["performance"];
    const Curve cp = curve_of(performance, "Cp");
    const double efficiency = value_or(number_named(turbine, {"generator_efficiency"}), 1);
    if (!(efficiency > 0 && efficiency <= 1))
        performance.refuse("out-of-range", "generator_efficiency is not between 0 and 1");
    sheet.account.notes.push_back(fmt::format("power from Cp_curve, with a generator efficiency of {:g}", efficiency));
    const Function watts = [&](double wind) {
        return 0.5 * value_or(sheet.air_density, standard_density) * sheet.type.area() * cube(wind) * cp.at(wind) *
               efficiency;
    };
    // Above rated C_P falls as the cube of the speed, so a straight line between rows would overshoot the power.
    const Curve rows{cp.speed, collect(cp.speed, watts)};
    return tabulated({}, cp.speed.front(), cp.speed.back(),
                     [&](double wind) { return std::min(rows.at(wind), watts(wind)); });
}

/// The power against speed, in whichever of windIO's three ways it is given.
Curve power_of(const Document& turbine, Datasheet& sheet) {
    const Document performance = turbine["performance"];
    Account& account = sheet.account;
    if (performance.has("power_curve")) {
        account.notes.emplace_back("power from power_curve, taken as electrical W");
        return curve_of(performance, "power");
    }
    if (performance.has("Cp_curve")) return power_from_cp(turbine, sheet);
    const double rated = performance["rated_power"].number();
    const double cut_in = performance["cutin_wind_speed"].number();
    const double rated_speed = performance["rated_wind_speed"].number();
    const double cut_out = performance["cutout_wind_speed"].number();
    if (!(0 <= cut_in && cut_in < rated_speed && rated_speed < cut_out && cut_out <= 100))
        performance.refuse("cut-speeds", "cut-in, rated and cut-out speeds are out of order");
    account.notes.emplace_back("power rising as a cube from cut-in to the rated speed");
    // The cubic ramp of the IEA Task 37 case studies.
    return tabulated({rated_speed}, cut_in, cut_out, [&](double wind) {
        return rated * cube(std::min((wind - cut_in) / (rated_speed - cut_in), 1.0));
    });
}

/// The schema has W, and published turbines often have kW, which would be impossibly little. Returns the unit in W.
double settle_power_unit(const Document& performance, Datasheet& sheet) {
    const double peak = 1000 * peak_power_coefficient(sheet.type);
    if (!performance.has("power_curve") || peak < 0.15 || peak > 0.75) return 1;
    for (double& power : sheet.type.power) power *= 1000;
    sheet.account.notes.back() = "power from power_curve, taken as electrical kW";
    sheet.account.warnings.assume(
        "power-in-kilowatts",
        performance.where() + ": power_curve is taken as kW, the only unit that fits the rotor. windIO has W.");
    return 1000;
}

void apply_rated_power(const Document& performance, double rated, double unit, Datasheet& sheet) {
    const double peak = sheet.type.rated_power();
    if (!known(rated)) {
        if (performance.has("power_curve") || performance.has("generator_efficiency")) return;
        sheet.account.warnings.assume(
            "no-generator-efficiency",
            fmt::format("{}: Cp_curve comes with neither generator_efficiency nor rated_power, so it is taken as "
                        "electrical, and peaks at {:.4g} MW.",
                        performance.where(), peak / 1e6));
        return;
    }
    if (rated < 20 * sheet.type.area()) rated *= unit;
    if (!(rated > 20 * sheet.type.area())) {
        performance.refuse(
            "impossible-rated-power",
            fmt::format("rated_power is {:g} W, too little for a rotor of {:g} m", rated, sheet.type.diameter),
            "windIO gives it in W.");
    }
    if (peak > rated) sheet.limit_power(rated);
    if (peak > 1.001 * rated)
        sheet.account.notes.push_back(fmt::format("held to the rated_power of {:g} MW", rated / 1e6));
    if (peak < 0.95 * rated || (peak > 1.05 * rated && performance.has("power_curve"))) {
        sheet.account.warnings.add(
            "rated-power-differs",
            fmt::format("{}: the curve peaks at {:.4g} MW and rated_power is {:.4g} MW. The lower is taken.",
                        performance.where(), peak / 1e6, rated / 1e6));
    }
}

}  // namespace

Datasheet windio_datasheet(const Document& turbine) {
    if (!turbine.has("performance") && (turbine.has("components") || turbine.has("assembly"))) {
        turbine.refuse("turbine-design", "this is a turbine's design, with no power and thrust curves",
                       "Give a turbine of windIO's plant schema, which has performance.");
    }
    Datasheet sheet;
    sheet.account.notes.emplace_back("a windIO turbine");
    TurbineType& type = sheet.type;
    const Document performance = turbine["performance"];
    if (turbine.has("name")) type.name = turbine["name"].text();
    type.diameter = turbine["rotor_diameter"].number();
    type.hub_height = value_or(number_named(turbine, {"hub_height"}), 0);
    sheet.air_density = number_named(turbine, air_density_names);
    if (!performance.has("Ct_curve"))
        performance.refuse("no-thrust-curve", "there is no thrust coefficient C_T", "Add Ct_curve.");
    const Curve ct = curve_of(performance, "Ct");
    const Curve power = power_of(turbine, sheet);
    std::set<double> speeds(power.speed.begin(), power.speed.end());
    speeds.insert(ct.speed.begin(), ct.speed.end());
    for (const double wind : speeds) {
        if (wind < power.speed.front() || wind > power.speed.back()) continue;
        type.speed.push_back(wind);
        type.power.push_back(power.at(wind));
        type.ct.push_back(ct.at(wind));
    }
    apply_rated_power(performance, number_named(turbine, {"rated_power"}), settle_power_unit(performance, sheet),
                      sheet);
    sheet.limit_speeds(number_named(turbine, {"cutin_wind_speed", "cutin_speed", "cutin"}),
                       number_named(turbine, {"cutout_wind_speed", "cutout_speed", "cutout"}), performance.where());
    if (type.power_at(ct.speed.back() + 1) > 0 || type.power_at(ct.speed.front() - 1.5) > 0) {
        sheet.account.warnings.add(
            "thrust-curve-extended",
            fmt::format("{}: Ct_curve covers only {:g} to {:g} m/s of the speeds at which the turbine runs. Its end "
                        "values are held beyond.",
                        performance.where(), ct.speed.front(), ct.speed.back()));
    }
    return sheet;
}

}  // namespace twoscale
