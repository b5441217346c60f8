#include "coupler/hindcast/concerns.hpp"

#include "coupler/hindcast/neighbourhood.hpp"
#include "coupler/hindcast/uncertainty.hpp"

namespace twoscale {

void Concerns::add(const Diagnosis& diagnosis, const Solution& solution, const Footprint& footprint,
                   const Calibration& calibration) {
    const bool needed = solution.flag == Flag::NoZeta || (solution.flag != Flag::SpinUp && solution.ct_star > 0);
    if (solution.by_turbine ? solution.flag == Flag::NoZeta : needed && !known(solution.flow.zeta)) {
        ++without_flow;
        if (solution.source != ZetaSource::Twin) ++without_flow_or_twin;
    }
    if (!solution.has_energy()) return;
    const auto note = [&](Concern concern, bool applies) {
        if (applies)
            energies.at(static_cast<std::size_t>(concern)) += diagnosis.hours * solution.power_no_blockage / 1e6;
    };
    if (solution.calibrated) {
        const Correction& fit = calibration.at(solution.source);
        note(Concern::ShortTwin, fit.independent <= fewest_independent);
        note(Concern::TwinInWakes, fit.in_wakes);
        note(Concern::UnknownWeather, fit.weather.empty());
    }
    if (!solution.by_turbine) {
        note(Concern::TooShort, too_short(diagnosis, footprint));
        note(Concern::Narrow,
             !too_short(diagnosis, footprint) && footprint.area / diagnosis.length < 10 * footprint.rotor_diameter);
        note(Concern::OneWind, true);
        note(Concern::TooDeep, solution.source == ZetaSource::Flow && solution.beta < least_tried_beta);
        note(Concern::Uncalibrated, solution.source == ZetaSource::Flow && !solution.calibrated && solution.bounded);
    }
    note(Concern::ForeignWake, solution.foreign_wake);
    note(Concern::AboveIdeal, solution.eta_rot > 1.001);
    note(Concern::HeldToIdeal, std::abs(solution.eta_rot - 1) < 1e-9);
    if (solution.source != ZetaSource::Flow) return;

    const flow::Assumed assumed = flow::assumed_of(profile_of(diagnosis, 0));
    note(Concern::NoTemperature, assumed.temperature);
    note(Concern::NoUpperAir, assumed.upper_air);
    note(Concern::NoDepth, assumed.depth);
    note(Concern::NoStability, assumed.stability);
}

}  // namespace twoscale
