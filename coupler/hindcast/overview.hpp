#pragma once

#include <array>
#include <map>
#include <numeric>

#include "coupler/hindcast/calibration.hpp"
#include "coupler/hindcast/values.hpp"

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

    [[nodiscard]] std::size_t times() const { return std::accumulate(flags.begin(), flags.end(), std::size_t{0}); }
    [[nodiscard]] int count(Flag flag) const { return flags.at(static_cast<std::size_t>(flag)); }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(flags, sound, beta, m, beta_coupled, zeta, residual, residual_95, control_residual, control_residual_95,
                fitch_energy_ratio, upstream, twin_upstream, outline_ratio, rotor_ratio, sources);
    }
};

/// What an Overview needs of each time. Those must come in order.
class OverviewSums {
public:
    void add(const Diagnosis& diagnosis, const Solution& solution);
    [[nodiscard]] Overview overview() const;

private:
    Overview counts_;
    std::vector<Observation> twin_;
    Values residual_;
    Values control_residual_;
    Values outline_ratio_;
    Values beta_coupled_;
    Values rotor_ratio_;
    // Each of these three is the ratio of two sums, x over y.
    Vec2 fitch_;
    Vec2 upstream_;
    Vec2 twin_upstream_;
};

}  // namespace twoscale
