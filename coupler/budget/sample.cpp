#include "coupler/budget/sample.hpp"

#include <map>

#include "coupler/budget/fitch.hpp"
#include "coupler/budget/levels.hpp"
#include "coupler/budget/means.hpp"
#include "coupler/budget/rotor_drag.hpp"
#include "coupler/budget/rotor_wind.hpp"
#include "coupler/budget/terms.hpp"
#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

void add_fitch(Sample& sample, const Frame& frame, const Footprint& footprint) {
    const FitchLoads loads = fitch_loads(frame, footprint);
    sample.thrust = loads.thrust;
    sample.conditions.table_power = loads.power;
    sample.conditions.hub_speed = loads.hub_speed;
    sample.conditions.model_thrust = loads.written_thrust;
    sample.conditions.model_power = loads.written_power;
    sample.conditions.unwritten_power = loads.unwritten_power;
    sample.conditions.unlisted_power = loads.unlisted_power;
}

VolumeIntegrals integrals_over(const Frame& frame, const Footprint& footprint, double density, int advection_order) {
    const Volume volume(frame, footprint);
    return {mean_wind_at(frame, footprint, footprint.volume_height),
            footprint.volume_height * density,
            momentum(volume),
            advection(volume, advection_order),
            pressure_gradient(volume),
            coriolis(volume),
            mixing(volume)};
}

void add_budget(Sample& sample, const Frame& frame, const Footprint& footprint, double layer_density, int order) {
    const bool apart = footprint.volume_height != footprint.layer_height;
    const VolumeIntegrals volume = integrals_over(
        frame, footprint, apart ? layer_mean(frame, footprint, footprint.volume_height).density : layer_density, order);
    sample.top_wind = volume.top_wind;
    sample.mass = volume.mass;
    sample.momentum = volume.momentum;
    sample.advection = volume.advection;
    sample.pressure = volume.pressure;
    sample.coriolis = volume.coriolis;
    sample.mixing = volume.mixing;
    if (!apart) return;
    Footprint layer = footprint;
    layer.volume_height = footprint.layer_height;
    sample.farm_layer = {integrals_over(frame, layer, layer_density, order)};
}

/// The Fitch scheme's power in the cells that lie deepest in the farm. Those on its edge may hold a neighbour's.
double power_within(const Frame& frame, const Footprint& footprint) {
    if (frame.power.empty()) return missing;
    const double fullest = *std::max_element(footprint.share.begin(), footprint.share.end());
    double sum = 0;
    for (int cell = 0; cell < footprint.cells(); ++cell)
        sum += footprint.share[cell] > 0.9 * fullest ? frame.power(0, cell) : 0;
    return sum;
}

/// Linear between the cells' centres.
Vec2 wind_on_grid(const Frame& frame, const Window& window, const Hub& hub) {
    const auto wind_in = [&](double i, double j) {
        const auto cell =
            static_cast<int>(std::clamp(j, 0.0, window.ny - 1.0) * window.nx + std::clamp(i, 0.0, window.nx - 1.0));
        return wind_at(frame, cell, hub.height);
    };
    const Vec2 low{std::floor(hub.place.x), std::floor(hub.place.y)};
    const auto between = [](Vec2 a, Vec2 b, double part) { return a + part * (b - a); };
    const auto along_row = [&](double j) {
        return between(wind_in(low.x, j), wind_in(low.x + 1, j), hub.place.x - low.x);
    };
    return between(along_row(low.y), along_row(low.y + 1), hub.place.y - low.y);
}

/// The wind of the hub's cell, carried on by its gradient.
Vec2 wind_on_mesh(const Frame& frame, const Footprint& footprint, const Hub& hub) {
    const Vec2 place = hub.place + Vec2{1.0 * footprint.window.i, 1.0 * footprint.window.j};
    const int own = footprint.cell_of(place);
    const MeshCell& cell = footprint.mesh.cells[own];
    const Vec2 offset = footprint.spacing.front().x * (place - cell.centre);
    const Vec2 centre = wind_at(frame, own, hub.height);
    Vec2 wind = centre;
    for (const MeshSide& side : cell.sides)
        wind += side.length * dot(side.reach, offset) / (side.distance * cell.area) *
                (wind_at(frame, footprint.mesh.find(side.across), hub.height) - centre);
    return wind;
}

std::vector<LocalWind> turbine_winds(const Frame& frame, const Footprint& footprint) {
    std::map<double, Vec2> means;
    std::vector<LocalWind> winds;
    for (const Hub& hub : footprint.hubs) {
        if (!means.contains(hub.height)) means[hub.height] = mean_wind_at(frame, footprint, hub.height);
        const Vec2 mean = means.at(hub.height);
        const Vec2 wind =
            footprint.mesh.empty() ? wind_on_grid(frame, footprint.window, hub) : wind_on_mesh(frame, footprint, hub);
        winds.push_back({static_cast<float>(value_or(norm(wind) / norm(mean), 1)),
                         static_cast<float>(value_or(std::atan2(cross(mean, wind), dot(mean, wind)), 0))});
    }
    return winds;
}

