#pragma once

#include <span>

#include "plugin/workflow/study.hpp"

// Where farms stand, and how they meet.

namespace twoscale {

/// From each of `a`'s turbines to the nearest of `b`'s, m. Both are in a grid's coordinates.
[[nodiscard]] std::vector<double> gaps_between(const Layout& a, const Layout& b, bool geographic);

/// The mean position of a layout's turbines, in the grid's coordinates.
[[nodiscard]] Vec2 middle_of(const Layout& on_map, const Grid& grid);

/// One of the case's layouts, as it is unless it has no boundary and the one drawn round it would hold another farm's
/// turbines. Its drag would then lie on their ground as well as theirs. So it gets that boundary less all that is
/// nearer to that farm's turbines than to its own, and a warning says so.
[[nodiscard]] Layout on_own_ground(std::span<const Layout> all, std::size_t number, const std::string& name,
                                   Study& study);

/// Says so if two farms share turbines or ground, or are so near that single wakes would pass between them. If one is a
/// neighbour, `a` is.
void warn_of_contact(const Farm& a, const Farm& b, Study& study);

}  // namespace twoscale
