#pragma once

#include "coupler/budget/output_times.hpp"

// From fluxes that are summed or averaged in time to their values at each time.

namespace twoscale {

/// How a run's fluxes are to be taken.
struct FluxReading {
    bool summed = false;       ///< the stress is summed in time
    bool averaged = false;     ///< the files hold its mean over each period, and not its sum
    Time step = 0;             ///< the run's usual output step
    bool reversed = false;     ///< it is written against the wind
    bool may_restart = false;  ///< only the case says that a sum runs on, so it is checked for beginning anew
    /// The file to name in a refusal. It is empty until the rest is known, and until then no value is checked.
    std::string source = {};

    template <class Archive>
    void serialize(Archive& archive) {
        archive(summed, averaged, step, reversed, may_restart, source);
    }
};

/// Gives each time that has no period its own step, or else the time since its start.
void complete_periods(std::vector<OutputTime>& run, bool per_step);

/// Throws InputError, naming `source`, if fluxes that were read as each period's own grow as sums since a start do.
/// The samples are those of the first of `times`, with their stress as the reader gave it.
void check_separate_sums(const std::vector<Sample>& samples, const std::vector<OutputTime>& times,
                         const std::string& source);

/// Turns the accumulated stress of the samples of some times into the stress at those times.
void undo_sums(std::vector<Sample>& samples, const std::vector<OutputTime>& times, const FluxReading& reading);

/// Turns heat fluxes that run from one start into the means over each step. One over more than six hours is missing.
void undo_heat_means(std::vector<Sample>& samples, const FluxReading& reading);

/// Whether the stress is mostly against the wind, as it is where a model writes the force on the air.
[[nodiscard]] bool stress_is_reversed(const std::vector<Sample>& samples);

}  // namespace twoscale
