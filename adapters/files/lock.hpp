#pragma once

#include <optional>

#include "adapters/files/files.hpp"

namespace twoscale {

/// One job's hold on its output folder, which ends with the object or the process.
class FolderLock {
public:
    /// Creates the folder if need be. Throws InputError if it cannot be written in, or another job holds it.
    explicit FolderLock(const std::filesystem::path& folder);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    /// A folder that it created goes too, if it is still empty.
    ~FolderLock();

private:
    std::filesystem::path path_;
    bool created_;
    std::optional<Descriptor> file_;
};

}  // namespace twoscale
