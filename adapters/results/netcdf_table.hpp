#pragma once

#include "adapters/results/time_values.hpp"

namespace twoscale {

/// timeseries.nc.
void write_netcdf_table(const std::string& path, const Results& results, const TimeValues& values);

}  // namespace twoscale
