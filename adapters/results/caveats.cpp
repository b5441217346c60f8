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

/// Says that something holds for some of the farm's energy.
std::string for_share(const FarmResult& result, double share, const std::string& what) {
    return fmt::format("For {:.0f}% of the energy of farm \"{}\", {}", 100 * share, result.farm.name, what);
}

void assume_of_weather(const FarmResult& result, Warnings& warnings) {
    const auto assume = [&](Concern concern, Code code, const char* what) {
        if (share_of(result, concern) > 0.005)
            warnings.assume(code, for_share(result, share_of(result, concern), what));
    };
    assume(Concern::NoTemperature, "no-temperature",
           "the output has no temperature on levels. The flow model takes neutral air up to the boundary layer's top, "
           "an inversion of 2 K, and 3.3 K/km above it.");
    if (share_of(result, Concern::NoTemperature) <= 0.005)
        assume(Concern::NoUpperAir, "no-upper-air",
               "the output stops below 2 km. Above it, the flow model takes the last level's wind, and a potential "
               "temperature that rises by 3.3 K/km. Keep the levels up to 3 km.");
    assume(Concern::NoDepth, "no-boundary-layer-height",
           "the output has no boundary-layer height. The flow model takes the height at which the bulk Richardson "
           "number reaches 0.25. If there is none, the default models take 0.15 u*/f, within 500 to 1,500 m.");
    assume(Concern::NoStability, "no-heat-flux",
           "the output has no usable surface heat flux. The flow model takes the stability from the temperature of the "
           "lowest levels, or without that from their wind.");
}

void warn_of_calibration(const FarmResult& result, Warnings& warnings) {
    const Energy& energy = result.energy.total;
    if (share_of(result, Concern::Uncalibrated) > 0.005)
        warnings.assume(
            "uncalibrated",
            "No twin has calibrated the flow model here, so the interval is its error on WRF twins elsewhere.");
    if (share_of(result, Concern::ShortTwin) > 0)
        warnings.assume("short-twin",
                        "The calibrating twin is too short to show how ζ varies with the weather, so the interval may "
                        "be too narrow. Use a twin of several days.");
    if (share_of(result, Concern::TwinInWakes) > 0)
        warnings.assume("twin-in-wakes",
                        "The calibrating twin held other farms too, so its factor includes their wakes in "
                        "that twin's winds, and the interval is widened for it. The flow model keeps the two apart.");
    if (share_of(result, Concern::UnknownWeather) > 0) {
        warnings.add("calibration-without-weather",
                     "The calibration file does not say what weather its twin saw, so the interval is widened as if it "
                     "saw none of this. Run `twoscale hindcast` on the twin again for a file that does.");
    } else if (energy.unseen_weather > 0.005 * energy.net) {
        warnings.assume(
            "unseen-weather",
            for_share(result, energy.unseen_weather / energy.net,
                      "the weather is unlike any that the calibrating twin saw, and the interval is widened "
                      "for it. A twin in such weather would narrow it."));
    }
}

/// Warns where the chosen models do not hold.
void warn_of_models(const FarmResult& result, const Case& settings, Warnings& warnings) {
    const auto warn = [&](Concern concern, double least, Code code, const std::string& what) {
        if (share_of(result, concern) > least) warnings.add(code, for_share(result, share_of(result, concern), what));
        return share_of(result, concern) > least;
    };
    const bool small = warn(Concern::TooShort, 0.1, "small-farm",
                            "it is only a few rows of turbines deep along the wind. The two-scale theory is for large "
                            "farms, and overstates the loss of such a one. Use the default models for it.");
    const bool deep = warn(Concern::TooDeep, 0.1, "deep-slowdown",
                           "its wind is slowed by over 30%. The flow model is linear and has not been tried there, so "
                           "the loss has no interval. Run a twin.");
    const Energy& energy = result.energy.total;
    if (!small && !deep && energy.hours > 0 && !energy.has_interval() && !known(settings.extractability.zeta))
        warnings.add("no-interval",
                     "Some of the loss rests on an analytic ζ that no twin has calibrated, and so has no "
                     "interval. Run a short twin, and set extractability.calibration.");
    warn(Concern::ForeignWake, 0.1, "unnamed-wake",
         "the twin slows the wind by far more than the case's turbines can. The rest is taken as a wake, and counts as "
         "blockage. Name the farm run's other farms under neighbours. If it has none, see how else the runs differ.");
    const InternalSpec& internal = settings.internal;
    warn(Concern::AboveIdeal, 0.005, "above-ideal-power",
         "it makes more power than ideal discs could with the same thrust (eta_rot is above 1), so its loss is too "
         "low. Check the thrust against the power in the turbine's curves, or in any internal.table.");
    if (known(internal.ct_star) || !internal.table.empty())
        warn(Concern::HeldToIdeal, 0.005, "held-to-ideal-power",
             "the given C_T* is too low for the power on the turbines' curves. Their power is held to that of ideal "
             "discs with that thrust, which real rotors miss by a tenth or more.");
    if (internal.model->takes("direction_spread") && internal.direction_spread > 0)
        warn(Concern::Narrow, 0.1, "narrow-farm",
             "it is only a row or two wide. direction_spread does not smooth the slowdown of the whole farm, so its "
             "power in those winds is too low, and in the directions beside them too high.");
    const Layout& layout = result.farm.local;
    const auto [low, high] = std::ranges::minmax(
        collect(layout.turbines, [&](const Turbine& turbine) { return layout.types[turbine.type].hub_height; }));
    if (!result.farm.cluster && high > 1.1 * low)
        warn(
            Concern::OneWind, 0, "mixed-hubs",
            fmt::format("hubs {:.0f} to {:.0f} m high all read their curves in the wind of the mean rotor. The default "
                        "models give each its own wind.",
                        low, high));
}

}  // namespace

void warn_of_hindcast(const FarmResult& result, const Case& settings, bool flow, Warnings& warnings) {
    warn_of_calibration(result, warnings);
    warn_of_models(result, settings, warnings);
    const EnergyAccount& account = result.energy;
    if (account.total.hours < 0.95 * account.period_hours) {
        warnings.add(
            "gaps-in-energy",
            fmt::format("The energy of farm \"{}\" covers {:.1f} of the period's {:.1f} hours. The rest is gaps, "
                        "spin-up or flagged times, and is not filled{}.",
                        result.farm.name, account.total.hours, account.period_hours,
                        account.yearly.basis == YearlyEnergy::None ? "" : ", except in the yearly energy"));
    }
    if (!flow) return;
    if (!settings.at_point()) assume_of_weather(result, warnings);  // a series lists its own assumptions
    const bool others = settings.has_other_farms();
    if (const int times = others ? result.concerns.without_flow : result.concerns.without_flow_or_twin; times > 0) {
        warnings.add(
            "no-flow-result",
            fmt::format("At {} time(s) the flow model has no result for farm \"{}\". Another ζ stands in where "
                        "there is one{}. The model needs a boundary-layer height, or temperatures that reach above it.",
                        times, result.farm.name, others ? ", and adds no other farm's wake" : ""));
    }
}

}  // namespace twoscale
