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

/// What one rank hands over.
struct PatchExtent {
    Window cells;
    int levels = 0;

    [[nodiscard]] bool operator==(const PatchExtent& other) const {
        return cells.i == other.cells.i && cells.j == other.cells.j && cells.nx == other.cells.nx &&
               cells.ny == other.cells.ny && levels == other.levels;
    }
};

struct FarmRanks {
    std::vector<int> holders;  ///< the ranks that have cells of its window, in order
    int steerer = 0;
    int levels = 0;      ///< that all of those have
    bool tiled = false;  ///< whether each cell of the window is in just one patch
};

/// Gives each farm to a rank that has some of its ground, so that the ranks steer about as many cells each as the
/// farms' places allow. A farm that no rank holds goes to rank 0. No farm gets more than `levels`.
[[nodiscard]] std::vector<FarmRanks> assign_farms(const std::vector<Footprint>& footprints,
                                                  const std::vector<PatchExtent>& patches, int levels);

}  // namespace twoscale
