#pragma once

#include <optional>
#include <string>

#include "coupler/farm/outline.hpp"

namespace twoscale {

/// A boundary half a spacing outside the turbines, which follows the layout into its bays. Groups that are over five
/// spacings apart get a part each. `lone_spacing` serves a single turbine. All lengths are in metres.
[[nodiscard]] Outline outline_round(std::span<const Vec2> positions, double lone_spacing);

/// The same ground with overlapping parts merged. Throws InputError, naming `source`, if a ring crosses itself.
[[nodiscard]] Outline merged(const Outline& outline, const std::string& source);

/// The ground that is left when `holes` are cut out, which may be none. Both are checked as by `merged`.
[[nodiscard]] Outline without(const Outline& outline, const Outline& holes, const std::string& source);

/// The share of some ground that lies within another outline.
[[nodiscard]] double share_covered(const Outline& ground, const Outline& cover);

/// Whether any of the points is inside a polygon, or within `reach` of it.
[[nodiscard]] bool reaches_any(const Polygon& polygon, std::span<const Vec2> points, double reach);

struct Shapes {
    std::vector<Vec2> points;
    Outline polygons;
    std::vector<Ring> lines;
};
/// From well-known text, such as `POINT (2 55)`. Empty if it is none.
[[nodiscard]] std::optional<Shapes> shapes_from_text(const std::string& text);

/// The share inside the outline of each cell of an nx × ny grid, row by row. Cell (i, j) is the unit square about (i,
/// j).
[[nodiscard]] std::vector<double> cell_shares(const Outline& outline, int nx, int ny);

}  // namespace twoscale
