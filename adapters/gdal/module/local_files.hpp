#pragma once

#include "adapters/farm/choices.hpp"

namespace twoscale {

/// The copies of a user's files that GDAL gets to see: in its memory, under names made here, and within a limit on
/// their unpacked size. So no name that the user or a file gives is ever taken for one of GDAL's virtual paths.
class LocalFiles {
public:
    struct Dataset {
        std::string path;    ///< of the copy that GDAL opens
        std::string name;    ///< the user's, without folder and extension
        std::string driver;  ///< the only one that may open it
    };

    explicit LocalFiles(const FarmFile& file);

    std::vector<Dataset> datasets;
    bool has_links = false;  ///< whether a KML file points to others, which are not fetched

private:
    /// Removes the copies, also when the constructor throws.
    struct Folder {
        std::string path;

        Folder();
        Folder(const Folder&) = delete;
        Folder& operator=(const Folder&) = delete;
        ~Folder();
    };

    void add_maps(std::map<std::string, std::string>&& members, const FarmFile& file);

    Folder folder_;
};

}  // namespace twoscale
