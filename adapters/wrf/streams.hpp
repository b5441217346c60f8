#pragma once

#include "twoscale/adapters/files/groups.hpp"
#include "twoscale/adapters/netcdf/dataset.hpp"
#include "twoscale/adapters/netcdf/view.hpp"
#include "twoscale/adapters/wrf/output.hpp"

// A WRF run whose variables are spread over several streams.

namespace twoscale {

[[nodiscard]] Inventory wrf_inventory(const std::string& path);

[[nodiscard]] std::shared_ptr<View> join_streams(const FileGroup& files, bool direct);

}  // namespace twoscale
