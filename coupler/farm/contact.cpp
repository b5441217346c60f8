#include "coupler/farm/contact.hpp"

#include <fmt/format.h>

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

/// No turbine is further than this from the middle of a farm, m.
double radius_of(const Farm& farm) {
    return quantile(collect(farm.local.turbines, [](const Turbine& turbine) { return norm(turbine.position); }), 1);
}

void warn_of_repeats(const Farm& a, const Farm& b, bool geographic, Warnings& warnings) {
    const double diameter = std::max(a.local.diameter(), b.local.diameter());
    const auto first_of = [](const Farm& farm) { return farm.on_map.turbines.front().position; };
    if (distance(geographic, first_of(a), first_of(b)) > 2 * (radius_of(a) + radius_of(b)) + diameter) return;
    const auto [first, second] = std::minmax(a.name, b.name);
    const std::vector<double> gaps = gaps_between(a.on_map, b.on_map, geographic);
    if (const auto twice = std::count_if(gaps.begin(), gaps.end(), [&](double gap) { return gap < diameter / 2; })) {
        warnings.add("turbines-listed-twice", fmt::format("\"{}\" and \"{}\" have {} turbine(s) in the same places, "
                                                          "whose energy and wakes count twice. List each turbine once.",
                                                          first, second, twice));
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

void warn_of_repeats(const FarmSet& set, Warnings& warnings) {
    std::vector<const Farm*> all;
    for (std::size_t n = 0; n < set.own(); ++n) all.push_back(&set.farms[n]);
    for (const Farm& neighbour : set.neighbours) {
        if (!neighbour.from_register) all.push_back(&neighbour);
    }
    for (std::size_t a = 0; a < all.size(); ++a) {
        for (std::size_t b = 0; b < a; ++b) warn_of_repeats(*all[a], *all[b], set.geographic, warnings);
    }
}

std::optional<std::string> sharing_ground(const FarmSet& set) {
    const Plane plane = plane_of(set);
    std::vector<Outline> outlines;
    for (std::size_t n = 0; n < set.own(); ++n)
        outlines.push_back(outline_on_plane(set.farms[n], plane, set.geographic));
    for (std::size_t a = 0; a < outlines.size(); ++a) {
        for (std::size_t b = 0; b < outlines.size(); ++b) {
            if (a != b && set.farms[b].footprint.fitch.turbines.empty() &&
                share_covered(outlines[a], outlines[b]) > 0.1)
                return fmt::format("\"{}\" and \"{}\"", set.farms[a].name, set.farms[b].name);
        }
    }
    return std::nullopt;
}

}  // namespace twoscale
