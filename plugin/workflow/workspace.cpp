#include "plugin/workflow/workspace.hpp"

#include <unistd.h>

#include "coupler/core/error.hpp"

namespace twoscale {

Workspace::Workspace(Communicator& ranks, const std::filesystem::path& output, bool holds_lock)
    : comm(ranks), holds_lock_(holds_lock) {
    std::string folder;
    comm.on_root([&] {
        std::error_code ignored;
        for (const auto& above : {output / "cache", output}) {
            if (!std::filesystem::exists(above, ignored)) made_.push_back(above);
        }
        try {
            aside_.emplace(output / "cache");
        } catch (const InputError&) {
            // The ranks of other hosts can see the output folder, but perhaps not the temporary files.
            aside_.emplace(access(output.c_str(), W_OK) == 0 && is_directory(output)
                               ? output
                               : std::filesystem::temp_directory_path());
        }
        folder = std::filesystem::absolute(aside_->path_for("work")).string();
    });
    comm.broadcast(folder);
    folder_ = folder;
}

Workspace::~Workspace() {
    aside_.reset();
    std::error_code unless_empty;
    for (const auto& folder : made_) std::filesystem::remove(folder, unless_empty);
}

Shelf Workspace::shelf(const std::string& name) const {
    return folder_.empty() ? Shelf() : Shelf(folder_ / name);
}

Shelf Workspace::lasting_shelf(const std::filesystem::path& folder, std::uint64_t key) const {
    if (holds_lock_) return Shelf(folder, key, folder_);
    const std::filesystem::path copy = folder_ / folder.filename();
    if (comm.is_root()) {
        std::error_code ignored;
        std::filesystem::create_directories(copy, ignored);
        std::filesystem::copy(
            folder, copy, std::filesystem::copy_options::create_hard_links | std::filesystem::copy_options::recursive,
            ignored);
    }
    return Shelf(copy, key);
}

}  // namespace twoscale
