#include "adapters/results/answer.hpp"

#include <fmt/format.h>

namespace twoscale {
namespace {

std::string duration_text(double hours) {
    return hours < 1.5 * hours_in_year ? fmt::format("{:.{}f} h", hours, hours < 100 ? 1 : 0)
                                       : fmt::format("{:.1f} years", hours / hours_in_year);
}

std::string answer_text(const std::string& subject, const Yield& yield) {
    const Energy& energy = yield.energy;
    const std::string interval = energy.has_interval()
                                     ? fmt::format("95% interval {} to {}", energy_text(energy.net_low, energy.net),
                                                   energy_text(energy.net_high, energy.net))
                                     : "no interval";
    return fmt::format("{} a net {} {} ({}). The total loss is {:.1f}% of the gross energy.", subject,
                       energy_text(energy.net), yield.words, interval,
                       100 * value_or(1 - energy.net / energy.gross, 0));
}

}  // namespace

std::string energy_text(double megawatt_hours, double like) {
    const double size = std::abs(megawatt_hours);
    if (value_or(like, size) < 1000) return fmt::format("{:.1f} MWh", megawatt_hours);
    return fmt::format("{:.{}f} GWh", megawatt_hours / 1000, size < 1e5 ? 2 : size < 1e6 ? 1 : 0);
}

std::string percent_text(double share) {
    return known(share) ? fmt::format("{:.1f}%", std::round(1000 * share) / 10 + 0.0) : "–";
}

Yield yield_of(const FarmResult& result) {
    const EnergyAccount& account = result.energy;
    if (account.yearly.basis != YearlyEnergy::None) return {account.yearly.mean, "a year"};
    return {account.total, "in " + duration_text(account.total.hours)};
}

Yield yield_of(const Results& results) {
    Yield all{{}, "a year"};
    for (const FarmResult& result : results.farms) {
        if (result.farm.cluster) continue;
        if (result.energy.yearly.basis == YearlyEnergy::None)
            return {results.total_energy(), "in " + duration_text(result.energy.period_hours)};
        all.energy += result.energy.yearly.mean;
    }
    return all;
}

std::string headline(const FarmResult& result, Stage stage) {
    if (stage == Stage::Diagnose) {
        if (result.overview.sound == 0)
            return result.farm.name + " has no time after spin-up at which the twin shows a sound slowdown.";
        return fmt::format(
            "{} slows the wind that blows through it by {:.1f}% (median), and the atmosphere supplies {:.2f} times "
            "the momentum that it would without the farm.",
            result.farm.name, 100 * (1 - result.overview.beta), result.overview.m);
    }
    if (result.energy.total.hours == 0)
        return result.farm.name + " has no time after spin-up with a result, so there is no loss to give.";
    return answer_text(result.farm.name + " makes", yield_of(result));
}

std::string joint_headline(const Results& results) {
    if (results.stage == Stage::Diagnose) return "Each farm slows the wind that blows through it by this much.";
    if (results.total_energy().hours == 0)
        return "No farm has a time after spin-up with a result, so there is no loss to give.";
    return answer_text("All farms together make", yield_of(results));
}

std::string describe_progress(const Progress& progress) {
    std::string text = fmt::format("{} converged, {} saturated, {} diverging, {} on their way", progress.converged,
                                   progress.saturated, progress.diverging, progress.pending);
    if (known(progress.median_error))
        text += fmt::format("; the run's β is off the coupled one by {:.4f} (median), {:.4f} (95th percentile)",
                            progress.median_error, progress.error_95);
    if (progress.saturated > 0)
        text += fmt::format(
            ". At the saturated times the run lacks {:.0f}% of the drag, so its β is up to {:.3f} too high and its "
            "wake "
            "too weak; the coupled β and the losses do not need that drag. Raise loop.max_z0_fraction to deliver it",
            100 * progress.saturated_shortfall, progress.saturated_error);
    if (progress.mostly_saturated()) text += ". A run that is saturated half the time or more is not the coupled flow";
    if (progress.too_few)
        return text +
               ". That is too few sound times for a verdict: the farm run needs four or more at which the "
               "turbines run, over three hours or half of the control run, after spin_up.";
    if (progress.unjudged > 0)
        text += fmt::format(". The farm run shows nothing of {} more time(s) of the control run", progress.unjudged);
    return text + ".";
}

}  // namespace twoscale
