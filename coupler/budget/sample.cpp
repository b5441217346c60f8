#include "twoscale/coupler/budget/sample.hpp"

#include "twoscale/coupler/budget/fitch.hpp"
#include "twoscale/coupler/budget/means.hpp"
#include "twoscale/coupler/budget/terms.hpp"

namespace twoscale {
namespace {

void add_fitch(Sample& sample, const Frame& frame, const Footprint& print) {
    const FitchLoads loads = fitch_loads(frame, print);
    sample.thrust = loads.thrust;
    sample.conditions.table_power = loads.power;
    sample.conditions.hub_speed = loads.hub_speed;
    sample.conditions.exposure = loads.exposure;
}

/// The power in cells that hold the farm, or some of it.
double model_power(const Frame& frame, const Footprint& print) {
    if (frame.power.empty()) return missing;
    double sum = 0;
    for (int cell = 0; cell < print.window.cells(); ++cell) sum += print.share[cell] > 0 ? frame.power(0, cell) : 0;
    return sum;
}

}  // namespace

Sample reduce(const Frame& frame, const Footprint& print, const ReduceOptions& options) {
    Sample sample;
    sample.time = frame.time;
    sample.start = frame.start;
    const LayerMean layer = layer_mean(frame, print, print.layer_height);
    sample.layer_wind = layer.wind;
    sample.hub_wind = mean_wind_at(frame, print, print.hub_height);
    sample.top_wind = mean_wind_at(frame, print, print.volume_height);
    sample.mass =
        print.volume_height *
        (print.volume_height == print.layer_height ? layer : layer_mean(frame, print, print.volume_height)).density;

    const Volume volume(frame, print);
    sample.momentum = momentum(volume);
    sample.advection = advection(volume, options.advection_order);
    sample.pressure = pressure_gradient(volume);
    sample.coriolis = coriolis(volume);
    sample.mixing = mixing(volume);

    const bool fitch = options.has_farm && !print.fitch.turbines.empty();
    const SurfaceDrag drag = surface_drag(frame, print, options.has_farm && !fitch);
    sample.stress = drag.stress;
    if (fitch) add_fitch(sample, frame, print);

    Conditions& conditions = sample.conditions;
    conditions.density = layer.density;
    conditions.lowest_level = surface_mean(frame.height, print);
    conditions.levels_in_layer = 0;
    for (int k = 0; k < frame.levels(); ++k)
        conditions.levels_in_layer += frame.height(k, print.window.cells() / 2) < print.layer_height ? 1 : 0;
    conditions.z0 = options.has_farm ? farm_roughness(drag_from_roughness(frame), print, conditions.lowest_level)
                                     : surface_mean(frame.z0, print);
    if (options.has_farm)
        conditions.z0_from_stress = farm_roughness(drag_from_stress(frame), print, conditions.lowest_level);
    conditions.stray_drag = drag.stray;
    conditions.boundary_layer_height = surface_mean(frame.boundary_layer_height, print);
    conditions.heat_flux = surface_mean(frame.heat_flux, print);
    conditions.model_power = model_power(frame, print);

    if (frame.time % 3600 == 0 || (frame.time >= frame.start && frame.time - frame.start < 3600)) {
        sample.map.reserve(print.share.size());
        for (int cell = 0; cell < print.window.cells(); ++cell) {
            sample.map.push_back(static_cast<float>(norm(layer_mean(frame, cell, print.layer_height).wind)));
        }
    }
    for (int n = 0; options.profile && (n + 1) * profile_step <= print.volume_height; ++n) {
        // From the layer means, so that the profile averages to U_F exactly.
        const Vec2 below = n == 0 ? Vec2{} : n * layer_mean(frame, print, n * profile_step).wind;
        const Vec2 wind = (n + 1) * layer_mean(frame, print, (n + 1) * profile_step).wind - below;
        sample.profile.push_back(dot(wind, sample.hub_wind) / norm(sample.hub_wind));
    }
    return sample;
}

}  // namespace twoscale
