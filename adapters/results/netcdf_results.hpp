#pragma once

#include "adapters/results/table_writer.hpp"

namespace twoscale {

/// timeseries.nc.
void write_netcdf_table(const std::string& path, const Results& results, const TableWriter& table);

/// turbine_series.nc.
void write_turbine_series(const std::string& path, const Results& results, const TableWriter& table);

/// The `turbine_data` of windIO's simulation_outputs.
void write_turbine_data(const std::string& path, const Results& results, const TableWriter& table);

/// windIO's simulation_outputs, which includes that file as turbine_data.nc.
inline constexpr const char* simulation_outputs_text =
    "# windIO's plant/simulation_outputs, by twoscale. The turbines are in the order of turbine_energy.csv.\n"
    "# For a climate, time counts its states, and timeseries.csv has the hours of a year for which each stands.\n"
    "turbine_data: !include turbine_data.nc\n";

/// deficit.nc.
void write_deficit(const std::string& path, const Results& results);

}  // namespace twoscale
