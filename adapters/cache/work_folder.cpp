#include "adapters/cache/work_folder.hpp"

#include <unistd.h>

#include "coupler/core/error.hpp"

namespace twoscale {

namespace fs = std::filesystem;

WorkFolder::WorkFolder(Communicator& comm, const fs::path& output, bool holds_lock)
    : cache_(output / "cache"), holds_lock_(holds_lock) {
    std::string folder;
    comm.on_root([&] {
        std::error_code ignored;
        for (const fs::path& above : {cache_, output}) {
            if (!exists(above, ignored)) made_.push_back(above);
        }
        try {
            aside_.emplace(cache_);
        } catch (const InputError&) {
            // The ranks of other hosts can see the output folder, but perhaps not the temporary files.
            aside_.emplace(access(output.c_str(), W_OK) == 0 && is_directory(output) ? output
                                                                                     : fs::temp_directory_path());
        }
        folder = fs::absolute(aside_->path_for("work")).string();
        fs::create_directory(folder);
    });
    comm.broadcast(folder);
    path_ = folder;
}

WorkFolder::~WorkFolder() {
    aside_.reset();
    std::error_code unless_empty;
    for (const fs::path& folder : made_) fs::remove(folder, unless_empty);
}

fs::path WorkFolder::samples_folder(const std::string& name, bool cached) const {
    std::error_code ignored;
    if (cached && holds_lock_) {
        create_directories(cache_ / name, ignored);
        if (is_directory(cache_ / name, ignored) && access((cache_ / name).c_str(), W_OK) == 0)
            return fs::absolute(cache_ / name);
    }
    create_directories(path_ / name);
    if (cached)
        fs::copy(cache_ / name, path_ / name, fs::copy_options::create_hard_links | fs::copy_options::recursive,
                 ignored);
    return path_ / name;
}

}  // namespace twoscale
