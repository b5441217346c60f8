#include "coupler/farm/contact.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/farm/shapes.hpp"

namespace twoscale {

std::vector<double> gaps_between(const Layout& a, const Layout& b, bool geographic) {
    const Plane plane(geographic, {a.turbines.front().position});
    const Layout others = b.mapped([&](Vec2 position) { return plane.point_of(position); });
    return collect(a.turbines, [&](const Turbine& turbine) {
        const Vec2 own = plane.point_of(turbine.position);
        double least = HUGE_VAL;
        for (const Turbine& other : others.turbines)
            least = std::min(least, dot(other.position - own, other.position - own));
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
