#pragma once

#include "coupler/budget/frame.hpp"
#include "coupler/farm/farm.hpp"

namespace twoscale {

struct FitchLoads {
    Vec2 thrust;                      ///< per farm area, Pa
    double power = 0;                 ///< W
    double hub_speed = missing;       ///< the turbines' mean, m/s
    double written_thrust = missing;  ///< the model's own THRUST of these turbines, N
    double written_power = missing;   ///< the model's own POWER in the turbines' cells, W
    /// What the tables give, W, in whole rows or columns of cells whose POWER is zero. Each of WRF's tiles clears the
    /// POWER of the whole patch before it adds its own, so only the last tile's is left.
    double unwritten_power = 0;
    double unlisted_power = 0;  ///< the POWER of cells well inside the farm that have none of its turbines, W
};

/// What the footprint's turbines do under the wind-farm scheme of Fitch et al. 2012 as WRF 4 runs it, worked out from
/// their tables and the wind, layer by layer. A WRF that writes THRUST may read the tables at a wind that it has
/// corrected for the turbines' induction, so there the size of the thrust is the model's.
[[nodiscard]] FitchLoads fitch_loads(const Frame& frame, const Footprint& footprint);

}  // namespace twoscale
