#pragma once

#include <functional>
#include <span>
#include <vector>

#include "coupler/core/numbers.hpp"

namespace twoscale {

using Ring = std::vector<Vec2>;     ///< closed: the last point repeats the first
using Polygon = std::vector<Ring>;  ///< the outer ring, then the holes
using Outline = std::vector<Polygon>;

/// The same outline with every point passed through `map`.
[[nodiscard]] Outline transformed(Outline outline, const std::function<Vec2(Vec2)>& map);

[[nodiscard]] double area_of(const Outline& outline);

/// The least and greatest coordinates.
struct Bounds {
    Vec2 low;
    Vec2 high;

    [[nodiscard]] bool holds(Vec2 point, double margin = 0) const {
        return point.x >= low.x - margin && point.x <= high.x + margin && point.y >= low.y - margin &&
               point.y <= high.y + margin;
    }
};
[[nodiscard]] Bounds bounds_of(const Outline& outline);

/// Where the line x = `x` enters and leaves the outline: ascending y, in pairs.
[[nodiscard]] std::vector<double> crossings(const Outline& outline, double x);

[[nodiscard]] bool encloses(const Outline& outline, Vec2 point);

/// The outline in axes that point along the unit vector `axis` and to its left.
[[nodiscard]] Outline seen_along(const Outline& outline, Vec2 axis);

/// The farm's length along the unit vector `wind`: the length of the path that the air takes through the farm,
/// averaged over the farm's area. It is twice the mean fetch, and a rectangle's side when the wind runs along it.
[[nodiscard]] double length_along(const Outline& outline, Vec2 wind);

}  // namespace twoscale
