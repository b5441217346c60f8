#pragma once

#include <deque>

#include "adapters/files/groups.hpp"
#include "adapters/netcdf/dataset.hpp"

namespace twoscale {

[[nodiscard]] bool is_mpas(const Dataset& file);
[[nodiscard]] Inventory mpas_inventory(const std::string& path);

/// One file of MPAS's output. What does not change with time, such as the mesh, may be in the other files of its group,
/// or else in `mesh_file`, which may be empty.
class MpasFiles {
public:
    MpasFiles(const FileGroup& group, const std::string& mesh_file);

    [[nodiscard]] Dataset& output() { return open_.front(); }
    [[nodiscard]] const std::string& path() const { return paths_.front(); }
    [[nodiscard]] bool on_sphere() const { return setting("on_a_sphere") == "YES"; }
    /// A text among the output's attributes, which hold the namelist.
    [[nodiscard]] std::string setting(const std::string& name) const { return open_.front().text(nullptr, name); }
    /// The size of nCells, nEdges or nVertLevels.
    [[nodiscard]] int size(const std::string& dimension) const { return static_cast<int>(sizes_.at(dimension)); }

    [[nodiscard]] bool has_fixed(const std::string& name) { return holder_of(name) != nullptr; }
    /// Reads a variable that does not change with time for some rows, in any order, of its dimension `rows_are`. The
    /// field has one row of those, and as levels the first `width` of the variable's other dimension, or all.
    [[nodiscard]] Field fixed(const std::string& name, const std::string& rows_are, const std::vector<int>& rows,
                              int width = 0);
    /// The same for one record of the output. The field is empty if that has no such variable.
    [[nodiscard]] Field at(std::size_t record, const std::string& name, const std::string& rows_are,
                           const std::vector<int>& rows, int width = 0);

    /// (longitude, latitude) in degrees, or on a plane (x, y) in metres, of some of the `points`: "Cell" or "Vertex".
    [[nodiscard]] std::vector<Vec2> positions(const std::string& points, const std::vector<int>& rows);
    [[nodiscard]] Vec2 position_of(int cell) { return positions("Cell", {cell}).front(); }

    /// Throws InputError for a mesh whose parts do not fit together.
    [[noreturn]] void refuse_mesh(const std::string& fault) const;

private:
    [[nodiscard]] Dataset* holder_of(const std::string& name);
    [[nodiscard]] Field gather(Dataset& file, const Variable& variable, std::optional<std::size_t> record,
                               const std::string& rows_are, const std::vector<int>& rows, int width);

    std::vector<std::string> paths_;
    std::deque<Dataset> open_;  ///< as many of those as have been needed
    std::map<std::string, std::size_t> sizes_;
};

}  // namespace twoscale
