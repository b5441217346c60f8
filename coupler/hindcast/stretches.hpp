#pragma once

#include "twoscale/coupler/budget/row.hpp"
#include "twoscale/coupler/internal/wake_model.hpp"

// Parts of hindcast.hpp for one stretch of a record.

namespace twoscale {

/// The farm-average wind changes slowly with direction, so a wake model that is kept only to correct the inflow needs
/// directions no closer than this, in degrees.
inline constexpr int coarse_directions = 15;

/// By a wake model's directions that are `step` degrees apart.
void correct_inflow(std::vector<Row>& rows, const WakeModel& model, int step);

/// A row's C_f0 if it counts in the typical one of a record that begins at `first`, and otherwise missing. Only the
/// first year does, so that later ones leave its solutions as they are.
[[nodiscard]] double counted_friction(const Row& row, Time first);

/// From the median of those in a record of `times`.
[[nodiscard]] double typical_friction(double median, std::size_t times);

}  // namespace twoscale
