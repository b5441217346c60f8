#pragma once

#include <array>
#include <map>
#include <numeric>

#include "twoscale/coupler/budget/row.hpp"

namespace twoscale {

/// A farm's record in a few numbers. Spin-up is in none of them, and times with no sound ζ in none of the twin's.
struct Overview {
    std::array<int, flag_count> flags{};
    int sound = 0;
    double beta = missing;  ///< median, as are the next two
    double m = missing;
    double beta_coupled = missing;
    double zeta = missing;  ///< fitted
    /// |residual| over the run's own sink: the median and the 95th percentile.
    double residual = missing;
    double residual_95 = missing;
    double control_residual = missing;
    double control_residual_95 = missing;
    /// The energy that the Fitch scheme reports over the coupled energy, at the same times.
    double fitch_energy_ratio = missing;
    /// The slowdown of the mean wind ahead of the farm, by the flow model and in the twin.
    double upstream = missing;
    double twin_upstream = missing;
    double outline_ratio = missing;  ///< median, as is the next
    double rotor_ratio = missing;    ///< where the turbines run
    /// How many times took their ζ from each source, calibrated or not.
    std::map<std::pair<ZetaSource, bool>, int> sources = {};
    Time first = 0;  ///< of the record, with its spin-up
    Time last = 0;

    [[nodiscard]] std::size_t times() const { return std::accumulate(flags.begin(), flags.end(), std::size_t{0}); }
};

[[nodiscard]] Overview overview_of(const std::vector<Row>& rows);

}  // namespace twoscale
