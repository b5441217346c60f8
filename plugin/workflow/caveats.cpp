#include "plugin/workflow/caveats.hpp"

#include <fmt/core.h>

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/extractability.hpp"
#include "coupler/hindcast/neighbourhood.hpp"
#include "coupler/hindcast/tally.hpp"
#include "coupler/hindcast/uncertainty.hpp"

namespace twoscale {
namespace {

/// The share of a farm's energy without blockage that a concern touches.
using ShareOf = std::function<double(Concern)>;

void warn_of_calibration(const FarmResult& result, const ShareOf& share_of, Warnings& warnings) {
    if (share_of(Concern::ShortTwin) > 0) {
        warnings.add(
            "The calibrating twin is too short to show how ζ varies with the weather, so the interval may be too "
            "narrow. Use a twin of several days.");
    }
    if (share_of(Concern::ShadedTwin) > 0) {
        warnings.add(
            fmt::format("The calibrating twin held other farms too, so the factor for farm \"{}\" includes their wakes "
                        "in that twin's "
                        "winds, and the interval is widened for it. The flow model keeps the two apart.",
                        result.farm.name));
    }
    const Energy& energy = result.energy.total;
    if (share_of(Concern::UnknownWeather) > 0) {
        warnings.add(
            "The calibration file does not say what weather its twin saw, so the interval is widened as if all of the "
            "energy lay outside it. Run `twoscale hindcast` on the twin again for a file that does.");
    } else if (energy.unseen_weather > 0.005 * energy.net) {
        warnings.add(fmt::format(
            "{:.0f}% of the energy of farm \"{}\" lies outside the weather that the calibrating twin saw, and "
            "the interval is widened for it. A twin in such weather would narrow it.",
            100 * energy.unseen_weather / energy.net, result.farm.name));
    }
}

/// Returns whether much of the energy lies where the models do not hold.
bool warn_of_range(const FarmResult& result, const ShareOf& share_of, Warnings& warnings) {
    const double short_share = share_of(Concern::TooShort);
    if (short_share > 0.1) {
        warnings.add(
            fmt::format("For {:.0f}% of its energy, farm \"{}\" is only a few rows of turbines deep along the wind. "
                        "The two-scale theory is "
                        "for large farms, and overstates the loss of such a one. Use a tool for wakes alone, such as "
                        "PyWake, for it.",
                        100 * short_share, result.farm.name));
    }
    const double deep_share = share_of(Concern::TooDeep);
    if (deep_share > 0.1) {
        warnings.add(
            fmt::format("For {:.0f}% of its energy, the wind in farm \"{}\" is slowed by over 30%. The flow model is "
                        "linear and has not been "
                        "tried there, so the loss has no interval. Run a twin.",
                        100 * deep_share, result.farm.name));
    }
    return short_share > 0.1 || deep_share > 0.1;
}

void warn_of_turbines(const FarmResult& result, const Case& settings, const ShareOf& share_of, Warnings& warnings) {
    if (const double share = share_of(Concern::AboveIdeal); share > 0.005) {
        warnings.add(fmt::format(
            "For {:.0f}% of its energy, farm \"{}\" makes more power than ideal discs could with the same "
            "thrust (eta_rot is above 1), so its loss is too low. Check the thrust against the power in the "
            "turbine's curves{}.",
            100 * share, result.farm.name, settings.internal.model == "table" ? " and in internal.table" : ""));
    }
    const Layout& layout = result.farm.local;
    const std::vector<double> hubs =
        collect(layout.turbines, [&](const Turbine& turbine) { return layout.types[turbine.type].hub_height; });
    if (!result.farm.cluster && quantile(hubs, 1) > 1.1 * quantile(hubs, 0)) {
        warnings.add(
            fmt::format("The hubs of farm \"{}\" are {:.0f} to {:.0f} m high. Each type reads its curves in its own "
                        "wind, by the mean shear of the whole record, so its share of the power does not follow the "
                        "shear from one time to the next.",
                        result.farm.name, quantile(hubs, 0), quantile(hubs, 1)));
    }
    if (settings.internal.model == "wake" && settings.internal.direction_spread > 0 &&
        share_of(Concern::Narrow) > 0.1) {
        warnings.add(
            fmt::format("Farm \"{}\" is only a row or two wide in some winds. direction_spread does not smooth the "
                        "slowdown of the whole farm, "
                        "so its power in those winds is too low, and in the directions beside them too high.",
                        result.farm.name));
    }
    const bool held = known(settings.internal.ct_star) || !settings.internal.table.empty();
    if (held && share_of(Concern::HeldToIdeal) > 0.005) {
        warnings.add(fmt::format(
            "The C_T* given for farm \"{}\" is too low for the power on its turbines' curves. Their power is "
            "held to that of ideal discs with that thrust, which real rotors miss by a tenth or more.",
            result.farm.name));
    }
}

void warn_of_distance(const FarmResult& result, double ratio, double allowed, const char* model, Warnings& warnings) {
    if (!(std::abs(std::log(ratio)) > std::log(allowed))) return;
    warnings.add(
        fmt::format("The twin's ζ for farm \"{}\" is {:.2g} times what {} gives from the control run alone, which is "
                    "further off than sound twins are. "
                    "Do not trust the loss before you have looked at the farm run: at its spin-up, its lowest winds, "
                    "and whether it differs from the control "
                    "by more than this farm.",
                    result.farm.name, ratio, model));
}

}  // namespace

void warn_of_twin(const FarmResult& result, const Case& settings, Warnings& warnings) {
    if (const int times = result.overview.flags.at(static_cast<std::size_t>(Flag::Collapsed)); times > 0) {
        const auto typical = [&](RunState Row::*run) {
            return median(collect(result.rows, [&](const Row& row) {
                return row.flag == Flag::Collapsed ? (row.*run).conditions.lowest_speed : missing;
            }));
        };
        // Of a long record only some rows are at hand.
        const std::string winds = known(typical(&Row::farm))
                                      ? fmt::format("its lowest wind is {:.1f} m/s against the control's {:.1f}, and ",
                                                    typical(&Row::farm), typical(&Row::control))
                                      : "";
        warnings.add(fmt::format(
            "The farm run has collapsed over farm \"{}\" at {} time(s): {}it mixes too little to pass the drag upward. "
            "Those times are not the coupled flow, and take their ζ from the control run alone. More roughness will "
            "not help. Under YSU, run `twoscale hook install` again and rebuild WRF; or set representation: drag, and "
            "start again with no farm_run.",
            result.farm.name, times, winds));
    }
    if (const int times = result.overview.flags.at(static_cast<std::size_t>(Flag::ZetaOutOfRange));
        times > result.overview.sound) {
        warnings.add(
            fmt::format("At {} time(s) farm \"{}\" slows the wind, but the farm run's drag does not account for it, so "
                        "the twin gives no ζ. "
                        "Does its output lack the farm's thrust, or is its representation wrong?",
                        times, result.farm.name));
    }
    const double ratio = median(collect(result.rows, [&](const Row& row) {
        return row.sound() ? row.zeta / best_analytic_zeta(row, result.farm.footprint, ZetaSource::None).zeta : missing;
    }));
    // Another farm's wake lowers the twin's ζ, and the analytic model knows of none.
    if (ratio < 1 && settings.has_other_farms()) return;
    warn_of_distance(result, ratio, 2, "the analytic model", warnings);
}

void Concerns::add(const Row& row, double hours, const Footprint& footprint, const Calibration& calibration,
                   const Case& settings) {
    const Coupled& coupled = row.coupled;
    const bool others = settings.has_other_farms();
    const bool needed = row.flag == Flag::NoZeta || (row.flag != Flag::SpinUp && coupled.ct_star > 0);
    if (needed && !known(row.flow.zeta) && (others || coupled.source != ZetaSource::Twin)) ++without_flow_;
    if (!has_energy(row)) return;
    const auto note = [&](Concern concern, bool applies) {
        if (applies) energies_[static_cast<std::size_t>(concern)] += hours * coupled.power_no_blockage / 1e6;
    };
    if (coupled.calibrated) {
        const Correction& fit = calibration.at(coupled.source);
        note(Concern::ShortTwin, fit.independent <= fewest_independent);
        note(Concern::ShadedTwin, fit.shaded);
        note(Concern::UnknownWeather, fit.weather.empty());
    }
    note(Concern::TooShort, too_short(row, footprint));
    note(Concern::Narrow, !too_short(row, footprint) && footprint.area / row.length < 10 * footprint.rotor_diameter);
    note(Concern::AboveIdeal, coupled.eta_rot > 1.001);
    note(Concern::HeldToIdeal, std::abs(coupled.eta_rot - 1) < 1e-9);
    if (coupled.source != ZetaSource::Flow) return;
    note(Concern::TooDeep, coupled.beta < least_tried_beta);
    note(Concern::Uncalibrated, !coupled.calibrated && coupled.bounded);
    if (settings.at_point()) return;  // which lists its assumptions itself
    const flow::Assumed assumed = flow::assumed_of(profile_of(row, 0));
    note(Concern::NoTemperature, assumed.temperature);
    note(Concern::NoUpperAir, assumed.upper_air);
    note(Concern::NoDepth, assumed.depth);
    note(Concern::NoStability, assumed.stability);
}

void Concerns::merge(const Concerns& other) {
    add_each(energies_, other.energies_);
    without_flow_ += other.without_flow_;
}

double Concerns::share(Concern concern, const FarmResult& result) const {
    return value_or(energies_[static_cast<std::size_t>(concern)].value() / result.energy.total.no_blockage, 0);
}

void Concerns::warn_of_hindcast(const FarmResult& result, const Case& settings, Warnings& warnings) const {
    const ShareOf share_of = [&](Concern concern) { return share(concern, result); };
    const Energy& energy = result.energy.total;
    if (const auto fit = result.fitted.find(ZetaSource::Flow); fit != result.fitted.end())
        warn_of_distance(result, fit->second.factor, 1.4, "the flow model", warnings);
    warn_of_calibration(result, share_of, warnings);
    if (!warn_of_range(result, share_of, warnings) && energy.hours > 0 && !energy.has_interval() &&
        !known(settings.extractability.zeta)) {
        warnings.add(
            "Some of the loss rests on an analytic ζ that no twin has calibrated, and so has no interval. Run a short "
            "twin, and set extractability.calibration.");
    }
    warn_of_turbines(result, settings, share_of, warnings);
    if (energy.hours < 0.95 * result.energy.period_hours) {
        warnings.add(
            fmt::format("The energy of farm \"{}\" covers {:.1f} of the period's {:.1f} hours. The rest is gaps, "
                        "spin-up or flagged "
                        "times, and is not filled{}.",
                        result.farm.name, energy.hours, result.energy.period_hours,
                        result.energy.yearly.basis == YearlyEnergy::None ? "" : ", except in the yearly energy"));
    }
}

void Concerns::warn_of_flow(const FarmResult& result, const Case& settings, Warnings& warnings) const {
    const auto some = [&](Concern concern) { return share(concern, result) > 0.005; };
    if (some(Concern::Uncalibrated)) {
        warnings.add(
            "The loss rests on the flow model, which no twin has calibrated here. (A twin is a pair of weather-model "
            "runs, with and without the farm.) Its interval is that model's error "
            "on WRF twins elsewhere. To narrow it, run a short twin and set extractability.calibration.");
    }
    if (some(Concern::NoTemperature)) {
        warnings.add(
            "The output has no temperature on levels, so the flow model completes the profiles: neutral air up to the "
            "boundary layer's top, an inversion of 2 K, and 3.3 K/km above it.");
    } else if (some(Concern::NoUpperAir)) {
        warnings.add(
            "The output stops below 2 km, so the flow model completes the profiles above it: the last level's wind, "
            "and a potential temperature that rises by 3.3 K/km. Keep the levels up to 3 km.");
    }
    if (some(Concern::NoDepth)) {
        warnings.add(
            "The output has no boundary-layer height, so the flow model takes the height at which the bulk Richardson "
            "number reaches 0.25.");
    }
    if (some(Concern::NoStability)) {
        const double part = share(Concern::NoStability, result);
        warnings.add(
            fmt::format("The output has no usable surface heat flux{}, so the flow model takes the stability from the "
                        "temperature of the lowest levels, or without that from their wind.",
                        part < 0.5 ? " at some times" : ""));
    }
    const bool others = settings.has_other_farms();
    if (without_flow_ > 0) {
        warnings.add(fmt::format(
            "At {} time(s) the flow model has no result for farm \"{}\". Another ζ stands in where there is one{}. The "
            "model needs a boundary-layer height, or temperatures that reach above that height.",
            without_flow_, result.farm.name, others ? ", and adds no other farm's wake" : ""));
    }
}

}  // namespace twoscale
