#pragma once

#include "coupler/farm/farm.hpp"

// Which of a host's ranks hold each farm's cells, and which of them steers it. All indices are the host's.

namespace twoscale {

/// The cells that two rectangles share. It has no cells if they share none, or if either has none.
[[nodiscard]] Window common_cells(const Window& a, const Window& b);

/// Calls `use(cell, i, j)` for each cell of a window that lies in `patch`, with i and j counted in the patch.
template <class Use>
void for_cells_in(const Window& window, const Window& patch, Use use) {
    const Window part = common_cells(window, patch);
    for (int j = part.j; j < part.j + part.ny; ++j) {
        for (int i = part.i; i < part.i + part.nx; ++i)
            use((j - window.j) * window.nx + i - window.i, i - patch.i, j - patch.j);
    }
}

/// For each cell of a footprint, the rank that has it; −1 if none or several have.
using Owners = std::vector<int>;

struct FarmRanks {
    std::vector<int> holders;  ///< the ranks that have some of its cells, in order
    int steerer = 0;
    int levels = 0;      ///< that all of those have
    bool tiled = false;  ///< whether each of its cells has just one owner
};

/// Gives each farm to a rank that has some of its ground, so that the ranks steer about as many cells each as the
/// farms' places allow. A farm that no rank holds goes to rank 0. `levels` has how many each rank hands over, and no
/// farm gets more than `most_levels`.
[[nodiscard]] std::vector<FarmRanks> assign_farms(const std::vector<Footprint>& footprints,
                                                  const std::vector<Owners>& owners, const std::vector<int>& levels,
                                                  int most_levels);

}  // namespace twoscale
