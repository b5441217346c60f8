#include "adapters/netcdf/dataset.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <netcdf.h>
#include <sys/stat.h>

#include <cstdlib>
#include <utility>

#include "adapters/netcdf/foreign.hpp"
#include "adapters/netcdf/units.hpp"
#include "adapters/netcdf/view.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"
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

/// The library's fill value for a type, which marks values that were never written.
std::vector<double> default_fill(int type) {
    switch (type) {
        case NC_FLOAT:
            return {NC_FILL_FLOAT};
        case NC_DOUBLE:
            return {NC_FILL_DOUBLE};
        case NC_INT:
            return {NC_FILL_INT};
        case NC_SHORT:
            return {NC_FILL_SHORT};
        case NC_USHORT:
            return {NC_FILL_USHORT};
        case NC_UINT:
            return {NC_FILL_UINT};
        case NC_INT64:
            return {static_cast<double>(NC_FILL_INT64)};
        default:
            return {};
    }
}

std::vector<std::string> take_strings(std::vector<char*>& pointers) {
    std::vector<std::string> strings;
    strings.reserve(pointers.size());
    for (const char* pointer : pointers) strings.emplace_back(pointer != nullptr ? pointer : "");
    nc_free_string(pointers.size(), pointers.data());
    return strings;
}

/// An attribute that should be numbers, and that some writers give as text.
std::vector<double> numeric(const Variable& variable, const char* name) {
    const std::string text = variable.attributes.text(name);
    if (text.empty()) return variable.attributes.numbers(name);
    std::vector<double> values;
    for (const std::string& word : words(replace_all(text, ",", " "))) {
        if (const auto value = parse_number(word.ends_with('f') ? word.substr(0, word.size() - 1) : word))
            values.push_back(*value);
    }
    return values;
}

/// How the stored values become numbers (CF conventions, sections 2.5.1 and 8.1).
void read_packing(const Dataset& file, Variable& variable) {
    const auto first = [&](const char* name, double otherwise) {
        const auto values = numeric(variable, name);
        return values.empty() ? otherwise : value_or(values.front(), otherwise);
    };
    variable.scale = first("scale_factor", 1);
    variable.offset = first("add_offset", 0);
    const bool integer = variable.type != NC_FLOAT && variable.type != NC_DOUBLE;
    const bool packed = integer && (variable.scale != 1 || variable.offset != 0);
    const std::map<int, std::pair<int, double>> twins{
        {NC_BYTE, {NC_UBYTE, 256}}, {NC_SHORT, {NC_USHORT, 65536}}, {NC_INT, {NC_UINT, 4294967296}}};
    const bool wraps = twins.contains(variable.type) && lower(file.text(&variable, "_Unsigned")) == "true";
    const auto stored = [&](double value) {
        if (variable.type == NC_FLOAT && std::abs(value) < 3.4e38)
            return static_cast<double>(static_cast<float>(value));
        return wraps && value < 0 ? value + twins.at(variable.type).second : value;
    };
    const auto floating = [&](const char* name) {
        nc_type type = NC_NAT;
        if (packed) nc_inq_atttype(file.id(), variable.id, name, &type);
        return type == NC_FLOAT || type == NC_DOUBLE;
    };
    // A limit in floating point on packed integers is in the unpacked unit, as NCEP's reanalyses give it.
    const auto limit = [&](const char* name, double value, double& same, double& opposite, double slack) {
        if (!known(value)) return;
        if (!floating(name)) {
            same = stored(value);
        } else {
            (variable.scale > 0 ? same : opposite) =
                (value - variable.offset) / variable.scale + (variable.scale > 0 ? slack : -slack);
        }
    };
    const auto range = numeric(variable, "valid_range");
    const bool both = range.size() == 2;
    limit(both ? "valid_range" : "valid_min", both ? range[0] : first("valid_min", missing), variable.least,
          variable.most, -0.5);
    limit(both ? "valid_range" : "valid_max", both ? range[1] : first("valid_max", missing), variable.most,
          variable.least, 0.5);
    variable.fills = numeric(variable, "_FillValue");
    if (variable.fills.empty()) variable.fills = default_fill(variable.type);
    for (const double value : numeric(variable, "missing_value")) variable.fills.push_back(value);
    for (double& fill : variable.fills) fill = stored(fill);
    // Such a fill value may be in either unit, and its writer may have rounded it either way when it packed it.
    for (const char* name : {"_FillValue", "missing_value"}) {
        for (const double value : numeric(variable, name)) {
            const double raw = (value - variable.offset) / variable.scale;
            if (floating(name) || (packed && value != std::floor(value)))
                variable.fills.insert(variable.fills.end(), {std::floor(raw), std::ceil(raw)});
        }
    }
    if (wraps) variable.type = twins.at(variable.type).first;
}

}  // namespace

