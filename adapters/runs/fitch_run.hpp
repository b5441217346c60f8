#pragma once

#include "adapters/farm/positions.hpp"
#include "adapters/runs/runs.hpp"

// The turbines that WRF's Fitch scheme had in a run.

namespace twoscale {

struct FitchRun {
    std::string path;          ///< of their list; empty if none was found
    bool by_position = false;  ///< the run may have read windturbines.txt
    bool by_cell = false;      ///< or windturbines-ij.txt
    Layout on_map;
    std::vector<Vec2> on_grid;  ///< each turbine's fractional (i, j)
};

/// From wrf.fitch_tables, or from beside the run's output. Throws InputError if the run used another scheme, or if it
/// cannot be told which list it read.
[[nodiscard]] FitchRun read_fitch_run(const Case& settings, const ModelRuns& runs, const ModelRun& run,
                                      Warnings& warnings);

/// Whether a list lies beside the farm run's output, and no namelist there says that the run had no turbines.
[[nodiscard]] bool has_fitch_list(const ModelRuns& runs);

inline constexpr int no_farm = -1;

/// For each turbine of the run, the number of the case's farm that it belongs to, or `no_farm`.
[[nodiscard]] std::vector<int> owners_of(const FitchRun& run, const ModelRuns& runs);

/// Those of `all` turbines that stand in cells where there are others beside `own`. Both are at fractional (i, j).
[[nodiscard]] Layout in_shared_cells(const Layout& all, const Layout& own);

/// Warns where the turbines that the list at `path` gives a farm differ from the case's in ways that POWER cannot
/// check.
void compare_with_case(const Layout& listed, const Farm& farm, const std::string& path, Warnings& warnings);

/// Turns a file's cells into positions in the grid's coordinates. Turbines that share a cell are spread evenly over it.
void place_cells(LayoutFile& file, const Grid& grid, const std::string& source);

}  // namespace twoscale
