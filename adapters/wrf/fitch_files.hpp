#pragma once

#include <filesystem>

#include "twoscale/adapters/turbines/positions.hpp"

// The two inputs of WRF's Fitch scheme: windturbines.txt and wind-turbine-N.tbl.

namespace twoscale {

/// Whether a text is rows of latitude, longitude and type with no header.
[[nodiscard]] bool looks_like_fitch_positions(const std::string& text, const std::string& path);

/// The positions, labelled by type number, with the types whose tables lie beside `path`.
[[nodiscard]] Survey parse_fitch_positions(const std::string& text, const std::string& path);

[[nodiscard]] TurbineType parse_fitch_table(const std::string& text, const std::string& source);

/// The files' names and texts, for a layout in (longitude, latitude).
[[nodiscard]] std::vector<std::pair<std::string, std::string>> fitch_files(const Layout& layout);

}  // namespace twoscale
