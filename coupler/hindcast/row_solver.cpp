#include "coupler/hindcast/row_solver.hpp"

#include "coupler/hindcast/balance.hpp"
#include "coupler/hindcast/extractability.hpp"

namespace twoscale {
namespace {

/// `power_at` gives the coupled power with ζ scaled by a factor.
void set_interval(Coupled& coupled, const ZetaError& error, const Function& power_at) {
    const double whole = std::hypot(error.bias, error.scatter);
    if (whole == 0) {
        coupled.power_low = coupled.power_high = coupled.power;
    } else {
        // One pair of solutions serves both parts of the error, each by its share.
        const double low = power_at(std::exp(-whole));
        const double high = power_at(std::exp(whole));
        coupled.power_low = std::lerp(coupled.power, low, error.bias / whole);
        coupled.power_high = std::lerp(coupled.power, high, error.bias / whole);
        coupled.power_scatter = std::abs(high - low) / 2 * error.scatter / whole;
    }
    coupled.scatter_hours = error.scatter_hours;
    coupled.bounded = error.bounded;
    coupled.unseen_weather = error.unseen_weather;
}

}  // namespace

RowSolver::RowSolver(const Farm& farm, const InternalModel& model, const HindcastOptions& options)
    : farm_(farm),
      model_(model),
      options_(options),
      layout_(options.lone_turbines != nullptr ? *options.lone_turbines : farm.local),
      array_density_(farm.array_density()),
      rotor_area_(layout_.rotor_area()),
      alone_(layout_factor_model(layout_, array_density_, {.c_chi = 0})),
      errors_(farm.footprint, options.calibration, options.calibrated_elsewhere) {}

Solution RowSolver::choose_zeta(const Row& row) const {
    Solution solution{row.flag};
    Coupled& coupled = solution.coupled;
    const AnalyticZeta analytic = best_analytic_zeta(row, farm_.footprint, options_.preferred);
    if (known(row.zeta)) {
        coupled.source = ZetaSource::Twin;
        coupled.zeta = row.true_zeta();
    } else if (known(options_.given_zeta)) {
        coupled.source = ZetaSource::Given;
        coupled.zeta = options_.given_zeta;
    } else {
        const auto correction = options_.calibration.find(analytic.source);
        coupled.source = analytic.source;
        coupled.calibrated = correction != options_.calibration.end();
        coupled.zeta = analytic.zeta * (coupled.calibrated ? correction->second.factor : 1);
        if (analytic.shallow) solution.raise(Flag::ShallowLayer);
    }
    return solution;
}

void RowSolver::set_alone(Coupled& coupled, const FlowState& flow, const Function& power_at) const {
    if (!known(flow.zeta_alone) && options_.shares_twin && coupled.source == ZetaSource::Twin) return;
    coupled.zeta_alone = value_or(flow.zeta_alone, coupled.zeta);
    const bool shaded = flow.shade != 0 || (known(coupled.zeta) && coupled.zeta_alone != coupled.zeta);
    coupled.power_alone = shaded ? power_at(coupled.zeta_alone) : coupled.power;
    // As in a twin, the ζ that is reported is (M − 1)/(1 − β), whoever slows the wind.
    if (flow.shade != 0 && coupled.beta != 1) coupled.zeta *= 1 - flow.shade / (1 - coupled.beta);
}

Solution RowSolver::operator()(const Row& row) const {
    const Inflow undisturbed{std::max(row.control.speed, 0.0), value_or(row.control.direction, 0),
                             row.control.conditions.density};
    if (!known(undisturbed.speed + undisturbed.density)) return {row.flag};
    Solution solution = choose_zeta(row);
    Coupled& coupled = solution.coupled;
    Response unslowed = turbines_in(model_, undisturbed, row.rotor_ratio);
    if (model_.has_wakes()) {
        // Just below cut-out, the free stream that would leave β = 1 lies beyond it, which stops no real turbine.
        Inflow capped = undisturbed;
        capped.ceiling = undisturbed.speed;
        if (const Response plain = turbines_in(model_, capped, row.rotor_ratio); plain.power > unslowed.power)
            unslowed = plain;
    }
    // Turbines that stand still slow nothing, whatever the atmosphere would do.
    const bool idle = unslowed.ct_star == 0 && row.flow.shade == 0;
    if (!idle && !known(coupled.zeta + row.cf0)) {
        solution.raise(Flag::NoZeta);
        return solution;
    }
    const auto atmosphere = [&](double scale) {
        return Atmosphere{undisturbed,
                          row.cf0,
                          scale * coupled.zeta,
                          options_.gamma,
                          std::min(row.flow.shade / scale, deepest_shade),
                          row.rotor_ratio};
    };
    const auto solve = [&](double scale) {
        return idle ? Balance{1, unslowed} : solve_balance(model_, array_density_, atmosphere(scale));
    };
    const Balance balance = solve(1);
    if (!balance.exact) solution.raise(Flag::NoRoot);
    if (balance.turbines.ct > 1) solution.raise(Flag::ThrustAboveOne);
    if (coupled.source == ZetaSource::Twin && row.outline_ratio != 1) {
        const Balance on_grid = solve(1 / row.outline_ratio);
        coupled.beta_on_grid = on_grid.beta;
        coupled.ct_star_on_grid = on_grid.turbines.ct_star;
    }
    coupled.beta = balance.beta;
    coupled.ct_star = balance.turbines.ct_star;
    coupled.eta_int = cube(balance.turbines.chi);
    coupled.eta_rot = rotor_efficiency(
        balance.turbines, {balance.beta * row.rotor_ratio * undisturbed.speed, 0, undisturbed.density}, rotor_area_);
    coupled.power_gross = turbines_in(*alone_, undisturbed, row.rotor_ratio).power;
    // At β = 1 the wake model may put turbines in more than the undisturbed wind, which is no gain to report.
    coupled.power_no_blockage = model_.has_wakes() ? std::min(unslowed.power, coupled.power_gross) : unslowed.power;
    coupled.power = balance.turbines.power;
    coupled.power_optimal =
        idle ? coupled.power : std::max(coupled.power, optimal_power(model_, layout_, array_density_, atmosphere(1)));
    set_interval(coupled, idle ? ZetaError() : errors_.of(row, coupled),
                 [&](double scale) { return solve(scale).turbines.power; });
    set_alone(coupled, row.flow, [&](double zeta) {
        return solve_balance(model_, array_density_, {undisturbed, row.cf0, zeta, options_.gamma, 0, row.rotor_ratio})
            .turbines.power;
    });
    return solution;
}

}  // namespace twoscale
