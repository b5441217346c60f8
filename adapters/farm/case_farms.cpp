#include "adapters/farm/case_farms.hpp"

#include <fmt/format.h>

#include "adapters/farm/layouts.hpp"
#include "adapters/farm/rotor_files.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/contact.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/placement.hpp"
#include "coupler/weather/mean_profile.hpp"

namespace twoscale {
namespace {

/// Sets H_F, and with it the control volume's height unless the case sets that.
void set_layer_height(Farm& farm, double height, const Case& settings) {
    farm.footprint.layer_height = height;
    farm.footprint.volume_height = value_or(settings.control_volume, height);
    if (std::min(height, farm.footprint.volume_height) < farm.local.top_tip()) {
        throw InputError(
            "layer-below-tips",
            fmt::format("{}: the farm layer ({:.0f} m) or the control volume ({:.0f} m) is lower than the blade tips "
                        "of farm \"{}\" ({:.0f} m)",
                        settings.path, height, farm.footprint.volume_height, farm.name, farm.local.top_tip()),
            "Both must hold the turbines: raise farm_layer or control_volume.");
    }
}

void warn_of_layer(const Farm& farm, Warnings& warnings) {
    const double hubs = farm.footprint.layer_height / farm.footprint.hub_height;
    if (farm.cluster || std::abs(hubs - 2.5) <= 0.5) return;
    warnings.add("unusual-farm-layer",
                 fmt::format("farm_layer is {:.1f} hub heights over farm \"{}\", where the theory takes about 2.5. "
                             "The loss falls steeply as the layer grows, and the interval does not hold that.",
                             hubs, farm.name));
}

/// Warns where a farm has turbines in the places of an earlier one's.
void warn_of_repeats(const Farm& farm, const FarmSet& earlier, Warnings& warnings) {
    for (const Farm& other : earlier.farms) {
        const double radius = std::max(farm.local.diameter(), other.local.diameter()) / 2;
        const auto twice = std::ranges::count_if(gaps_between(farm.on_map, other.on_map, earlier.geographic),
                                                 [&](double gap) { return gap < radius; });
        if (twice == 0) continue;
        const auto [first, second] = std::minmax(farm.name, other.name);
        warnings.add("turbines-listed-twice", fmt::format("\"{}\" and \"{}\" have {} turbine(s) in the same places, "
                                                          "whose energy and wakes count twice. List each turbine once.",
                                                          first, second, twice));
    }
}

std::string subject_of(const std::string& where, const std::string& name) {
    return where + ": farm \"" + name + "\"";
}

Farm cluster_of(const ClusterSpec& spec, const FarmSet& set, const Grid* grid, Warnings& warnings) {
    std::vector<std::size_t> parts;
    std::vector<const Farm*> members;
    Layout all;
    for (std::size_t n = 0; n < set.own(); ++n) {
        if (!one_of(set.farms[n].name, spec.farms)) continue;
        parts.push_back(n);
        const Farm& member = *members.emplace_back(&set.farms[n]);
        all.add({member.on_map.types, member.on_map.turbines, outline_on_map(member, set.geographic)});
    }
    Farm cluster = grid != nullptr
                       ? place_cluster(spec.name, members, *grid, spec.where, warnings)
                       : farm_of(spec.name, all, set.geographic, subject_of(spec.where, spec.name), warnings);
    cluster.cluster = true;
    cluster.parts = parts;
    cluster.footprint.stated_z0 = members.front()->footprint.stated_z0;
    return cluster;
}

}  // namespace

void match_layers(std::vector<Farm>& farms, const std::vector<std::vector<double>>& profiles, const Case& settings,
                  Warnings& warnings) {
    for (std::size_t n = 0; n < farms.size(); ++n) {
        const double height = matching_layer(farms[n], profiles[n]);
        const std::string fault = fmt::format(
            "farm \"{}\", no layer from the blade tips to 3.3 hub heights has the rotor's mean wind", farms[n].name);
        if (!known(height) && !settings.rotor_inflow()) {
            throw InputError("no-matching-layer", fmt::format("{}: over {}", settings.path, fault),
                             "The mean profile has a jet or no shear. Set inflow: rotor, which reads the curves at the "
                             "rotor's wind in any layer.");
        }
        if (!known(height))
            warnings.add("no-matching-layer",
                         "Over " + fault +
                             ", so the farm layer is 2.5 hub heights. The curves are still read at the rotor's wind.");
        set_layer_height(farms[n], value_or(height, farms[n].local.usual_layer()), settings);
    }
}

FarmSet load_farms(const Case& settings, const std::vector<Layout>& layouts, const FarmGround& ground,
                   Warnings& warnings) {
    FarmSet set{ground.geographic};
    for (const FarmSpec& spec : settings.farms) {
        const Layout& layout = layouts[set.farms.size()];
        Farm farm;
        warnings.about(spec.name, [&](Warnings& own) {
            farm = ground.grid != nullptr
                       ? place_farm(spec.name, layout, *ground.grid, spec.where, own)
                       : farm_of(spec.name, layout, set.geographic, subject_of(spec.where, spec.name), own);
        });
        farm.footprint.stated_z0 = spec.z0;
        warn_of_repeats(farm, set, warnings);
        set.farms.push_back(std::move(farm));
    }
    for (const ClusterSpec& spec : settings.clusters)
        warnings.about(spec.name, [&](Warnings& own) { set.farms.push_back(cluster_of(spec, set, ground.grid, own)); });
    for (Farm& farm : set.farms) {
        set_layer_height(farm, value_or(settings.farm_layer, farm.footprint.layer_height), settings);
        if (known(settings.farm_layer) && !settings.by_turbine())
            warnings.about(farm.name, [&](Warnings& own) { warn_of_layer(farm, own); });
    }
    set.neighbours = read_neighbours(settings, layouts, ground, warnings);
    return set;
}

InternalInputs read_internal_model(const Case& settings) {
    const InternalSpec& spec = settings.internal;
    InternalInputs inputs{static_cast<const InternalParameters&>(spec)};
    if (!spec.table.empty()) inputs.table = read_thrust_table(settings.resolve(spec.table));
    if (!spec.polar.empty()) inputs.polar = read_polar(settings.resolve(spec.polar));
    if (!spec.blade.empty()) inputs.blade = read_blade(settings.resolve(spec.blade));
    return inputs;
}

}  // namespace twoscale
