#pragma once

#include "coupler/budget/twins.hpp"
#include "coupler/parallel/communicator.hpp"
#include "coupler/weather/twin_source.hpp"

namespace twoscale {

/// Checks every sample of both runs, and that the runs are twins at the times of `examples`. Collective.
[[nodiscard]] Warnings check_samples(Communicator& comm, const TwinSource& source, const Block<Diagnosis>& examples,
                                     const TwinNames& names);

}  // namespace twoscale
