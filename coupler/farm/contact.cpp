#include "coupler/farm/contact.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

bool stand_together(const Turbine& a, const Turbine& b) {
    return coincide({a.from, a.until}, {b.from, b.until});
}

}  // namespace

std::vector<std::size_t> nearest_standing(const Layout& local) {
    const std::vector<Turbine>& turbines = local.turbines;
    std::vector<std::size_t> nearest;
    for (std::size_t n = 0; n < turbines.size(); ++n) {
        nearest.push_back(n);
        double least = HUGE_VAL;
        for (std::size_t other = 0; other < turbines.size(); ++other) {
            const Vec2 gap = turbines[other].position - turbines[n].position;
            if (other == n || dot(gap, gap) >= least || !stand_together(turbines[n], turbines[other])) continue;
            least = dot(gap, gap);
            nearest[n] = other;
        }
    }
    return nearest;
}

std::vector<Vec2> places_of(const Layout& local) {
    if (std::ranges::all_of(local.turbines, &Turbine::always_in_service)) return positions_of(local);
    const std::vector<std::size_t> nearest = nearest_standing(local);
    std::vector<Vec2> places;
    for (std::size_t n = 0; n < nearest.size(); ++n) {
        const Turbine& turbine = local.turbines[n];
        // A turbine's place reaches halfway to the next, or for a lone one its own width.
        const double reach = nearest[n] == n ? local.types[turbine.type].diameter
                                             : norm(local.turbines[nearest[n]].position - turbine.position) / 2;
        const auto replaces = [&](const Turbine& other) {
            return other.from >= turbine.until && other.from > turbine.from &&
                   norm(other.position - turbine.position) < reach;
        };
        if (std::ranges::none_of(local.turbines, replaces)) places.push_back(turbine.position);
    }
    return places;
}

std::vector<double> gaps_between(const Layout& a, const Layout& b, bool geographic) {
    const Plane plane(geographic, {a.turbines.front().position});
    const Layout others = b.mapped([&](Vec2 position) { return plane.point_of(position); });
    return collect(a.turbines, [&](const Turbine& turbine) {
        const Vec2 own = plane.point_of(turbine.position);
        double least = HUGE_VAL;
        for (const Turbine& other : others.turbines) {
            if (stand_together(turbine, other))
                least = std::min(least, dot(other.position - own, other.position - own));
        }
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
