#include "coupler/farm/turbine.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/farm/curve.hpp"

namespace twoscale {

double TurbineType::rated_power() const {
    return *std::max_element(power.begin(), power.end());
}

double TurbineType::power_at(double wind) const {
    return on_curve(*this, power, wind);
}

double TurbineType::ct_at(double wind) const {
    return on_curve(*this, ct, wind);
}

void require_curves_up_to(const TurbineType& type, double fastest) {
    // One turbine's wind may be a fifth faster than its farm's.
    if (type.cut_short.empty() || 1.2 * fastest < type.speed.back()) return;
    throw InputError(
        "no-cut-out",
        fmt::format("{}: the curves end at {:.4g} m/s, with the turbine still running, and the wind reaches "
                    "{:.3g} m/s",
                    type.cut_short, type.speed.back(), fastest),
        "Continue them to its cut-out speed. If it stops where they end, add a row of zeros just after.");
}

double peak_power_coefficient(const TurbineType& type) {
    double peak = 0;
    for (std::size_t i = 0; i < type.speed.size(); ++i) {
        if (type.speed[i] < 2) continue;  // In such light winds the power is mostly rounding.
        peak = std::max(peak, type.power[i] / (0.5 * standard_density * type.area() * cube(type.speed[i])));
    }
    return peak;
}

void validate(const TurbineType& type, const std::string& source) {
    const auto refuse = [&](Code code, const std::string& cause, const std::string& remedy) {
        throw InputError(code, source + ": " + cause, remedy);
    };
    if (!(type.diameter > 0 && type.hub_height >= type.diameter / 2)) {
        refuse(
            "hub-too-low",
            fmt::format("a rotor of {:g} m on a hub at {:g} m would strike the ground", type.diameter, type.hub_height),
            "Give diameter and hub_height in metres. Are they swapped?");
    }
    if (type.speed.size() < 2)
        refuse("incomplete-curves", "the curves have fewer than two rows", "Give a row for each wind speed.");
    for (std::size_t i = 0; i < type.speed.size(); ++i) {
        if (type.speed[i] < 0 || type.speed[i] > 100 || (i > 0 && type.speed[i] <= type.speed[i - 1])) {
            refuse("curve-speeds",
                   fmt::format("the wind speed {:g} is repeated, out of order or outside 0 to 100 m/s", type.speed[i]),
                   "Give each speed once, in m/s.");
        }
        if (type.ct[i] < 0 || type.ct[i] > 2) {
            refuse("impossible-thrust",
                   fmt::format("C_T is {:g} at {:g} m/s, which no rotor has", type.ct[i], type.speed[i]),
                   "Is this column a thrust in kN, or a percentage? Give the coefficient, or head it \"thrust [kN]\".");
        }
        if (type.power[i] < 0) {
            refuse("negative-power", fmt::format("the power at {:g} m/s is negative", type.speed[i]),
                   "Write 0 where the turbine idles.");
        }
    }
    if (const double peak = peak_power_coefficient(type); peak < 0.15 || peak > 0.75) {
        refuse(
            "impossible-power-coefficient",
            fmt::format("with a diameter of {:g} m the power coefficient peaks at {:.3g}; real rotors reach 0.4 to 0.5",
                        type.diameter, peak),
            "Check the diameter, and the power's unit (W, kW or MW) in the header.");
    }
    if (*std::max_element(type.ct.begin(), type.ct.end()) < 0.05) {
        refuse("no-thrust", "C_T stays below 0.05 at every speed",
               "Give the thrust coefficient, which is near 0.8 below rated speed.");
    }
}

}  // namespace twoscale
