#pragma once

#include "coupler/series/series.hpp"

namespace twoscale::point {

/// Makes gaps, with a warning, of the values that a stuck or absent sensor writes: a wind that repeats for hours, a
/// temperature that repeats for days, zeros amid fresh winds, and a speed that another anemometer contradicts. A
/// steady wind and a constant mild temperature are kept, since users make those up. The series is in ascending time.
void drop_stuck(Series& series, Remarks& remarks);

}  // namespace twoscale::point
