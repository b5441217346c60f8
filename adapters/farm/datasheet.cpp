#include "adapters/farm/datasheet.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// Empties a type's curves, and returns it as it was.
TurbineType take_rows(TurbineType& type) {
    TurbineType whole = type;
    type.speed = type.power = type.ct = {};
    return whole;
}

}  // namespace

void Datasheet::add_row(double speed, double power, double ct) {
    type.speed.push_back(speed);
    type.power.push_back(power);
    type.ct.push_back(ct);
}

void Datasheet::limit_speeds(double cut_in, double cut_out, FarmFile& file) {
    const TurbineType whole = take_rows(type);
    const double first = std::fmax(cut_in, whole.speed.front());
    const double last = std::fmin(cut_out, whole.speed.back());
    if (!(first < last) || cut_out > 100)
        file.refuse("cut-speeds", fmt::format("it would run from {:g} to {:g} m/s", first, value_or(cut_out, last)),
                    "Give its cut-in and cut-out speeds in m/s, within its curves.");
    has_cut_out = known(cut_out);
    const auto keep = [&](double speed) { add_row(speed, whole.power_at(speed), whole.ct_at(speed)); };
    keep(first);
    for (const double speed : whole.speed) {
        if (speed > first && speed < last) keep(speed);
    }
    keep(last);
    // At a constant power both coefficients fall about as the cube of the speed.
    for (int step = 1; cut_out > last + 0.01 && type.speed.back() < cut_out; ++step) {
        const double speed = std::min(last + step, cut_out);
        add_row(speed, whole.power.back(), whole.ct.back() * cube(last / speed));
    }
    if (cut_out > last + 1)
        file.assume("curves-extended", fmt::format("from the end of the curves at {:g} m/s to the cut-out at {:g} m/s, "
                                                   "the power is held and C_T falls as the cube of the speed.",
                                                   last, cut_out));
}

void Datasheet::limit_power(double rated) {
    const TurbineType whole = take_rows(type);
    for (std::size_t n = 0; n < whole.speed.size(); ++n) {
        const double t = n == 0 ? 0 : (rated - whole.power[n - 1]) / (whole.power[n] - whole.power[n - 1]);
        if (t > 1e-6 && t < 1 - 1e-6)
            add_row(std::lerp(whole.speed[n - 1], whole.speed[n], t), rated,
                    std::lerp(whole.ct[n - 1], whole.ct[n], t));
        add_row(whole.speed[n], std::min(whole.power[n], rated), whole.ct[n]);
    }
}

void Datasheet::finish(FarmFile& file) {
    if (air_density < 0.7 || air_density > 1.5)
        file.refuse("impossible-density", fmt::format("its air density is {:g}", air_density), "Give it in kg/m³.");
    const double last_speed = type.speed.empty() ? missing : type.speed.back();
    if (known(air_density) && air_density != standard_density) {
        for (double& speed : type.speed) speed = density_corrected(speed, air_density);
        file.note(fmt::format("given at {:g} kg/m³, so the speeds were scaled to 1.225 kg/m³", air_density));
    }
    validate(type, file.path);
    // Datasheets often stop at rated power, whereas turbines run on to 20 m/s or more.
    if (!has_cut_out && last_speed < 18 && type.power.back() > 0) type.cut_short = file.path;

    const TurbineType whole = take_rows(type);
    const auto idle = [&](std::size_t row) { return whole.power[row] == 0 && whole.ct[row] == 0; };
    // An idle row next to a running one stays as the foot of a ramp, unless it only marks a step.
    const auto needless = [&](std::size_t row, std::size_t inner) {
        return idle(row) && (idle(inner) || std::abs(whole.speed[row] - whole.speed[inner]) < 0.11);
    };
    std::size_t first = 0;
    std::size_t end = whole.speed.size();
    while (end - first > 2 && needless(first, first + 1)) ++first;
    while (end - first > 2 && needless(end - 1, end - 2)) --end;
    for (std::size_t row = first; row < end; ++row) add_row(whole.speed[row], whole.power[row], whole.ct[row]);
}

void bring_type(LayoutFile& layout, Datasheet sheet, const std::string& label, FarmFile& file) {
    file.limit(layout.types.size() + 1, 100, "turbine types");
    sheet.finish(file);
    // A name that is another type's label would give these points that type.
    if (!label.empty() || std::ranges::count(layout.labels, sheet.type.name) > 0) sheet.type.name = label;
    std::ranges::replace(layout.labels, label, sheet.type.name);
    layout.types.push_back(sheet.type);
}

TurbineType generic_turbine(double diameter, double rated_power) {
    constexpr double cp = 0.45;
    constexpr double ct = 0.8;
    const auto disc_cp = [](double thrust) { return thrust * (1 + std::sqrt(1 - thrust)) / 2; };
    Datasheet sheet{{fmt::format("generic {:g} MW, {:g} m", rated_power / 1e6, diameter), diameter}};
    const double rated_speed = std::cbrt(rated_power / (0.5 * standard_density * sheet.type.area() * cp));
    for (int step = 0; step <= 88; ++step) {
        const double speed = 3 + 0.25 * step;
        if (step > 0 && sheet.type.speed.back() < rated_speed && rated_speed < speed)
            sheet.add_row(rated_speed, rated_power, ct);
        // Above rated speed the rotor keeps its share of an ideal disc's power, which settles its thrust.
        const double share = std::min(cube(rated_speed / speed), 1.0);
        const auto excess = [&](double thrust) { return disc_cp(thrust) - share * disc_cp(ct); };
        sheet.add_row(speed, rated_power * std::min(cube(speed / rated_speed), 1.0),
                      share < 1 ? narrow_root(excess, {0, ct}).middle() : ct);
    }
    return sheet.type;
}

}  // namespace twoscale
