#include "coupler/hindcast/tally.hpp"

#include <fmt/format.h>

#include "coupler/hindcast/novelty.hpp"
#include "coupler/hindcast/years.hpp"

namespace twoscale {
namespace {

constexpr std::array energy_parts{
    &Energy::hours,     &Energy::gross,          &Energy::no_blockage, &Energy::net,
    &Energy::optimal,   &Energy::net_low,        &Energy::net_high,    &Energy::hours_with_interval,
    &Energy::unbounded, &Energy::unseen_weather, &Energy::alone,       &Energy::wakes_only};

/// One way to break the energy down.
struct Sorter {
    const char* name;
    bool by_calendar;
    int (*bin)(const Diagnosis&);
    std::string (*label)(int bin);
};

/// By the Obukhov length of the control run's sensible heat flux: neutral beyond ±500 m.
int stability_of(const Diagnosis& diagnosis) {
    const double inverse_length = inverse_obukhov_length(diagnosis.control);
    if (!known(inverse_length)) return 3;
    if (std::abs(inverse_length) <= 1.0 / 500) return 1;
    return inverse_length < 0 ? 0 : 2;
}

constexpr std::array<Sorter, 5> sorters{
    {{"month", true, [](const Diagnosis& diagnosis) { return date_of(diagnosis.time()).month - 1; },
      [](int bin) -> std::string {
          return std::array{"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"}.at(bin);
      }},
     {"hour", true, [](const Diagnosis& diagnosis) { return date_of(diagnosis.time()).hour; },
      [](int bin) { return fmt::format("{:02}", bin); }},
     {"direction", false,
      [](const Diagnosis& diagnosis) {
          return static_cast<int>(std::lround(value_or(diagnosis.control.direction, 0) / 30)) % 12 * 30;
      },
      [](int bin) { return std::to_string(bin); }},
     {"speed", false,
      [](const Diagnosis& diagnosis) { return static_cast<int>(std::lround(std::max(diagnosis.control.speed, 0.0))); },
      [](int bin) { return std::to_string(bin); }},
     {"stability", false, stability_of, [](int bin) -> std::string {
          return std::array{"unstable", "neutral", "stable", "unknown"}.at(bin);
      }}}};

Energy energy_of(const Solution& solution, double hours) {
    const double scale = hours / 1e6;
    const bool interval = (known(solution.power_low) && solution.bounded) || solution.ct_star == 0;
    return {hours,
            scale * solution.power_gross,
            scale * solution.power_no_blockage,
            scale * solution.power,
            scale * solution.power_optimal,
            scale * value_or(solution.power_low, solution.power),
            scale * value_or(solution.power_high, solution.power),
            interval ? hours : 0,
            interval ? 0 : scale * solution.power_no_blockage,
            solution.unseen_weather ? scale * solution.power : 0,
            scale * solution.power_alone,
            scale * solution.power_wakes_only};
}

}  // namespace

Energy& Energy::operator+=(const Energy& other) {
    for (const auto part : energy_parts) this->*part += other.*part;
    return *this;
}

Energy& Energy::operator*=(double factor) {
    for (const auto part : energy_parts) this->*part *= factor;
    return *this;
}

EnergySum::EnergySum(const Solution& solution, double hours) : sum_(energy_of(solution, hours)) {
    const double scatter = solution.power_scatter / 1e6;  // MW
    in_step_ = scatter * hours;
    (solution.scatter_hours > hours ? lasting_ : brief_) =
        square(scatter) * hours * std::max(solution.scatter_hours, hours);
}

EnergySum& EnergySum::operator+=(const EnergySum& other) {
    sum_ += other.sum_;
    in_step_ += other.in_step_;
    lasting_ += other.lasting_;
    brief_ += other.brief_;
    return *this;
}

EnergySum EnergySum::scaled(double factor) const {
    EnergySum result = *this;
    result.sum_ *= factor;
    result.in_step_ *= factor;
    result.lasting_ *= factor;
    result.brief_ *= square(factor);
    return result;
}

Energy EnergySum::energy() const {
    Energy sum = sum_;
    const double scatter = std::min(std::sqrt(lasting_ + brief_), in_step_);
    const auto [least, most] = std::minmax({sum.net_low, sum.net_high, sum.net});
    sum.net_low = sum.net - std::hypot(sum.net - least, scatter);
    sum.net_high = sum.net + std::hypot(most - sum.net, scatter);
    return sum;
}

void EnergyTally::add(const Diagnosis& diagnosis, const Solution& solution) {
    climate_ = !diagnosis.dated;
    if (diagnosis.flag == Flag::SpinUp) return;
    const double hours = diagnosis.hours;
    opening_ = std::fmin(opening_, static_cast<double>(diagnosis.time()) - 1800 * hours);
    closing_ = std::fmax(closing_, static_cast<double>(diagnosis.time()) + 1800 * hours);
    if (!solution.has_energy()) return;
    const EnergySum one(solution, hours);
    total_ += one;
    for (std::size_t kind = 0; kind < sorters.size(); ++kind) bins_.at(kind)[sorters.at(kind).bin(diagnosis)] += one;
    if (climate_) return;
    const Date date = date_of(diagnosis.time());
    months_[date.year].at(date.month - 1) += one;
}

EnergyAccount EnergyTally::account() const {
    EnergyAccount account{total_.energy()};
    account.period_hours = climate_ ? hours_in_year : std::fmax((closing_ - opening_) / 3600, account.total.hours);
    account.yearly = climate_ ? yearly_energy(total_) : yearly_energy(months_);
    for (std::size_t kind = 0; kind < sorters.size(); ++kind) {
        const Sorter& sorter = sorters.at(kind);
        if (climate_ && sorter.by_calendar) continue;
        Breakdown& breakdown = account.breakdowns.emplace_back(Breakdown{sorter.name, {}});
        for (const auto& [bin, tally] : bins_.at(kind)) breakdown.bins.emplace_back(sorter.label(bin), tally.energy());
    }
    return account;
}

}  // namespace twoscale
