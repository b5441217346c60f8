#pragma once

#include <vector>

#include "coupler/farm/farm.hpp"

namespace twoscale::testing {

/// The power of a layout's first `count` turbines by TurbOPark (Nygaard et al. 2022) at 6% ambient turbulence, W.
/// Positions are metres east and north, and `winds` has the undisturbed speed at each type's hub.
[[nodiscard]] double turbopark_power(const Layout& layout, std::size_t count, double direction,
                                     const std::vector<double>& winds);

}  // namespace twoscale::testing
