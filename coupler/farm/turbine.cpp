#include "coupler/farm/turbine.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// A type's `power` or `ct` at a wind.
double on_curve(const TurbineType& type, const std::vector<double>& values, double wind) {
    const double* speeds = type.speed.data();
    std::size_t left = type.speed.size() - 1;
    if (!(wind >= speeds[0] && wind <= speeds[left])) return 0;
    std::size_t below = 0;
    for (; left > 1; left -= left / 2) below += speeds[below + left / 2] <= wind ? left / 2 : 0;
    const double* pair = values.data() + below;
    return pair[0] + (wind - speeds[below]) / (speeds[below + 1] - speeds[below]) * (pair[1] - pair[0]);
}

}  // namespace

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
    if (!(type.diameter > 0 && type.hub_height >= type.diameter / 2))
        refuse("hub-too-low",
               fmt::format("a rotor of {:g} m does not fit a hub at {:g} m", type.diameter, type.hub_height),
               "Give diameter and hub_height in metres. Are they swapped?");
    if (type.speed.size() < 2) refuse("incomplete-curves", "it has under two rows", "Give a row for each wind speed.");
    for (std::size_t i = 0; i < type.speed.size(); ++i) {
        const auto row = [&] { return fmt::format("at {:g} m/s ", type.speed[i]); };
        if (type.speed[i] < 0 || type.speed[i] > 100 || (i > 0 && type.speed[i] <= type.speed[i - 1]))
            refuse("curve-speeds", row() + "the speeds do not rise within 0 to 100 m/s",
                   "Give each speed once, in m/s.");
        if (type.power[i] < 0) refuse("negative-power", row() + "the power is negative", "Write 0 where it idles.");
    }
    if (const auto [low, high] = std::ranges::minmax(type.ct); low < 0 || high < 0.05 || high > 2)
        refuse("impossible-thrust",
               fmt::format("C_T runs from {:g} to {:g}, where real rotors reach about 0.8", low, high),
               "Is this column a thrust in kN, or a percentage? Give the coefficient, or head it \"thrust [kN]\".");
    if (const double peak = peak_power_coefficient(type); peak < 0.15 || peak > 0.75)
        refuse("impossible-power-coefficient",
               fmt::format("on a rotor of {:g} m C_P peaks at {:.3g}, where real ones reach 0.4 to 0.5", type.diameter,
                           peak),
               "Check the diameter, and the power's unit (W, kW or MW) in the header.");
}

}  // namespace twoscale
