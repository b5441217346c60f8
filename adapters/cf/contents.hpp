#pragma once

#include "adapters/cf/catalogue.hpp"
#include "adapters/files/groups.hpp"
#include "adapters/netcdf/view.hpp"

// Whatever model wrote them, NetCDF or GRIB, as one CF file with its variables on cell centres.

namespace twoscale {

[[nodiscard]] Inventory cf_inventory(const std::string& path, const CfOptions& options);

[[nodiscard]] std::shared_ptr<View> cf_contents(const FileGroup& files, const CfOptions& options, Warnings& notes);

}  // namespace twoscale
