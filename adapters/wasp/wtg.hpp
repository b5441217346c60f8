#pragma once

#include "adapters/farm/datasheet.hpp"

namespace twoscale {

/// A turbine from the XML of WAsP's `.wtg`. Of several tables, it is the one that the user names, or else the one
/// nearest the standard air density.
[[nodiscard]] Datasheet parse_wtg(const std::string& text, FarmFile& file);

}  // namespace twoscale
