#pragma once

#include "coupler/series/series.hpp"

namespace twoscale::point {

/// The unit of directions that stand for their sectors, as compass points do.
inline constexpr const char* rounded_unit = "rounded degrees";

/// Deals the times of each direction in that unit evenly over its sector, since wakes along the sectors' centres alone
/// are not those of the wind. Others are never moved: if they seem to be rounded, it throws InputError unless `exact`.
void settle_coarse_directions(Series& series, bool exact, Remarks& remarks);

}  // namespace twoscale::point
