#pragma once

#include <array>
#include <map>

#include "coupler/core/sum.hpp"
#include "coupler/hindcast/energy.hpp"

// Energy added up row by row, in any order and on any number of ranks.

namespace twoscale {

/// Whether a row enters the energy.
[[nodiscard]] inline bool has_energy(const Row& row) {
    return row.flag != Flag::SpinUp && known(row.coupled.power);
}

/// The hours for which each of some ascending times stands: see `row_hours`.
[[nodiscard]] std::vector<double> hours_of(const std::vector<Time>& times);

/// Adds up rows. Their bias adds in full. Their scatter averages out as far as the hours that bear it allow, so neither
/// a gap nor a calm narrows the interval.
class EnergySum {
public:
    EnergySum() = default;
    EnergySum(const Coupled& coupled, double hours);

    EnergySum& operator+=(const EnergySum& other);
    /// As if each row stood for `factor` times its hours.
    [[nodiscard]] EnergySum scaled(double factor) const;
    [[nodiscard]] double hours() const { return parts_[0].value(); }
    [[nodiscard]] Energy energy() const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(parts_, in_step_, lasting_, brief_);
    }

private:
    std::array<Sum, 11> parts_;  ///< those of Energy
    Sum in_step_;                ///< the scatter if all times erred alike, MWh
    Sum lasting_;                ///< its square, from the rows whose error outlasts them
    Sum brief_;                  ///< and from the others
};

/// By year, and by month from 0.
using MonthlyTallies = std::map<int, std::array<EnergySum, 12>>;

/// All that an EnergyAccount needs of a farm's rows.
class EnergyTally {
public:
    void add(const Row& row, double hours);
    void merge(const EnergyTally& other);
    [[nodiscard]] EnergyAccount account() const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(total_, bins_, months_, opening_, closing_, climate_);
    }

private:
    EnergySum total_;
    std::array<std::map<int, EnergySum>, 5> bins_;  ///< for each breakdown
    MonthlyTallies months_;
    double opening_ = missing;  ///< of the period, s
    double closing_ = missing;
    bool climate_ = false;
};

}  // namespace twoscale
