#include "adapters/files/lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "adapters/files/staging.hpp"
#include "coupler/core/error.hpp"

namespace twoscale {

FolderLock::FolderLock(const std::filesystem::path& folder)
    : path_(folder / ".twoscale-lock"), created_(!std::filesystem::exists(folder)) {
    const Staging trial(folder);
    // The last holder removes the file, and may have done so since it was opened here.
    for (struct stat held{}, named{}; !file_ || fstat(file_->get(), &held) != 0 || stat(path_.c_str(), &named) != 0 ||
                                      held.st_ino != named.st_ino;) {
        // A file system without locks gives another error, and is let pass.
        if (flock(file_.emplace(path_.string(), O_RDWR | O_CREAT).get(), LOCK_EX | LOCK_NB) != 0 &&
            errno == EWOULDBLOCK) {
            throw InputError("output-in-use", "another job is writing its results in " + folder.string(),
                             "Wait until it has ended, or give this case another output.");
        }
    }
}

FolderLock::~FolderLock() {
    std::error_code ignored;
    std::filesystem::remove(path_, ignored);
    file_.reset();
    if (created_) std::filesystem::remove(path_.parent_path(), ignored);
}

}  // namespace twoscale
