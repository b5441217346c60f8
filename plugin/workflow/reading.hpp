#pragma once

#include "twoscale/adapters/state/cache.hpp"
#include "twoscale/plugin/workflow/study.hpp"

namespace twoscale {

struct ReadOptions {
    bool profile = false;     ///< see ReduceOptions
    bool times_only = false;  ///< open and check each file, but read no fields
    bool quiet = false;
    bool probe = false;  ///< read only the first few frames, and leave the cache alone
};

/// Reads one run. Ranks share its frames and reduce them for every farm; rank 0 gets the result.
class Reading {
public:
    /// Collective.
    Reading(Communicator& comm, Study& study, const Run& run, const ReadOptions& options);

    /// On rank 0: keeps what was read for next time.
    void save_cache() const;
    /// On rank 0: each farm's samples in ascending time, with repeated frames dropped. The reading is then spent.
    [[nodiscard]] std::vector<std::vector<Sample>> take_series(Study& study);

private:
    struct Plan;
    [[nodiscard]] Plan plan(const Study& study);
    void read_share(Communicator& comm, const Study& study, const Plan& plan, std::vector<Batch>& mine);

    [[nodiscard]] bool cached(const Study& study) const;

    const Run& run_;
    ReadOptions options_;
    std::size_t farms_ = 0;
    std::optional<Cache> cache_;
    bool changed_ = false;
    std::vector<Batch> batches_;
};

/// On rank 0, after the run's Reading::take_series: reads its frames again, on any windows, in the run's own indices.
/// An accumulated stress is left as it is. The last file stays open, since one of its chunks may hold many times.
class FrameReader {
public:
    FrameReader(const Study& study, const Run& run) : study_(study), run_(run) {}

    /// False if the run has no such time, or the window no cell.
    [[nodiscard]] bool read(Time time, const Footprint& window, Frame& frame);
    [[nodiscard]] const Run& run() const { return run_; }

private:
    const Study& study_;
    const Run& run_;
    std::unique_ptr<OutputFile> file_;
    std::size_t group_ = 0;
};

}  // namespace twoscale
