#include "coupler/hindcast/years.hpp"

#include <chrono>
#include <numeric>

#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

/// A year is whole with results for this share of its hours, and for the next share of each month's.
constexpr double whole_year_share = 0.9;
constexpr double least_month_share = 0.25;

Months month_hours(int year) {
    Months hours{};
    for (unsigned month = 1; month <= hours.size(); ++month) {
        const auto last = std::chrono::year(year) / std::chrono::month(month) / std::chrono::last;
        hours.at(month - 1) = 24.0 * static_cast<unsigned>(last.day());
    }
    return hours;
}

double sum_of(const Months& hours) {
    return std::accumulate(hours.begin(), hours.end(), 0.0);
}

bool has_each_month(const Months& covered, const Months& whole) {
    return std::equal(covered.begin(), covered.end(), whole.begin(),
                      [](double part, double all) { return part >= least_month_share * all; });
}

Months covered_hours(const std::array<EnergySum, 12>& months) {
    Months hours{};
    std::transform(months.begin(), months.end(), hours.begin(), [](const EnergySum& month) { return month.hours(); });
    return hours;
}

/// The sum of the months, once the gaps in each have taken its mean.
EnergySum filled(const std::array<EnergySum, 12>& months, const Months& whole) {
    EnergySum sum;
    for (std::size_t n = 0; n < months.size(); ++n) sum += months.at(n).scaled(whole.at(n) / months.at(n).hours());
    return sum;
}

}  // namespace

Months mean_month_hours() {
    Months hours = month_hours(2001);
    hours[1] += hours_in_year - sum_of(hours);
    return hours;
}

YearlyEnergy yearly_energy(const EnergySum& states) {
    if (states.hours() < whole_year_share * hours_in_year) return {};
    return {YearlyEnergy::Climate, states.scaled(hours_in_year / states.hours()).energy()};
}

YearlyEnergy yearly_energy(const MonthlyTallies& tallies) {
    YearlyEnergy yearly;
    std::array<EnergySum, 12> pooled;
    EnergySum whole_years;
    std::vector<double> powers;
    for (const auto& [year, months] : tallies) {
        const Months all = month_hours(year);
        const Months covered = covered_hours(months);
        const double share = std::min(sum_of(covered) / sum_of(all), 1.0);
        const bool whole = share >= whole_year_share && has_each_month(covered, all);
        EnergySum sum;
        for (std::size_t month = 0; month < months.size(); ++month) {
            pooled.at(month) += months.at(month);
            sum += months.at(month);
        }
        if (whole) whole_years += sum = filled(months, all);
        const Energy energy = sum.energy();
        yearly.years.push_back({year, share, whole, energy});
        if (whole) powers.push_back(energy.net / energy.hours);
    }
    yearly.whole_years = static_cast<int>(powers.size());
    if (!powers.empty()) {
        yearly.basis = YearlyEnergy::WholeYears;
        yearly.mean = whole_years.energy();
        yearly.mean *= 1.0 / yearly.whole_years;
        const double usual = mean(powers);
        const double variance = mean(collect(powers, [&](double power) { return square(power - usual); }));
        if (powers.size() > 1) yearly.spread = std::sqrt(variance / (1 - 1.0 / yearly.whole_years)) / usual;
    } else if (has_each_month(covered_hours(pooled), mean_month_hours())) {
        yearly.basis = YearlyEnergy::TwelveMonths;
        yearly.mean = filled(pooled, mean_month_hours()).energy();
    }
    return yearly;
}

}  // namespace twoscale
