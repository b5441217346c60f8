#include "adapters/results/results.hpp"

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
    return hours < 1.5 * hours_in_year ? fmt::format("{:.1f} h", hours)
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

/// The largest few.
std::string takings_text(const FarmResult& result) {
    constexpr std::size_t most = 4;
    std::vector<std::string> parts;
    for (std::size_t n = 0; n < std::min(result.taken_by.size(), most); ++n) {
        const Taking& taking = result.taken_by[n];
        parts.push_back(fmt::format("{} {} {}", taking.name, taking.energy < 0 ? "gives" : "takes",
                                    energy_text(std::abs(taking.energy))));
    }
    if (result.taken_by.size() > most) parts.push_back(fmt::format("and {} more", result.taken_by.size() - most));
    return fmt::format("alone it would make {}; {}", energy_text(result.energy.total.alone), join(parts));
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

std::string yearly_text(const YearlyEnergy& yearly) {
    const Energy& year = yearly.mean;
    const std::string interval =
        year.has_interval() ? fmt::format(" ({} to {} at 95%)", energy_text(year.net_low), energy_text(year.net_high))
                            : "";
    return fmt::format("net {}{}, of a gross {}; {}", energy_text(year.net), interval, energy_text(year.gross),
                       basis_text(yearly));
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

}  // namespace

std::string energy_text(double megawatt_hours) {
    const double size = std::abs(megawatt_hours);
    if (size < 1000) return fmt::format("{:.1f} MWh", megawatt_hours);
    return fmt::format("{:.{}f} GWh", megawatt_hours / 1000, size < 1e5 ? 2 : size < 1e6 ? 1 : 0);
}

Energy Results::total_energy() const {
    Energy total;
    for (const FarmResult& result : farms) {
        if (!result.farm.cluster) total += result.energy.total;
    }
    return total;
}

std::string headline(const FarmResult& result, Stage stage) {
    const Energy& energy = result.energy.total;
    if (stage == Stage::Diagnose) {
        if (result.overview.sound == 0)
            return result.farm.name + " has no time after spin-up at which the twin shows a sound slowdown.";
        return fmt::format(
            "{} slows the wind that blows through it by {:.1f}% (median), and the atmosphere supplies {:.2f} times "
            "the momentum that it would without the farm.",
            result.farm.name, 100 * (1 - result.overview.beta), result.overview.m);
    }
    if (energy.hours == 0)
        return result.farm.name + " has no time after spin-up with a result, so there is no loss to give.";
    const std::string interval =
        energy.has_interval()
            ? fmt::format("95% interval {:.1f} to {:.1f}%", 100 * energy.share_low(), 100 * energy.share_high())
            : "no interval without a twin";
    const double others = energy.neighbour_loss() / energy.no_blockage;
    const std::string cause =
        !result.taken_by.empty() && std::abs(others) >= 5e-4
            ? fmt::format("the slowing of the wind across the whole farm. Alone it would lose {:.1f}%.",
                          100 * (energy.blockage_share() - others))
        : known(energy.alone) ? "its own slowing of the wind across the whole farm."
                              : "the slowing of the wind across the whole farm, by itself and the other farms.";
    return fmt::format("{} loses {:.1f}% of its energy ({} {}; {}) to blockage: {}", result.farm.name,
                       100 * energy.blockage_share(), energy_text(energy.blockage_loss()),
                       result.climate ? "a year" : "in " + duration_text(energy.hours), interval, cause);
}

std::string yearly_headline(const FarmResult& result) {
    const YearlyEnergy& yearly = result.energy.yearly;
    if (yearly.basis == YearlyEnergy::None) return "";
    return fmt::format("{} makes {} a year, a capacity factor of {:.1f}%, before availability and electrical losses.",
                       result.farm.name, energy_text(yearly.mean.net),
                       100 * yearly.mean.capacity_factor(result.farm.local.rated_power()));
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
    add("Farm", true,
        fmt::format("{} turbines, {:.0f} MW on {:.1f} km²", farm.local.turbines.size(), farm.local.rated_power() / 1e6,
                    farm.footprint.area / 1e6));
    add("Array density", true, fmt::format("λ = {:.4f}: the rotors' area over the farm's", farm.array_density()));
    add("Farm layer", true,
        fmt::format("H_F = {:.0f} m: the height up to which the wind is averaged", farm.footprint.layer_height));
    const bool climate = result.climate;
    add(climate ? "States" : "Times", true, join(flags));
    add("Wind in the twin", seen.sound > 0,
        fmt::format("β = {:.3f} (median): the wind with the farm over the wind without it", seen.beta));
    add("Momentum supply", seen.sound > 0,
        fmt::format("M = {:.2f} (median): the supply with the farm over the supply without it", seen.m));
    add("Extractability", seen.sound > 0,
        fmt::format("ζ = {:.1f} (fitted): the extra supply for each unit of slowdown; the higher, the smaller the loss",
                    seen.zeta));
    add("Cut cells", seen.outline_ratio < 1,
        fmt::format("the grid blurs the farm's edge, so the loss takes ζ as {:.1f}% lower than the twin's",
                    100 * (1 - seen.outline_ratio)));
    add("Residual, farm run", true, closure_text(seen.residual, seen.residual_95, "drag"));
    add("Residual, control", true, closure_text(seen.control_residual, seen.control_residual_95, "surface friction"));
    add("Upstream slowdown", true, upstream_text(seen));
    if (stage == Stage::Diagnose || energy.hours == 0) return figures;
    add("Coupled wind", true,
        fmt::format(
            "β = {:.3f} (median): the share of the wind that is left once the turbines' drag and the supply balance",
            seen.beta_coupled));
    add("Source of ζ", true,
        zeta_sources(seen, climate) +
            (seen.sound > 0 ? "" : "; ζ is the extra momentum that the atmosphere supplies for each unit of slowdown"));
    add("Net energy", energy.has_interval(),
        fmt::format("{} (95% interval {} to {}); the total loss is {:.1f}%", energy_text(energy.net),
                    energy_text(energy.net_low), energy_text(energy.net_high),
                    100 * value_or(1 - energy.net / energy.gross, 0)));
    add("Industry's split", known(energy.wakes_only),
        fmt::format("gross {} − own wakes {} − global blockage {} − other farms' wakes {} = net {}",
                    energy_text(energy.gross), energy_text(energy.own_wake_loss()),
                    energy_text(energy.global_blockage_loss()), energy_text(energy.neighbour_loss()),
                    energy_text(energy.net)));
    add("Energy", true,
        fmt::format("gross {} − turbine wakes {} − blockage {} = net {}", energy_text(energy.gross),
                    energy_text(energy.wake_loss()), energy_text(energy.blockage_loss()), energy_text(energy.net)));
    const YearlyEnergy& yearly = result.energy.yearly;
    const double rated = farm.local.rated_power();
    if (yearly.basis == YearlyEnergy::None) {
        add("Capacity factor", true,
            fmt::format("{:.1f}% in these hours. They lack part of the year, so there is no yearly energy",
                        100 * energy.capacity_factor(rated)));
    } else {
        add("Yearly energy", true, yearly_text(yearly));
        add("Capacity factor", true,
            fmt::format("{:.1f}% net, {:.1f}% gross", 100 * yearly.mean.capacity_factor(rated),
                        1e8 * yearly.mean.gross / (yearly.mean.hours * rated)));
        add("Between years", !climate, spread_text(yearly));
        add("Part years", yearly.basis == YearlyEnergy::WholeYears, part_years_text(yearly));
    }
    const double ratio = seen.rotor_ratio;
    add("Inflow", known(ratio) && ratio != 1,
        fmt::format("the rotor-equivalent speed, {:.3f} times the farm layer's mean wind (median)", ratio));
    add("Other farms", !result.taken_by.empty() && known(energy.alone), takings_text(result));
    add("Calibration", energy.unseen_weather > 0,
        fmt::format("{:.0f}% of the energy lies outside the weather that the twin is known to have seen",
                    100 * energy.unseen_weather / energy.net));
    add("Coverage", !climate,
        fmt::format("{:.1f} of {:.1f} h; gaps are not filled{}", energy.hours, result.energy.period_hours,
                    yearly.basis == YearlyEnergy::None ? "" : ", except in the yearly energy"));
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
