#pragma once

#include <map>

#include "adapters/files/files.hpp"

namespace twoscale {

/// The files that this thread reads while the object lives, as each was when it was first opened. The readers report
/// to it themselves, so it also has the files that a case names only through another, such as an include.
class InputFiles {
public:
    InputFiles();
    InputFiles(const InputFiles&) = delete;
    InputFiles& operator=(const InputFiles&) = delete;
    ~InputFiles();

    /// Does nothing where no object is alive.
    static void note(const std::string& path);

    /// Throws InputError if one has changed since, so that what was read may be a blend of two versions.
    void check_unchanged() const;
    /// Whether one of them is this file, or a symbolic link to it.
    [[nodiscard]] bool includes(const std::filesystem::path& path) const;

private:
    std::map<std::string, FileStamp> stamps_;
    InputFiles* outer_;
};

}  // namespace twoscale
