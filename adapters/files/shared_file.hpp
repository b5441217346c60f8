#pragma once

#include "adapters/files/files.hpp"

namespace twoscale {

/// A file that exists, and of which several processes write different parts at once.
class SharedFile {
public:
    explicit SharedFile(const std::string& path);

    /// Throws std::system_error if the disk does not take it.
    void write_at(std::uint64_t offset, std::string_view bytes) const;
    void sync() const { file_.sync(); }

private:
    Descriptor file_;
    bool locks_ = false;
};

}  // namespace twoscale
