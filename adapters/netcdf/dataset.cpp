#include "adapters/netcdf/dataset.hpp"

#include <fmt/format.h>
#include <netcdf.h>
#include <sys/stat.h>

#include <cstdlib>

#include "adapters/netcdf/classic.hpp"
#include "adapters/netcdf/foreign.hpp"
#include "adapters/netcdf/units.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// HDF5 opens no file on a file system without locks, and NetCDF reports that just as it does a damaged file. Only this
/// variable turns the locks off through NetCDF, and HDF5 reads it once, so it is set as the library is loaded.
[[gnu::constructor]] void do_without_file_locks() {
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
}

Attributes tidied(Attributes all) {
    for (auto& [name, text] : all.texts)
        text = name == "units" ? with_plain_since(std::string(trim(text))) : std::string(trim(text));
    return all;
}

std::vector<std::string> take_strings(std::vector<char*>& pointers) {
    std::vector<std::string> strings;
    strings.reserve(pointers.size());
    for (const char* pointer : pointers) strings.emplace_back(pointer != nullptr ? pointer : "");
    nc_free_string(pointers.size(), pointers.data());
    return strings;
}

Index whole_of(const Variable& variable) {
    Index count{};
    std::copy_n(variable.shape.begin(), std::min(variable.rank(), most_dimensions), count.begin());
    return count;
}

}  // namespace

Dataset::Dataset(const std::string& path, bool direct, const std::vector<std::string>& dimensions)
    : path_(path), direct_(direct), size_(static_cast<double>(stamp_of(path).size)) {
    if (direct_) chunks_ = std::make_unique<ChunkReader>(std::filesystem::absolute(path).string(), dimensions);
    auto global = chunks_ && !dimensions.empty() ? chunks_->attributes() : std::nullopt;
    if (!global) length_ = classic_length(path, size_);
    if (size_ < length_) refuse_foreign(path, fmt::format("it has {:.0f} of at least {:.0f} bytes", size_, length_));
    global_ = tidied(global ? std::move(*global) : library_attributes(NC_GLOBAL));
}

int Dataset::id() const {
    if (file_.id >= 0) return file_.id;
    // The library cannot take an absolute path for a URL. With NC_SHARE it reads just the bytes that are asked for.
    int opened = -1;
    std::size_t largest_read = direct_ ? 1U << 17U : NC_SIZEHINT_DEFAULT;
    const int status =
        nc__open(std::filesystem::absolute(path_).c_str(), direct_ ? NC_SHARE : NC_NOWRITE, &largest_read, &opened);
    if (status != NC_NOERR) refuse_foreign(path_, nc_strerror(status));
    return file_.id = opened;
}

Dataset::Handle::~Handle() {
    if (id >= 0) nc_close(id);
}

void Dataset::check(int status, const std::string& subject) const {
    if (status == NC_NOERR) return;
    throw InputError("damaged-file", fmt::format("{}: cannot read {} ({})", path_, subject, nc_strerror(status)),
                     "The file may be damaged or cut short. Make it again.");
}

std::optional<Variable> Dataset::library_variable(const std::string& name) {
    Variable variable{name};
    if (nc_inq_varid(id(), name.c_str(), &variable.id) != NC_NOERR) return {};
    std::array<int, NC_MAX_VAR_DIMS> numbers{};
    int rank = 0;
    check(nc_inq_var(id(), variable.id, nullptr, &variable.type, &rank, numbers.data(), nullptr), name);
    variable.attributes = library_attributes(variable.id);
    for (const int number : std::span(numbers).first(rank)) {
        // The library finds the length of an unlimited dimension by asking every variable, so it is asked once.
        auto& [dimension, length] = dimensions_[number];
        if (std::array<char, NC_MAX_NAME + 1> letters{}; dimension.empty()) {
            check(nc_inq_dim(id(), number, letters.data(), &length), name);
            dimension = letters.data();
        }
        variable.dimensions.push_back(dimension);
        variable.shape.push_back(length);
    }
    return variable;
}

