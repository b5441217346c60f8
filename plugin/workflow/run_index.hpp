#pragma once

#include "adapters/state/cache.hpp"
#include "adapters/state/shelf.hpp"
#include "plugin/workflow/study.hpp"

namespace twoscale {

/// Which frames of a run are on the shelf, and where.
class RunIndex {
public:
    /// For a batch of the run's `group`th files.
    void add(const Batch& batch, std::uint32_t group, Spot spot);
    void merge(const RunIndex& other);

    /// The records of a group that are there, ascending, and the share that they make of all.
    struct Done {
        std::vector<std::size_t> records;
        double share = 0;
    };
    [[nodiscard]] std::vector<Done> done(std::size_t groups);
    [[nodiscard]] std::set<std::uint64_t> journals() const;

    /// Whether the stress is summed in time. Throws InputError if only some files' is, leaving aside those of a
    /// forecast's start.
    [[nodiscard]] bool accumulated(const Run& run) const;
    /// Leaves out the files of a forecast's start that have no summed stress, as GFS's f000 has none.
    void drop_openings(const Run& run, Warnings& warnings);
    /// The times in ascending order, each once. `jitter` moves those that came late back to when they were due. The
    /// index is then spent.
    [[nodiscard]] std::vector<OutputTime> take_times(const Run& run, bool jitter, Warnings& warnings);

    template <class Archive>
    void serialize(Archive& archive) {
        archive(times_, lengths_, notes_, first_of_kind_, openings_);
    }

private:
    void add_note(const std::string& note, const std::array<std::size_t, 3>& place);

    std::vector<OutputTime> times_;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> lengths_;  ///< a group, and how many records it has
    std::vector<std::uint32_t> openings_;                           ///< the groups of those files
    /// Each with the group, the record and the place among that one's notes at which it first comes.
    std::map<std::string, std::array<std::size_t, 3>> notes_;
    std::array<std::uint32_t, 2> first_of_kind_{~0U, ~0U};  ///< the first group without an accumulated stress, and with
};

}  // namespace twoscale
