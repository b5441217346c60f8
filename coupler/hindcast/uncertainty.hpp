#pragma once

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/calibration.hpp"

namespace twoscale {

/// How wrong one time's ζ may be, as half the width of 95% intervals on ln ζ.
struct ZetaError {
    double bias = 0;     ///< shared by all times, so no length of record averages it away
    double scatter = 0;  ///< about that
    double scatter_hours = 0;
    bool bounded = true;  ///< false where nothing has measured the error, and `bias` is only a rough bound
    bool unseen_weather = false;
};

/// Gives a solution its interval. `power_at` is the power when the atmosphere supplies a factor more, so that ζ is
/// higher by it.
void set_interval(Solution& solution, const ZetaError& error, const Function& power_at);

/// Whether the farm is under ten times as long as its layer is tall, along this time's wind. It is then a few rows of
/// turbines at most, and a farm-scale model gives each its own wake as its inflow.
[[nodiscard]] bool too_short(const Diagnosis& diagnosis, const Footprint& footprint);

/// The flow model was tried on twins that slow the wind by up to a fifth, and simulations that slow it by up to 30%.
inline constexpr double least_tried_beta = 0.7;

/// The errors of one farm's ζ.
class ZetaErrors {
public:
    /// `other_farm` says that the calibration was fitted on another farm. The first two must outlive the object.
    ZetaErrors(const Footprint& footprint, const Calibration& calibration, bool other_farm);

    /// For a solution, once its ζ and β are set.
    [[nodiscard]] ZetaError of(const Diagnosis& diagnosis, const Solution& solution) const;

private:
    const Footprint& footprint_;
    const Calibration& calibration_;
    bool other_farm_;
    std::map<ZetaSource, double> scatter_;  ///< of each fit, at 95%
};

}  // namespace twoscale
