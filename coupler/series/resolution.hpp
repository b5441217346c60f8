#pragma once

#include "coupler/series/series.hpp"

namespace twoscale::point {

/// The unit of directions that stand for their sectors, as compass points do.
inline constexpr const char* rounded_unit = "rounded degrees";

/// The unit of directions that are used as they are, however coarse.
inline constexpr const char* exact_unit = "exact degrees";

/// For each time, the width of the sectors to which its direction is rounded, or 0 if that is under 10°. A stretch of
/// under half the record counts only if it veers and backs `least_turns` times each.
[[nodiscard]] std::vector<double> sector_widths(const std::vector<double>& directions, double least_turns);

/// Deals the times of each direction in `rounded_unit` evenly over its sector, since wakes along the sectors' centres
/// alone are not those of the wind. Others are never moved: if they seem to be rounded, it throws InputError unless
/// they are in `exact_unit` or the case has no `wakes`.
void settle_coarse_directions(Series& series, bool wakes, Remarks& remarks);

}  // namespace twoscale::point
