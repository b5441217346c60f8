#include "twoscale/plugin/workflow/ground.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "twoscale/coupler/farm/plane.hpp"
#include "twoscale/coupler/farm/shapes.hpp"

namespace twoscale {
namespace {

/// The part of a box that is nearer to `guest` than to any of `hosts`. It is convex, and empty if there is none.
Ring nearer_to(Vec2 guest, std::span<const Vec2> hosts, const Bounds& box) {
    Ring cell{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low};
    for (const Vec2 host : hosts) {
        const auto beyond = [&](Vec2 point) {
            // A little more than half way, so that the cells of a checkerboard overlap and do not merely touch.
            return dot(point - (host + guest) / 2, host - guest) / norm(host - guest) - 0.25;
        };
        Ring left;
        const auto keep = [&](Vec2 point) {
            // Corners that nearly coincide, as on a regular array, could make the ring cross itself.
            if (left.empty() || std::min(norm(point - left.back()), norm(point - left.front())) > 0.01)
                left.push_back(point);
        };
        for (std::size_t n = 1; n < cell.size(); ++n) {
            const double from = beyond(cell[n - 1]);
            const double to = beyond(cell[n]);
            if (from <= 0) keep(cell[n - 1]);
            if ((from <= 0) != (to <= 0)) keep(cell[n - 1] + from / (from - to) * (cell[n] - cell[n - 1]));
        }
        if (left.size() < 3) return {};
        left.push_back(left.front());
        cell = std::move(left);
    }
    return cell;
}

/// Empty if no other farm stands on its ground.
Outline ground_left(const Layout& layout, std::span<const Layout> others, bool geographic) {
    std::vector<Vec2> hosts;
    for (const Turbine& turbine : layout.turbines) hosts.push_back(turbine.position);
    const Plane plane(geographic, hosts);
    for (Vec2& host : hosts) host = plane.point_of(host);
    const double diameter = layout.types.front().diameter;
    const Outline drawn = outline_round(hosts, 7 * diameter);
    const Bounds bounds = bounds_of(drawn);
    const Bounds box{bounds.low - Vec2{diameter, diameter}, bounds.high + Vec2{diameter, diameter}};

    Outline ceded;
    for (const Layout& other : others) {
        // A turbine in the place of one of the layout's is that one, listed again.
        const auto apart = [&](Vec2 guest) {
            return std::none_of(hosts.begin(), hosts.end(), [&](Vec2 host) { return norm(host - guest) < diameter; });
        };
        const auto inside = [&](const Turbine& turbine) {
            const Vec2 at = plane.point_of(turbine.position);
            return at.x > box.low.x && at.x < box.high.x && at.y > box.low.y && at.y < box.high.y && apart(at) &&
                   encloses(drawn, at);
        };
        if (std::none_of(other.turbines.begin(), other.turbines.end(), inside)) continue;
        for (const Turbine& turbine : other.turbines) {
            const Vec2 guest = plane.point_of(turbine.position);
            const Outline cell{{apart(guest) ? nearer_to(guest, hosts, box) : Ring()}};
            if (!cell[0][0].empty() && area_of(cell) > square(diameter) / 100) ceded.push_back(cell[0]);
        }
    }
    if (ceded.empty()) return {};
    return transformed(without(drawn, ceded, "the ground between two farms"),
                       [&](Vec2 point) { return plane.position_of(point); });
}

}  // namespace

Layout on_own_ground(Layout layout, const std::string& name, std::span<const Layout> all, Study& study) {
    if (!layout.outline.empty() || all.size() < 2) return layout;
    layout.outline = ground_left(layout, all, study.grid.geographic);
    if (!layout.outline.empty()) {
        study.warnings.add(fmt::format(
            "\"{}\" and another farm share ground, so its boundary leaves out what is nearer to that farm's turbines. "
            "Single wakes between the two are not seen: where they interlock, treat them as one farm.",
            name));
    }
    return layout;
}

void warn_if_abutting(const Farm& a, const Farm& b, Study& study) {
    const double diameter = std::max(a.local.diameter(), b.local.diameter());
    const Vec2 origin = a.on_map.turbines.front().position;
    const auto across = [](const Farm& farm) {
        return norm(bounds_of(farm.local.outline).high - bounds_of(farm.local.outline).low);
    };
    const double reach = 10 * diameter;
    if (distance(study.grid, origin, b.on_map.turbines.front().position) > across(a) + across(b) + reach) return;
    const Plane plane(study.grid.geographic, {origin});
    std::vector<Vec2> others;
    for (const Turbine& turbine : b.on_map.turbines) others.push_back(plane.point_of(turbine.position));
    double least = square(reach);
    for (const Turbine& turbine : a.on_map.turbines) {
        const Vec2 own = plane.point_of(turbine.position);
        for (const Vec2 other : others) least = std::min(least, dot(other - own, other - own));
    }
    if (least == square(reach)) return;
    const auto [first, second] = std::minmax(a.name, b.name);
    study.warnings.add(
        fmt::format("\"{}\" and \"{}\" are only {:.1f} rotor diameters apart. Each slows the other as a whole, but "
                    "single wakes do not pass "
                    "between them, so the turbines along that edge get too much. For each turbine's energy, treat them "
                    "as one farm.",
                    first, second, std::sqrt(least) / diameter));
}

}  // namespace twoscale
