#pragma once

#include "adapters/series/files.hpp"

namespace twoscale::point {

/// Whether a NetCDF file is a windIO wind resource with no dates.
[[nodiscard]] bool is_netcdf_resource(const std::string& path);

/// The wind of a windIO energy resource, or of the site or the system that holds one: Weibull sectors, a table of
/// probabilities, or a time series. It may be YAML, NetCDF, or YAML that includes NetCDF.
[[nodiscard]] std::variant<Series, Climate> read_wind_resource(const std::string& path, const Choices& choices,
                                                               const Setting& setting, Remarks& remarks);

/// Whether a resource is a series with dates. Throws InputError if the file holds no wind resource.
[[nodiscard]] bool is_dated_resource(const std::string& path);

}  // namespace twoscale::point
