#include "coupler/parallel/shares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace twoscale {

std::size_t Share::first(std::size_t count) const {
    return std::lround(from * static_cast<double>(count));
}

std::size_t Share::end(std::size_t count) const {
    return std::lround(to * static_cast<double>(count));
}

std::vector<Share> shares_of(const std::vector<double>& costs, int rank, int ranks) {
    const double total = std::accumulate(costs.begin(), costs.end(), 0.0);
    std::vector<Share> shares;
    double before = 0;
    for (std::size_t file = 0; file < costs.size(); ++file) {
        const auto cut = [&](int at) {
            if (at == 0 || at == ranks) return at == 0 ? 0.0 : 1.0;
            const double share = std::clamp((total * at / ranks - before) / costs[file], 0.0, 1.0);
            // A file that is a small part of a rank's work is not worth opening twice.
            return costs[file] < 0.02 * total / ranks ? std::round(share) : share;
        };
        if (costs[file] > 0 && cut(rank) < cut(rank + 1)) shares.push_back({file, cut(rank), cut(rank + 1)});
        before += costs[file];
    }
    return shares;
}

}  // namespace twoscale
