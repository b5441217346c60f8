#pragma once

#include "coupler/series/series.hpp"

// A logger writes one temperature at all times for a sensor that it lacks. So does a user who wants that one used.

namespace twoscale::point {

/// Makes gaps, with a warning, of a file's temperature that never changes, unless a user may have chosen it.
void drop_absent_thermometers(Series& file, Remarks& remarks);

/// The same for long spells in a series in ascending time. One that is constant throughout gets only a warning.
void drop_stuck_thermometers(Series& series, Remarks& remarks);

}  // namespace twoscale::point
