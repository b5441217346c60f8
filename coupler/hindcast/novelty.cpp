#include "coupler/hindcast/novelty.hpp"

#include <algorithm>

namespace twoscale {
namespace {

/// Weather this near is the same.
constexpr double alike = 0.3;

/// The largest of the differences, each over the step that makes other weather: 40% in the speed, the depth or the
/// length, 45° in direction, 0.2 in the stress ratio, and a doubling of H_F/L or its change from 0 to 0.75.
double distance(const Weather& a, const Weather& b) {
    const auto ratio = [&](std::size_t n) { return (a.at(n) - b.at(n)) / std::min(a.at(n), b.at(n)) / 0.4; };
    double largest = 0;
    for (const double step : {ratio(0), std::remainder(a[1] - b[1], 360) / 45, ratio(2), (a[3] - b[3]) / 0.2, ratio(5)})
        largest = std::fmax(largest, std::abs(step));
    return largest >= 1 ? largest : std::fmax(largest, std::abs(std::asinh(a[4]) - std::asinh(b[4])) / std::log(2.0));
}

double distance_to(const std::vector<Weather>& seen, const Weather& weather) {
    double least = 1;
    // From the latest, which is the likeliest to be alike.
    for (auto other = seen.rbegin(); other != seen.rend() && least > alike; ++other)
        least = std::min(least, distance(*other, weather));
    return least;
}

}  // namespace

double inverse_obukhov_length(const RunState& run) {
    const Conditions& air = run.conditions;
    constexpr double temperature = 285;
    return -von_karman * gravity * air.heat_flux /
           (air.density * heat_capacity * temperature * std::pow(std::max(run.tau_w, 1e-9) / air.density, 1.5));
}

Weather weather_of(const Diagnosis& diagnosis, const Footprint& footprint) {
    const RunState& control = diagnosis.control;
    const double depth = control.conditions.boundary_layer_height;
    return {control.speed,
            control.direction,
            depth > 0 ? depth / footprint.layer_height : missing,
            std::clamp(diagnosis.stress_ratio, 0.0, 1.0),
            footprint.layer_height * inverse_obukhov_length(control),
            diagnosis.length};
}

void remember(std::vector<Weather>& seen, const Weather& weather) {
    if (distance_to(seen, weather) > alike) seen.push_back(weather);
}

double novelty(const std::vector<Weather>& seen, const Weather& weather) {
    return std::max(distance_to(seen, weather) - alike, 0.0) / (1 - alike);
}

}  // namespace twoscale
