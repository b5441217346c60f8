#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace twoscale {

class Descriptor;

/// New files for a folder, written aside and moved into place only when all of them are on the disk. A kill or a full
/// disk before then leaves the folder's files as they were.
class Staging {
public:
    /// Creates the folder if need be. Throws InputError if that cannot be done.
    explicit Staging(std::filesystem::path folder);
    Staging(const Staging&) = delete;
    Staging& operator=(const Staging&) = delete;
    ~Staging();

    /// Where to write the file that will be `name`.
    [[nodiscard]] std::string path_for(const std::string& name);
    void write(const std::string& name, std::string_view bytes);
    /// Has `commit` remove one of the folder's files before it moves any into place.
    void discard(const std::string& name) { discarded_.push_back(name); }
    /// Moves the files into place, in the order in which they were named.
    void commit();

    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    /// Where the file with this number among the names is written.
    [[nodiscard]] std::string staged(std::size_t number) const;

private:
    std::filesystem::path folder_;
    std::filesystem::path aside_;
    std::vector<std::string> names_;
    std::vector<std::string> discarded_;
    std::unique_ptr<Descriptor> lock_;
};

/// Replaces one file in that way.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace twoscale
