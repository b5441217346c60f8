#include "adapters/files/shared_file.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace twoscale {

SharedFile::SharedFile(const std::string& path) : file_(path, O_WRONLY) {
    // An NFS client may write back whole pages, and with them stale bytes of another's part, unless its own is locked.
    struct statfs system {};
    locks_ = fstatfs(file_.get(), &system) == 0 && system.f_type == NFS_SUPER_MAGIC;
}

void SharedFile::write_at(std::uint64_t offset, std::string_view bytes) const {
    if (bytes.empty()) return;
    const auto fail = [&] { throw std::system_error(errno, std::generic_category(), "cannot write " + file_.path()); };
    struct flock part {};
    part.l_start = static_cast<off_t>(offset);
    part.l_len = static_cast<off_t>(bytes.size());
    part.l_type = F_WRLCK;
    if (locks_) fcntl(file_.get(), F_SETLKW, &part);  // a mount without locks is one that no other node writes to
    while (!bytes.empty()) {
        const ssize_t done = pwrite(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
        if (done < 0 && errno != EINTR) fail();
        bytes.remove_prefix(std::max<ssize_t>(done, 0));
        offset += std::max<ssize_t>(done, 0);
    }
    part.l_type = F_UNLCK;
    if (locks_) fcntl(file_.get(), F_SETLK, &part);
}

}  // namespace twoscale
