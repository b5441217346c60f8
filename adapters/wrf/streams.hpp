#pragma once

#include "adapters/files/groups.hpp"
#include "adapters/netcdf/dataset.hpp"
#include "adapters/netcdf/view.hpp"
#include "adapters/wrf/output.hpp"

// A WRF run whose variables are spread over several streams.

namespace twoscale {

[[nodiscard]] Inventory wrf_inventory(const std::string& path);

[[nodiscard]] std::shared_ptr<View> join_streams(const FileGroup& files, bool direct);

}  // namespace twoscale