Dataset::Dataset(const std::string& path, bool direct) : Dataset(path, direct, {}) {}

Dataset::Dataset(const std::string& path, bool direct, const std::vector<std::string>& dimensions)
    : path_(path), direct_(direct) {
    size_ = stamp_of(path).size;
    try {
        layout_ = read_classic_layout(Descriptor(path, O_RDONLY), size_, path);
    } catch (const std::system_error& error) {
        throw InputError("unreadable-file", error.what(), "Check that it is a file that you may read.");
    }
    if (dimensions.empty()) static_cast<void>(id());
    if (direct_ && !layout_) chunks_ = std::make_unique<ChunkReader>(std::filesystem::absolute(path).string());
    auto global = chunks_ && file_.id < 0 ? chunks_->attributes() : std::nullopt;
    global_ = tidied(global ? std::move(*global) : library_attributes(NC_GLOBAL));
    if (!global) return;
    for (const std::string& name : dimensions) {
        auto own = chunks_->holds(name) ? chunks_->attributes(name) : std::nullopt;
        if (!own || !own->texts.contains("CLASS")) continue;
        for (const double id : own->numbers("_Netcdf4Dimid")) {
            if (id >= 0 && id < 1e6) expected_[static_cast<int>(id)] = {name, 0};
        }
    }
}

int Dataset::id() const {
    if (file_.id >= 0 || view_) return file_.id;
    // The library cannot take an absolute path for a URL. With NC_SHARE it reads just the bytes that are asked for.
    int opened = -1;
    std::size_t largest_read = direct_ ? 1U << 17U : NC_SIZEHINT_DEFAULT;
    const int status =
        nc__open(std::filesystem::absolute(path_).c_str(), direct_ ? NC_SHARE : NC_NOWRITE, &largest_read, &opened);
    if (status != NC_NOERR) refuse_foreign(path_, nc_strerror(status));
    return file_.id = opened;
}

int Dataset::library_id(const Variable& variable) const {
    int number = variable.id;
    if (number < 0) check(nc_inq_varid(id(), variable.name.c_str(), &number), variable.name);
    return number;
}

Dataset::Dataset(std::shared_ptr<View> view)
    : path_(view->path), direct_(false), view_(std::move(view)), global_(view_->attributes) {}

Dataset::Handle::~Handle() {
    if (id >= 0) nc_close(id);
}

bool Dataset::ends_in_partial_record() const {
    return layout_ && layout_->record_size > 0 && size_ > layout_->length + 4096;
}

void Dataset::check(int status, const std::string& subject) const {
    if (status == NC_NOERR) return;
    throw InputError("damaged-file", fmt::format("{}: cannot read {} ({})", path_, subject, nc_strerror(status)),
                     "The file may be damaged or cut short. Make it again.");
}

const std::pair<std::string, std::size_t>& Dataset::dimension(int id) {
    // The length of an unlimited dimension is found by asking every variable.
    if (!dimensions_.contains(id)) {
        std::array<char, NC_MAX_NAME + 1> name{};
        std::size_t length = 0;
        check(nc_inq_dim(file_.id, id, name.data(), &length), "a dimension");
        dimensions_[id] = {name.data(), length};
    }
    return dimensions_[id];
}

bool Dataset::describe_directly(Variable& variable) {
    auto header = chunks_ ? chunks_->header(variable.name, variable.id) : std::nullopt;
    if (!header) return false;
    std::vector<std::string> names;
    for (const int id : header->dimensions) {
        const std::size_t length = header->shape[names.size()];
        if (file_.id < 0 ? !expected_.contains(id) : nc_inq_dimname(file_.id, id, nullptr) != NC_NOERR) return false;
        if (file_.id < 0 && expected_[id].second == 0) expected_[id].second = length;
        const auto& [name, whole] = file_.id < 0 ? expected_[id] : dimension(id);
        // A killed run leaves some variables shorter than their dimension, which the library makes up for.
        if (whole != length || length == 0) return false;
        names.push_back(name);
    }
    variable.type = header->type;
    variable.dimensions = std::move(names);
    variable.shape = header->shape;
    variable.attributes = tidied(std::move(header->attributes));
    if (variable.type == NC_CHAR) characters_[variable.id] = std::move(header->characters);
    return true;
}

