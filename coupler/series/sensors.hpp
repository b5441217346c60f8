#pragma once

#include "coupler/series/series.hpp"

// A mast's sensors set against each other.

namespace twoscale::point {

/// Makes gaps of the speeds that another anemometer contradicts, as it does an iced or dead cup.
void drop_contradicted(Series& series, Remarks& remarks);

/// Averages the sensors of one measure at one height. Throws InputError if they cannot be measuring the same thing.
void pool_sensors(Series& series, Remarks& remarks);

/// Warns of speeds and directions that no site has. There is one channel at each height.
void warn_of_unlikely_wind(const Series& series, Remarks& remarks);

}  // namespace twoscale::point
