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
            const Names keys = mapping.keys();
            const auto spelt = std::ranges::find(keys, folded(name), folded);
            const std::string& key = mapping.has(name) || spelt == keys.end() ? name : *spelt;
            if (mapping.has(key)) return mapping[key].number();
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

Curve power_from_cp(const Document& turbine, const Datasheet& sheet, FarmFile& file) {
    const Curve cp = curve_of(turbine["performance"], "Cp");
    const double efficiency = value_or(number_named(turbine, {"generator_efficiency"}), 1);
    if (!(efficiency > 0 && efficiency <= 1)) turbine.refuse("out-of-range", "generator_efficiency is not from 0 to 1");
    file.note(fmt::format("power from Cp_curve, with a generator efficiency of {:g}", efficiency));
    const double density = value_or(sheet.air_density, standard_density);
    const Function watts = [&](double wind) {
        return 0.5 * density * sheet.type.area() * cube(wind) * cp.at(wind) * efficiency;
    };
    // Above rated C_P falls as the cube of the speed, so a straight line between rows would overshoot the power.
    const Curve rows{cp.speed, collect(cp.speed, watts)};
    return tabulated({}, cp.speed.front(), cp.speed.back(),
                     [&](double wind) { return std::min(rows.at(wind), watts(wind)); });
}

/// The cubic ramp of the IEA Task 37 case studies.
Curve power_from_ramp(const Document& performance, FarmFile& file) {
    const double rated = performance["rated_power"].number();
    const double cut_in = performance["cutin_wind_speed"].number();
    const double rated_speed = performance["rated_wind_speed"].number();
    const double cut_out = performance["cutout_wind_speed"].number();
    if (!(0 <= cut_in && cut_in < rated_speed && rated_speed < cut_out && cut_out <= 100))
        performance.refuse("cut-speeds", "cut-in, rated and cut-out speeds are out of order");
    file.note("power rising as a cube from cut-in to the rated speed");
    return tabulated({rated_speed}, cut_in, cut_out, [&](double wind) {
        return rated * cube(std::min((wind - cut_in) / (rated_speed - cut_in), 1.0));
    });
}

/// Brings the power to W, and holds it to the rated power, which may be missing.
void settle_power(const Document& performance, double rated, Datasheet& sheet, FarmFile& file) {
    const bool curve = performance.has("power_curve");
    const double least = 20 * sheet.type.area();
    // The schema has W, and published turbines often have kW, which would be impossibly little.
    if (const double cp = 1000 * peak_power_coefficient(sheet.type); curve && cp >= 0.15 && cp <= 0.75) {
        for (double& power : sheet.type.power) power *= 1000;
        if (rated < least) rated *= 1000;
        file.assume("power-in-kilowatts",
                    "power_curve is taken as kW, the only unit that fits the rotor. windIO has W.");
    }
    if (rated <= least)
        performance.refuse("impossible-rated-power", "rated_power is too little for the rotor",
                           "windIO gives it in W.");
    const double peak = sheet.type.rated_power();
    const std::string peaks = fmt::format("the curve peaks at {:.4g} MW", peak / 1e6);
    if (!known(rated) && !curve && !performance.has("generator_efficiency"))
        file.assume("no-generator-efficiency", "with no generator_efficiency or rated_power, " + peaks + ".");
    if (peak > rated) sheet.limit_power(rated);
    if (peak > 1.001 * rated) file.note(fmt::format("held to the rated_power of {:g} MW", rated / 1e6));
    if (peak < 0.95 * rated || (peak > 1.05 * rated && curve))
        file.warn("rated-power-differs",
                  fmt::format("{} and rated_power is {:.4g} MW. The lower is taken.", peaks, rated / 1e6));
}

}  // namespace

Datasheet windio_datasheet(const Document& turbine, FarmFile& file) {
    if (!turbine.has("performance") && (turbine.has("components") || turbine.has("assembly")))
        turbine.refuse("turbine-design", "this is a turbine's design, with no curves",
                       "Give a turbine of the plant schema.");
    const Document performance = turbine["performance"];
    if (!performance.has("Ct_curve")) performance.refuse("no-thrust-curve", "there is no C_T", "Add Ct_curve.");
    Datasheet sheet{{turbine.has("name") ? turbine["name"].text() : "", turbine["rotor_diameter"].number(),
                     value_or(number_named(turbine, {"hub_height"}), 0)},
                    number_named(turbine, air_density_names)};
    file.note("the windIO turbine " + quoted_list({sheet.type.name}));
    const Curve ct = curve_of(performance, "Ct");
    const Curve power = performance.has("power_curve") ? curve_of(performance, "power")
                        : performance.has("Cp_curve")  ? power_from_cp(turbine, sheet, file)
                                                       : power_from_ramp(performance, file);
    std::set<double> speeds(power.speed.begin(), power.speed.end());
    speeds.insert(ct.speed.begin(), ct.speed.end());
    for (const double wind : speeds) {
        if (wind >= power.speed.front() && wind <= power.speed.back()) sheet.add_row(wind, power.at(wind), ct.at(wind));
    }
    settle_power(performance, number_named(turbine, {"rated_power"}), sheet, file);
    sheet.limit_speeds(number_named(turbine, {"cutin_wind_speed", "cutin_speed", "cutin"}),
                       number_named(turbine, {"cutout_wind_speed", "cutout_speed", "cutout"}), file);
    if (sheet.type.power_at(ct.speed.back() + 1) > 0 || sheet.type.power_at(ct.speed.front() - 1.5) > 0)
        file.warn("thrust-curve-extended",
                  fmt::format("Ct_curve covers only {:g} to {:g} m/s. Its end values are held beyond.",
                              ct.speed.front(), ct.speed.back()));
    return sheet;
}

}  // namespace twoscale
