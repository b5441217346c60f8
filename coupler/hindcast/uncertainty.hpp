#pragma once

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/calibration.hpp"

namespace twoscale {

/// Whether the farm is under ten times as long as its layer is tall, along this time's wind. It is then a few rows of
/// turbines at most, and a farm-scale model gives each its own wake as its inflow.
[[nodiscard]] bool too_short(const Diagnosis& diagnosis, const Footprint& footprint);

/// The flow model was tried on twins that slow the wind by up to a fifth, and simulations that slow it by up to 30%.
inline constexpr double least_tried_beta = 0.7;

/// Gives one farm's solutions their 95% intervals.
class Intervals {
public:
    /// Both must outlive the object.
    Intervals(const Footprint& footprint, const FarmCalibration& calibration);

    /// For a solution that has its ζ, β, C_T* and power. `power_at` is the power when the atmosphere supplies a factor
    /// more, so that ζ is higher by it.
    void set(Solution& solution, const Diagnosis& diagnosis, const Function& power_at) const;

private:
    /// How wrong one time's ζ may be, as half the width of intervals on ln ζ.
    struct Error {
        double bias = 0;     ///< shared by all times, so no length of record averages it away
        double scatter = 0;  ///< about that
    };
    /// Also notes in the solution what its interval rests on.
    [[nodiscard]] Error error_of_zeta(Solution& solution, const Diagnosis& diagnosis) const;

    const Footprint& footprint_;
    const FarmCalibration& calibration_;
    std::map<ZetaSource, double> scatter_;  ///< of each fit, at 95%
};

}  // namespace twoscale
