#pragma once

#include <array>
#include <map>
#include <numeric>
#include <span>

#include "coupler/budget/row.hpp"
#include "coupler/core/sum.hpp"
#include "coupler/hindcast/calibration.hpp"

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

// An Overview has three parts, for rows that come in any order and on any number of ranks: sums, quantiles and fits.

class OverviewSums {
public:
    void add(const Row& row, double hours);
    void merge(const OverviewSums& other);
    /// Sets the members that are counts and means.
    void fill(Overview& overview) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(flags_, sound_, sources_, first_, last_, sums_);
    }

private:
    enum Part { Fitch, BesideFitch, Lost, WindRun, TwinLost, TwinWindRun, PartCount };

    std::array<int, flag_count> flags_{};
    int sound_ = 0;
    std::map<std::pair<ZetaSource, bool>, int> sources_;
    Time first_ = std::numeric_limits<Time>::max();
    Time last_ = std::numeric_limits<Time>::min();
    std::array<Sum, PartCount> sums_;
};

struct OverviewQuantile {
    double Overview::*member;
    double (*of)(const Row&);
    double share = 0.5;
    bool by_hours = false;  ///< a climate's states count by their hours
};

[[nodiscard]] std::span<const OverviewQuantile> overview_quantiles();

/// The fits to a farm's twin. Its rows must come in ascending time.
class TwinFit {
public:
    /// The footprint must outlive the object. Without one, only `zeta` is fitted.
    explicit TwinFit(const Footprint* footprint = nullptr) : footprint_(footprint) {}

    void add(const Row& row);
    /// Missing where there are too few times for a fit.
    [[nodiscard]] double zeta() const;
    [[nodiscard]] Calibration calibration() const;

private:
    static constexpr std::array models{ZetaSource::StressRatio, ZetaSource::Height, ZetaSource::Rossby,
                                       ZetaSource::Flow};
    const Footprint* footprint_;
    std::vector<Observation> observations_;
    std::vector<std::array<double, models.size()>> expected_;
    std::array<std::vector<Weather>, models.size()> weather_;
};

/// Sets ζ to the fitted one, or failing that to the one of the medians.
inline void set_zeta(Overview& overview, double fitted) {
    overview.zeta = value_or(fitted, (overview.m - 1) / (1 - overview.beta));
}

}  // namespace twoscale
