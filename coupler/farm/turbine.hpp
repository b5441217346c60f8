#pragma once

#include <string>
#include <vector>

#include "coupler/core/numbers.hpp"

namespace twoscale {

/// A kind of turbine. It runs from the first speed of its curves to the last, and stands still outside them.
struct TurbineType {
    std::string name;
    double diameter = 0;        ///< m
    double hub_height = 0;      ///< m
    std::vector<double> speed;  ///< m/s, ascending, at the standard density
    std::vector<double> power;  ///< W
    std::vector<double> ct;
    double standing_ct = 0;      ///< below cut-in; only WRF's tables give one
    std::string cut_short = {};  ///< the file of the curves, if they seem to end before the turbine stops

    [[nodiscard]] double area() const { return pi / 4 * square(diameter); }
    [[nodiscard]] double rated_power() const;
    /// The curves' values at a wind speed that `density_corrected` has already scaled.
    [[nodiscard]] double power_at(double wind) const;
    [[nodiscard]] double ct_at(double wind) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(name, diameter, hub_height, speed, power, ct, standing_ct, cut_short);
    }
};

/// The speed at which air of the standard density carries the same power (IEC 61400-12-1).
[[nodiscard]] inline double density_corrected(double speed, double density) {
    return speed * std::cbrt(density / standard_density);
}

/// Throws InputError, naming `source`, if the curves cannot be those of a turbine of this size.
void validate(const TurbineType& type, const std::string& source);

/// Throws InputError if the curves are cut short, and a wind of `fastest` at the standard density may pass their end.
void require_curves_up_to(const TurbineType& type, double fastest);

/// The largest power coefficient on the curve.
[[nodiscard]] double peak_power_coefficient(const TurbineType& type);

}  // namespace twoscale
