#pragma once

#include "twoscale/adapters/turbines/positions.hpp"

// IEA Wind Task 37's windIO plant files. Each reader takes the file of its own part, or a wind energy system that
// holds that part, and follows `!include` only as far as it needs.

namespace twoscale {

[[nodiscard]] bool is_windio(const std::string& path);

[[nodiscard]] TurbineType read_windio_turbine(const std::string& path);

/// The farm's one layout, with its turbines.
[[nodiscard]] Survey read_windio_farm(const std::string& path);

[[nodiscard]] Survey read_windio_boundary(const std::string& path);

}  // namespace twoscale
