#include "adapters/results/answer.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

std::string closure_text(double usual, double high, const char* force) {
    return known(usual)
               ? fmt::format("the momentum budget misses {:.1f}% of the {} (median), {:.1f}% (95th percentile)",
                             100 * usual, force, 100 * high)
               : "";
}

std::string duration_text(double hours) {
    return hours < 1.5 * hours_in_year ? fmt::format("{:.{}f} h", hours, hours < 100 ? 1 : 0)
                                       : fmt::format("{:.1f} years", hours / hours_in_year);
}

std::string source_in_words(ZetaSource source, bool calibrated) {
    const std::map<ZetaSource, const char*> names{{ZetaSource::Twin, "the twin"},
                                                  {ZetaSource::StressRatio, "the stress-ratio formula"},
                                                  {ZetaSource::Height, "the boundary-layer-height formula"},
                                                  {ZetaSource::Rossby, "the Rossby-number formula"},
                                                  {ZetaSource::Given, "the case file"},
                                                  {ZetaSource::Flow, "the flow model"}};
    return std::string(names.at(source)) + (calibrated ? " (calibrated)" : "");
}

std::string zeta_sources(const Overview& overview, bool climate) {
    std::map<std::string, int> counts;
    for (const auto& [source, count] : overview.sources) counts[source_in_words(source.first, source.second)] = count;
    std::vector<std::string> parts;
    parts.reserve(counts.size());
    for (const auto& [name, count] : counts)
        parts.push_back(fmt::format("{} {} {} {}", name, climate ? "in" : "at", count, climate ? "states" : "times"));
    return join(parts);
}

std::string upstream_text(const Overview& seen) {
    std::vector<std::string> parts;
    if (known(seen.upstream)) parts.push_back(fmt::format("{:.1f}% by the flow model", 100 * seen.upstream));
    if (known(seen.twin_upstream)) parts.push_back(fmt::format("{:.1f}% in the twin", 100 * seen.twin_upstream));
    return parts.empty() ? ""
                         : "the wind 2 km ahead is slowed by " + join(parts, " and ") + "; the loss already holds it";
}

std::string basis_text(const YearlyEnergy& yearly) {
    if (yearly.basis == YearlyEnergy::Climate) return "over the climate's states";
    if (yearly.basis == YearlyEnergy::TwelveMonths)
        return "from the means of the twelve months, since no calendar year is whole";
    std::vector<std::string> whole;
    for (const YearlyEnergy::Year& one : yearly.years) {
        if (one.whole) whole.push_back(std::to_string(one.year));
    }
    return whole.size() == 1
               ? "in " + whole.front() + ", the one whole year"
               : fmt::format("the mean of {} whole years from {} to {}", whole.size(), whole.front(), whole.back());
}

std::string spread_text(const YearlyEnergy& yearly) {
    if (!known(yearly.spread)) return "unknown: it takes two whole years";
    const auto nets =
        collect(yearly.years, [](const YearlyEnergy::Year& one) { return one.whole ? one.energy.net : missing; });
    return fmt::format("{:.1f}% (standard deviation); from {} to {}", 100 * yearly.spread,
                       energy_text(quantile(nets, 0)), energy_text(quantile(nets, 1)));
}

/// Without those that only an hour or so of the record touches, as at the midnight that ends it.
std::string part_years_text(const YearlyEnergy& yearly) {
    std::vector<std::string> parts;
    for (const YearlyEnergy::Year& one : yearly.years) {
        if (!one.whole && one.coverage >= 0.005)
            parts.push_back(fmt::format("{} ({:.0f}% of its hours)", one.year, 100 * one.coverage));
    }
    return parts.empty() ? "" : join(parts) + ": left out of the yearly energy, since they lack seasons";
}

std::string answer_text(const std::string& subject, const Yield& yield) {
    const Energy& energy = yield.energy;
    const std::string interval =
        energy.has_interval()
            ? fmt::format("95% interval {} to {}", energy_text(energy.net_low), energy_text(energy.net_high))
            : "no interval";
    return fmt::format("{} a net {} {} ({}). The total loss is {:.1f}% of the gross energy.", subject,
                       energy_text(energy.net), yield.words, interval,
                       100 * value_or(1 - energy.net / energy.gross, 0));
}

