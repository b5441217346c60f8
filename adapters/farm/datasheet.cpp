#include "adapters/farm/datasheet.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

void add_row(TurbineType& type, double speed, double power, double ct) {
    type.speed.push_back(speed);
    type.power.push_back(power);
    type.ct.push_back(ct);
}

TurbineType without_rows(TurbineType type) {
    type.speed.clear();
    type.power.clear();
    type.ct.clear();
    return type;
}

void trim_idle_rows(TurbineType& type) {
    const auto idle = [&](std::size_t row) { return type.power[row] == 0 && type.ct[row] == 0; };
    // An idle row next to a running one stays as the foot of a ramp, unless it only marks a step.
    const auto needless = [&](std::size_t row, std::size_t inner) {
        return idle(row) && (idle(inner) || std::abs(type.speed[row] - type.speed[inner]) < 0.11);
    };
    std::size_t first = 0;
    std::size_t end = type.speed.size();
    while (end - first > 2 && needless(first, first + 1)) ++first;
    while (end - first > 2 && needless(end - 1, end - 2)) --end;
    for (std::vector<double>* values : {&type.speed, &type.power, &type.ct}) {
        values->resize(end);
        values->erase(values->begin(), values->begin() + static_cast<std::ptrdiff_t>(first));
    }
}

}  // namespace

void Datasheet::limit_speeds(double cut_in, double cut_out, const std::string& source) {
    const TurbineType whole = type;
    const double first = std::fmax(cut_in, whole.speed.front());
    const double last = std::fmin(cut_out, whole.speed.back());
    if (!(first < last) || cut_out > 100) {
        throw InputError(
            "cut-speeds",
            fmt::format("{}: cut-in at {:g} m/s and cut-out at {:g} m/s do not fit curves from {:g} to {:g} m/s",
                        source, value_or(cut_in, first), value_or(cut_out, last), whole.speed.front(),
                        whole.speed.back()),
            "Give both in m/s, with cut-in the lower.");
    }
    has_cut_out = known(cut_out);
    type = without_rows(whole);
    const auto keep = [&](double speed) { add_row(type, speed, whole.power_at(speed), whole.ct_at(speed)); };
    keep(first);
    for (const double speed : whole.speed) {
        if (speed > first && speed < last) keep(speed);
    }
    keep(last);
    if (!(cut_out > last + 0.01)) return;
    // At a constant power both coefficients fall about as the cube of the speed.
    for (int step = 1; type.speed.back() < cut_out; ++step) {
        const double speed = std::min(last + step, cut_out);
        add_row(type, speed, whole.power.back(), whole.ct.back() * cube(last / speed));
    }
    if (cut_out <= last + 1) return;
    account.warnings.assume(
        "curves-extended",
        fmt::format("{}: the curves end at {:g} m/s and the turbine cuts out at {:g} m/s. In between, "
                    "the last power is held and C_T falls as the cube of the speed.",
                    source, last, cut_out));
}

void Datasheet::limit_power(double rated) {
    const TurbineType whole = type;
    type = without_rows(whole);
    for (std::size_t n = 0; n < whole.speed.size(); ++n) {
        const double t = n == 0 ? 0 : (rated - whole.power[n - 1]) / (whole.power[n] - whole.power[n - 1]);
        if (t > 1e-6 && t < 1 - 1e-6)
            add_row(type, std::lerp(whole.speed[n - 1], whole.speed[n], t), rated,
                    std::lerp(whole.ct[n - 1], whole.ct[n], t));
        add_row(type, whole.speed[n], std::min(whole.power[n], rated), whole.ct[n]);
    }
}

void Datasheet::finish(const std::string& source) {
    if (air_density < 0.7 || air_density > 1.5)
        throw InputError("impossible-density",
                         fmt::format("{} gives its curves at an air density of {:g}", source, air_density),
                         "Give it in kg/m³, from 0.7 to 1.5.");
    const double last_speed = type.speed.empty() ? missing : type.speed.back();
    if (known(air_density) && air_density != standard_density) {
        for (double& speed : type.speed) speed = density_corrected(speed, air_density);
        account.notes.push_back(
            fmt::format("given at {:g} kg/m³, so the speeds were scaled to 1.225 kg/m³", air_density));
    }
    validate(type, source);
    // Datasheets often stop at rated power, whereas turbines run on to 20 m/s or more.
    if (!has_cut_out && last_speed < 18 && type.power.back() > 0) type.cut_short = source;
    trim_idle_rows(type);
}

Datasheet generic_turbine(double diameter, double rated_power) {
    constexpr double cp = 0.45;
    constexpr double ct = 0.8;
    const auto disc_cp = [](double thrust) { return thrust * (1 + std::sqrt(1 - thrust)) / 2; };
    Datasheet sheet;
    TurbineType& type = sheet.type;
    type.name = fmt::format("generic {:g} MW, {:g} m", rated_power / 1e6, diameter);
    type.diameter = diameter;
    const double rated_speed = std::cbrt(rated_power / (0.5 * standard_density * type.area() * cp));
    for (int step = 0; step <= 88; ++step) {
        const double speed = 3 + 0.25 * step;
        if (step > 0 && type.speed.back() < rated_speed && rated_speed < speed)
            add_row(type, rated_speed, rated_power, ct);
        // Above rated speed the rotor keeps its share of an ideal disc's power, which settles its thrust.
        const double share = std::min(cube(rated_speed / speed), 1.0);
        const auto excess = [&](double thrust) { return disc_cp(thrust) - share * disc_cp(ct); };
        add_row(type, speed, rated_power * std::min(cube(speed / rated_speed), 1.0),
                share < 1 ? narrow_root(excess, {0, ct}).middle() : ct);
    }
    sheet.account.warnings.assume(
        "generic-curves",
        "Generic curves stand in for the turbines' own: C_P = 0.45 and C_T = 0.8 below rated power, from 3 to 25 m/s.");
    return sheet;
}

}  // namespace twoscale
