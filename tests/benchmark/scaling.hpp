#pragma once

#include <string>

#include "tests/support/scratch.hpp"

namespace twoscale::testing {

/// What one job cost. Starting the processes is not counted.
struct Cost {
    double seconds = 1e9;
    double root_seconds = 0;        ///< in which rank 0 worked alone
    std::vector<double> megabytes;  ///< each rank's peak
};

/// Runs `command` on a case in this process and those launched with it, and prints the cost.
void timed_case(const std::string& command, const std::string& path);

/// The quickest of some runs of that on `case.yaml`, from an empty cache unless `warm`.
[[nodiscard]] Cost cost_of(const Scratch& scratch, const std::string& command, int ranks, int runs, bool warm = false);

/// Whole hindcasts on one rank and on two, of a record and of one a tenth as long.
void time_series_scaling();
void time_twin_scaling(const std::string& data);

/// The most memory that this process has held.
[[nodiscard]] double peak_megabytes();

}  // namespace twoscale::testing
