#pragma once

#include "coupler/series/series.hpp"

namespace twoscale::point {

/// Deals the times of each direction that is rounded to sectors evenly over its sector, since wakes along the sectors'
/// centres alone are not those of the wind. Made-up directions stay exact. Throws InputError for sectors over 45°.
void spread_over_sectors(Series& series, Remarks& remarks);

}  // namespace twoscale::point