Variable Dataset::describe(const std::string& name, int id) {
    Variable variable{name, id};
    if (!describe_directly(variable)) {
        std::array<int, NC_MAX_VAR_DIMS> dimensions{};
        int rank = 0;
        check(nc_inq_var(file_.id, id, nullptr, &variable.type, &rank, dimensions.data(), nullptr), name);
        variable.attributes = tidied(library_attributes(id));
        for (int axis = 0; axis < rank; ++axis) {
            variable.dimensions.push_back(dimension(dimensions.at(axis)).first);
            variable.shape.push_back(dimension(dimensions.at(axis)).second);
        }
    }
    read_packing(*this, variable);
    return variable;
}

const Variable* Dataset::find(const std::string& name) {
    if (view_) return view_->find(name);
    const auto [entry, fresh] = variables_.try_emplace(name);
    if (fresh && file_.id < 0) {
        // NetCDF gives this prefix to a variable that shares a dimension's name.
        if (!chunks_->holds(name) && !chunks_->holds("_nc4_non_coord_" + name)) return nullptr;
        if (Variable variable{name, NC_GLOBAL - static_cast<int>(variables_.size())}; describe_directly(variable)) {
            read_packing(*this, variable);
            return &entry->second.emplace(std::move(variable));
        }
    }
    if (int number = 0; fresh && nc_inq_varid(id(), name.c_str(), &number) == NC_NOERR)
        entry->second = describe(name, number);
    return entry->second ? &*entry->second : nullptr;
}

std::vector<const Variable*> Dataset::variables() {
    if (view_) return view_->variables();
    int count = 0;
    check(nc_inq_nvars(id(), &count), "its variables");
    std::vector<const Variable*> all;
    for (int id = 0; id < count; ++id) {
        std::array<char, NC_MAX_NAME + 1> name{};
        check(nc_inq_varname(file_.id, id, name.data()), "its variables");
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
    if (view_) return view_->read(variable, slabs);
    if (rank > 1 && chunks_ && chunks_->read(variable, slabs)) return;
    const bool in_rows = rank > 1 && direct_ && layout_;
    if (!(in_rows && slabs.size() > 1 && read_in_rows(variable, slabs))) {
        for (const Slab& slab : slabs) {
            if (!in_rows || !read_in_rows(variable, {&slab, 1}))
                variable.decode(stored_values(variable, slab), slab.size(rank), slab.out);
        }
    }
    if (struct stat now{}; layout_ && stat(path_.c_str(), &now) == 0 && std::cmp_less(now.st_size, layout_->length))
        throw InputError("file-changed", path_ + " was cut short while it was being read",
                         "Let whatever writes it finish first.");
}

const std::byte* Dataset::stored_values(const Variable& variable, const Slab& slab) {
    stored_.resize(std::max(stored_.size(), slab.size(variable.rank()) * variable.value_size()));
    check(nc_get_vara(id(), library_id(variable), slab.start.data(), slab.count.data(), stored_.data()), variable.name);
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

void Dataset::limit_size(const Variable& variable, double values) const {
    if (values <= static_cast<double>(most_grid_cells) && variable.rank() <= most_dimensions) return;
    throw InputError("file-too-large",
                     fmt::format("{}: {} has absurd dimensions ({:.3g} values)", path_, variable.name, values),
                     "Check that the file is sound, or cut it down.");
}

std::vector<double> Dataset::read(const Variable& variable, const Index& start, const Index& count) {
    double size = 1;
    for (std::size_t axis = 0; axis < std::min(variable.rank(), most_dimensions); ++axis)
        size *= static_cast<double>(count.at(axis));
    limit_size(variable, size);
    std::vector<double> values(static_cast<std::size_t>(size));
    const Slab slab{start, count, values.data()};
    if (!values.empty()) read(variable, {&slab, 1});
    return values;
}

std::vector<double> Dataset::read_all(const Variable& variable) {
    Index count{};
    std::copy_n(variable.shape.begin(), std::min(variable.rank(), most_dimensions), count.begin());
    return read(variable, {}, count);
}

std::vector<std::string> Dataset::read_strings(const Variable& variable) {
    double size = 1;
    for (const std::size_t length : variable.shape) size *= static_cast<double>(length);
    limit_size(variable, variable.type == NC_STRING ? size : size / 4);
    if (size == 0) return {};
    if (variable.type == NC_STRING) {
        std::vector<char*> pointers(static_cast<std::size_t>(size));
        check(nc_get_var_string(file_.id, variable.id, pointers.data()), variable.name);
        return take_strings(pointers);
    }
    std::string characters(static_cast<std::size_t>(size), '\0');
    if (characters_.contains(variable.id)) {
        characters = characters_.at(variable.id);
    } else {
        check(nc_get_var_text(id(), library_id(variable), characters.data()), variable.name);
    }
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
