#include "adapters/netcdf/chunks.hpp"

#include <hdf5.h>
#include <libdeflate.h>
#include <netcdf.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "coupler/core/numbers.hpp"

namespace twoscale {
namespace {

/// The most memory for chunks that hold several times, and so will be wanted again.
constexpr std::size_t most_kept = std::size_t{96} << 20U;
constexpr std::size_t largest_chunk = std::size_t{64} << 20U;

class Handle {
public:
    Handle(hid_t id, herr_t (*close)(hid_t)) : id_(id), close_(close) {}
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() {
        if (id_ >= 0) close_(id_);
    }
    [[nodiscard]] hid_t id() const { return id_; }

private:
    hid_t id_;
    herr_t (*close_)(hid_t);
};

/// Reads a chunk as it is stored. Returns false if that fails, or if the writer skipped a filter for this chunk.
bool read_packed(hid_t dataset, const hsize_t* offset, std::vector<std::byte>& packed) {
    std::uint32_t skipped_filters = 0;
#if H5_VERSION_GE(2, 0, 0)
    std::size_t room = packed.size();
    const herr_t status = H5Dread_chunk2(dataset, H5P_DEFAULT, offset, &skipped_filters, packed.data(), &room);
#else
    const herr_t status = H5Dread_chunk(dataset, H5P_DEFAULT, offset, &skipped_filters, packed.data());
#endif
    return status >= 0 && skipped_filters == 0;
}

/// Adds one attribute to a set. Returns -1, which ends the iteration, for one that is not understood.
herr_t add_attribute(hid_t owner, const char* name, const H5A_info_t* info, void* target) {
    auto& all = *static_cast<Attributes*>(target);
    if (std::string_view(name) == "DIMENSION_LIST" || std::string_view(name) == "REFERENCE_LIST") return 0;
    const Handle attribute(H5Aopen(owner, name, H5P_DEFAULT), H5Aclose);
    const Handle type(H5Aget_type(attribute.id()), H5Tclose);
    const std::size_t size = H5Tget_size(type.id());
    const H5T_class_t kind = H5Tget_class(type.id());
    if (size == 0 || info->data_size > 65536) return -1;
    if (info->data_size == 0) return 0;
    if (kind == H5T_INTEGER || kind == H5T_FLOAT) {
        std::vector<double>& values = all.values[name] = std::vector<double>(info->data_size / size);
        return H5Aread(attribute.id(), H5T_NATIVE_DOUBLE, values.data()) < 0 ? -1 : 0;
    }
    if (kind != H5T_STRING || H5Tis_variable_str(type.id()) != 0 || info->data_size != size) return -1;
    std::string& text = all.texts[name] = std::string(size, '\0');
    return H5Aread(attribute.id(), type.id(), text.data()) < 0 ? -1 : 0;
}

/// A shuffled chunk holds all the values' first bytes, then all their second bytes, and so on.
void unshuffle(const std::byte* source, std::size_t plane, std::size_t value_size, std::size_t count, std::byte* out) {
    if (value_size != 4) {
        for (std::size_t byte = 0; byte < value_size; ++byte) {
            for (std::size_t n = 0; n < count; ++n) out[n * value_size + byte] = source[byte * plane + n];
        }
        return;
    }
    // Nearly all output has four bytes a value, and this form of the loop runs on vectors.
    const std::byte* __restrict from = source;
    std::byte* __restrict to = out;
    for (std::size_t n = 0; n < count; ++n) {
        for (std::size_t byte = 0; byte < 4; ++byte) to[4 * n + byte] = from[byte * plane + n];
    }
}

}  // namespace

struct ChunkReader::Storage {
    Storage(hid_t file, const std::string& name) : dataset(H5Dopen2(file, name.c_str(), H5P_DEFAULT), H5Dclose) {
        deflated = inspect();
    }

