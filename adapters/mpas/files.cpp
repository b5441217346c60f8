#include "adapters/mpas/files.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/gridded/frames.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

bool changes_with_time(const Variable& variable) {
    return !variable.dimensions.empty() && variable.dimensions.front() == "Time";
}

}  // namespace

bool is_mpas(const Dataset& file) {
    return file.text(nullptr, "model_name") == "mpas";
}

Inventory mpas_inventory(const std::string& path) {
    Dataset file(path, false);
    Inventory inventory{file.find("uReconstructZonal") != nullptr ? 1 : 0};
    if (const Variable* stamps = file.find("xtime")) inventory.times = times_in_text(file, *stamps);
    for (const Variable* variable : file.variables()) {
        inventory.fields.insert(fingerprint(variable->name));
        if (!changes_with_time(*variable)) inventory.fixed.insert(fingerprint(variable->name));
    }
    return inventory;
}

MpasFiles::MpasFiles(const FileGroup& group, const std::string& mesh_file) : paths_(group) {
    if (!mesh_file.empty()) paths_.push_back(mesh_file);
    Dataset& file = open_.emplace_back(path());
    std::vector<std::string> absent;
    for (const char* name : {"xtime", "uReconstructZonal", "uReconstructMeridional", "u", "rho", "pressure"}) {
        const Variable* variable = file.find(name);
        if (variable == nullptr) absent.emplace_back(name);
        for (std::size_t axis = 0; variable != nullptr && axis < variable->rank(); ++axis)
            sizes_[variable->dimensions[axis]] = variable->shape[axis];
    }
    if (!absent.empty())
        throw InputError(
            "absent-variable", fmt::format("{} lacks the variable(s) {}", path(), join(absent)),
            "Give MPAS's history files, and keep those in the output stream's list, as they are by default.");
    if (sizes_["nCells"] * sizes_["nEdges"] * sizes_["nVertLevels"] == 0)
        throw InputError("wrong-dimensions", path() + " has nothing along nCells, nEdges or nVertLevels",
                         "Give output on MPAS's own mesh. For output that was put on a grid, set model: cf.");
    check_extent(path(), std::max(size("nCells") / 3, 3), 3, size("nVertLevels"), sizes_["Time"]);
    sizes_["nVertLevelsP1"] = sizes_["nVertLevels"] + 1;
}

void MpasFiles::refuse_mesh(const std::string& fault) const {
    throw InputError("broken-mesh", fmt::format("the mesh of {} does not fit together: {}", path(), fault),
                     "Give the mesh that the run had, and whole output: cutting cells out loses their numbers.");
}

Dataset* MpasFiles::holder_of(const std::string& name) {
    for (std::size_t n = 0; n < paths_.size(); ++n) {
        if (n == open_.size()) open_.emplace_back(paths_[n]);
        if (open_[n].find(name) != nullptr) return &open_[n];
    }
    return nullptr;
}

Field MpasFiles::fixed(const std::string& name, const std::string& rows_are, const std::vector<int>& rows, int width) {
    Dataset* file = holder_of(name);
    if (file == nullptr)
        throw InputError("no-mesh",
                         fmt::format("{} has no {}, and no file that the case gives with it has", path(), name),
                         "Set grid to the run's init.nc, or to another file that holds its mesh and zgrid.");
    return gather(*file, *file->find(name), std::nullopt, rows_are, rows, width);
}

Field MpasFiles::at(std::size_t record, const std::string& name, const std::string& rows_are,
                    const std::vector<int>& rows, int width) {
    const Variable* variable = output().find(name);
    return variable != nullptr ? gather(output(), *variable, record, rows_are, rows, width) : Field();
}

Field MpasFiles::gather(Dataset& file, const Variable& variable, std::optional<std::size_t> record,
                        const std::string& rows_are, const std::vector<int>& rows, int width) {
    const std::size_t axis = record ? 1 : 0;
    const std::size_t rank = variable.rank();
    if (rank <= axis || rank > axis + 2 || variable.dimensions[axis] != rows_are ||
        changes_with_time(variable) != record.has_value())
        throw InputError("wrong-dimensions",
                         fmt::format("{}: {} has the dimensions ({}), which are not those that MPAS writes",
                                     file.path(), variable.name, join(variable.dimensions)),
                         "Keep MPAS's dimensions and their order.");
    for (std::size_t n = axis; n < rank; ++n) {
        const std::size_t expected = sizes_.try_emplace(variable.dimensions[n], variable.shape[n]).first->second;
        // Output may have been cut down to its lowest levels.
        if (variable.shape[n] == expected ||
            (variable.shape[n] > expected && variable.dimensions[n].starts_with("nVertLevels")))
            continue;
        refuse_mesh(fmt::format("{} in {} has {} = {}, and not {}", variable.name, file.path(), variable.dimensions[n],
                                variable.shape[n], expected));
    }
    const std::size_t depth = rank == axis + 1 ? 1 : width > 0 ? width : variable.shape.back();
    std::vector<int> sorted = rows;
    std::ranges::sort(sorted);
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
    if (sorted.empty()) return {0, 1, static_cast<int>(depth)};
    if (sorted.front() < 0 || std::cmp_greater_equal(sorted.back(), variable.shape[axis]))
        refuse_mesh(fmt::format("it refers to what is not among the {} of {}", rows_are, file.path()));

    // One box for each stretch of rows.
    std::vector<double> values(sorted.size() * depth);
    std::vector<Slab> slabs;
    for (std::size_t n = 0; n < sorted.size(); ++n) {
        if (n == 0 || sorted[n] != sorted[n - 1] + 1) {
            Slab& slab = slabs.emplace_back(Slab{{record.value_or(0)}, {1}, &values[n * depth]});
            slab.start.at(axis) = sorted[n];
            slab.count.at(axis) = 0;
            slab.count.at(axis + 1) = depth;
        }
        ++slabs.back().count.at(axis);
    }
    file.read(variable, slabs);
    Field field(static_cast<int>(rows.size()), 1, static_cast<int>(depth));
    for (int n = 0; n < field.nx; ++n) {
        const std::size_t row = std::lower_bound(sorted.begin(), sorted.end(), rows[n]) - sorted.begin();
        for (int k = 0; k < field.nz; ++k) field(k, n) = values[row * depth + k];
    }
    return field;
}

std::vector<Vec2> MpasFiles::positions(const std::string& points, const std::vector<int>& rows) {
    const std::string dimension = points == "Cell" ? "nCells" : "nVertices";
    const Field x = fixed((on_sphere() ? "lon" : "x") + points, dimension, rows);
    const Field y = fixed((on_sphere() ? "lat" : "y") + points, dimension, rows);
    const double unit = on_sphere() ? degree : 1;
    std::vector<Vec2> found(rows.size());
    for (int n = 0; n < x.nx; ++n) found[n] = Vec2{x(0, n), y(0, n)} / unit;
    return found;
}

}  // namespace twoscale
