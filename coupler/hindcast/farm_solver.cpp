#include "coupler/hindcast/farm_solver.hpp"

#include "coupler/hindcast/balance.hpp"
#include "coupler/hindcast/extractability.hpp"

namespace twoscale {

FarmSolver::FarmSolver(const Farm& farm, const Turbines& turbines, const FarmCalibration& calibration,
                       const SolverOptions& options)
    : farm_(farm),
      model_(*turbines.model),
      layout_(turbines.layout),
      calibration_(calibration),
      options_(options),
      array_density_(farm.array_density()),
      rotor_area_(layout_.rotor_area()),
      alone_(layout_factor_model(layout_, array_density_, {.c_chi = 0})),
      intervals_(farm.footprint, calibration) {}

void FarmSolver::choose_zeta(const Diagnosis& diagnosis, Solution& solution) const {
    if (known(diagnosis.farm_run().zeta)) {
        solution.source = ZetaSource::Twin;
        solution.zeta = solution.outline_ratio * diagnosis.farm_run().zeta;
        return;
    }
    if (known(options_.zeta.given)) {
        solution.source = ZetaSource::Given;
        solution.zeta = options_.zeta.given;
        return;
    }
    const bool shallow = diagnosis.control.conditions.boundary_layer_height < farm_.footprint.layer_height;
    const AnalyticZeta modelled = options_.zeta.preferred == ZetaSource::Flow && known(solution.flow.zeta)
                                      ? AnalyticZeta{ZetaSource::Flow, solution.flow.zeta, shallow}
                                      : best_analytic_zeta(diagnosis, farm_.footprint, options_.zeta.preferred);
    solution.source = modelled.source;
    solution.calibrated = calibration_.fits.contains(modelled.source);
    solution.zeta = modelled.zeta * calibration_.factor(modelled.source);
    if (modelled.shallow) solution.raise(Flag::ShallowLayer);
}

void FarmSolver::set_alone(Solution& solution, const Function& power_at) const {
    const FlowState& flow = solution.flow;
    if (!known(flow.zeta_alone) && options_.shares_twin && solution.source == ZetaSource::Twin) return;
    solution.zeta_alone = value_or(flow.zeta_alone, solution.zeta);
    const bool in_wakes = flow.wake_deficit != 0 || (known(solution.zeta) && solution.zeta_alone != solution.zeta);
    solution.power_alone = in_wakes ? power_at(solution.zeta_alone) : solution.power;
    // As in a twin, the ζ that is reported is (M − 1)/(1 − β), whoever slows the wind.
    if (flow.wake_deficit != 0 && solution.beta != 1) solution.zeta *= 1 - flow.wake_deficit / (1 - solution.beta);
}

Solution FarmSolver::operator()(const Diagnosis& diagnosis, const FlowState& flow, double outline_ratio) const {
    Solution solution{diagnosis.flag, flow, outline_ratio};
    const Inflow undisturbed{std::max(diagnosis.control.speed, 0.0), value_or(diagnosis.control.direction, 0),
                             diagnosis.control.conditions.density};
    if (!known(undisturbed.speed + undisturbed.density)) return solution;
    choose_zeta(diagnosis, solution);
    Response unslowed = turbines_in(model_, undisturbed, diagnosis.rotor_ratio);
    if (model_.has_wakes()) {
        // Just below cut-out, the free stream that would leave β = 1 lies beyond it, which stops no real turbine.
        Inflow capped = undisturbed;
        capped.ceiling = undisturbed.speed;
        if (const Response plain = turbines_in(model_, capped, diagnosis.rotor_ratio); plain.power > unslowed.power)
            unslowed = plain;
    }
    // Turbines that stand still slow nothing, whatever the atmosphere would do.
    const bool idle = unslowed.ct_star == 0 && flow.wake_deficit == 0;
    if (!idle && !known(solution.zeta + diagnosis.cf0)) {
        solution.raise(Flag::NoZeta);
        return solution;
    }
    const auto atmosphere = [&](double scale) {
        return Atmosphere{undisturbed,
                          diagnosis.cf0,
                          scale * solution.zeta,
                          options_.gamma,
                          std::min(flow.wake_deficit / scale, deepest_deficit),
                          diagnosis.rotor_ratio};
    };
    const auto solve = [&](double scale) {
        return idle ? Balance{1, unslowed} : solve_balance(model_, array_density_, atmosphere(scale));
    };
    const Balance balance = solve(1);
    if (!balance.exact) solution.raise(Flag::NoRoot);
    if (balance.turbines.ct > 1) solution.raise(Flag::ThrustAboveOne);
    if (solution.source == ZetaSource::Twin && outline_ratio != 1) {
        const Balance on_grid = solve(1 / outline_ratio);
        solution.beta_on_grid = on_grid.beta;
        solution.ct_star_on_grid = on_grid.turbines.ct_star;
    }
    solution.beta = balance.beta;
    solution.ct_star = balance.turbines.ct_star;
    solution.eta_int = cube(balance.turbines.chi);
    solution.eta_rot = rotor_efficiency(
        balance.turbines, {balance.beta * diagnosis.rotor_ratio * undisturbed.speed, 0, undisturbed.density},
        rotor_area_);
    solution.power_gross = turbines_in(*alone_, undisturbed, diagnosis.rotor_ratio).power;
    // At β = 1 the wake model may put turbines in more than the undisturbed wind, which is no gain to report.
    solution.power_no_blockage = model_.has_wakes() ? std::min(unslowed.power, solution.power_gross) : unslowed.power;
    solution.power = balance.turbines.power;
    solution.power_optimal =
        idle ? solution.power : std::max(solution.power, optimal_power(model_, layout_, array_density_, atmosphere(1)));
    intervals_.set(solution, diagnosis, [&](double scale) { return solve(scale).turbines.power; });
    set_alone(solution, [&](double zeta) {
        return solve_balance(model_, array_density_,
                             {undisturbed, diagnosis.cf0, zeta, options_.gamma, 0, diagnosis.rotor_ratio})
            .turbines.power;
    });
    return solution;
}

}  // namespace twoscale