    /// Fills in the members. Returns whether the dataset is deflated chunks of values in this machine's byte order.
    bool inspect() {
        if (dataset.id() < 0) return false;
        const Handle plan(H5Dget_create_plist(dataset.id()), H5Pclose);
        const Handle type(H5Dget_type(dataset.id()), H5Tclose);
        const Handle space(H5Dget_space(dataset.id()), H5Sclose);
        rank = H5Sget_simple_extent_ndims(space.id());
        value_size = H5Tget_size(type.id());
        if (rank < 2 || rank > most_dimensions) return false;
        kind = H5Tget_class(type.id());
        std::array<hsize_t, most_dimensions> lengths{};
        H5Sget_simple_extent_dims(space.id(), lengths.data(), nullptr);
        extent.assign(lengths.begin(), lengths.begin() + static_cast<std::ptrdiff_t>(rank));
        if (H5Pget_layout(plan.id()) != H5D_CHUNKED || H5Tget_order(type.id()) != H5T_ORDER_LE ||
            std::endian::native != std::endian::little) {
            return false;
        }
        H5Pget_chunk(plan.id(), static_cast<int>(rank), lengths.data());
        for (std::size_t axis = 0; axis < rank; ++axis) {
            shape.at(axis) = lengths.at(axis);
            values *= shape.at(axis);
        }
        std::vector<H5Z_filter_t> filters;
        for (int n = 0; n < H5Pget_nfilters(plan.id()); ++n)
            filters.push_back(H5Pget_filter2(plan.id(), n, nullptr, nullptr, nullptr, 0, nullptr, nullptr));
        shuffled = filters == std::vector{H5Z_FILTER_SHUFFLE, H5Z_FILTER_DEFLATE};
        return (shuffled || filters == std::vector{H5Z_FILTER_DEFLATE}) && values * value_size <= largest_chunk;
    }

    /// Copies the part of a slab that lies in the chunk at `origin` into the slab's stored values.
    void copy(const std::vector<std::byte>& chunk, const Index& origin, const Slab& slab, std::byte* out) const {
        for_each_shared_row(rank, {origin, shape}, slab, [&](std::size_t from, std::size_t to, std::size_t row) {
            if (shuffled) {
                unshuffle(&chunk[from], values, value_size, row, out + to * value_size);
            } else {
                std::memcpy(out + to * value_size, &chunk[from * value_size], row * value_size);
            }
        });
    }

    Handle dataset;
    std::size_t rank = 0;
    std::size_t value_size = 0;
    H5T_class_t kind = H5T_NO_CLASS;
    bool deflated = false;  ///< in a form that ChunkReader can read
    std::vector<std::size_t> extent;
    Index shape{};  ///< of a chunk
    std::size_t values = 1;
    bool shuffled = false;
    std::map<Index, std::vector<std::byte>> kept;
};

ChunkReader::ChunkReader(const std::string& path, const std::vector<std::string>& dimensions) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // as the NetCDF library also does
    file_ = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    for (const std::string& name : dimensions) {
        const Attributes own = attributes(name).value_or(Attributes());
        if (own.texts.contains("CLASS") && known(own.number("_Netcdf4Dimid")))
            dimensions_[own.number("_Netcdf4Dimid")] = name;
    }
}

ChunkReader::~ChunkReader() {
    storage_.clear();
    if (file_ >= 0) H5Fclose(file_);
}

ChunkReader::Storage& ChunkReader::storage_of(const std::string& name) {
    std::unique_ptr<Storage>& storage = storage_[name];
    if (!storage) storage = std::make_unique<Storage>(file_, name);
    return *storage;
}

bool ChunkReader::lacks(const std::string& name) const {
    return file_ >= 0 && H5Lexists(file_, name.c_str(), H5P_DEFAULT) <= 0;
}

