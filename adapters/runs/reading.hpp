#pragma once

#include "adapters/cache/work_folder.hpp"
#include "adapters/runs/runs.hpp"
#include "coupler/weather/run_samples.hpp"

namespace twoscale {

struct ReadOptions {
    /// How much of the run is read. `Times` opens and checks each file, but reads no fields.
    enum Extent { Whole, FirstFrames, Times } extent = Whole;
    bool profile = false;  ///< see ReduceOptions
    bool quiet = false;
    bool levels = false;     ///< whether the mean levels that the flow model needs are kept
    const char* cache = "";  ///< ends the name of the cache, for other boxes than the case's farms
};

/// Reads one of the runs, which may have no files. The ranks share its frames, reduce them for every farm, and put the
/// samples in the cache. Repeated frames are dropped. What was understood is added to `run`, and the warnings to
/// `runs`. The work folder must outlive the samples. Collective.
[[nodiscard]] RunSamples read_run(Communicator& comm, const WorkFolder& work, const Case& settings, ModelRuns& runs,
                                  ModelRun& run, const ReadOptions& options);

}  // namespace twoscale
