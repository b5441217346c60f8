#pragma once

#include "adapters/results/columns.hpp"

namespace twoscale {

/// Adds the numbers that timeseries.nc has for one farm and time: the time, the flags, and then the columns.
void add_netcdf_values(std::vector<double>& values, const Entry& entry, const std::vector<Column>& columns);

/// Hands `take` one farm's values, as that added them, some whole times at once and in order.
using FarmValues = std::function<void(std::size_t farm, const std::function<void(std::span<const double>)>& take)>;

void write_netcdf_table(const std::string& path, const Results& results, const std::vector<Column>& columns,
                        const FarmValues& values);

}  // namespace twoscale