std::optional<Attributes> ChunkReader::attributes(const std::string& name) const {
    Attributes all;
    if (file_ < 0 || H5Aiterate_by_name(file_, name.c_str(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add_attribute,
                                        &all, H5P_DEFAULT) < 0)
        return {};
    return all;
}

std::optional<Variable> ChunkReader::describe(const std::string& name) {
    if (dimensions_.empty()) return {};
    const Storage& storage = storage_of(name);
    const bool text = storage.kind == H5T_STRING && storage.value_size == 1;
    if (!text && !(storage.deflated && storage.kind == H5T_FLOAT)) return {};
    Variable variable{.name = name,
                      .type = text                      ? NC_CHAR
                              : storage.value_size == 4 ? NC_FLOAT
                                                        : NC_DOUBLE,
                      .shape = storage.extent};
    if (H5Aiterate2(storage.dataset.id(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, add_attribute, &variable.attributes) <
        0)
        return {};
    const std::vector<double> numbers = variable.attributes.numbers("_Netcdf4Coordinates");
    if (numbers.size() != storage.rank) return {};
    for (const double number : numbers) {
        const std::size_t length = storage.extent[variable.dimensions.size()];
        // A killed run leaves some variables shorter than their dimension, which the library makes up for.
        if (!known(number) || !dimensions_.contains(number) ||
            lengths_.try_emplace(number, length).first->second != length)
            return {};
        variable.dimensions.push_back(dimensions_.at(number));
    }
    return variable;
}

bool ChunkReader::read_characters(const Variable& variable, char* out) {
    const hid_t dataset = storage_of(variable.name).dataset.id();
    const Handle type(H5Dget_type(dataset), H5Tclose);
    return H5Dread(dataset, type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, out) >= 0;
}

const std::vector<std::byte>* ChunkReader::chunk_at(Storage& storage, const Index& origin) {
    if (const auto found = storage.kept.find(origin); found != storage.kept.end()) return &found->second;
    thread_local const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> decompressor(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    thread_local std::vector<std::byte> packed;
    thread_local std::vector<std::byte> passing;
    std::array<hsize_t, most_dimensions> offset{};
    std::copy(origin.begin(), origin.end(), offset.begin());
    hsize_t packed_size = 0;
    const std::size_t size = storage.values * storage.value_size;
    if (H5Dget_chunk_storage_size(storage.dataset.id(), offset.data(), &packed_size) < 0 || packed_size == 0 ||
        packed_size > 2 * largest_chunk)
        return nullptr;
    if (packed.size() < packed_size) packed.resize(packed_size);
    if (!read_packed(storage.dataset.id(), offset.data(), packed)) return nullptr;
    if (passing.size() < size) passing.resize(size);
    if (libdeflate_zlib_decompress(decompressor.get(), packed.data(), packed_size, passing.data(), size, nullptr) !=
        LIBDEFLATE_SUCCESS)
        return nullptr;
    ++inflated_;
    if (storage.shape[0] > 1 && kept_bytes_ + size <= most_kept) {
        kept_bytes_ += size;
        storage.kept[origin].assign(passing.begin(), passing.begin() + static_cast<std::ptrdiff_t>(size));
    }
    return &passing;
}

bool ChunkReader::read(const Variable& variable, std::span<const Slab> slabs) {
    if (file_ < 0) return false;
    Storage& storage = storage_of(variable.name);
    if (!storage.deflated || storage.extent != variable.shape || storage.value_size != variable.value_size())
        return false;
    const std::size_t rank = variable.rank();
    std::map<Index, std::vector<std::size_t>> wanted;  // the slabs that each chunk serves
    std::vector<std::size_t> places{0};
    for (std::size_t n = 0; n < slabs.size(); ++n) {
        Index first{};
        Index count{};
        for (std::size_t axis = 0; axis < rank; ++axis) {
            first[axis] = slabs[n].start[axis] / storage.shape[axis];
            count[axis] = (slabs[n].start[axis] + slabs[n].count[axis] - 1) / storage.shape[axis] - first[axis] + 1;
        }
        for_each_row(rank, first, count, [&](Index origin) {
            for (std::size_t axis = 0; axis < rank; ++axis) origin[axis] *= storage.shape[axis];
            for (std::size_t step = 0; step < count[rank - 1]; ++step, origin[rank - 1] += storage.shape[rank - 1])
                wanted[origin].push_back(n);
        });
        places.push_back(places.back() + slabs[n].size(rank) * storage.value_size);
    }
    const std::size_t dropped =
        std::erase_if(storage.kept, [&](const auto& entry) { return !wanted.contains(entry.first); });
    kept_bytes_ -= dropped * storage.values * storage.value_size;

    thread_local std::vector<std::byte> values;
    values.resize(places.back());
    for (const auto& [origin, users] : wanted) {
        const std::vector<std::byte>* chunk = chunk_at(storage, origin);
        if (chunk == nullptr) return false;
        for (const std::size_t n : users) storage.copy(*chunk, origin, slabs[n], &values[places[n]]);
    }
    for (std::size_t n = 0; n < slabs.size(); ++n)
        variable.decode(&values[places[n]], slabs[n].size(rank), slabs[n].out);
    return true;
}

}  // namespace twoscale
