#include "coupler/budget/sample.hpp"

#include <map>

#include "coupler/budget/fitch.hpp"
#include "coupler/budget/levels.hpp"
#include "coupler/budget/means.hpp"
#include "coupler/budget/rotor_drag.hpp"
#include "coupler/budget/terms.hpp"

namespace twoscale {
namespace {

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

Conditions conditions_of(const Frame& frame, const Footprint& footprint) {
    const auto speed_at = [&](int k) {
        return farm_mean(footprint, [&](int cell) { return norm(frame.wind(k, cell)); });
    };
    const int middle = footprint.cells() / 2;
    Conditions air{.lowest_level = surface_mean(frame.height, footprint),
                   .levels_in_layer = 0,
                   .z0 = surface_mean(frame.z0, footprint),
                   .boundary_layer_height = surface_mean(frame.boundary_layer_height, footprint),
                   .heat_flux = surface_mean(frame.heat_flux, footprint),
                   .model_power = power_within(frame, footprint),
                   .lowest_speed = speed_at(0),
                   .heat_period = frame.heat_period};
    air.lowest_shear = (speed_at(1) - air.lowest_speed) / std::log(frame.height(1, middle) / frame.height(0, middle));
    double heights = 0;
    for (int k = 0; k < frame.levels() && frame.height(k, middle) < footprint.layer_height; ++k) {
        ++air.levels_in_layer;
        heights += frame.height(k, middle);
    }
    air.mean_level = heights / air.levels_in_layer;
    if (!known(air.lowest_level)) air.levels_in_layer = missing;
    return air;
}

std::vector<float> map_of(const Frame& frame, const Footprint& footprint) {
    std::vector<float> map(footprint.window.cells());
    for (int point = 0; point < footprint.window.cells(); ++point) {
        const int cell = footprint.cell_at(point);
        map[point] =
            static_cast<float>(cell < 0 ? missing : norm(layer_mean(frame, cell, footprint.layer_height).wind));
    }
    return map;
}

/// It comes from the layer means, so that it averages to U_F exactly.
std::vector<double> profile_along(Vec2 direction, const Frame& frame, const Footprint& footprint) {
    std::vector<double> profile;
    Vec2 below;
    for (int n = 1; n * profile_step <= footprint.volume_height; ++n) {
        const Vec2 sum = n * layer_mean(frame, footprint, n * profile_step).wind;
        profile.push_back(dot(sum - below, direction) / norm(direction));
        below = sum;
    }
    return profile;
}

}  // namespace

Sample reduce(const Frame& frame, const Footprint& footprint, const ReduceOptions& options) {
    const LayerMean layer = layer_mean(frame, footprint, footprint.layer_height);
    const SurfaceDrag drag = surface_drag(frame, footprint, options.has_farm && footprint.as_roughness());
    const RotorDrag rotors = reported_rotor_drag(frame, footprint);
    Sample sample{.time = frame.time,
                  .start = frame.start,
                  .hub_wind = mean_wind_at(frame, footprint, footprint.hub_height),
                  .layer_wind = layer.wind,
                  .stress = drag.stress,
                  .volume = integrals_below(footprint.volume_height, frame, footprint, options.advection_order),
                  .conditions = conditions_of(frame, footprint)};
    sample.layer = footprint.layer_height == footprint.volume_height
                       ? sample.volume
                       : integrals_below(footprint.layer_height, frame, footprint, options.advection_order);

    Conditions& air = sample.conditions;
    air.density = layer.density;
    air.stray_drag = drag.stray;
    air.rotor_drag = rotors.coefficient;
    if (options.has_farm) {
        sample.thrust = rotors.thrust;
        if (!footprint.fitch.turbines.empty()) add_fitch_loads(sample, frame, footprint);
        air.z0 = farm_roughness(drag_from_roughness(frame), footprint, air.lowest_level);
        air.z0_from_stress = farm_roughness(drag_from_stress(frame), footprint, air.lowest_level);
    } else {
        add_levels(air, frame, footprint);
        air.turbine_winds = turbine_winds(frame, footprint);
    }
    if (options.profile) air.profile = profile_along(sample.hub_wind, frame, footprint);
    // An adaptive time step passes the hour by some seconds.
    if (frame.time % 3600 < 240 || (frame.time >= frame.start && frame.time - frame.start < 3600))
        sample.map = map_of(frame, footprint);
    return sample;
}

}  // namespace twoscale
