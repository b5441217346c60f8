#include "coupler/hindcast/overview.hpp"

namespace twoscale {
namespace {

template <double Row::*Member>
double where_sound(const Row& row) {
    return row.sound() ? row.*Member : missing;
}

template <RunState Row::*Run>
double residual_share(const Row& row) {
    if (row.flag == Flag::SpinUp || row.flag == Flag::Calm) return missing;
    return std::abs((row.*Run).budget.residual / (row.*Run).sink());
}

}  // namespace

std::span<const OverviewQuantile> overview_quantiles() {
    static constexpr std::array<OverviewQuantile, 9> quantiles{
        {{&Overview::beta, where_sound<&Row::beta>},
         {&Overview::m, where_sound<&Row::m>},
         {&Overview::outline_ratio, where_sound<&Row::outline_ratio>},
         {&Overview::residual, residual_share<&Row::farm>},
         {&Overview::residual_95, residual_share<&Row::farm>, 0.95},
         {&Overview::control_residual, residual_share<&Row::control>},
         {&Overview::control_residual_95, residual_share<&Row::control>, 0.95},
         {&Overview::beta_coupled, [](const Row& row) { return row.flag == Flag::SpinUp ? missing : row.coupled.beta; },
          0.5, true},
         {&Overview::rotor_ratio, [](const Row& row) { return row.coupled.power > 0 ? row.rotor_ratio : missing; }, 0.5,
          true}}};
    return quantiles;
}

void OverviewSums::add(const Row& row, double hours) {
    ++flags_.at(static_cast<std::size_t>(row.flag));
    first_ = std::min(first_, row.time());
    last_ = std::max(last_, row.time());
    if (row.flag == Flag::SpinUp) return;
    if (row.sound()) ++sound_;
    if (row.coupled.source != ZetaSource::None) ++sources_[{row.coupled.source, row.coupled.calibrated}];
    if (const Conditions& run = row.farm.conditions; known(run.hub_speed + row.coupled.power)) {
        sums_[Fitch] += value_or(run.model_power + run.unwritten_power, run.table_power) / 1e6;
        sums_[BesideFitch] += row.coupled.power / 1e6;
    }
    const auto add_slowdown = [&](double slowdown, Sum& lost, Sum& wind_run) {
        if (!known(slowdown + row.control.speed)) return;
        wind_run += hours * row.control.speed;
        lost += hours * row.control.speed * slowdown;
    };
    add_slowdown(row.flow.upstream, sums_[Lost], sums_[WindRun]);
    add_slowdown(row.flow.twin_upstream, sums_[TwinLost], sums_[TwinWindRun]);
}

void OverviewSums::merge(const OverviewSums& other) {
    for (std::size_t flag = 0; flag < flags_.size(); ++flag) flags_.at(flag) += other.flags_.at(flag);
    sound_ += other.sound_;
    for (const auto& [source, count] : other.sources_) sources_[source] += count;
    first_ = std::min(first_, other.first_);
    last_ = std::max(last_, other.last_);
    for (std::size_t part = 0; part < sums_.size(); ++part) sums_.at(part) += other.sums_.at(part);
}

void OverviewSums::fill(Overview& overview) const {
    const auto ratio = [&](Part above, Part below) {
        return sums_.at(below).value() > 0 ? sums_.at(above).value() / sums_.at(below).value() : missing;
    };
    overview.flags = flags_;
    overview.sound = sound_;
    overview.sources = sources_;
    overview.first = first_;
    overview.last = last_;
    overview.fitch_energy_ratio = ratio(Fitch, BesideFitch);
    overview.upstream = ratio(Lost, WindRun);
    overview.twin_upstream = ratio(TwinLost, TwinWindRun);
}

}  // namespace twoscale
