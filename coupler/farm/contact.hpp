#pragma once

#include <optional>
#include <span>

#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"

// How farms meet. Layouts are on the map: in degrees if `geographic`, and otherwise in metres.

namespace twoscale {

/// Whether neither of two times in service is over before the other begins.
[[nodiscard]] inline bool coincide(Interval a, Interval b) {
    return a.from < b.until && b.from < a.until;
}

/// For each turbine of a layout in metres, the nearest other that stands at the same time; itself if none does.
[[nodiscard]] std::vector<std::size_t> nearest_standing(const Layout& local);

/// The positions of a layout in metres, without those of turbines whose place a later one has taken.
[[nodiscard]] std::vector<Vec2> places_of(const Layout& local);

/// From each of `a`'s turbines to the nearest of `b`'s that stands at the same time, m.
[[nodiscard]] std::vector<double> gaps_between(const Layout& a, const Layout& b, bool geographic);

/// The share of `own` turbines that have one of `others` within a rotor's width and `vagueness` metres more.
[[nodiscard]] double share_among(const Layout& own, const Layout& others, bool geographic, double vagueness = 0);

/// The names of two of the farms, in quotes, if over a tenth of the ground of one is the other's too. Fitch turbines
/// are passed over, since a model holds them where they stand.
[[nodiscard]] std::optional<std::string> sharing_ground(const FarmSet& set);

}  // namespace twoscale
