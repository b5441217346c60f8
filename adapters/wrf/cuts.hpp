#pragma once

#include "adapters/gridded/frames.hpp"
#include "adapters/wrf/streams.hpp"

// Signs that WRF's output was cut or reordered in a way that puts its values in wrong places. Each is an InputError.

namespace twoscale {

/// `evidence` names the variables that show it.
[[noreturn]] void refuse_reversed(const std::string& path, const std::string& evidence);
[[noreturn]] void refuse_lifted(const std::string& path);

/// Checks that no level was cut out of a file's `levels`, by the first frame of a request that has been read.
void check_levels(const WrfStreams& files, int levels, const FrameRequest& request, Warnings& notes);

/// Checks that no row or column was skipped, shifted or reversed in a grid that is on a map.
void check_cells(const WrfStreams& files, const Grid& grid);

}  // namespace twoscale
