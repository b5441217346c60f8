#pragma once

#include "adapters/farm/choices.hpp"
#include "config/case.hpp"

// Which turbine stands at each position, from what the case and the layout say.

namespace twoscale {

/// The numbers of some of a file's points.
using PointNumbers = std::vector<std::size_t>;

/// The case's settings for one file, as the readers take them. `key` is the one that they stand under.
[[nodiscard]] FileChoices choices_from(const FileSpec& file, const std::string& key);

/// All of a file's points, of which those that are `wanted` have a type, and how each type's file was understood. An
/// entry of `turbine_types` comes first, then the farm's `turbine`, then what the layout brings with it.
[[nodiscard]] Layout equip(const LayoutFile& file, const PointNumbers& wanted, const FarmSpec& spec,
                           const Case& settings, Warnings& warnings);

/// Some of such a layout's turbines, with their types in the order in which they come.
[[nodiscard]] Layout part_of_layout(const Layout& all, const PointNumbers& wanted);

}  // namespace twoscale
