#include "adapters/results/caveats.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// The share of a farm's energy without blockage that a concern touches.
double share_of(const FarmResult& result, Concern concern) {
    return value_or(result.concerns.energies.at(static_cast<std::size_t>(concern)) / result.energy.total.no_blockage,
                    0);
}

void warn_of_calibration(const FarmResult& result, Warnings& warnings) {
    if (share_of(result, Concern::ShortTwin) > 0) {
        warnings.assume(
            "short-twin",
            "The calibrating twin is too short to show how ζ varies with the weather, so the interval may be too "
            "narrow. Use a twin of several days.");
    }
    if (share_of(result, Concern::TwinInWakes) > 0) {
        warnings.assume(
            "twin-in-wakes",
            fmt::format("The calibrating twin held other farms too, so the factor for farm \"{}\" includes their wakes "
                        "in that twin's "
                        "winds, and the interval is widened for it. The flow model keeps the two apart.",
                        result.farm.name));
    }
    const Energy& energy = result.energy.total;
    if (share_of(result, Concern::UnknownWeather) > 0) {
        warnings.add(
            "calibration-without-weather",
            "The calibration file does not say what weather its twin saw, so the interval is widened as if all of the "
            "energy lay outside it. Run `twoscale hindcast` on the twin again for a file that does.");
    } else if (energy.unseen_weather > 0.005 * energy.net) {
        warnings.assume(
            "unseen-weather",
            fmt::format(
                "{:.0f}% of the energy of farm \"{}\" lies outside the weather that the calibrating twin saw, and "
                "the interval is widened for it. A twin in such weather would narrow it.",
                100 * energy.unseen_weather / energy.net, result.farm.name));
    }
}

/// Returns whether much of the energy lies where the models do not hold.
bool warn_of_range(const FarmResult& result, Warnings& warnings) {
    const double short_share = share_of(result, Concern::TooShort);
    if (short_share > 0.1) {
        warnings.add(
            "small-farm",
            fmt::format("For {:.0f}% of its energy, farm \"{}\" is only a few rows of turbines deep along the wind. "
                        "The two-scale theory is "
                        "for large farms, and overstates the loss of such a one. Use a tool for wakes alone, such as "
                        "PyWake, for it.",
                        100 * short_share, result.farm.name));
    }
    const double deep_share = share_of(result, Concern::TooDeep);
    if (deep_share > 0.1) {
        warnings.add(
            "deep-slowdown",
            fmt::format("For {:.0f}% of its energy, the wind in farm \"{}\" is slowed by over 30%. The flow model is "
                        "linear and has not been "
                        "tried there, so the loss has no interval. Run a twin.",
                        100 * deep_share, result.farm.name));
    }
    return short_share > 0.1 || deep_share > 0.1;
}

void warn_of_turbines(const FarmResult& result, const Case& settings, Warnings& warnings) {
    if (const double share = share_of(result, Concern::AboveIdeal); share > 0.005) {
        warnings.add(
            "above-ideal-power",
            fmt::format(
                "For {:.0f}% of its energy, farm \"{}\" makes more power than ideal discs could with the same "
                "thrust (eta_rot is above 1), so its loss is too low. Check the thrust against the power in the "
                "turbine's curves{}.",
                100 * share, result.farm.name, !settings.internal.table.empty() ? " and in internal.table" : ""));
    }
    const Layout& layout = result.farm.local;
    const std::vector<double> hubs =
        collect(layout.turbines, [&](const Turbine& turbine) { return layout.types[turbine.type].hub_height; });
    if (!result.farm.cluster && share_of(result, Concern::OneWind) > 0 && quantile(hubs, 1) > 1.1 * quantile(hubs, 0)) {
        warnings.add(
            "mixed-hubs",
            fmt::format("The hubs of farm \"{}\" are {:.0f} to {:.0f} m high. Under the chosen models all of them read "
                        "their curves in the wind of the mean rotor. The default models give each its own wind.",
                        result.farm.name, quantile(hubs, 0), quantile(hubs, 1)));
    }
    if (settings.internal.model->takes("direction_spread") && settings.internal.direction_spread > 0 &&
        share_of(result, Concern::Narrow) > 0.1) {
        warnings.add(
            "narrow-farm",
            fmt::format("Farm \"{}\" is only a row or two wide in some winds. direction_spread does not smooth the "
                        "slowdown of the whole farm, "
                        "so its power in those winds is too low, and in the directions beside them too high.",
                        result.farm.name));
    }
    const bool held = known(settings.internal.ct_star) || !settings.internal.table.empty();
    if (held && share_of(result, Concern::HeldToIdeal) > 0.005) {
        warnings.add(
            "held-to-ideal-power",
            fmt::format(
                "The C_T* given for farm \"{}\" is too low for the power on its turbines' curves. Their power is "
                "held to that of ideal discs with that thrust, which real rotors miss by a tenth or more.",
                result.farm.name));
    }
}

