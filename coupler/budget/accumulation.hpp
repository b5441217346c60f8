#pragma once

#include "coupler/budget/output_times.hpp"

// From fluxes that are summed or averaged in time to their values at each time.

namespace twoscale {

/// How a run's stress is to be taken.
struct SumReading {
    bool summed = false;
    bool averaged = false;  ///< the files hold the mean over each period, and not the sum
    Time step = 0;          ///< the run's usual output step
    /// The file to name in refusing a sum that begins anew. While it is empty, that is not checked, since the check
    /// needs a stress that points along the wind.
    std::string source = {};

    template <class Archive>
    void serialize(Archive& archive) {
        archive(summed, averaged, step, source);
    }
};

/// Gives each time that has no period its own step, or else the time since its start.
void complete_periods(std::vector<OutputTime>& run, bool per_step);

/// Throws InputError, naming `source`, if fluxes that were read as each period's own grow as sums since a start do.
/// The samples are those of the first of `times`, with their stress as the reader gave it.
void check_separate_sums(const std::vector<Sample>& samples, const std::vector<OutputTime>& times,
                         const std::string& source);

/// Turns the accumulated stress of the samples of some times into the stress at those times.
void undo_sums(std::vector<Sample>& samples, const std::vector<OutputTime>& times, const SumReading& reading);

/// Turns heat fluxes that run from one start into the means over each step. One over more than six hours is missing.
void undo_heat_means(std::vector<Sample>& samples, const SumReading& reading);

/// Whether the stress is mostly against the wind, as it is where a model writes the force on the air.
[[nodiscard]] bool stress_is_reversed(const std::vector<Sample>& samples);

}  // namespace twoscale