/// All rows of one gross energy have one unit and as many decimals, so that they can be added up.
TextRow energy_row(const std::string& name, double energy, double gross) {
    const auto rounded = [](double value, int decimals) {
        const double step = std::pow(10.0, decimals);
        return fmt::format("{:.{}f}", std::round(value * step) / step + 0.0, decimals);
    };
    return {name, gross < 1e4 ? rounded(energy, 1) + " MWh" : rounded(energy / 1000, gross < 1e6 ? 2 : 1) + " GWh",
            rounded(100 * value_or(energy / gross, 0), 1) + "%"};
}

}  // namespace

std::string energy_text(double megawatt_hours) {
    const double size = std::abs(megawatt_hours);
    if (size < 1000) return fmt::format("{:.1f} MWh", megawatt_hours);
    return fmt::format("{:.{}f} GWh", megawatt_hours / 1000, size < 1e5 ? 2 : size < 1e6 ? 1 : 0);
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

std::vector<LossStep> loss_steps(const Energy& energy, bool others) {
    const bool apart = others && known(energy.alone);
    std::vector<LossStep> steps{{"Turbine-scale", energy.wake_loss()},
                                {"Farm-scale", energy.blockage_loss() - (apart ? energy.neighbour_loss() : 0)}};
    if (known(energy.wakes_only))
        steps = {{"Own wakes", energy.own_wake_loss()}, {"Global blockage", energy.global_blockage_loss()}};
    if (apart) steps.push_back({"Other farms", energy.neighbour_loss()});
    return steps;
}

std::vector<TextRow> loss_rows(const FarmResult& result) {
    if (result.energy.total.hours == 0) return {};
    const Energy energy = yield_of(result).energy;
    std::vector<TextRow> rows{energy_row("Gross energy", energy.gross, energy.gross)};
    for (const LossStep& step : loss_steps(energy, !result.taken_by.empty()))
        rows.push_back(energy_row(std::string("− ") + step.name, step.energy, energy.gross));
    rows.push_back(energy_row("Net energy", energy.net, energy.gross));
    return rows;
}

/// A mean year's loss to other farms is shared as the record's is.
std::vector<TextRow> taking_rows(const FarmResult& result, std::size_t most) {
    const Energy energy = yield_of(result).energy;
    if (result.taken_by.empty() || result.energy.total.hours == 0 || !known(energy.alone)) return {};
    const double scale = value_or(energy.neighbour_loss() / result.energy.total.neighbour_loss(), 0);
    std::vector<Taking> takings = result.taken_by;
    std::erase_if(takings, [](const Taking& one) { return one.energy == 0; });
    std::ranges::stable_sort(takings, std::greater(), [](const Taking& one) { return std::abs(one.energy); });
    const std::size_t shown = takings.size() > most + 1 ? most : takings.size();
    std::vector<TextRow> rows;
    double rest = energy.neighbour_loss();
    for (const Taking& taking : std::span(takings).first(shown)) {
        rows.push_back(energy_row(taking.name, scale * taking.energy, energy.gross));
        rest -= scale * taking.energy;
    }
    if (shown < takings.size())
        rows.push_back(energy_row(fmt::format("{} more farms", takings.size() - shown), rest, energy.gross));
    rows.push_back(energy_row("All other farms", energy.neighbour_loss(), energy.gross));
    return rows;
}

std::vector<std::pair<std::string, std::string>> key_figures(const FarmResult& result, Stage stage) {
    const Overview& seen = result.overview;
    const Energy& energy = result.energy.total;
    const Farm& farm = result.farm;
    std::vector<std::pair<std::string, std::string>> figures;
    const auto add = [&](const char* label, bool applies, const std::string& text) {
        if (applies && !text.empty()) figures.emplace_back(label, text);
    };
    std::vector<std::string> flags;
    for (int flag = 0; flag < flag_count; ++flag) {
        if (seen.flags.at(flag) > 0)
            flags.push_back(fmt::format("{} {}", seen.flags.at(flag), name_of(static_cast<Flag>(flag))));
    }
    const bool climate = result.climate;
    const bool solved = stage != Stage::Diagnose && energy.hours > 0;
    const YearlyEnergy& yearly = result.energy.yearly;
    const bool has_year = solved && yearly.basis != YearlyEnergy::None;
    const Energy shown = yield_of(result).energy;
    const double rated = farm.local.rated_power();
    add("Farm", true,
        fmt::format("{} turbines, {:.0f} MW on {:.1f} km²", farm.local.turbines.size(), rated / 1e6,
                    farm.footprint.area / 1e6));
    add("Capacity factor", solved,
        fmt::format("{:.1f}% net, {:.1f}% gross{}", 100 * shown.capacity_factor(rated),
                    1e8 * shown.gross / (shown.hours * rated),
                    has_year ? "" : ", in these hours; they lack part of the year, so there is no yearly energy"));
    if (has_year) {
        add("The year", true, basis_text(yearly));
        add("Between years", !climate, spread_text(yearly));
        add("Part years", yearly.basis == YearlyEnergy::WholeYears, part_years_text(yearly));
    }
    add(climate ? "States" : "Times", true, join(flags));
    add("Coverage", solved && !climate && energy.hours < 0.9995 * result.energy.period_hours,
        fmt::format("{:.1f} of {:.1f} h; gaps are not filled{}", energy.hours, result.energy.period_hours,
                    has_year ? ", except in the yearly energy" : ""));
    add("Two-scale split", solved && known(energy.wakes_only),
        fmt::format("the same total loss is {:.1f}% at the farm scale and {:.1f}% at the turbine scale",
                    100 * value_or(shown.blockage_loss() / shown.gross, 0),
                    100 * value_or(shown.wake_loss() / shown.gross, 0)));
    add("Farm layer", true,
        fmt::format("H_F = {:.0f} m: the height up to which the wind is averaged", farm.footprint.layer_height));
    add("Array density", true, fmt::format("λ = {:.4f}: the rotors' area over the farm's", farm.array_density()));
    add("Coupled wind", solved,
        fmt::format("β = {:.3f} (median): the share of that layer's wind that the turbines leave", seen.beta_coupled));
    add("Wind in the twin", seen.sound > 0,
        fmt::format("β = {:.3f} (median): the wind with the farm over the wind without it", seen.beta));
    add("Momentum supply", seen.sound > 0,
        fmt::format("M = {:.2f} (median): the supply with the farm over the supply without it", seen.m));
    add("Extractability", seen.sound > 0,
        fmt::format("ζ = {:.1f} (fitted): the extra supply for each unit of slowdown; the higher, the smaller the loss",
                    seen.zeta));
    add("Cut cells", seen.outline_ratio < 1,
        fmt::format("the grid blurs the farm's edge, so the loss takes ζ as {:.1f}% lower than the twin's, and the "
                    "coupled β is below the run's",
                    100 * (1 - seen.outline_ratio)));
    add("Residual, farm run", true, closure_text(seen.residual, seen.residual_95, "drag"));
    add("Residual, control", true, closure_text(seen.control_residual, seen.control_residual_95, "surface friction"));
    add("Upstream slowdown", true, upstream_text(seen));
    if (!solved) return figures;
    add("Momentum from", true, zeta_sources(seen, climate));
    add("Inflow", known(seen.rotor_ratio) && seen.rotor_ratio != 1,
        fmt::format("the rotor-equivalent speed, {:.3f} times the farm layer's mean wind (median)", seen.rotor_ratio));
    add("Best thrust setting", energy.net > 0,
        fmt::format("would gain {:.1f}%", 100 * (energy.optimal / energy.net - 1)));
    add("Fitch scheme", known(seen.fitch_energy_ratio),
        fmt::format("leaves β = {:.3f} of the wind, against the coupled {:.3f}; its energy differs from the coupled "
                    "one by {:+.1f}%",
                    seen.beta, seen.beta_coupled, 100 * (seen.fitch_energy_ratio - 1)));
    return figures;
}

std::string describe_progress(const Progress& progress) {
    std::string text = fmt::format("{} converged, {} saturated, {} diverging, {} on their way", progress.converged,
                                   progress.saturated, progress.diverging, progress.pending);
    if (known(progress.median_error))
        text +=
            fmt::format("; the run's wind ratio β is off the coupled one by {:.4f} (median), {:.4f} (95th percentile)",
                        progress.median_error, progress.error_95);
    if (progress.saturated > 0) {
        text += fmt::format(
            ". At the saturated times the run lacks {:.0f}% of the drag, so its β is up to {:.3f} too high and its "
            "wake too weak; the coupled β and "
            "the losses do not need that drag. Raise loop.max_z0_fraction to deliver it",
            100 * progress.saturated_shortfall, progress.saturated_error);
    }
    if (progress.mostly_saturated()) text += ". A run that is saturated half the time or more is not the coupled flow";
    if (progress.too_few) {
        text +=
            ". That is too few sound times for a verdict: the farm run needs four or more at which the turbines run, "
            "over "
            "three hours or half of the control run, after spin_up";
    } else if (progress.unjudged > 0) {
        text += fmt::format(". The farm run shows nothing of {} more time(s) of the control run", progress.unjudged);
    }
    return text + ".";
}

}  // namespace twoscale
