#pragma once

#include "adapters/results/netcdf_table.hpp"

namespace twoscale {

/// Adds the numbers that turbine_series.nc has for one farm and time: the time, and then each turbine's values.
void add_turbine_values(std::vector<double>& values, const Diagnosis& diagnosis, const Solution& solution);

void write_turbine_series(const std::string& path, const Results& results, const FarmValues& values);

}  // namespace twoscale
