#include "coupler/hindcast/overview.hpp"

#include "coupler/core/numerics.hpp"

namespace twoscale {

void OverviewSums::add(const Diagnosis& diagnosis, const Solution& solution) {
    ++counts_.flags.at(static_cast<std::size_t>(solution.flag));
    if (solution.power > 0) rotor_ratio_.add_by_hours(diagnosis.rotor_ratio, diagnosis);
    if (diagnosis.flag == Flag::SpinUp) return;
    const TwinState& twin = diagnosis.farm_run();
    if (diagnosis.sound()) {
        twin_.push_back({diagnosis.time(), twin.beta, twin.m});
        outline_ratio_.add(solution.outline_ratio);
    }
    if (diagnosis.flag != Flag::Calm) {
        residual_.add(std::abs(twin.budget.residual / twin.sink()));
        control_residual_.add(std::abs(diagnosis.control.budget.residual / diagnosis.control.sink()));
    }
    beta_coupled_.add_by_hours(solution.beta, diagnosis);
    if (solution.source != ZetaSource::None) ++counts_.sources[{solution.source, solution.calibrated}];
    if (const Conditions& run = twin.conditions; known(run.hub_speed + solution.power))
        fitch_ += {value_or(run.model_power + run.unwritten_power, run.table_power), solution.power};
    const double wind_run = diagnosis.hours * diagnosis.control.speed;
    if (known(solution.flow.upstream + wind_run)) upstream_ += {wind_run * solution.flow.upstream, wind_run};
    if (known(twin.upstream + wind_run)) twin_upstream_ += {wind_run * twin.upstream, wind_run};
}

Overview OverviewSums::overview() const {
    const auto ratio = [](Vec2 sums) { return sums.y > 0 ? sums.x / sums.y : missing; };
    Overview overview = counts_;
    overview.sound = static_cast<int>(twin_.size());
    overview.beta = median(collect(twin_, &Observation::beta));
    overview.m = median(collect(twin_, &Observation::m));
    overview.beta_coupled = beta_coupled_.median();
    overview.residual = residual_.median();
    overview.residual_95 = residual_.quantile(0.95);
    overview.control_residual = control_residual_.median();
    overview.control_residual_95 = control_residual_.quantile(0.95);
    overview.fitch_energy_ratio = ratio(fitch_);
    overview.upstream = ratio(upstream_);
    overview.twin_upstream = ratio(twin_upstream_);
    overview.outline_ratio = outline_ratio_.median();
    overview.rotor_ratio = rotor_ratio_.median();
    // With too few times for a fit, ζ is that of the medians.
    const auto fit = fit_correction(twin_);
    overview.zeta = fit ? fit->factor : (overview.m - 1) / (1 - overview.beta);
    return overview;
}

}  // namespace twoscale
