#include "twoscale/coupler/hindcast/hindcast.hpp"

#include "twoscale/coupler/core/numerics.hpp"
#include "twoscale/coupler/hindcast/balance.hpp"
#include "twoscale/coupler/hindcast/extractability.hpp"
#include "twoscale/coupler/internal/wake_model.hpp"

namespace twoscale {
namespace {

void raise(Row& row, Flag flag) {
    if (row.flag == Flag::Ok) row.flag = flag;
}

/// Sets the row's ζ and its source. Returns the analytic model whose fit gives its interval.
ZetaSource choose_zeta(Row& row, const Footprint& print, const HindcastOptions& options) {
    Coupled& coupled = row.coupled;
    const AnalyticZeta analytic = best_analytic_zeta(row, print, options.preferred);
    if (known(row.zeta)) {
        coupled.source = ZetaSource::Twin;
        coupled.zeta = row.zeta;
    } else if (known(options.given_zeta)) {
        coupled.source = ZetaSource::Given;
        coupled.zeta = options.given_zeta;
        return ZetaSource::Given;
    } else {
        const auto correction = options.calibration.find(analytic.source);
        coupled.source = analytic.source;
        coupled.calibrated = correction != options.calibration.end();
        coupled.zeta = analytic.zeta * (coupled.calibrated ? correction->second.factor : 1);
        if (analytic.shallow) raise(row, Flag::ShallowLayer);
    }
    return analytic.source;
}

}  // namespace

void hindcast(std::vector<Row>& rows, const Farm& farm, const InternalModel& model, const HindcastOptions& options) {
    if (rows.empty()) return;
    const Layout& layout = options.lone_turbines != nullptr ? *options.lone_turbines : farm.local;
    const double density = farm.array_density();
    const double rotor_area = layout.rotor_area();
    const auto alone = layout_factor_model(layout, density, {.c_chi = 0});
    std::map<ZetaSource, double> spread;
    for (const auto& [source, correction] : options.calibration) {
        spread[source] = std::exp(correction.half_width(static_cast<double>(rows.back().time() - rows.front().time())));
    }

    for (Row& row : rows) {
        Coupled& coupled = row.coupled = {};
        const Inflow undisturbed{std::max(row.control.speed, 0.0), value_or(row.control.direction, 0),
                                 row.control.conditions.density};
        if (!known(undisturbed.speed + undisturbed.density)) continue;
        const ZetaSource fitted = choose_zeta(row, farm.footprint, options);
        const Response unslowed = model.at(undisturbed);
        // Turbines that stand still slow nothing, whatever the atmosphere would do.
        const bool idle = unslowed.ct_star == 0;
        if (!idle && !known(coupled.zeta + row.cf0)) {
            raise(row, Flag::NoZeta);
            continue;
        }
        const auto atmosphere = [&](double scale) {
            return Atmosphere{undisturbed, row.cf0, scale * coupled.zeta, options.gamma};
        };
        const auto solve = [&](double scale) {
            return idle ? Balance{1, unslowed} : solve_balance(model, density, atmosphere(scale));
        };
        const Balance balance = solve(1);
        if (!balance.exact) raise(row, Flag::NoRoot);
        if (balance.turbines.ct > 1) raise(row, Flag::ThrustAboveOne);
        coupled.beta = balance.beta;
        coupled.ct_star = balance.turbines.ct_star;
        coupled.eta_int = cube(balance.turbines.chi);
        coupled.eta_rot =
            rotor_efficiency(balance.turbines, {balance.beta * undisturbed.speed, 0, undisturbed.density}, rotor_area);
        coupled.power_gross = alone->at(undisturbed).power;
        coupled.power_no_blockage = unslowed.power;
        coupled.power = balance.turbines.power;
        coupled.power_optimal =
            idle ? coupled.power : std::max(coupled.power, optimal_power(model, layout, density, atmosphere(1)));
        if (const auto found = spread.find(fitted); found != spread.end()) {
            coupled.power_low = solve(1 / found->second).turbines.power;
            coupled.power_high = solve(found->second).turbines.power;
        }
    }
}

void correct_inflow(std::vector<Row>& rows, const Farm& farm, const InternalModel& model) {
    const WakeModel fallback(farm.local, typical_friction(rows));
    const auto* own = dynamic_cast<const WakeModel*>(&model);
    for (Row& row : rows) {
        if (!known(row.coupled.beta)) continue;
        const Inflow slowed{row.coupled.beta * std::max(row.control.speed, 0.0), value_or(row.control.direction, 0),
                            row.control.conditions.density};
        // The farm-average wind changes slowly with direction, so a model kept for this alone needs few directions.
        row.coupled.free_stream = own != nullptr ? own->free_stream(slowed) : fallback.free_stream(slowed, 15);
    }
}

double typical_friction(const std::vector<Row>& rows) {
    return value_or(median(collect(rows, [](const Row& row) { return row.flag == Flag::SpinUp ? missing : row.cf0; })),
                    0.002);
}

}  // namespace twoscale
