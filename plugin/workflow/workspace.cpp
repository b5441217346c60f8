#include "twoscale/plugin/workflow/workspace.hpp"

#include "twoscale/coupler/core/error.hpp"

namespace twoscale {

Workspace::Workspace(Communicator& ranks, const std::filesystem::path& output) : comm(ranks) {
    std::string folder;
    comm.on_root([&] {
        std::error_code ignored;
        if (!std::filesystem::exists(output, ignored)) made_ = output;
        try {
            aside_.emplace(output);
        } catch (const InputError&) {
            aside_.emplace(std::filesystem::temp_directory_path());
        }
        folder = std::filesystem::absolute(aside_->path_for("work")).string();
    });
    comm.broadcast(folder);
    folder_ = folder;
}

Workspace::~Workspace() {
    aside_.reset();
    std::error_code unless_empty;
    if (!made_.empty()) std::filesystem::remove(made_, unless_empty);
}

Shelf Workspace::shelf(const std::string& name) const {
    return folder_.empty() ? Shelf() : Shelf(folder_ / name);
}

Shelf Workspace::lasting_shelf(const std::filesystem::path& folder, std::uint64_t key) const {
    return Shelf(folder, key, folder_);
}

}  // namespace twoscale