const Variable* Dataset::find(const std::string& name) {
    const auto [entry, fresh] = variables_.try_emplace(name);
    std::optional<Variable>& variable = entry->second;
    if (!fresh || (file_.id < 0 && chunks_->lacks(name))) return variable ? &*variable : nullptr;
    if (chunks_) variable = chunks_->describe(name);
    if (!variable) variable = library_variable(name);
    if (!variable) return nullptr;
    variable->attributes = tidied(std::move(variable->attributes));
    variable->read_packing();
    return &*variable;
}

std::vector<const Variable*> Dataset::variables() {
    std::vector<const Variable*> all;
    std::array<char, NC_MAX_NAME + 1> name{};
    for (int n = 0; nc_inq_varname(id(), n, name.data()) == NC_NOERR; ++n) {
        if (const Variable* variable = find(name.data())) all.push_back(variable);
    }
    return all;
}

Attributes Dataset::library_attributes(int owner) const {
    Attributes all;
    std::array<char, NC_MAX_NAME + 1> name{};
    for (int n = 0; nc_inq_attname(id(), owner, n, name.data()) == NC_NOERR; ++n) {
        nc_type type = NC_NAT;
        std::size_t length = 0;
        if (nc_inq_att(id(), owner, name.data(), &type, &length) != NC_NOERR || length == 0 || type > NC_STRING)
            continue;
        if (type == NC_STRING) {
            std::vector<char*> pointers(length);
            check(nc_get_att_string(id(), owner, name.data(), pointers.data()), name.data());
            all.texts[name.data()] = join(take_strings(pointers), " ");
        } else if (type == NC_CHAR) {
            std::string& text = all.texts[name.data()] = std::string(length, '\0');
            check(nc_get_att_text(id(), owner, name.data(), text.data()), name.data());
        } else {
            std::vector<double>& values = all.values[name.data()] = std::vector<double>(length);
            check(nc_get_att_double(id(), owner, name.data(), values.data()), name.data());
            if (type == NC_FLOAT || type == NC_DOUBLE) all.floating.insert(name.data());
        }
    }
    return all;
}

void Dataset::read(const Variable& variable, std::span<const Slab> slabs) {
    const std::size_t rank = variable.rank();
    if (variable.value_size() == 0 || rank > most_dimensions) check(NC_EBADTYPE, variable.name);
    for (const Slab& slab : slabs) {
        for (std::size_t axis = 0; axis < rank; ++axis) {
            if (slab.count.at(axis) == 0 || slab.start.at(axis) + slab.count.at(axis) > variable.shape[axis])
                check(NC_EEDGE, variable.name);
        }
    }
    if (rank > 1 && chunks_ && chunks_->read(variable, slabs)) return;
    const bool in_rows = rank > 1 && direct_ && classic();
    if (!(in_rows && slabs.size() > 1 && read_in_rows(variable, slabs))) {
        for (const Slab& slab : slabs) {
            if (!in_rows || !read_in_rows(variable, {&slab, 1}))
                variable.decode(stored_values(variable, slab), slab.size(rank), slab.out);
        }
    }
    if (struct stat now{}; classic() && stat(path_.c_str(), &now) == 0 && static_cast<double>(now.st_size) < length_)
        throw InputError("file-changed", path_ + " was cut short while it was being read",
                         "Let whatever writes it finish first.");
}

const std::byte* Dataset::stored_values(const Variable& variable, const Slab& slab) {
    stored_.resize(std::max(stored_.size(), slab.size(variable.rank()) * variable.value_size()));
    int number = variable.id;
    if (number < 0) check(nc_inq_varid(id(), variable.name.c_str(), &number), variable.name);
    check(nc_get_vara(id(), number, slab.start.data(), slab.count.data(), stored_.data()), variable.name);
    return stored_.data();
}

