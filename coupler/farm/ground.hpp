#pragma once

#include <span>

#include "coupler/core/error.hpp"
#include "coupler/farm/plane.hpp"

// Farms on the ground, apart from any grid. Positions are degrees if `geographic`, and otherwise metres.

namespace twoscale {

/// The mean position of a layout's turbines.
[[nodiscard]] Vec2 middle_of(const Layout& on_map, bool geographic);

/// A farm that needs no model's grid. Its boundary is drawn if it has none, and H_F is 2.5 hub heights. `subject` opens
/// every message, as in `case.yaml:9: farm "A"`.
[[nodiscard]] Farm farm_of(const std::string& name, const Layout& on_map, bool geographic, const std::string& subject,
                           Warnings& warnings);

/// The same with a wide box round its turbines for a boundary, which is quick and is never refused.
[[nodiscard]] Farm boxed_farm(const std::string& name, Layout on_map, bool geographic);

/// Gives a farm that has its local layout and its area its heights and lengths, and checks that its turbines fit its
/// boundary.
void complete_farm(Farm& farm, const std::string& subject, Warnings& warnings);

/// The farm's boundary, as it was given or drawn, in the coordinates of its `on_map`.
[[nodiscard]] Outline outline_on_map(const Farm& farm, bool geographic);

/// The same on a plane.
[[nodiscard]] Outline outline_on_plane(const Farm& farm, const Plane& plane, bool geographic);

/// The plane on which a case's farms meet.
[[nodiscard]] Plane plane_of(const FarmSet& set);
/// The same at the nearest whole degrees, so that meshes on it stay where they are if the farms are divided otherwise.
[[nodiscard]] Plane steady_plane_of(const FarmSet& set);

}  // namespace twoscale