void warn_of_profiles(const FarmResult& result, Warnings& warnings) {
    const auto some = [&](Concern concern) { return share_of(result, concern) > 0.005; };
    if (some(Concern::NoTemperature)) {
        warnings.assume(
            "no-temperature",
            "The output has no temperature on levels, so the flow model completes the profiles: neutral air up to the "
            "boundary layer's top, an inversion of 2 K, and 3.3 K/km above it.");
    } else if (some(Concern::NoUpperAir)) {
        warnings.assume(
            "no-upper-air",
            "The output stops below 2 km, so the flow model completes the profiles above it: the last level's wind, "
            "and a potential temperature that rises by 3.3 K/km. Keep the levels up to 3 km.");
    }
    if (some(Concern::NoDepth)) {
        warnings.assume(
            "no-boundary-layer-height",
            "The output has no boundary-layer height, so the flow model takes the height at which the bulk Richardson "
            "number reaches 0.25. If there is none, the default models take 0.15 u*/f, within 500 to 1,500 m.");
    }
    if (some(Concern::NoStability)) {
        const double part = share_of(result, Concern::NoStability);
        warnings.assume(
            "no-heat-flux",
            fmt::format("The output has no usable surface heat flux{}, so the flow model takes the stability from the "
                        "temperature of the lowest levels, or without that from their wind.",
                        part < 0.5 ? " at some times" : ""));
    }
}

}  // namespace

void warn_of_hindcast(const FarmResult& result, const Case& settings, Warnings& warnings) {
    const Energy& energy = result.energy.total;
    warn_of_calibration(result, warnings);
    if (!warn_of_range(result, warnings) && energy.hours > 0 && !energy.has_interval() &&
        !known(settings.extractability.zeta)) {
        warnings.add(
            "no-interval",
            "Some of the loss rests on an analytic ζ that no twin has calibrated, and so has no interval. Run a short "
            "twin, and set extractability.calibration.");
    }
    warn_of_turbines(result, settings, warnings);
    if (energy.hours < 0.95 * result.energy.period_hours) {
        warnings.add(
            "gaps-in-energy",
            fmt::format("The energy of farm \"{}\" covers {:.1f} of the period's {:.1f} hours. The rest is gaps, "
                        "spin-up or flagged "
                        "times, and is not filled{}.",
                        result.farm.name, energy.hours, result.energy.period_hours,
                        result.energy.yearly.basis == YearlyEnergy::None ? "" : ", except in the yearly energy"));
    }
}

void warn_of_flow(const FarmResult& result, const Case& settings, Warnings& warnings) {
    if (share_of(result, Concern::Uncalibrated) > 0.005) {
        warnings.assume(
            "uncalibrated",
            "No twin has calibrated the flow model here, so the interval is its error on WRF twins elsewhere.");
    }
    if (!settings.at_point()) warn_of_profiles(result, warnings);  // a series lists its own assumptions
    const bool others = settings.has_other_farms();
    if (const int times = others ? result.concerns.without_flow : result.concerns.without_flow_or_twin; times > 0) {
        warnings.add("no-flow-result",
                     fmt::format("At {} time(s) the flow model has no result for farm \"{}\". Another ζ stands in "
                                 "where there is one{}. The "
                                 "model needs a boundary-layer height, or temperatures that reach above that height.",
                                 times, result.farm.name, others ? ", and adds no other farm's wake" : ""));
    }
}

}  // namespace twoscale
