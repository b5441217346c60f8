#include "coupler/budget/fitch.hpp"

#include <map>

#include "coupler/budget/means.hpp"
#include "coupler/core/numerics.hpp"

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

/// What the tables give the turbines of one cell.
struct CellLoad {
    double power = 0;  ///< W
    double claim = 0;  ///< on the cell's THRUST. It is never zero, since the corrected wind may be past cut-in
};

CellLoad load_of(const TurbineType& type, double speed) {
    return {table_power(type, speed), type.area() * square(speed) * std::max(table_ct(type, speed), 1e-3)};
}

std::map<int, CellLoad> loads_of(const Layout& layout, const Frame& frame, const Window& window) {
    std::map<int, CellLoad> loads;
    for (const Turbine& turbine : layout.turbines) {
        const int cell = cell_under(turbine, window);
        const TurbineType& type = layout.types[turbine.type];
        const CellLoad load = load_of(type, hub_speed(frame, cell, type.hub_height));
        loads[cell].power += load.power;
        loads[cell].claim += load.claim;
    }
    return loads;
}

/// A rotor's drag over ½·C_T times its area, Pa. The scheme scales it so that the layers' power adds up to the hub's.
Vec2 swept_drag(const Frame& frame, int cell, const TurbineType& type, double hub) {
    const DiscMean disc = disc_mean(frame, cell, type.hub_height, type.diameter);
    return table_power(type, hub) > 0 ? cube(hub) / disc.cubed * disc.drag : disc.drag;
}

/// Shares the model's POWER by the tables' power of the farm's `own` turbines and of `all` in their cells.
void add_written_power(Conditions& air, const Field& written, const Footprint& footprint,
                       const std::map<int, CellLoad>& own, const std::map<int, CellLoad>& all) {
    std::vector<bool> live_rows(written.ny);
    std::vector<bool> live_columns(written.nx);
    air.model_power = 0;
    for (const auto& [cell, load] : own) {
        air.model_power += written(0, cell) * value_or(load.power / all.at(cell).power, 1);
        if (written(0, cell) != 0) live_rows[cell / written.nx] = live_columns[cell % written.nx] = true;
    }
    for (const auto& [cell, load] : own) {
        if (!live_rows[cell / written.nx] || !live_columns[cell % written.nx]) air.unwritten_power += load.power;
    }
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (footprint.share[cell] > 0.9 && !own.contains(cell)) air.unlisted_power += written(0, cell);
    }
}

}  // namespace

void add_fitch_loads(Sample& sample, const Frame& frame, const Footprint& footprint) {
    const std::map<int, CellLoad> own = loads_of(footprint.fitch, frame, footprint.window);
    std::map<int, CellLoad> all = loads_of(footprint.fitch_shared, frame, footprint.window);
    all.insert(own.begin(), own.end());
    Conditions& air = sample.conditions;
    air.table_power = air.hub_speed = 0;
    const auto any = [](const Field& field) {
        return std::ranges::any_of(field.values, [](auto value) { return value > 0; });
    };
    // A WRF may have the field and never fill it.
    const bool has_thrust = !frame.fitch_thrust.empty() && (any(frame.fitch_thrust) || !any(frame.power));
    if (has_thrust) air.model_thrust = 0;
    for (const Turbine& turbine : footprint.fitch.turbines) {
        const int cell = cell_under(turbine, footprint.window);
        const TurbineType& type = footprint.fitch.types[turbine.type];
        const double hub = hub_speed(frame, cell, type.hub_height);
        if (!known(hub)) {
            sample.thrust = missing_vector;
            air.table_power = air.hub_speed = air.model_power = air.model_thrust = missing;
            return;
        }
        double ct = table_ct(type, hub);
        if (has_thrust) {
            const double thrust = frame.fitch_thrust(0, cell) * load_of(type, hub).claim / all.at(cell).claim;
            air.model_thrust += thrust;
            ct = value_or(thrust / (0.5 * scheme_density * type.area() * square(hub)), 0);
        }
        const double stretch = value_or(footprint.cell_area(cell) / footprint.nominal_area, 1);
        sample.thrust += 0.5 * ct * type.area() / footprint.area * stretch * swept_drag(frame, cell, type, hub);
        air.table_power += table_power(type, hub);
        air.hub_speed += hub / static_cast<double>(footprint.fitch.turbines.size());
    }
    if (!frame.power.empty()) add_written_power(air, frame.power, footprint, own, all);
}

}  // namespace twoscale
