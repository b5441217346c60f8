#pragma once

#include "tests/support/solved_farm.hpp"

// The command on the three farms of measured/owa, by the method of that folder's SOURCE.md.

namespace twoscale::testing {

/// A farm's power over that of its free-stream turbines in some winds, in percent.
struct ArrayBin {
    std::string name;
    double measured;
    double ensemble;  ///< of the challenge's wake models
    double modelled;
    IntervalCheck interval;

    [[nodiscard]] double error() const { return modelled - measured; }
    [[nodiscard]] double ensemble_error() const { return ensemble - measured; }
};

struct ArrayCheck {
    ArrayBin whole;                     ///< has the farm's name
    std::vector<ArrayBin> sectors;      ///< of 30°, from north
    std::vector<ArrayBin> stabilities;  ///< unstable, neutral and stable
};

/// `with_neighbours` adds the wakes of the farms that the register had by 2013.
[[nodiscard]] std::vector<ArrayCheck> array_checks(const std::string& data, bool with_neighbours = false);

/// One kind of bin, of all farms.
[[nodiscard]] std::vector<ArrayBin> all_bins(const std::vector<ArrayCheck>& farms,
                                             std::vector<ArrayBin> ArrayCheck::*kind);

}  // namespace twoscale::testing
