#include "coupler/hindcast/uncertainty.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/neighbourhood.hpp"
#include "coupler/hindcast/novelty.hpp"

namespace twoscale {
namespace {

/// What no twin removes, as the error of the logarithm of the slowdown: that of the turbines' own model, and that of
/// the boundary-layer scheme which a twin, a calibration or the flow model follows. docs/hindcast.md has its data.
constexpr double model_error = 0.3;

/// A twin measures ζ at its own β, and the balance uses it at the coupled β. Between WRF runs of one weather ζ differs
/// by up to 2%, and in the nonlinear theory (Kirby, Dunstan & Nishino 2023, eq. 3.25) ln ζ changes by about 0.6 of β.
/// The correction for cut cells is trusted to a quarter of itself.
double twin_error(const Diagnosis& diagnosis, const Solution& solution) {
    return 0.02 +
           0.6 * value_or(std::abs(diagnosis.farm_run().beta - value_or(solution.beta_on_grid, solution.beta)), 0) -
           std::log(solution.outline_ratio) / 4;
}

/// The flow model's error in ln ζ on the twins of docs/validation.md is 0.06 (root mean square). This is that times
/// Student's t for so few twins, rounded up.
constexpr double flow_error = 0.15;

/// What a completed profile adds to that, from how far ζ moves when those twins' output is cut down.
double completion_error(const Diagnosis& diagnosis) {
    const flow::Assumed assumed = flow::assumed_of(profile_of(diagnosis, 0));
    return std::hypot(assumed.temperature ? 0.1 : assumed.upper_air ? 0.05 : 0, assumed.stability ? 0.1 : 0);
}

/// How far a model's fitted factor moves from one weather or farm to another, from the WRF twins that the Regimes tests
/// use.
double transfer_error(ZetaSource model) {
    if (model == ZetaSource::Flow) return flow_error;
    return model == ZetaSource::StressRatio ? 0.25 : 0.45;
}

/// In a twin, a farm 10 km behind another of its size has two thirds of the ζ that it has alone.
constexpr double other_wakes_error = 0.45;

/// An uncalibrated analytic ζ is up to twice that of published simulations.
constexpr double uncalibrated_error = std::numbers::ln2;

}  // namespace

bool too_short(const Diagnosis& diagnosis, const Footprint& footprint) {
    return diagnosis.length < 10 * footprint.layer_height;
}

Intervals::Intervals(const Footprint& footprint, const FarmCalibration& calibration)
    : footprint_(footprint), calibration_(calibration) {
    for (const auto& [source, fit] : calibration.fits)
        scatter_[source] = student_t(0.975, fit.independent - 1) * fit.scatter;
}

void Intervals::set(Solution& solution, const Diagnosis& diagnosis, const Function& power_at) const {
    const Error zeta = solution.ct_star == 0 ? Error() : error_of_zeta(solution, diagnosis);
    const double bias = std::hypot(zeta.bias, model_error);
    const double whole = std::hypot(bias, zeta.scatter);
    // One pair of solutions serves both parts of the error, each by its share.
    const double low = power_at(std::exp(-whole));
    const double high = power_at(std::exp(whole));
    solution.power_low = std::lerp(solution.power, low, bias / whole);
    solution.power_high = std::lerp(solution.power, high, bias / whole);
    solution.power_scatter = std::abs(high - low) / 2 * zeta.scatter / whole;
}

Intervals::Error Intervals::error_of_zeta(Solution& solution, const Diagnosis& diagnosis) const {
    const ZetaSource source = solution.source;
    if (source == ZetaSource::Twin) return {twin_error(diagnosis, solution)};
    const bool in_range = solution.by_turbine || !(too_short(diagnosis, footprint_) ||
                                                   (source == ZetaSource::Flow && solution.beta < least_tried_beta));
    solution.bounded = in_range && (solution.calibrated || source == ZetaSource::Flow);
    if (!solution.bounded) return {uncalibrated_error};
    if (!solution.calibrated) return {std::hypot(flow_error, completion_error(diagnosis), diagnosis.assumed_error)};
    const Correction& fit = calibration_.fits.at(source);
    const double scatter = scatter_.at(source);
    const double unseen = novelty(fit.weather, weather_of(diagnosis, footprint_));
    solution.scatter_hours = fit.correlation_time / 3600;
    solution.unseen_weather = unseen >= 1;
    const double bias =
        std::hypot(scatter / std::sqrt(fit.independent), (calibration_.borrowed ? 1 : unseen) * transfer_error(source),
                   fit.in_wakes ? other_wakes_error : 0);
    return {std::hypot(bias, diagnosis.assumed_error), scatter};
}

}  // namespace twoscale
