#include "coupler/farm/contact.hpp"

#include <fmt/core.h>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

std::vector<Vec2> points_on(const Plane& plane, const Layout& on_map) {
    std::vector<Vec2> points;
    for (const Turbine& turbine : on_map.turbines) points.push_back(plane.point_of(turbine.position));
    return points;
}

/// Empty if no other farm stands on its ground.
Outline ground_left(const Layout& layout, std::span<const Layout> all, bool geographic) {
    const Plane plane(geographic, positions_of(layout));
    const std::vector<Vec2> hosts = points_on(plane, layout);
    const double diameter = layout.types.front().diameter;
    const Outline drawn = outline_round(hosts, 7 * diameter);
    // A turbine in the place of one of the layout's is that one, listed again.
    const auto apart = [&](Vec2 guest) {
        return std::none_of(hosts.begin(), hosts.end(), [&](Vec2 host) { return norm(host - guest) < diameter; });
    };
    std::vector<Vec2> guests;
    for (const Layout& other : all) {
        if (&other == &layout) continue;
        const std::vector<Vec2> points = points_on(plane, other);
        if (std::any_of(points.begin(), points.end(), [&](Vec2 at) { return encloses(drawn, at) && apart(at); }))
            std::copy_if(points.begin(), points.end(), std::back_inserter(guests), apart);
    }
    if (guests.empty()) return {};
    return transformed(nearer_to(drawn, hosts, guests), [&](Vec2 point) { return plane.position_of(point); });
}

/// No turbine and no part of the boundary is further than this from the middle of a farm, m.
double radius_of(const Farm& farm) {
    const Bounds bounds = bounds_of(farm.local.outline);
    double radius = norm({std::max(-bounds.low.x, bounds.high.x), std::max(-bounds.low.y, bounds.high.y)});
    for (const Turbine& turbine : farm.local.turbines)
        radius = std::max(radius, std::sqrt(dot(turbine.position, turbine.position)));
    return radius;
}

/// Whether one of `guest`'s turbines stands on the ground of `host`.
bool stands_on(const Farm& guest, const Farm& host, bool geographic) {
    const Vec2 middle = middle_of(host.on_map, geographic);
    const Plane plane(geographic, {middle});
    const std::vector<Vec2> points = points_on(plane, guest.on_map);
    return std::any_of(points.begin(), points.end(),
                       [&](Vec2 at) { return encloses(host.local.outline, at - plane.point_of(middle)); });
}

enum class Pair { Farms, NeighbourAndFarm, Neighbours };

void warn_of_contact(const Farm& a, const Farm& b, Pair pair, bool geographic, Warnings& warnings) {
    const double diameter = std::max(a.local.diameter(), b.local.diameter());
    const double wake_reach = 10 * diameter;
    const auto first_of = [](const Farm& farm) { return farm.on_map.turbines.front().position; };
    if (distance(geographic, first_of(a), first_of(b)) > 2 * (radius_of(a) + radius_of(b)) + wake_reach) return;
    const auto [first, second] = std::minmax(a.name, b.name);
    const std::vector<double> gaps = gaps_between(a.on_map, b.on_map, geographic);
    if (const auto twice = std::count_if(gaps.begin(), gaps.end(), [&](double gap) { return gap < diameter / 2; })) {
        warnings.add("turbines-listed-twice", fmt::format("\"{}\" and \"{}\" have {} turbine(s) in the same places, "
                                                          "whose energy and wakes count twice. List each "
                                                          "turbine once.",
                                                          first, second, twice));
    }
    if (stands_on(a, b, geographic) || stands_on(b, a, geographic)) {
        warnings.add(
            "shared-ground",
            pair == Pair::Farms
                ? fmt::format("Farms \"{}\" and \"{}\" share ground, so each one's M holds some of the other's "
                              "drag. Treat them as one farm.",
                              first, second)
                : fmt::format("Neighbour \"{}\" and \"{}\" share ground. Their turbines' wakes on each other then "
                              "count twice, and the energy may be a tenth too low. Treat them as one farm.",
                              a.name, b.name));
        return;
    }
    if (pair == Pair::Neighbours) return;  // their turbines get no results
    if (const double gap = quantile(gaps, 0); gap < wake_reach) {
        warnings.add("farms-abut", fmt::format("\"{}\" and \"{}\" are only {:.1f} rotor diameters apart. Each slows "
                                               "the other as a whole, but single wakes "
                                               "do not pass between them, so the turbines along that edge get too "
                                               "much. For each turbine's energy, treat "
                                               "them as one farm.",
                                               first, second, gap / diameter));
    }
}

}  // namespace

std::vector<double> gaps_between(const Layout& a, const Layout& b, bool geographic) {
    const Plane plane(geographic, {a.turbines.front().position});
    const std::vector<Vec2> others = points_on(plane, b);
    return collect(points_on(plane, a), [&](Vec2 own) {
        double least = HUGE_VAL;
        for (const Vec2 other : others) least = std::min(least, dot(other - own, other - own));
        return std::sqrt(least);
    });
}

double share_among(const Layout& own, const Layout& others, bool geographic, double vagueness) {
    const std::vector<double> gaps = gaps_between(own, others, geographic);
    double near = 0;
    for (std::size_t n = 0; n < gaps.size(); ++n)
        near += gaps[n] < own.types[own.turbines[n].type].diameter + vagueness ? 1 : 0;
    return near / static_cast<double>(gaps.size());
}

Layout on_own_ground(std::span<const Layout> all, std::size_t number, const std::string& name, bool geographic,
                     Warnings& warnings) {
    Layout layout = all[number];
    if (!layout.outline.empty() || all.size() < 2) return layout;
    layout.outline = ground_left(all[number], all, geographic);
    if (!layout.outline.empty()) {
        warnings.add(
            "boundary-trimmed",
            fmt::format("\"{}\" and another farm share ground, so its boundary leaves out what is nearer to that "
                        "farm's turbines. "
                        "Single wakes between the two are not seen: where they interlock, treat them as one farm.",
                        name));
    }
    return layout;
}

void warn_of_contacts(const FarmSet& set, Warnings& warnings) {
    std::vector<const Farm*> all;
    for (std::size_t n = 0; n < set.own(); ++n) all.push_back(&set.farms[n]);
    for (const Farm& neighbour : set.neighbours) all.push_back(&neighbour);
    for (std::size_t a = 0; a < all.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            const Pair pair = a < set.own() ? Pair::Farms : b < set.own() ? Pair::NeighbourAndFarm : Pair::Neighbours;
            warn_of_contact(*all[a], *all[b], pair, set.geographic, warnings);
        }
    }
}

}  // namespace twoscale
