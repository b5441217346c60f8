#include "twoscale/plugin/workflow/workspace.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>

#include "twoscale/coupler/core/error.hpp"

namespace twoscale {
namespace {

/// A job keeps this file of its folder locked. It is named for the host, since not every file system locks across
/// hosts.
std::string lock_name() {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    return std::string(host.data()) + ".lock";
}

/// Removes the folders of this host's killed jobs. Staging removes those of other hosts after a day.
void remove_abandoned(const std::filesystem::path& cache) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(cache, ignored)) {
        const int lock = open((entry.path() / lock_name()).c_str(), O_WRONLY | O_CLOEXEC);
        if (lock < 0) continue;
        const bool abandoned = flock(lock, LOCK_EX | LOCK_NB) == 0;
        close(lock);
        if (abandoned) std::filesystem::remove_all(entry.path(), ignored);
    }
}

}  // namespace

Workspace::Workspace(Communicator& ranks, const std::filesystem::path& output) : comm(ranks) {
    std::string folder;
    comm.on_root([&] {
        std::error_code ignored;
        for (const auto& above : {output / "cache", output}) {
            if (!std::filesystem::exists(above, ignored)) made_.push_back(above);
        }
        remove_abandoned(output / "cache");
        try {
            aside_.emplace(output / "cache");
        } catch (const InputError&) {
            // The ranks of other hosts can see the output folder, but perhaps not the temporary files.
            aside_.emplace(access(output.c_str(), W_OK) == 0 && is_directory(output)
                               ? output
                               : std::filesystem::temp_directory_path());
        }
        const std::filesystem::path work = std::filesystem::absolute(aside_->path_for("work"));
        // It has its name only once it is locked.
        flock(lock_.emplace(work.string(), O_WRONLY | O_CREAT).get(), LOCK_EX);
        std::filesystem::rename(work, work.parent_path() / lock_name());
        folder = work.string();
    });
    comm.broadcast(folder);
    folder_ = folder;
}

Workspace::~Workspace() {
    lock_.reset();
    aside_.reset();
    std::error_code unless_empty;
    for (const auto& folder : made_) std::filesystem::remove(folder, unless_empty);
}

Shelf Workspace::shelf(const std::string& name) const {
    return folder_.empty() ? Shelf() : Shelf(folder_ / name);
}

Shelf Workspace::lasting_shelf(const std::filesystem::path& folder, std::uint64_t key) const {
    return Shelf(folder, key, folder_);
}

}  // namespace twoscale
