#pragma once

#include <algorithm>

#include "coupler/farm/turbine.hpp"

namespace twoscale {

/// A type's `power` or `ct` at a wind. Inner loops use it in place of `power_at` and `ct_at`, whose call would cost
/// more than the work.
[[nodiscard]] inline double on_curve(const TurbineType& type, const std::vector<double>& values, double wind) {
    const double* speeds = type.speed.data();
    std::size_t left = type.speed.size() - 1;
    if (!(wind >= speeds[0] && wind <= speeds[left])) return 0;
    std::size_t below = 0;
    for (; left > 1; left -= left / 2) below += speeds[below + left / 2] <= wind ? left / 2 : 0;
    const double* pair = values.data() + below;
    return pair[0] + (wind - speeds[below]) / (speeds[below + 1] - speeds[below]) * (pair[1] - pair[0]);
}

/// The first speed of its curves at which a turbine is within 1% of its rated power.
[[nodiscard]] inline double rated_speed(const TurbineType& type) {
    const double rated = 0.99 * type.rated_power();
    return type.speed[std::find_if(type.power.begin(), type.power.end(), [&](double power) { return power >= rated; }) -
                      type.power.begin()];
}

}  // namespace twoscale
