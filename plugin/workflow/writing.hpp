#pragma once

#include "plugin/workflow/row_table.hpp"

namespace twoscale {

/// Where the files that have a part for every row are to be written.
struct RowFiles {
    std::string csv;
    std::string netcdf;
    std::vector<std::string> resources;  ///< by farm; none after a diagnosis

    template <class Archive>
    void serialize(Archive& archive) {
        archive(csv, netcdf, resources);
    }
};

/// Writes them from the rows that the results hold.
void write_rows(const RowFiles& files, const Results& results);

/// Writes them from a table. The farms' records are laid end to end, and each rank formats and writes an equal part.
/// Collective; the paths and the results are rank 0's.
void write_rows(RowFiles files, const Results& results, const Workspace& workspace, const RowTable& table);

}  // namespace twoscale
