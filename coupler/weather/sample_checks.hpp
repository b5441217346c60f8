#pragma once

#include "coupler/budget/twins.hpp"
#include "coupler/parallel/communicator.hpp"
#include "coupler/weather/twin_source.hpp"

namespace twoscale {

struct SampleFindings {
    /// For each farm, 1 − (the farm run's mean speed)/(the control's) in each cell of its window, after spin-up. It is
    /// empty without a farm run.
    std::vector<std::vector<double>> deficits;
    Warnings warnings;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(deficits, warnings);
    }
};

/// Checks every sample of both runs, and that the runs are twins at the times of `examples`. Collective.
[[nodiscard]] SampleFindings check_samples(Communicator& comm, const TwinSource& source,
                                           const Block<Diagnosis>& examples, const TwinNames& names);

}  // namespace twoscale
