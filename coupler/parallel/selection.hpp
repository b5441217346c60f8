#pragma once

#include "coupler/parallel/communicator.hpp"

namespace twoscale {

/// Takes some known values of one list, and for a weighted list their weights.
using ValueSink =
    std::function<void(std::size_t list, std::span<const double> values, std::span<const double> weights)>;

struct WantedQuantile {
    double share = 0.5;
    /// Then it is the first value at which the weights add up to that share. Otherwise it is that of `quantile`.
    bool weighted = false;
};

/// One exact quantile of each of some lists, whose values are spread over the ranks and need not fit in memory.
/// `replay` hands over this rank's values, and is called eight times. Collective; missing for an empty list.
[[nodiscard]] std::vector<double> select_quantiles(Communicator& comm, std::span<const WantedQuantile> wanted,
                                                   const std::function<void(const ValueSink&)>& replay);

}  // namespace twoscale