double mean_speed(const Frame& frame, const Footprint& footprint, int level) {
    double sum = 0;
    for (int cell = 0; cell < footprint.cells(); ++cell) {
        if (footprint.share[cell] > 0) sum += footprint.weight(cell) * norm(frame.wind(level, cell));
    }
    return sum;
}

}  // namespace

Sample reduce(const Frame& frame, const Footprint& footprint, const ReduceOptions& options) {
    Sample sample;
    sample.time = frame.time;
    sample.start = frame.start;
    sample.resumed = frame.resumed;
    const LayerMean layer = layer_mean(frame, footprint, footprint.layer_height);
    sample.layer_wind = layer.wind;
    sample.hub_wind = mean_wind_at(frame, footprint, footprint.hub_height);
    add_budget(sample, frame, footprint, layer.density, options.advection_order);

    const bool fitch = options.has_farm && !footprint.fitch.turbines.empty();
    const std::vector<double> cell_drag = options.has_farm ? drag_from_stress(frame) : std::vector<double>();
    const SurfaceDrag drag =
        footprint.as_roughness() ? surface_drag(frame, footprint, cell_drag) : surface_drag(frame, footprint, false);
    sample.stress = drag.stress;
    if (fitch) add_fitch(sample, frame, footprint);
    const RotorDrag rotors = reported_rotor_drag(frame, footprint);
    if (options.has_farm) sample.thrust += rotors.thrust;
    sample.conditions.rotor_drag = rotors.coefficient;
    sample.conditions.lowest_speed = mean_speed(frame, footprint, 0);
    const int middle = footprint.cells() / 2;
    sample.conditions.lowest_shear = (mean_speed(frame, footprint, 1) - sample.conditions.lowest_speed) /
                                     std::log(frame.height(1, middle) / frame.height(0, middle));

    Conditions& conditions = sample.conditions;
    conditions.density = layer.density;
    conditions.lowest_level = surface_mean(frame.height, footprint);
    conditions.levels_in_layer = 0;
    double heights = 0;
    for (int k = 0; k < frame.levels(); ++k) {
        if (!(frame.height(k, middle) < footprint.layer_height)) continue;
        ++conditions.levels_in_layer;
        heights += frame.height(k, middle);
    }
    conditions.mean_level = heights / conditions.levels_in_layer;
    conditions.z0 = options.has_farm ? farm_roughness(drag_from_roughness(frame), footprint, conditions.lowest_level)
                                     : surface_mean(frame.z0, footprint);
    conditions.z0_from_stress = farm_roughness(cell_drag, footprint, conditions.lowest_level);
    conditions.stray_drag = drag.stray;
    conditions.boundary_layer_height = surface_mean(frame.boundary_layer_height, footprint);
    conditions.heat_flux = surface_mean(frame.heat_flux, footprint);
    conditions.heat_period = frame.heat_period;
    const double tip = options.has_farm ? 0 : footprint.hub_height + footprint.rotor_diameter / 2;
    const std::vector<MeanAir> column = mean_column(frame, footprint, std::max(footprint.profile_height, tip));
    conditions.levels = levels_of(column, frame, footprint);
    if (!options.has_farm && !column.empty()) {
        conditions.rotor_speed = rotor_equivalent_speed(column, footprint);
        conditions.hub_density =
            interpolate(collect(column, &MeanAir::height), collect(column, &MeanAir::density), footprint.hub_height);
        conditions.thinning = 1 / density_scale_height;
        conditions.turbine_winds = turbine_winds(frame, footprint);
    }
    if (!fitch) conditions.model_power = power_within(frame, footprint);

    // An adaptive time step passes the hour by some seconds.
    if (frame.time % 3600 < 240 || (frame.time >= frame.start && frame.time - frame.start < 3600)) {
        sample.map.reserve(footprint.window.cells());
        for (int point = 0; point < footprint.window.cells(); ++point) {
            const int cell = footprint.cell_at(point);
            sample.map.push_back(
                static_cast<float>(cell < 0 ? missing : norm(layer_mean(frame, cell, footprint.layer_height).wind)));
        }
    }
    for (int n = 0; options.profile && (n + 1) * profile_step <= footprint.volume_height; ++n) {
        // From the layer means, so that the profile averages to U_F exactly.
        const Vec2 below = n == 0 ? Vec2{} : n * layer_mean(frame, footprint, n * profile_step).wind;
        const Vec2 wind = (n + 1) * layer_mean(frame, footprint, (n + 1) * profile_step).wind - below;
        sample.profile.push_back(dot(wind, sample.hub_wind) / norm(sample.hub_wind));
    }
    return sample;
}

}  // namespace twoscale
