#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "coupler/core/numbers.hpp"

namespace twoscale {

/// Energy in MWh over the hours that have a result.
struct Energy {
    double hours = 0;
    double gross = 0;        ///< each turbine alone in the undisturbed wind
    double no_blockage = 0;  ///< with the turbines' wakes on each other, at β = 1
    double net = 0;
    double optimal = 0;  ///< net, with the best thrust setting
    double net_low = 0;  ///< at the ends of its 95% interval
    double net_high = 0;
    double hours_with_interval = 0;
    double unbounded = 0;       ///< the part of `no_blockage` whose ζ has no measured error
    double unseen_weather = 0;  ///< the part of `net` from weather that the calibrating twin did not see
    double alone = 0;           ///< net, without the other farms' wakes; missing if a time lacks it
    double wakes_only = 0;      ///< that, without the blockage that slows the first row too; likewise

    [[nodiscard]] double wake_loss() const { return gross - no_blockage; }
    [[nodiscard]] double blockage_loss() const { return no_blockage - net; }
    /// The part of the blockage loss that other farms cause.
    [[nodiscard]] double neighbour_loss() const { return alone - net; }
    /// With `neighbour_loss`, these are the industry's split of the total loss.
    [[nodiscard]] double own_wake_loss() const { return gross - wakes_only; }
    [[nodiscard]] double global_blockage_loss() const { return wakes_only - alone; }
    /// The blockage loss as a share of the energy without it.
    [[nodiscard]] double blockage_share() const { return no_blockage > 0 ? blockage_loss() / no_blockage : 0; }
    /// Whether the error of ζ is known for nine tenths of the time and of the energy.
    [[nodiscard]] bool has_interval() const {
        return hours > 0 && hours_with_interval >= 0.9 * hours && unbounded <= 0.1 * no_blockage;
    }
    [[nodiscard]] double share_low() const {
        return has_interval() ? value_or(1 - std::max(net_low, net_high) / no_blockage, 0) : missing;
    }
    [[nodiscard]] double share_high() const {
        return has_interval() ? value_or(1 - std::min(net_low, net_high) / no_blockage, 0) : missing;
    }
    Energy& operator+=(const Energy& other);
    Energy& operator*=(double factor);
    /// The net energy as a share of what `rated_power`, in W, would give in the same hours.
    [[nodiscard]] double capacity_factor(double rated_power) const { return net / (hours * rated_power / 1e6); }
};

/// Of a mean year, leap days included.
inline constexpr double hours_in_year = 8766;

struct YearlyEnergy {
    /// What the mean year rests on. `TwelveMonths` is a record with every month of the calendar but no whole year.
    enum Basis { None, WholeYears, TwelveMonths, Climate };
    struct Year {
        int year;
        double coverage;  ///< the share of its hours that have a result
        bool whole;
        Energy energy;  ///< of a whole year with its gaps filled; of a part year, only its own hours
    };

    Basis basis = None;
    Energy mean;
    int whole_years = 0;
    double spread = missing;  ///< the standard deviation of the whole years' mean net power, over its mean
    std::vector<Year> years;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(basis, mean, whole_years, spread, years);
    }
};

struct Breakdown {
    std::string name;  ///< month, hour, direction, speed or stability
    std::vector<std::pair<std::string, Energy>> bins;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(name, bins);
    }
};

struct EnergyAccount {
    Energy total;
    double period_hours = 0;  ///< from the first time after spin-up to the last, gaps included
    std::vector<Breakdown> breakdowns;
    YearlyEnergy yearly = {};

    template <class Archive>
    void serialize(Archive& archive) {
        archive(total, period_hours, breakdowns, yearly);
    }
};

}  // namespace twoscale
