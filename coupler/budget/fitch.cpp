#include "coupler/budget/fitch.hpp"

#include <map>

#include "coupler/core/numerics.hpp"
#include "coupler/theory/momentum.hpp"

namespace twoscale {
namespace {

/// The scheme interpolates the power coefficient, not the power.
double table_power(const TurbineType& type, double speed) {
    if (!(speed > type.speed.front() && speed < type.speed.back())) return 0;
    const auto above = std::upper_bound(type.speed.begin(), type.speed.end(), speed) - type.speed.begin();
    const auto coefficient = [&](std::ptrdiff_t row) {
        return type.speed[row] > 0 ? type.power[row] / cube(type.speed[row]) : 0;
    };
    const double t = (speed - type.speed[above - 1]) / (type.speed[above] - type.speed[above - 1]);
    return cube(speed) * std::lerp(coefficient(above - 1), coefficient(above), t);
}

double hub_speed(const Frame& frame, int cell, double hub_height) {
    int k = 1;
    while (k + 1 < frame.levels() && frame.height(k, cell) <= hub_height) ++k;
    return std::lerp(norm(frame.wind(k - 1, cell)), norm(frame.wind(k, cell)),
                     (hub_height - frame.height(k - 1, cell)) / (frame.height(k, cell) - frame.height(k - 1, cell)));
}

int cell_under(const Turbine& turbine, const Window& window) {
    return static_cast<int>(std::lround(turbine.position.y) * window.nx + std::lround(turbine.position.x));
}

/// Beyond cut-out the table's last C_T holds.
double table_ct(const TurbineType& type, double speed) {
    return speed <= type.speed.front() ? type.standing_ct : interpolate(type.speed, type.ct, speed);
}

/// The scheme's THRUST is for this density, whatever the air's, kg/m³.
constexpr double scheme_density = 1.23;

/// What a turbine claims of its cell's THRUST. It is never zero, since the corrected wind may be past cut-in.
double claim_of(const Frame& frame, int cell, const TurbineType& type) {
    const double speed = hub_speed(frame, cell, type.hub_height);
    return type.area() * square(speed) * std::max(table_ct(type, speed), 1e-3);
}

/// The sum of those in each cell.
std::map<int, double> claims_of(const Frame& frame, const Footprint& footprint) {
    const auto sums = [&](const Layout& layout) {
        std::map<int, double> claims;
        for (const Turbine& turbine : layout.turbines) {
            const int cell = cell_under(turbine, footprint.window);
            claims[cell] += claim_of(frame, cell, layout.types[turbine.type]);
        }
        return claims;
    };
    std::map<int, double> claims = sums(footprint.fitch_shared);
    claims.merge(sums(footprint.fitch));
    return claims;
}

/// Sets the loads' written and unwritten power, from the tables' power in each cell that holds a turbine.
void compare_with_model(FitchLoads& loads, const Frame& frame, const Footprint& footprint,
                        const std::map<int, double>& expected) {
    const Field& written = frame.power;
    if (written.empty()) return;
    std::map<int, double> shared;
    for (const Turbine& turbine : footprint.fitch_shared.turbines) {
        const int cell = cell_under(turbine, footprint.window);
        const TurbineType& type = footprint.fitch_shared.types[turbine.type];
        shared[cell] += table_power(type, hub_speed(frame, cell, type.hub_height));
    }
    std::vector<bool> live_rows(written.ny);
    std::vector<bool> live_columns(written.nx);
    loads.written_power = 0;
    for (const auto& [cell, power] : expected) {
        const auto all = shared.find(cell);
        loads.written_power += written(0, cell) * (all != shared.end() && all->second > 0 ? power / all->second : 1);
        if (written(0, cell) != 0) live_rows[cell / written.nx] = live_columns[cell % written.nx] = true;
    }
    for (const auto& [cell, power] : expected) {
        if (!live_rows[cell / written.nx] || !live_columns[cell % written.nx]) loads.unwritten_power += power;
    }
}

}  // namespace

FitchLoads fitch_loads(const Frame& frame, const Footprint& footprint) {
    FitchLoads loads;
    if (footprint.fitch.turbines.empty()) return loads;
    std::map<std::pair<int, int>, double> counts;  // by cell and type
    for (const Turbine& turbine : footprint.fitch.turbines) {
        ++counts[{cell_under(turbine, footprint.window), turbine.type}];
    }
    loads.hub_speed = 0;
    const bool written = !frame.fitch_thrust.empty();
    const std::map<int, double> claims = written ? claims_of(frame, footprint) : std::map<int, double>();
    if (written) loads.written_thrust = 0;
    std::map<int, double> cell_power;
    for (const auto& [key, count] : counts) {
        const int cell = key.first;
        const TurbineType& type = footprint.fitch.types[key.second];
        const double hub = hub_speed(frame, cell, type.hub_height);
        if (!known(hub)) return {missing_vector, missing, missing, missing};
        Vec2 drag;
        double cubed = 0;
        for (int k = 0; k < frame.levels(); ++k) {
            const double share = disc_share_below(frame.interface(k + 1, cell), type.hub_height, type.diameter) -
                                 disc_share_below(frame.interface(k, cell), type.hub_height, type.diameter);
            const Vec2 wind = frame.wind(k, cell);
            drag += share * frame.density(k, cell) * norm(wind) * wind;
            cubed += share * cube(norm(wind));
        }
        double ct = table_ct(type, hub);
        if (written) {
            const double thrust = frame.fitch_thrust(0, cell) * claim_of(frame, cell, type) / claims.at(cell);
            loads.written_thrust += count * thrust;
            ct = value_or(thrust / (0.5 * scheme_density * type.area() * square(hub)), 0);
        }
        // Drag is scaled so that the layers' power adds up to the hub's.
        const double power = table_power(type, hub);
        const double scale = power > 0 ? cube(hub) / cubed : 1;
        const double rotors = count * type.area() / footprint.area;
        loads.thrust +=
            0.5 * ct * scale * rotors * value_or(footprint.cell_area(cell) / footprint.nominal_area, 1) * drag;
        loads.power += count * power;
        cell_power[cell] += count * power;
        loads.hub_speed += count * hub / static_cast<double>(footprint.fitch.turbines.size());
    }
    compare_with_model(loads, frame, footprint, cell_power);
    for (int cell = 0; cell < footprint.window.cells() && !frame.power.empty(); ++cell)
        loads.unlisted_power += footprint.share[cell] > 0.9 && !cell_power.contains(cell) ? frame.power(0, cell) : 0;
    return loads;
}

}  // namespace twoscale
