#include "coupler/hindcast/calibration.hpp"

#include <Eigen/Core>

#include "coupler/budget/diagnosis.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/extractability.hpp"
#include "coupler/hindcast/novelty.hpp"

namespace twoscale {
namespace {

/// Above this a time counts in full. A larger slowdown goes with a smaller ζ, so more weight would bias the fit.
constexpr double clear_slowdown = 0.03;

/// The correlation between each residual and the one a usual step later.
double lag_correlation(const Eigen::ArrayXd& residual, const std::vector<Time>& times, Time step) {
    double product = 0;
    double power = 0;
    for (Eigen::Index n = 1; n < residual.size(); ++n) {
        if (times[n] - times[n - 1] != step) continue;
        product += residual[n] * residual[n - 1];
        power += (square(residual[n]) + square(residual[n - 1])) / 2;
    }
    return std::clamp(value_or(product / power, 0), 0.0, 0.999);
}

}  // namespace

std::optional<Correction> fit_correction(const std::vector<Observation>& observations) {
    std::vector<double> logs;
    std::vector<double> slowdowns;
    std::vector<Time> times;
    for (const Observation& seen : observations) {
        const double log_ratio = std::log((seen.m - 1) / (1 - seen.beta) / seen.expected_zeta);
        if (judge_response(seen.beta, seen.m) != Flag::Ok || !known(log_ratio)) continue;
        logs.push_back(log_ratio);
        slowdowns.push_back(std::min(1 - seen.beta, clear_slowdown));
        times.push_back(seen.time);
    }
    if (logs.size() < 3) return std::nullopt;
    const auto count = static_cast<Eigen::Index>(logs.size());
    const Eigen::Map<const Eigen::ArrayXd> values(logs.data(), count);
    const Eigen::ArrayXd precision = Eigen::Map<const Eigen::ArrayXd>(slowdowns.data(), count).square();

    double centre = median(logs);
    const double spread = 1.4826 * median(collect(logs, [&](double value) { return std::abs(value - centre); }));
    const double threshold = std::max(1.345 * spread, 1e-9);
    for (int pass = 0; pass < 30; ++pass) {
        const Eigen::ArrayXd weight = precision * threshold / (values - centre).abs().max(threshold);
        centre = (weight * values).sum() / weight.sum();
    }

    const Eigen::ArrayXd residual = values - centre;
    const Time step = std::max<Time>(usual_step(times), 1);
    const double correlation = lag_correlation(residual, times, step);
    const double stride = (1 + correlation) / (1 - correlation);
    const double independent =
        std::max(static_cast<double>(count) / stride, std::min(fewest_independent, static_cast<double>(count)));
    // Correlated times also hide some of the scatter, which the last factor restores.
    const double variance = (precision * residual.square()).sum() / precision.sum() * independent / (independent - 1);
    return Correction{std::exp(centre), std::sqrt(variance), static_cast<double>(count * step) / independent,
                      independent, static_cast<int>(count)};
}

void TwinFit::add(const Diagnosis& diagnosis, const TwinComparison& comparison, const Footprint& footprint) {
    if (!diagnosis.sound()) return;
    const TwinState& twin = diagnosis.farm_run();
    for (const ZetaSource model : models) {
        const double expected = model == ZetaSource::Flow
                                    ? (1 - comparison.foreign) * comparison.scale * twin.zeta
                                    : analytic_zeta(diagnosis, footprint, model).zeta / comparison.outline_ratio;
        if (!known(expected)) continue;
        observations_[model].push_back({diagnosis.time(), twin.beta, twin.m, expected});
        remember(weather_[model], weather_of(diagnosis, footprint));
    }
}

Calibration TwinFit::calibration(bool with_others) const {
    Calibration calibration;
    for (const auto& [model, observations] : observations_) {
        if (auto correction = fit_correction(observations)) {
            correction->weather = weather_.at(model);
            correction->in_wakes = with_others && model != ZetaSource::Flow;
            calibration[model] = std::move(*correction);
        }
    }
    return calibration;
}

}  // namespace twoscale
