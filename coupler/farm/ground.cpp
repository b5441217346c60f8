#include "coupler/farm/ground.hpp"

#include <fmt/format.h>

#include "coupler/farm/contact.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {

Vec2 middle_of(const Layout& on_map, bool geographic) {
    const Plane plane(geographic, positions_of(on_map));
    Vec2 sum;
    for (const Turbine& turbine : on_map.turbines) sum += plane.point_of(turbine.position);
    return plane.position_of(sum / static_cast<double>(on_map.turbines.size()));
}

Farm farm_of(const std::string& name, const Layout& on_map, bool geographic, const std::string& subject,
             Warnings& warnings) {
    Farm farm{.name = name, .on_map = on_map};
    const Vec2 middle = middle_of(on_map, geographic);
    const Plane plane(geographic, {middle});
    Layout& local = farm.local = on_map.mapped([&](Vec2 at) { return plane.point_of(at) - plane.point_of(middle); });
    if (local.outline.empty()) local.outline = outline_round(places_of(local), 7 * local.types.front().diameter);
    local.outline = merged(local.outline, subject);
    Footprint& footprint = farm.footprint;
    footprint.area = area_of(local.outline);
    if (geographic) {
        farm.position = middle;
        footprint.mean_coriolis = coriolis_at(middle.y);
    }
    complete_farm(farm, subject, warnings);
    return farm;
}

Farm boxed_farm(const std::string& name, Layout on_map, bool geographic) {
    const Plane plane(geographic, positions_of(on_map));
    Bounds box = bounds_of(transformed({{positions_of(on_map)}}, [&](Vec2 at) { return plane.point_of(at); }));
    // With this margin the rotors never cover over a quarter of the ground.
    const double margin = std::max(3.5 * on_map.diameter(), std::sqrt(on_map.rotor_area()));
    box = {box.low - Vec2{margin, margin}, box.high + Vec2{margin, margin}};
    const Ring corners{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low};
    on_map.outline = transformed({{corners}}, [&](Vec2 point) { return plane.position_of(point); });
    Warnings none;
    return farm_of(name, on_map, geographic, name, none);
}

Outline outline_on_map(const Farm& farm, bool geographic) {
    const Vec2 middle = middle_of(farm.on_map, geographic);
    const Plane plane(geographic, {middle});
    return transformed(farm.local.outline,
                       [&](Vec2 point) { return plane.position_of(point + plane.point_of(middle)); });
}

Outline outline_on_plane(const Farm& farm, const Plane& plane, bool geographic) {
    return transformed(outline_on_map(farm, geographic), [&](Vec2 position) { return plane.point_of(position); });
}

Plane plane_of(const FarmSet& set) {
    std::vector<Vec2> middles;
    for (const Farm& farm : set.farms) {
        if (!farm.cluster) middles.push_back(middle_of(farm.on_map, set.geographic));
    }
    return {set.geographic, middles};
}

Plane steady_plane_of(const FarmSet& set) {
    const Vec2 middle = plane_of(set).position_of({});
    return {set.geographic, {{std::round(middle.x), std::round(middle.y)}}};
}

void complete_farm(Farm& farm, const std::string& subject, Warnings& warnings) {
    const Layout& local = farm.local;
    Footprint& footprint = farm.footprint;
    footprint.hub_height = local.hub_height();
    footprint.rotor_diameter = local.diameter();
    footprint.layer_height = footprint.volume_height = local.usual_layer();
    if (!(farm.array_density() <= pi / 4 / square(1.5))) {
        throw InputError(
            "farm-too-dense",
            fmt::format("{} has {} turbines on {:.3g} km², under 1.5 diameters apart", subject, local.turbines.size(),
                        footprint.area / 1e6),
            "Check that the boundary is this farm's, and the units of it, the positions and the diameter.");
    }
    for (int direction = 0; direction <= 180; ++direction)
        farm.lengths.push_back(length_along(local.outline, downwind(direction)));
    const auto outside = std::ranges::count_if(local.turbines, [&](const Turbine& turbine) {
        // A turbine on the boundary, to within the rounding of coordinates, is inside it.
        const auto holds = [&](const Polygon& part) { return reaches_any(part, {&turbine.position, 1}, 30); };
        return std::ranges::none_of(local.outline, holds);
    });
    if (outside == std::ssize(local.turbines)) {
        throw InputError("boundary-elsewhere", subject + " has none of its turbines inside its boundary",
                         "Check that the two files describe one farm.");
    }
    if (outside > 0) {
        warnings.add(
            "turbines-outside-boundary",
            fmt::format("{} has {} turbine(s) outside its boundary. Their thrust is counted as if they were inside.",
                        subject, outside));
    }
}

}  // namespace twoscale
