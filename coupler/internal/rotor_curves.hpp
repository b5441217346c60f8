#pragma once

#include "coupler/farm/turbine.hpp"
#include "coupler/rotor/blade.hpp"

namespace twoscale {

/// The same turbine with the curves that a blade-element rotor gives it. The rotor holds its tip-speed ratio up to the
/// turbine's rated power, and above that its rotation speed, while it pitches to feather.
[[nodiscard]] TurbineType with_rotor(TurbineType type, const Rotor& rotor, double tip_speed_ratio, double pitch);

}  // namespace twoscale
