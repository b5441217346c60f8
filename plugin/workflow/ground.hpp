#pragma once

#include <span>

#include "twoscale/plugin/workflow/study.hpp"

// The ground of farms that enclose each other or interlock.

namespace twoscale {

/// The same layout, unless it has no boundary and the one drawn round it would hold another farm's turbines. Its drag
/// would then lie on their ground as well as theirs. So it gets that boundary less all that is nearer to that farm's
/// turbines than to its own, and a warning says so. `all` has the case's layouts, this one among them.
[[nodiscard]] Layout on_own_ground(Layout layout, const std::string& name, std::span<const Layout> all, Study& study);

/// Says so if two farms that share no ground are so near that single wakes would pass between them.
void warn_if_abutting(const Farm& a, const Farm& b, Study& study);

}  // namespace twoscale
