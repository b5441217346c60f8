#pragma once

#include <array>
#include <map>

#include "coupler/hindcast/energy.hpp"
#include "coupler/hindcast/solution.hpp"

namespace twoscale {

/// Adds up times. Their bias adds in full. Their scatter averages out as far as the hours that bear it allow, so
/// neither a gap nor a calm narrows the interval.
class EnergySum {
public:
    EnergySum() = default;
    EnergySum(const Solution& solution, double hours);

    EnergySum& operator+=(const EnergySum& other);
    /// As if each time stood for `factor` times its hours.
    [[nodiscard]] EnergySum scaled(double factor) const;
    [[nodiscard]] double hours() const { return sum_.hours; }
    [[nodiscard]] Energy energy() const;

private:
    Energy sum_;
    double in_step_ = 0;  ///< the scatter if all times erred alike, MWh
    double lasting_ = 0;  ///< its square, from the times whose error outlasts them
    double brief_ = 0;    ///< its square, from the other times
};

/// By year, and by month from 0.
using MonthlyTallies = std::map<int, std::array<EnergySum, 12>>;

/// All that an EnergyAccount needs of a farm's record.
class EnergyTally {
public:
    void add(const Diagnosis& diagnosis, const Solution& solution);
    [[nodiscard]] EnergyAccount account() const;

private:
    EnergySum total_;
    std::array<std::map<int, EnergySum>, 5> bins_;  ///< for each breakdown
    MonthlyTallies months_;
    double opening_ = missing;  ///< of the period, s
    double closing_ = missing;
    bool climate_ = false;
};

}  // namespace twoscale
