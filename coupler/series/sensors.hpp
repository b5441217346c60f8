#pragma once

#include "coupler/series/series.hpp"

// Checks of a mast's sensors against each other.

namespace twoscale::point {

/// Averages the sensors of one measure at one height. Throws InputError if they cannot be measuring the same thing.
void pool_sensors(Series& series, Remarks& remarks);

/// Warns of a mean speed or a shear that no site has. Throws InputError where a long record rules out the weather as
/// its cause. There is one channel at each height.
void check_winds(const Series& series, Remarks& remarks);

}  // namespace twoscale::point
