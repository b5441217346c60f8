#include "coupler/theory/disc.hpp"

#include <fmt/format.h>

#include "coupler/core/error.hpp"

namespace twoscale {
namespace {

/// √(1 − C_T): the far wake's speed behind a disc, over its inflow.
double far_wake(double ct) {
    if (!(ct >= 0 && ct <= 1)) {
        throw InputError("thrust-out-of-range", fmt::format("C_T = {:g} is outside 0 to 1", ct),
                         "Momentum theory holds only in that range. Is this C_T′, or C_T*?");
    }
    return std::sqrt(1 - ct);
}

double wake_dilution(double wake_growth, double array_density) {
    return square(1 + 2 * wake_growth * std::sqrt(pi / (4 * array_density)));
}

/// C_T/C_P − 1 of an ideal disc, in a form that holds at C_T = 0.
double thrust_excess(double ct) {
    return 2 / (1 + far_wake(ct)) - 1;
}

}  // namespace

double disc_thrust(double alpha) {
    return 4 * alpha * (1 - alpha);
}

double disc_thrust_from_resistance(double ct_prime) {
    return 16 * ct_prime / square(4 + ct_prime);
}

double disc_power_from_resistance(double ct_star, double ct_prime) {
    return ct_prime > 0 ? std::pow(ct_star, 1.5) / std::sqrt(ct_prime) : 0;
}

double disc_power(double ct) {
    return ct * (1 + far_wake(ct)) / 2;
}

double LayoutFactor::operator()(double ct, double array_density) const {
    const double deficit = 1 - far_wake(ct);
    return array_density > 0 ? 1 - c_chi * deficit / wake_dilution(wake_growth, array_density) : 1;
}

double LayoutFactor::slope(double ct, double array_density) const {
    return array_density > 0 ? -c_chi / (2 * far_wake(ct) * wake_dilution(wake_growth, array_density)) : 0;
}

double RotorEfficiency::operator()(double ct) const {
    if (!known(ct_rated)) return 1;
    const double sigma = std::sqrt(thrust_excess(ct) / thrust_excess(ct_rated));
    return 1 + sigma * (cp_rated / disc_power(ct_rated) - 1);
}

double RotorEfficiency::slope(double ct) const {
    if (!known(ct_rated)) return 0;
    const double sigma = std::sqrt(thrust_excess(ct) / thrust_excess(ct_rated));
    const double sigma_slope = 1 / (2 * sigma * thrust_excess(ct_rated) * far_wake(ct) * square(1 + far_wake(ct)));
    return sigma_slope * (cp_rated / disc_power(ct_rated) - 1);
}

}  // namespace twoscale
