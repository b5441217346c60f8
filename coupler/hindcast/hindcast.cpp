#include "twoscale/coupler/hindcast/hindcast.hpp"

#include "twoscale/coupler/core/numerics.hpp"
#include "twoscale/coupler/hindcast/balance.hpp"
#include "twoscale/coupler/hindcast/energy.hpp"
#include "twoscale/coupler/hindcast/extractability.hpp"
#include "twoscale/coupler/hindcast/uncertainty.hpp"
#include "twoscale/coupler/internal/wake_model.hpp"

namespace twoscale {
namespace {

void raise(Row& row, Flag flag) {
    if (row.flag == Flag::Ok) row.flag = flag;
}

/// Sets the row's ζ and its source.
void choose_zeta(Row& row, const Footprint& footprint, const HindcastOptions& options) {
    Coupled& coupled = row.coupled;
    const AnalyticZeta analytic = best_analytic_zeta(row, footprint, options.preferred);
    if (known(row.zeta)) {
        coupled.source = ZetaSource::Twin;
        coupled.zeta = row.true_zeta();
    } else if (known(options.given_zeta)) {
        coupled.source = ZetaSource::Given;
        coupled.zeta = options.given_zeta;
    } else {
        const auto correction = options.calibration.find(analytic.source);
        coupled.source = analytic.source;
        coupled.calibrated = correction != options.calibration.end();
        coupled.zeta = analytic.zeta * (coupled.calibrated ? correction->second.factor : 1);
        if (analytic.shallow) raise(row, Flag::ShallowLayer);
    }
}

/// Sets the power without the other farms' wakes, which `power_at` gives for any ζ.
void set_alone(Row& row, const HindcastOptions& options, const Function& power_at) {
    Coupled& coupled = row.coupled;
    if (!known(row.flow.zeta_alone) && options.shares_twin && coupled.source == ZetaSource::Twin) return;
    coupled.zeta_alone = value_or(row.flow.zeta_alone, coupled.zeta);
    const bool shaded = row.flow.shade != 0 || (known(coupled.zeta) && coupled.zeta_alone != coupled.zeta);
    coupled.power_alone = shaded ? power_at(coupled.zeta_alone) : coupled.power;
    // As in a twin, the ζ that is reported is (M − 1)/(1 − β), whoever slows the wind.
    if (row.flow.shade != 0 && coupled.beta != 1) coupled.zeta *= 1 - row.flow.shade / (1 - coupled.beta);
}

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

void hindcast(std::vector<Row>& rows, const Farm& farm, const InternalModel& model, const HindcastOptions& options) {
    if (rows.empty()) return;
    const Layout& layout = options.lone_turbines != nullptr ? *options.lone_turbines : farm.local;
    const double array_density = farm.array_density();
    const double rotor_area = layout.rotor_area();
    const auto alone = layout_factor_model(layout, array_density, {.c_chi = 0});
    const ZetaErrors errors(farm.footprint, options.calibration, options.calibrated_elsewhere);

    for (Row& row : rows) {
        Coupled& coupled = row.coupled = {};
        const Inflow undisturbed{std::max(row.control.speed, 0.0), value_or(row.control.direction, 0),
                                 row.control.conditions.density};
        if (!known(undisturbed.speed + undisturbed.density)) continue;
        choose_zeta(row, farm.footprint, options);
        const Response unslowed = turbines_in(model, undisturbed, row.rotor_ratio);
        // Turbines that stand still slow nothing, whatever the atmosphere would do.
        const bool idle = unslowed.ct_star == 0 && row.flow.shade == 0;
        if (!idle && !known(coupled.zeta + row.cf0)) {
            raise(row, Flag::NoZeta);
            continue;
        }
        const auto atmosphere = [&](double scale) {
            return Atmosphere{undisturbed,
                              row.cf0,
                              scale * coupled.zeta,
                              options.gamma,
                              std::min(row.flow.shade / scale, deepest_shade),
                              row.rotor_ratio};
        };
        const auto solve = [&](double scale) {
            return idle ? Balance{1, unslowed} : solve_balance(model, array_density, atmosphere(scale));
        };
        const Balance balance = solve(1);
        if (!balance.exact) raise(row, Flag::NoRoot);
        if (balance.turbines.ct > 1) raise(row, Flag::ThrustAboveOne);
        if (coupled.source == ZetaSource::Twin && row.outline_ratio != 1) {
            const Balance on_grid = solve(1 / row.outline_ratio);
            coupled.beta_on_grid = on_grid.beta;
            coupled.ct_star_on_grid = on_grid.turbines.ct_star;
        }
        coupled.beta = balance.beta;
        coupled.ct_star = balance.turbines.ct_star;
        coupled.eta_int = cube(balance.turbines.chi);
        coupled.eta_rot = rotor_efficiency(
            balance.turbines, {balance.beta * row.rotor_ratio * undisturbed.speed, 0, undisturbed.density}, rotor_area);
        coupled.power_gross = turbines_in(*alone, undisturbed, row.rotor_ratio).power;
        // At β = 1 the wake model may put turbines in more than the undisturbed wind, which is no gain to report.
        coupled.power_no_blockage = dynamic_cast<const WakeModel*>(&model) != nullptr
                                        ? std::min(unslowed.power, coupled.power_gross)
                                        : unslowed.power;
        coupled.power = balance.turbines.power;
        coupled.power_optimal =
            idle ? coupled.power : std::max(coupled.power, optimal_power(model, layout, array_density, atmosphere(1)));
        set_interval(coupled, idle ? ZetaError() : errors.of(row),
                     [&](double scale) { return solve(scale).turbines.power; });
        set_alone(row, options, [&](double zeta) {
            return solve_balance(model, array_density, {undisturbed, row.cf0, zeta, options.gamma, 0, row.rotor_ratio})
                .turbines.power;
        });
    }
}

void correct_inflow(std::vector<Row>& rows, const Farm& farm, const InternalModel& model) {
    const WakeModel fallback(farm.local, typical_friction(rows));
    const auto* own = dynamic_cast<const WakeModel*>(&model);
    for (Row& row : rows) {
        if (!known(row.coupled.beta)) continue;
        const double wind = row.rotor_ratio * std::max(row.control.speed, 0.0);
        const Inflow slowed{row.coupled.beta * wind, value_or(row.control.direction, 0), row.control.conditions.density,
                            (1 - row.flow.shade) * wind};
        // The farm-average wind changes slowly with direction, so a model kept for this alone needs few directions.
        row.coupled.free_stream = own != nullptr ? own->free_stream(slowed) : fallback.free_stream(slowed, 15);
    }
}

double typical_friction(const std::vector<Row>& rows) {
    return value_or(row_median(rows, [](const Row& row) { return row.flag == Flag::SpinUp ? missing : row.cf0; }),
                    0.002);
}

}  // namespace twoscale
