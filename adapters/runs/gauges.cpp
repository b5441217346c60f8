#include "adapters/runs/gauges.hpp"

#include "coupler/farm/placement.hpp"

namespace twoscale {
namespace {

/// Empty unless the farm is Fitch turbines that take up only part of its ground.
std::optional<Farm> on_own_cells(const Farm& farm, const Grid& grid) {
    const Footprint& wide = farm.footprint;
    if (farm.cluster || wide.fitch.turbines.empty() || farm.on_map.outline.empty()) return std::nullopt;
    Farm close;
    try {
        Warnings none;
        close = place_farm(farm.name, {farm.on_map.types, farm.on_map.turbines}, grid, "", none);
    } catch (const InputError&) {
        return std::nullopt;  // the drawn boundary comes nearer to the grid's edge than the user's
    }
    Footprint& own = close.footprint;
    const Vec2 shift{1.0 * (own.window.i - wide.window.i), 1.0 * (own.window.j - wide.window.j)};
    const Vec2 size{1.0 * own.window.nx, 1.0 * own.window.ny};
    own.fitch = wide.fitch.mapped([&](Vec2 index) { return index - shift; });
    own.fitch_shared = wide.fitch_shared.mapped([&](Vec2 index) { return index - shift; });
    // The run's list may have turbines in the user's boundary that the case lacks.
    const auto held = [&](const Turbine& turbine) { return Bounds{{}, size - Vec2{1, 1}}.holds(turbine.position); };
    if (own.area > 0.97 * wide.area || !std::all_of(own.fitch.turbines.begin(), own.fitch.turbines.end(), held))
        return std::nullopt;
    return close;
}

}  // namespace

std::optional<std::vector<Farm>> gauges_for(const std::vector<Farm>& farms, const Grid& grid,
                                            const Block<Diagnosis>& examples) {
    std::vector<Farm> gauges;
    bool differ = false;
    for (const Farm& farm : farms) {
        const double usual = 2.5 * farm.footprint.hub_height;
        const auto reaches = [&](const Diagnosis& one) {
            return one.control.conditions.levels.empty() || one.control.conditions.levels.back().height > usual;
        };
        const std::vector<Diagnosis>& seen = examples[gauges.size()];
        Footprint& footprint = gauges.emplace_back(on_own_cells(farm, grid).value_or(farm)).footprint;
        footprint.layer_height = footprint.volume_height =
            std::all_of(seen.begin(), seen.end(), reaches) ? usual : farm.footprint.layer_height;
        differ =
            differ || footprint.layer_height != farm.footprint.layer_height || footprint.area != farm.footprint.area;
    }
    return differ ? std::optional(gauges) : std::nullopt;
}

}  // namespace twoscale
