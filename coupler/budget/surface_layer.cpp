#include "coupler/budget/surface_layer.hpp"

#include <fmt/format.h>

#include "coupler/budget/plausibility.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/flow/profile.hpp"

namespace twoscale {
namespace {

/// Levels that are farther apart than this miss the jet of stable air, m.
constexpr double widest_gap = 105;

/// The gradient of the potential temperature between the two lowest levels, K/m.
double lowest_gradient(const Sample& sample) {
    const std::vector<Level>& levels = sample.conditions.levels;
    return levels.size() < 2 ? missing : (levels[1].theta - levels[0].theta) / (levels[1].height - levels[0].height);
}

/// The same, but missing unless those levels are close enough to the surface to show its stability.
double surface_gradient(const Sample& sample) {
    const Conditions& air = sample.conditions;
    return air.levels.size() > 1 && air.levels[1].height < 110 && air.levels_in_layer >= 5 ? lowest_gradient(sample)
                                                                                           : missing;
}

/// The height of the first level above `height`, m; missing if there is none.
double level_above(const Sample& sample, double height) {
    const auto found = std::ranges::upper_bound(sample.conditions.levels, height, {}, &Level::height);
    return found == sample.conditions.levels.end() ? missing : found->height;
}

/// Whether the levels leave a wide gap in the middle half of the rotors.
bool is_sparse(const Sample& sample, const Footprint& farm) {
    double below = 0;
    for (const Level& level : sample.conditions.levels) {
        if (level.height > farm.hub_height - farm.rotor_diameter / 4 && level.height - below > widest_gap) return true;
        below = level.height;
        if (below >= farm.hub_height + farm.rotor_diameter / 4) break;
    }
    return false;
}

/// Whether the output gives the boundary layer's height, or temperatures that show it. Those that end below its top
/// will do if they show stable air, or that the layer is deep.
bool has_depth(const Sample& sample, bool stable) {
    constexpr double deep = 600;
    const Conditions& air = sample.conditions;
    if (known(lowest_gradient(sample)) && (stable || air.levels.back().height > deep)) return true;
    flow::Profile profile{.boundary_layer_height = air.boundary_layer_height};
    for (const Level& level : air.levels) {
        profile.height.push_back(level.height);
        profile.wind.push_back(level.wind());
        profile.theta.push_back(level.theta);
    }
    return known(flow::boundary_layer_depth(profile));
}

enum class AirKind { Unknown, Mixed, Stable };

/// It goes by κz/u*·∂U/∂z from the lowest level to the hub. In WRF over the sea that is about 0.4 in convective air,
/// about 1 in neutral air, and 3 in a shallow stable layer.
AirKind kind_of(const Sample& sample, double hub_height) {
    const Conditions& air = sample.conditions;
    if (air.levels.size() < 2) return AirKind::Unknown;
    // Stable air can lie wholly below a high level, and then only a mixed or a deep layer rules it out.
    const bool mixed = lowest_gradient(sample) < 0.002 || air.boundary_layer_height > 400;
    if (air.lowest_level > highest_first_level && !known(air.heat_flux) && !mixed) return AirKind::Stable;
    const Level& low = air.levels.front();
    const Level& high =
        *std::ranges::lower_bound(air.levels.begin() + 1, air.levels.end() - 1, hub_height, {}, &Level::height);
    const double friction = std::sqrt(norm(sample.stress) / air.density);
    const double shear = von_karman * norm(high.wind() - low.wind()) / (friction * std::log(high.height / low.height));
    // A wind with no shear at all is idealised, and says nothing of the air.
    if (!known(shear) || shear <= 0.01) return AirKind::Unknown;
    return shear > 1.75 ? AirKind::Stable : AirKind::Mixed;
}

}  // namespace

bool heat_opposes_gradient(const std::vector<Sample>& samples) {
    int clear = 0;
    int against = 0;
    for (const Sample& sample : samples) {
        const double flux = sample.conditions.heat_flux;
        const double gradient = surface_gradient(sample);
        if (!known(gradient) || !(std::abs(flux) > 5)) continue;
        ++clear;
        // A mixed layer is slightly stable away from the surface, and evaporation can outweigh a weak downward flux.
        const double most = sample.conditions.levels[1].height > 60 ? 0.002 : 0.001;
        const double least = flux > -20 ? -0.001 : 0;
        against += (flux > 0 ? gradient > most : gradient < least) ? 1 : 0;
    }
    return against >= 3 && 4 * against >= 3 * clear;
}

void check_surface_levels(const std::vector<Sample>& samples, bool estimated, const std::string& source) {
    const double next =
        median(collect(samples, [](const Sample& one) { return level_above(one, highest_first_level); }));
    const double lowest = typical_condition(samples, &Conditions::lowest_level);
    const double heat_flux = typical_condition(samples, &Conditions::heat_flux);
    // Coarser levels are left to `check_loss_is_determined`, since no heat flux would mend them.
    const bool lacks_heat = !known(heat_flux) && typical_condition(samples, &Conditions::levels_in_layer) >= 5;
    const bool lacks_stress = estimated && median(collect(samples, surface_gradient)) > 0.005;
    if (known(next) && lowest > highest_first_level && (lacks_heat || lacks_stress)) {
        throw InputError(
            "high-lowest-level",
            fmt::format("{} has no {}, and its lowest level at {:.0f} m is too high to give one", source,
                        lacks_stress ? "surface stress in stable air" : "heat flux", lowest),
            fmt::format("Add that ({}) or a wind below 35 m, or set extractability.zeta.",
                        lacks_stress ? "UST, or cf.variables.friction_velocity" : "HFX, or cf.variables.heat_flux"));
    }
    if (next > 150 && heat_flux < -5) {
        throw InputError("sparse-levels",
                         fmt::format("{} has stable air and typically no wind between 35 and {:.0f} m, so the wind at "
                                     "the rotors is not known",
                                     source, next),
                         "Give model levels.");
    }
}

void check_loss_is_determined(const std::vector<Sample>& samples, const Footprint& farm, bool twin,
                              const std::string& source) {
    // The errors of the loss, in points, that each lack gave 100 turbines in each kind of WRF's air.
    double sparse = 0;
    double no_depth = 0;
    for (const Sample& sample : samples) {
        const AirKind kind = kind_of(sample, farm.hub_height);
        if (kind == AirKind::Stable && is_sparse(sample, farm)) sparse += 4;
        if (kind == AirKind::Unknown || twin) continue;
        if (!has_depth(sample, kind == AirKind::Stable)) no_depth += kind == AirKind::Stable ? -6 : 4;
    }
    const double allowed = 2 * static_cast<double>(samples.size());
    if (sparse > allowed) {
        throw InputError("sparse-levels",
                         fmt::format("{} has levels over 100 m apart across the rotors, which do not resolve the "
                                     "stable air that it has, or may have, at most times",
                                     source),
                         "Give model levels or closer heights, with a wind below 35 m. Or set extractability.zeta.");
    }
    if (std::abs(no_depth) > allowed) {
        throw InputError("unknown-depth",
                         fmt::format("{} has neither the boundary layer's height nor temperatures that reach its top, "
                                     "on which the loss depends in its {} air",
                                     source, no_depth < 0 ? "stable" : "mixed"),
                         "Add that height (PBLH, or cf.variables.boundary_layer_height), or temperatures up to 3 km. "
                         "Or set model: series with series.boundary_layer_height, or set extractability.zeta.");
    }
}

}  // namespace twoscale
