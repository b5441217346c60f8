#pragma once

#include <optional>

#include "adapters/files/staging.hpp"
#include "coupler/parallel/communicator.hpp"

namespace twoscale {

/// The folder for what a job's ranks could not hold in memory. It is removed at the end.
class WorkFolder {
public:
    /// The folder lies in the cache of `output`, or if that cannot be written in, among the system's temporary files.
    /// Only a job that `holds_lock` on `output` adds to its cache. Collective.
    WorkFolder(Communicator& comm, const std::filesystem::path& output, bool holds_lock);
    /// No folder, and an empty path, for work that stays in memory.
    WorkFolder() = default;
    WorkFolder(const WorkFolder&) = delete;
    WorkFolder& operator=(const WorkFolder&) = delete;
    ~WorkFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// Makes the folder for one run's samples. With `cached` it is the cache's own, or a private copy of that if this
    /// job may not add to it.
    [[nodiscard]] std::filesystem::path samples_folder(const std::string& name, bool cached) const;

private:
    std::filesystem::path cache_;
    bool holds_lock_ = false;
    std::optional<Staging> aside_;
    std::vector<std::filesystem::path> made_;  ///< the folders above it that were not there before, from the inside
    std::filesystem::path path_;
};

}  // namespace twoscale
