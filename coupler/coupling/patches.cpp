#include "coupler/coupling/patches.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

namespace twoscale {
namespace {

struct GroundHeld {
    int rank;
    int cells;  ///< that the farm covers at least in part
};

/// Sets all but the steerer, and returns the ranks that could be it.
std::vector<GroundHeld> find_holders(const Footprint& footprint, const Owners& owners, const std::vector<int>& levels,
                                     FarmRanks& ranks) {
    std::map<int, int> ground;
    for (int cell = 0; cell < footprint.cells(); ++cell) ground[owners[cell]] += footprint.share[cell] > 0 ? 1 : 0;
    ranks.tiled = ground.erase(-1) == 0;
    std::vector<GroundHeld> candidates;
    for (const auto& [rank, cells] : ground) {
        ranks.holders.push_back(rank);
        ranks.levels = std::min(ranks.levels, levels[rank]);
        if (cells > 0) candidates.push_back({rank, cells});
    }
    return candidates;
}

}  // namespace

Window common_cells(const Window& a, const Window& b) {
    const int i = std::max(a.i, b.i);
    const int j = std::max(a.j, b.j);
    const Window part{i, j, std::min(a.i + a.nx, b.i + b.nx) - i, std::min(a.j + a.ny, b.j + b.ny) - j};
    return part.nx > 0 && part.ny > 0 ? part : Window{};
}

std::vector<FarmRanks> assign_farms(const std::vector<Footprint>& footprints, const std::vector<Owners>& owners,
                                    const std::vector<int>& levels, int most_levels) {
    std::vector<FarmRanks> farms(footprints.size(), {.levels = most_levels});
    std::vector<std::vector<GroundHeld>> candidates;
    for (std::size_t n = 0; n < farms.size(); ++n)
        candidates.push_back(find_holders(footprints[n], owners[n], levels, farms[n]));

    // Farms with the least choice go first, and of those the largest, so that the rest can even out the load.
    std::vector<std::size_t> order(farms.size());
    std::iota(order.begin(), order.end(), 0);
    const auto place = [&](std::size_t n) { return std::tuple{candidates[n].size(), -footprints[n].cells(), n}; };
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return place(a) < place(b); });
    std::vector<int> load(levels.size());
    // Of two equally busy ranks, the one with more of the farm has less of it to be sent.
    const auto fitter = [&](const GroundHeld& a, const GroundHeld& b) {
        return std::pair{load[a.rank], -a.cells} < std::pair{load[b.rank], -b.cells};
    };
    for (const std::size_t n : order) {
        if (candidates[n].empty()) continue;
        farms[n].steerer = std::min_element(candidates[n].begin(), candidates[n].end(), fitter)->rank;
        load[farms[n].steerer] += footprints[n].cells();
    }
    return farms;
}

}  // namespace twoscale
