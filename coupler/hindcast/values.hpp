#pragma once

#include <vector>

#include "coupler/budget/diagnosis.hpp"

namespace twoscale {

/// The known values of one quantity over a record, kept for their quantiles.
class Values {
public:
    void add(double value);
    /// The same, except that a climate's state counts by its hours.
    void add_by_hours(double value, const Diagnosis& diagnosis);
    /// Missing if there are no values. Of weighted ones it is the first at which the weights add up to that share.
    [[nodiscard]] double quantile(double share) const;
    [[nodiscard]] double median() const { return quantile(0.5); }

private:
    std::vector<double> values_;
    std::vector<std::pair<double, double>> weighted_;  ///< values with their weights
};

}  // namespace twoscale
