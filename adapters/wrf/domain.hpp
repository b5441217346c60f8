#pragma once

#include "adapters/wrf/streams.hpp"

namespace twoscale {

/// The grid of any WRF file that has XLAT and XLONG, or of an idealised one with a field on mass points.
[[nodiscard]] Grid read_wrf_grid(const WrfStreams& files);
[[nodiscard]] Grid read_wrf_grid(const std::string& path);

}  // namespace twoscale
