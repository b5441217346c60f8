#pragma once

#include "adapters/state/shelf.hpp"
#include "coupler/budget/periods.hpp"
#include "plugin/workflow/study.hpp"

namespace twoscale {

/// By farm, in ascending time.
using FarmSamples = std::vector<std::vector<Sample>>;

/// A run's samples on their shelf, from which any rank can take those of any times.
struct RunSamples {
    Shelf shelf;
    std::size_t farms = 0;
    bool accumulated = false;  ///< the stress, as the files have it
    SumReading sums = {};
    std::vector<char> reversed = {};  ///< by farm: whether the stress is written against the wind
    bool heat_averaged = false;

    /// With their true times and starts, their stress in Pa and their own heat flux. That is right only where `times`
    /// also has the run's times on either side.
    [[nodiscard]] FarmSamples load(const std::vector<OutputTime>& times) const;
    /// On rank 0: the samples of those of `wanted` that the run has.
    [[nodiscard]] FarmSamples at(const Run& run, const std::vector<Time>& wanted) const;
};

/// The run's times within `reach` places of any of `wanted`, which ascend.
[[nodiscard]] std::vector<OutputTime> times_near(const Run& run, std::span<const Time> wanted, std::size_t reach);

/// At most `most` of `all`, spread evenly, and at no one hour of the day.
[[nodiscard]] std::vector<Time> even_choice(const std::vector<Time>& all, std::size_t most);

/// On rank 0, after `read_run`: decides when the run started and how its stress is written, and checks what is typical
/// of it.
void settle_run(RunSamples& samples, Run& run, Study& study);

}  // namespace twoscale
