#pragma once

#include <functional>
#include <span>

#include "coupler/budget/accumulation.hpp"
#include "coupler/budget/diagnosis.hpp"

namespace twoscale {

/// Checks of what is typical of a run look at this many of its times.
inline constexpr std::size_t typical_times = 256;

/// A model run, reduced to one sample for each farm and time. Any rank can take those of any times.
struct RunSamples {
    std::size_t farms = 0;
    std::vector<OutputTime> times = {};  ///< ascending
    /// Gives the samples of one time, one for each farm.
    std::function<std::vector<Sample>(const OutputTime&)> fetch = {};
    FluxReading fluxes = {};

    /// The run's times within `reach` places of any of `wanted`, which ascend.
    [[nodiscard]] std::vector<OutputTime> near(std::span<const Time> wanted, std::size_t reach) const;
    /// The samples of some times, with their stress in Pa and their own heat flux. Those two are right only where the
    /// run's times on either side are among `chosen`.
    [[nodiscard]] Block<Sample> load(const std::vector<OutputTime>& chosen) const;
    /// The samples of those of `wanted` that the run has.
    [[nodiscard]] Block<Sample> at(std::span<const Time> wanted) const;
};

}  // namespace twoscale
