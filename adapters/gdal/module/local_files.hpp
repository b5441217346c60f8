#pragma once

#include <string>
#include <vector>

namespace twoscale {

/// The copies of a user's files that GDAL gets to see: in its memory, under names made here, and within a limit on
/// their unpacked size. So no name that the user or a file gives is ever taken for one of GDAL's virtual paths.
class LocalFiles {
public:
    struct Dataset {
        std::string path;    ///< of the copy that GDAL opens
        std::string name;    ///< the user's, without folder and extension
        const char* driver;  ///< the only one that may open it
        const char* format;  ///< the format's name in messages
    };

    /// A workbook's sheets may together span `most_cells`, since GDAL holds them in memory as full rectangles.
    LocalFiles(const std::string& path, std::size_t limit, std::size_t most_cells);

    [[nodiscard]] const std::vector<Dataset>& datasets() const { return datasets_; }
    /// Whether a KML file points to others, which are not fetched.
    [[nodiscard]] bool has_links() const { return has_links_; }

private:
    struct Member {
        std::string name;
        std::string bytes;
    };
    /// Removes the copies, also when the constructor throws.
    struct Folder {
        std::string path;

        Folder();
        Folder(const Folder&) = delete;
        Folder& operator=(const Folder&) = delete;
        ~Folder();
    };

    std::string store(const std::string& name, const std::string& bytes);
    std::string read(const std::string& path);
    void count(std::size_t bytes);
    std::vector<Member> unpack(const std::string& archive);
    std::vector<Member> shapefile_parts();
    void add_datasets(std::vector<Member> members);

    std::string source_;
    std::size_t limit_;
    std::size_t size_ = 0;
    Folder folder_;
    std::vector<Dataset> datasets_;
    bool has_links_ = false;
};

}  // namespace twoscale
