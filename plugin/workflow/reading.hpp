#pragma once

#include "plugin/workflow/run_samples.hpp"
#include "plugin/workflow/workspace.hpp"

namespace twoscale {

struct ReadOptions {
    bool profile = false;     ///< see ReduceOptions
    bool times_only = false;  ///< open and check each file, but read no fields
    bool quiet = false;
    bool probe = false;  ///< read only the first few frames, and leave the cache alone
};

/// Reads one run. The ranks share its frames, reduce them for every farm, and shelve the samples. Rank 0 gets only the
/// list of times, in `run.times`: ascending, with repeated frames dropped. Collective.
[[nodiscard]] RunSamples read_run(const Workspace& workspace, Study& study, Run& run, const ReadOptions& options);

/// Reads a run's frames again, on any windows, in the run's own indices: on rank 0 after `read_run`, and on any rank
/// after `share_frames`. An accumulated stress is left as it is.
class FrameReader {
public:
    FrameReader(const Study& study, const Run& run) : settings_(study.settings), run_(run) {}

    /// False if the run has no such time, or the window no cell. The last file stays open, since one of its chunks may
    /// hold many times.
    [[nodiscard]] bool read(Time time, const Footprint& window, Frame& frame);
    [[nodiscard]] const Run& run() const { return run_; }

private:
    const Case& settings_;
    const Run& run_;
    std::unique_ptr<WeatherFile> file_;
    std::size_t group_ = 0;
};

/// Gives every rank what its FrameReader needs for the `times` of rank 0's run. Collective.
[[nodiscard]] Run share_frames(const Communicator& comm, const Run& run, const std::vector<Time>& times);

}  // namespace twoscale
