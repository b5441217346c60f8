#include "coupler/hindcast/solution.hpp"

#include <algorithm>
#include <array>

namespace twoscale {

double foreign_share(double scale, double slowdown) {
    // The weather alone makes twins differ by about this share of the wind.
    constexpr double noise = 0.02;
    if (!(scale > usual_scale)) return 0;
    return std::clamp(slowdown * (1 - usual_scale / scale) / noise - 1, 0.0, 1.0) * (1 - 1 / scale);
}

std::string source_name(const Solution& solution) {
    constexpr std::array<std::string_view, 7> names{"", "twin", "stress_ratio", "height", "rossby", "given", "flow"};
    return std::string(names.at(static_cast<std::size_t>(solution.source))) +
           (solution.calibrated ? "_calibrated" : "");
}

}  // namespace twoscale
