#pragma once

#include <optional>

#include "adapters/files/staging.hpp"
#include "adapters/state/shelf.hpp"
#include "coupler/parallel/communicator.hpp"

namespace twoscale {

/// The ranks of a job, and the folder through which they pass what none of them could hold. It is removed at the end.
class Workspace {
public:
    /// With shelves in each process's own memory, which serve one process only.
    explicit Workspace(Communicator& ranks) : comm(ranks) {}
    /// Collective. The folder lies in the cache of `output`, or if that cannot be written in, among the system's
    /// temporary files. Only a job that `holds_lock` on `output` adds to its cache.
    Workspace(Communicator& ranks, const std::filesystem::path& output, bool holds_lock = false);
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;
    ~Workspace();

    /// A shelf for the length of the job.
    [[nodiscard]] Shelf shelf(const std::string& name) const;
    /// One that stays in `folder`, if that can be written in. Without the lock it is a private copy of that.
    [[nodiscard]] Shelf lasting_shelf(const std::filesystem::path& folder, std::uint64_t key) const;

    Communicator& comm;

private:
    bool holds_lock_ = false;
    std::optional<Staging> aside_;
    std::vector<std::filesystem::path> made_;  ///< the folders above it that were not there before, from the inside
    std::filesystem::path folder_;
};

}  // namespace twoscale
