#pragma once

#include "coupler/budget/sample.hpp"

namespace twoscale {

/// Adds what the footprint's turbines do under the wind-farm scheme of Fitch et al. 2012 as WRF 4 runs it, worked out
/// from their tables and the wind, layer by layer. A WRF that writes THRUST may read the tables at a wind that it has
/// corrected for the turbines' induction, so there the size of the thrust is the model's.
void add_fitch_loads(Sample& sample, const Frame& frame, const Footprint& footprint);

}  // namespace twoscale
