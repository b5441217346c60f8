#include "coupler/budget/diagnosis.hpp"

#include <algorithm>

#include "coupler/budget/rotor_wind.hpp"

namespace twoscale {
namespace {

constexpr double calm_speed = 2;
constexpr double least_slowdown = 0.01;
constexpr double largest_zeta = 1000;

/// κz/u*·∂U/∂z between the two lowest levels: the eddy viscosity of neutral air over the model's.
double scaled_shear(const RunState& run) {
    return von_karman * run.conditions.lowest_shear / std::sqrt(run.tau_w / run.conditions.density);
}

/// A farm only adds turbulence, so it brings that shear toward 1. Where it has grown instead, or stays high over a
/// lowest wind that has all but stopped, the surface has lost hold of the air above.
bool collapsed(const RunState& control, const RunState& farm) {
    const double shear = scaled_shear(farm);
    const bool stopped = farm.conditions.lowest_speed < 0.3 * control.conditions.lowest_speed;
    const bool rough = farm.tau_w > control.tau_w || stopped;
    return control.speed >= calm_speed && rough && shear > 2 && (shear > 1.5 * scaled_shear(control) || stopped);
}

Flag flag_of(const Diagnosis& diagnosis, Time spin_up) {
    const RunState& control = diagnosis.control;
    const std::optional<TwinState>& twin = diagnosis.twin;
    if (control.time - std::max(control.start, twin ? twin->start : control.start) < spin_up) return Flag::SpinUp;
    if (!known(control.speed + control.conditions.density) || (twin && !known(twin->speed + twin->conditions.density)))
        return Flag::MissingData;
    if (control.speed < calm_speed) return Flag::Calm;
    if (!known(diagnosis.cf0) || (twin && !known(twin->m))) return Flag::NoStress;
    if (!twin) return Flag::Ok;
    return collapsed(control, *twin) ? Flag::Collapsed : judge_response(twin->beta, twin->m);
}

TwinState compare_runs(const RunState& control, const RunState& farm_run) {
    TwinState twin{farm_run};
    if (control.speed > 0) twin.beta = twin.speed / control.speed;
    if (control.tau_w > 0 && control.speed > 0) twin.m = twin.sink() / control.tau_w;
    if (known(twin.budget.residual) && known(control.budget.residual) && control.budget.sum() > 0)
        twin.m_budget = twin.budget.sum() / control.budget.sum();
    if (control.speed >= calm_speed && judge_response(twin.beta, twin.m) == Flag::Ok && !collapsed(control, twin))
        twin.zeta = (twin.m - 1) / (1 - twin.beta);
    return twin;
}

}  // namespace

Flag judge_response(double beta, double m) {
    if (!(1 - beta >= least_slowdown)) return Flag::NoSlowdown;
    const double zeta = (m - 1) / (1 - beta);
    return beta > 0 && zeta >= 0 && zeta <= largest_zeta ? Flag::Ok : Flag::ZetaOutOfRange;
}

Diagnosis diagnose(RunState control, const RunState* farm_run, double hours, const Farm& farm,
                   const DiagnosisOptions& options) {
    Diagnosis diagnosis{.hours = hours, .length = farm.length(control.direction)};
    if (control.tau_w > 0 && control.speed > 0) {
        diagnosis.cf0 = control.tau_w / (0.5 * control.conditions.density * square(control.speed));
        diagnosis.stress_ratio = control.layer_diffusion / control.tau_w;
    }
    if (options.rotor_inflow) diagnosis.rotor_ratio = rotor_ratio(control.conditions.rotor_speed, control.speed);
    if (farm_run != nullptr) diagnosis.twin = compare_runs(control, *farm_run);
    diagnosis.control = std::move(control);
    diagnosis.flag = flag_of(diagnosis, options.spin_up);
    return diagnosis;
}

}  // namespace twoscale
