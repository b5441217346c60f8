#pragma once

#include "adapters/cache/sample_cache.hpp"
#include "adapters/runs/runs.hpp"

namespace twoscale {

/// Which frames of a run have been read, and where in the cache their samples are.
class RunIndex {
public:
    /// Takes in the batches of one part. `group_of` gives the number of a batch's files in the run, or nothing to leave
    /// the batch out.
    void add(const std::vector<Batch>& batches, std::uint64_t part,
             const std::function<std::optional<std::uint32_t>(const Batch&)>& group_of);
    void merge(const RunIndex& other);

    /// The records of a group that are there, ascending, and the share that they make of all its records.
    struct Done {
        std::vector<std::size_t> records;
        double share = 0;
    };
    [[nodiscard]] std::vector<Done> done(std::size_t groups) const;
    [[nodiscard]] std::set<std::uint64_t> parts() const;

    /// Whether the stress is summed in time. Throws InputError if only some files' is, leaving aside those of a
    /// forecast's start.
    [[nodiscard]] bool accumulated(const ModelRun& run) const;
    /// The times in ascending order, each once. `jitter` moves those that came late back to when they were due. The
    /// index is empty afterwards.
    [[nodiscard]] std::vector<OutputTime> take_times(const ModelRun& run, bool jitter, Warnings& warnings);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(times_, groups_, warnings_, opening_warnings_);
    }

private:
    /// An opening is a file that holds only a forecast's start, and no summed stress, as GFS's f000 does.
    enum class Kind : std::uint32_t { Unread, Plain, Accumulated, Opening };
    struct Group {
        Kind kind = Kind::Unread;
        std::uint32_t records = 0;
    };

    /// The number of the first group of a kind, or the number of groups if there is none.
    [[nodiscard]] std::size_t first_of(Kind kind) const;
    void drop_openings(const ModelRun& run, Warnings& warnings);

    std::vector<OutputTime> times_;
    std::vector<Group> groups_;
    Warnings warnings_;
    Warnings opening_warnings_;
};

}  // namespace twoscale
