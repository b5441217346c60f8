#pragma once

#include "coupler/farm/farm.hpp"
#include "coupler/series/series.hpp"

// Whether a series' wind is near enough to a farm's rotors to stand for theirs.

namespace twoscale::point {

/// Warns of a wind that is far from the hubs, or often missing there. Throws InputError if it is too far below them
/// over land, unless the site states its shear. The site's surface has been settled.
void check_height(const Series& series, const Site& site, const Farm& farm, Remarks& remarks);

/// Warns of a point that is far from a farm in longitude and latitude. Throws InputError if it is very far, unless the
/// user has stated its position.
void check_distance(const Series& series, const Farm& farm, bool position_stated, Remarks& remarks);

}  // namespace twoscale::point
