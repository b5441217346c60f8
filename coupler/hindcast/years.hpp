#pragma once

#include <array>

#include "coupler/hindcast/tally.hpp"

namespace twoscale {

using Months = std::array<double, 12>;

/// The hours of each month in a mean year, in which February has its share of the leap day.
[[nodiscard]] Months mean_month_hours();

/// The energy of a mean year, and of each calendar year that has any.
[[nodiscard]] YearlyEnergy yearly_energy(const MonthlyTallies& tallies);
/// The energy of a mean year from all of a climate's states.
[[nodiscard]] YearlyEnergy yearly_energy(const EnergySum& states);

}  // namespace twoscale
