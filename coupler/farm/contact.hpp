#pragma once

#include <span>

#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"

// How farms meet. Layouts are on the map: in degrees if `geographic`, and otherwise in metres.

namespace twoscale {

/// From each of `a`'s turbines to the nearest of `b`'s, m.
[[nodiscard]] std::vector<double> gaps_between(const Layout& a, const Layout& b, bool geographic);

/// The share of `own` turbines that have one of `others` within a rotor's width and `vagueness` metres more.
[[nodiscard]] double share_among(const Layout& own, const Layout& others, bool geographic, double vagueness = 0);

/// One of the case's layouts, as it is unless it has no boundary and the one drawn round it would hold another farm's
/// turbines. Its drag would then lie on their ground as well as theirs. So it gets that boundary less all that is
/// nearer to that farm's turbines than to its own, and a warning says so.
[[nodiscard]] Layout on_own_ground(std::span<const Layout> all, std::size_t number, const std::string& name,
                                   bool geographic, Warnings& warnings);

/// Warns where two of the farms and neighbours share turbines or ground, or are so near that single wakes would pass
/// between them.
void warn_of_contacts(const FarmSet& set, Warnings& warnings);

}  // namespace twoscale