/// Reads one box of whole rows round the slabs, unless that would take longer than reading their own rows one by one.
bool Dataset::read_in_rows(const Variable& variable, std::span<const Slab> slabs) {
    constexpr std::size_t values_per_call = 400;  // that take as long to read as one more system call
    constexpr std::size_t largest_box = 1U << 20U;
    const std::size_t rank = variable.rank();
    Slab box = slabs.front();
    std::size_t cost = 0;
    for (const Slab& slab : slabs) {
        for (std::size_t axis = 0; axis < rank; ++axis) {
            const std::size_t end = std::max(box.start[axis] + box.count[axis], slab.start[axis] + slab.count[axis]);
            box.start[axis] = std::min(box.start[axis], slab.start[axis]);
            box.count[axis] = end - box.start[axis];
        }
        cost += slab.size(rank) + values_per_call * slab.size(rank - 1);
    }
    box.start[rank - 1] = 0;
    box.count[rank - 1] = variable.shape.back();
    if (box.size(rank) > std::min(cost, largest_box)) return false;
    const std::byte* rows = stored_values(variable, box);
    const std::size_t size = variable.value_size();
    std::vector<std::byte> own;
    for (const Slab& slab : slabs) {
        own.resize(slab.size(rank) * size);
        for_each_shared_row(rank, box, slab, [&](std::size_t from, std::size_t to, std::size_t length) {
            std::copy_n(rows + from * size, length * size, &own[to * size]);
        });
        variable.decode(own.data(), slab.size(rank), slab.out);
    }
    return true;
}

std::size_t Dataset::checked_size(const Variable& variable, const Index& count) const {
    double size = 1;
    for (std::size_t axis = 0; axis < std::min(variable.rank(), most_dimensions); ++axis)
        size *= static_cast<double>(count.at(axis));
    if (size <= (variable.type == NC_CHAR ? 4.0 : 1.0) * most_grid_cells && variable.rank() <= most_dimensions)
        return static_cast<std::size_t>(size);
    throw InputError("file-too-large",
                     fmt::format("{}: {} has absurd dimensions ({:.3g} values)", path_, variable.name, size),
                     "Check that the file is sound, or cut it down.");
}

std::vector<double> Dataset::read(const Variable& variable, const Index& start, const Index& count) {
    std::vector<double> values(checked_size(variable, count));
    const Slab slab{start, count, values.data()};
    if (!values.empty()) read(variable, {&slab, 1});
    return values;
}

std::vector<double> Dataset::read_all(const Variable& variable) {
    return read(variable, {}, whole_of(variable));
}

std::vector<std::string> Dataset::read_strings(const Variable& variable) {
    const std::size_t size = checked_size(variable, whole_of(variable));
    if (size == 0) return {};
    if (variable.type == NC_STRING) {
        std::vector<char*> pointers(size);
        check(nc_get_var_string(id(), variable.id, pointers.data()), variable.name);
        return take_strings(pointers);
    }
    std::string characters(size, '\0');
    if (variable.id >= 0) check(nc_get_var_text(id(), variable.id, characters.data()), variable.name);
    if (variable.id < 0 && !chunks_->read_characters(variable, characters.data())) check(NC_EHDFERR, variable.name);
    // xarray can add a last dimension of one to an array of characters.
    std::size_t length = 1;
    for (const std::size_t extent : variable.shape) length = extent > 1 ? extent : length;
    std::vector<std::string> strings;
    for (std::size_t at = 0; at < characters.size(); at += length)
        strings.emplace_back(trim(std::string_view(characters).substr(at, length)));
    return strings;
}

void check_extent(const std::string& path, std::size_t nx, std::size_t ny, std::size_t levels, std::size_t records) {
    if (static_cast<double>(nx) * static_cast<double>(ny) > most_grid_cells || levels > most_levels ||
        records > most_records) {
        throw InputError(
            "file-too-large",
            fmt::format("{} has absurd dimensions: {} × {} cells, {} levels and {} times", path, nx, ny, levels,
                        records),
            fmt::format(
                "The limits are {} cells, {} levels and {} times in a file. Check that it is sound, or cut it down.",
                most_grid_cells, most_levels, most_records));
    }
    if (nx < 3 || ny < 3) {
        throw InputError("grid-too-small",
                         fmt::format("{} holds only {} × {} columns, too few for a momentum budget", path, nx, ny),
                         "Give fields that cover the farm and three cells all round it.");
    }
    if (records == 0)
        throw InputError("damaged-file", path + " holds no time: it was cut short before its first frame",
                         "Remove the file from the case, or make it again.");
}

}  // namespace twoscale
