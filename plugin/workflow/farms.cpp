#include "plugin/workflow/farms.hpp"

#include <fmt/core.h>

#include "coupler/core/text.hpp"
#include "coupler/farm/placement.hpp"
#include "plugin/workflow/ground.hpp"
#include "plugin/workflow/layouts.hpp"
#include "plugin/workflow/neighbours.hpp"

namespace twoscale {
namespace {

void warn_of_layer(const Farm& farm, Warnings& warnings) {
    const double hubs = farm.footprint.layer_height / farm.footprint.hub_height;
    if (farm.cluster || std::abs(hubs - 2.5) <= 0.5) return;
    warnings.add(
        fmt::format("farm_layer is {:.1f} hub heights over farm \"{}\", where the theory takes about 2.5. The loss "
                    "falls steeply as the layer "
                    "grows, and the interval does not hold that.",
                    hubs, farm.name));
}

}  // namespace

void set_layer_height(Farm& farm, double height, const Case& settings) {
    farm.footprint.layer_height = height;
    farm.footprint.volume_height = value_or(settings.control_volume, height);
    if (std::min(height, farm.footprint.volume_height) < farm.local.top_tip()) {
        throw InputError(
            fmt::format("{}: the farm layer ({:.0f} m) or the control volume ({:.0f} m) is lower than the blade tips "
                        "of farm \"{}\" ({:.0f} m)",
                        settings.path, height, farm.footprint.volume_height, farm.name, farm.local.top_tip()),
            "Both must hold the turbines: raise farm_layer or control_volume.");
    }
}

std::vector<Layout> read_layouts(Study& study) {
    std::vector<Layout> layouts;
    for (const FarmSpec& spec : study.settings.farms) layouts.push_back(read_layout(spec, study));
    return layouts;
}

void load_farms(Study& study, std::vector<Layout> layouts) {
    const Case& settings = study.settings;
    std::vector<Farm>& farms = study.farms;
    farms.reserve(settings.farms.size() + settings.clusters.size());
    for (const NeighbourSpec& spec : settings.neighbours) layouts.push_back(read_layout(spec, study));
    for (const FarmSpec& spec : settings.farms) {
        const std::size_t number = farms.size();
        Farm& farm = farms.emplace_back(place_farm(spec.name, on_own_ground(layouts, number, spec.name, study),
                                                   study.grid, spec.where, study.warnings));
        farm.on_map.outline = layouts[number].outline;  // as the user gave it
        farm.footprint.stated_z0 = spec.z0;
    }
    for (std::size_t a = 0; a < farms.size(); ++a) {
        for (std::size_t b = a + 1; b < farms.size(); ++b) warn_of_contact(farms[a], farms[b], study);
    }
    for (const ClusterSpec& spec : settings.clusters) {
        std::vector<const Farm*> members;
        for (const Farm& farm : farms) {
            if (one_of(farm.name, spec.farms)) members.push_back(&farm);
        }
        farms.push_back(place_cluster(spec.name, members, study.grid, spec.where, study.warnings));
        farms.back().footprint.stated_z0 = members.front()->footprint.stated_z0;
    }
    for (Farm& farm : farms) {
        set_layer_height(farm, value_or(settings.farm_layer, farm.footprint.layer_height), settings);
        if (known(settings.farm_layer)) warn_of_layer(farm, study.warnings);
    }
    load_neighbours(study, layouts);
}

}  // namespace twoscale
