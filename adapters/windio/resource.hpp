#pragma once

#include <array>
#include <string>

#include "coupler/budget/row.hpp"

namespace twoscale {

/// A farm's corrected inflow after spin-up, as a windIO energy resource: a time series at hub height.
[[nodiscard]] std::string energy_resource(const Farm& farm, const std::vector<Row>& rows);

// The same for a series in pieces, so that many ranks can write it.

/// The ambient σ_u/U at hub height.
[[nodiscard]] double turbulence_intensity(const RunState& control, double hub_height);

inline constexpr std::size_t resource_lists = 5;
/// Each piece of a list begins with this, which is to be dropped from the first.
inline constexpr std::string_view list_break = ",\n      ";

/// The text before each list, and after the last.
[[nodiscard]] std::array<std::string, resource_lists + 1> resource_frame(const Farm& farm);

/// Adds some rows to each list. `turbulence` is the median intensity, for times that have none.
void append_to_resource(std::array<std::string, resource_lists>& lists, const Farm& farm, const std::vector<Row>& rows,
                        double turbulence);

}  // namespace twoscale
