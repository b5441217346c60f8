#pragma once

#include <filesystem>

#include "adapters/farm/positions.hpp"

// The two inputs of WRF's Fitch scheme: a list of turbines, and wind-turbine-N.tbl. They are read as WRF reads them.

namespace twoscale {

inline constexpr const char* fitch_position_list = "windturbines.txt";
inline constexpr const char* fitch_cell_list = "windturbines-ij.txt";  ///< under windfarm_ij = 1

/// Whether a text opens with a row of three numbers, the last of which has its table beside `path`.
[[nodiscard]] bool has_fitch_table(const std::string& text, const std::string& path);

/// The positions, labelled by type number, with the types whose tables lie beside `path`. A file with `-ij` in its name
/// gives cells. `of_run` is as below.
[[nodiscard]] LayoutFile parse_fitch_positions(const std::string& text, const std::string& path, bool of_run = false);

/// A turbine, with a warning of what WRF would leave unread. A table `of_run` says what a model run used, so its
/// power and thrust need not be a real turbine's.
[[nodiscard]] TurbineType parse_fitch_table(const std::string& text, const std::string& source, Account& account,
                                            bool of_run = false);

/// The files' names and texts, for a layout in (longitude, latitude).
[[nodiscard]] std::vector<std::pair<std::string, std::string>> fitch_files(const Layout& layout);

/// The text of windturbines-ij.txt, for a layout at fractional (i, j) in the whole domain, counted from 0.
[[nodiscard]] std::string fitch_cell_text(const Layout& layout);

}  // namespace twoscale
