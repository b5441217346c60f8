#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace twoscale {

/// The files that paths or globs name, relative to `base`: each once, sorted within its pattern. Throws InputError,
/// opening with `where`, if a pattern matches nothing.
[[nodiscard]] std::vector<std::string> find_files(const std::vector<std::string>& patterns,
                                                  const std::filesystem::path& base, const std::string& where);

/// Throws InputError if the folder is one output of ADIOS2, which WRF names as it would a file.
void refuse_adios2(const std::filesystem::path& folder);

/// The pattern that matches only this path.
[[nodiscard]] std::string as_pattern(const std::string& literal);

/// The files that one path or glob names, if any. The name of a file or a folder that exists is no pattern.
[[nodiscard]] std::vector<std::string> match_files(const std::string& pattern, const std::filesystem::path& base);

/// A whole file. Throws InputError if it cannot be read or is larger than `limit` bytes.
[[nodiscard]] std::string read_bytes(const std::string& path, std::size_t limit);

inline constexpr std::size_t megabyte = std::size_t{1} << 20U;

/// What changes whenever a file is written to or replaced.
struct FileStamp {
    std::string path;
    std::uint64_t size = 0;
    std::uint64_t inode = 0;
    std::int64_t modified = 0;  ///< ns
    std::int64_t changed = 0;   ///< ns; unlike the last, no tool can set it back

    bool operator==(const FileStamp&) const = default;
    template <class Archive>
    void serialize(Archive& archive) {
        archive(path, size, inode, modified, changed);
    }
};

[[nodiscard]] FileStamp stamp_of(const std::string& path);

/// An open file descriptor.
class Descriptor {
public:
    /// Throws std::system_error, naming the path, if it cannot be opened.
    Descriptor(const std::string& path, int flags);
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    [[nodiscard]] int get() const { return number_; }
    [[nodiscard]] const std::string& path() const { return path_; }
    void write(std::string_view bytes) const;
    /// Reads up to `size` bytes at `offset`, and returns how many there were.
    std::size_t read(void* into, std::size_t size, std::uint64_t offset) const;
    /// Waits until the disk holds what was written, which is when a full one may first say so.
    void sync() const;

private:
    std::string path_;
    int number_;
};

}  // namespace twoscale
