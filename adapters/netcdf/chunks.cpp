#include "twoscale/adapters/netcdf/chunks.hpp"

#include <hdf5.h>
#include <libdeflate.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <set>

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

bool inflate(const std::vector<std::byte>& packed, std::size_t packed_size, std::byte* out, std::size_t size) {
    thread_local const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> decompressor(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    return libdeflate_zlib_decompress(decompressor.get(), packed.data(), packed_size, out, size, nullptr) ==
           LIBDEFLATE_SUCCESS;
}

}  // namespace

struct ChunkReader::Storage {
    Storage(hid_t file, const std::string& name) : dataset(H5Dopen2(file, name.c_str(), H5P_DEFAULT), H5Dclose) {}

    /// Whether the dataset is this variable, as deflated chunks of values in this machine's byte order.
    bool inspect(const Variable& variable) {
        if (dataset.id() < 0) return false;
        rank = variable.rank();
        value_size = variable.value_size();
        const Handle plan(H5Dget_create_plist(dataset.id()), H5Pclose);
        const Handle type(H5Dget_type(dataset.id()), H5Tclose);
        const Handle space(H5Dget_space(dataset.id()), H5Sclose);
        std::array<hsize_t, most_dimensions> extent{};
        std::array<hsize_t, most_dimensions> lengths{};
        if (H5Pget_layout(plan.id()) != H5D_CHUNKED ||
            H5Sget_simple_extent_ndims(space.id()) != static_cast<int>(rank) || H5Tget_size(type.id()) != value_size ||
            H5Tget_order(type.id()) != H5T_ORDER_LE || std::endian::native != std::endian::little) {
            return false;
        }
        H5Sget_simple_extent_dims(space.id(), extent.data(), nullptr);
        H5Pget_chunk(plan.id(), static_cast<int>(rank), lengths.data());
        for (std::size_t axis = 0; axis < rank; ++axis) {
            if (extent.at(axis) != variable.shape[axis]) return false;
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
        Index start{};
        Index count{};
        for (std::size_t axis = 0; axis < rank; ++axis) {
            start[axis] = std::max(slab.start[axis], origin[axis]);
            const std::size_t end = std::min(slab.start[axis] + slab.count[axis], origin[axis] + shape[axis]);
            if (end <= start[axis]) return;
            count[axis] = end - start[axis];
        }
        const std::size_t row = count[rank - 1];
        for_each_row(rank, start, count, [&](const Index& index) {
            std::size_t from = 0;
            std::size_t to = 0;
            for (std::size_t axis = 0; axis < rank; ++axis) {
                from = from * shape[axis] + index[axis] - origin[axis];
                to = to * slab.count[axis] + index[axis] - slab.start[axis];
            }
            if (!shuffled) std::memcpy(out + to * value_size, &chunk[from * value_size], row * value_size);
            // A shuffled chunk holds all the values' first bytes, then all their second bytes, and so on.
            for (std::size_t plane = 0; shuffled && plane < value_size; ++plane) {
                const std::byte* source = &chunk[plane * values + from];
                std::byte* target = out + to * value_size + plane;
                for (std::size_t n = 0, step = value_size; n < row; ++n) target[n * step] = source[n];
            }
        });
    }

    Handle dataset;
    std::size_t rank = 0;
    std::size_t value_size = 0;
    Index shape{};
    std::size_t values = 1;
    bool shuffled = false;
    std::map<Index, std::vector<std::byte>> kept;
};

ChunkReader::ChunkReader(const std::string& path) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // as the NetCDF library also does
    file_ = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
}

ChunkReader::~ChunkReader() {
    storage_.clear();
    if (file_ >= 0) H5Fclose(file_);
}

ChunkReader::Storage* ChunkReader::storage_of(const Variable& variable) {
    const auto [entry, fresh] = storage_.try_emplace(variable.id);
    if (fresh && file_ >= 0) {
        entry->second = std::make_unique<Storage>(file_, variable.name);
        if (!entry->second->inspect(variable)) entry->second.reset();
    }
    return entry->second.get();
}

const std::vector<std::byte>* ChunkReader::chunk_at(Storage& storage, const Index& origin) {
    if (const auto found = storage.kept.find(origin); found != storage.kept.end()) return &found->second;
    thread_local std::vector<std::byte> packed;
    thread_local std::vector<std::byte> passing;
    std::array<hsize_t, most_dimensions> offset{};
    std::copy(origin.begin(), origin.end(), offset.begin());
    hsize_t packed_size = 0;
    std::uint32_t skipped_filters = 0;
    const std::size_t size = storage.values * storage.value_size;
    if (H5Dget_chunk_storage_size(storage.dataset.id(), offset.data(), &packed_size) < 0 || packed_size == 0 ||
        packed_size > 2 * largest_chunk)
        return nullptr;
    if (packed.size() < packed_size) packed.resize(packed_size);
    if (H5Dread_chunk(storage.dataset.id(), H5P_DEFAULT, offset.data(), &skipped_filters, packed.data()) < 0 ||
        skipped_filters != 0)
        return nullptr;
    if (passing.size() < size) passing.resize(size);
    if (!inflate(packed, packed_size, passing.data(), size)) return nullptr;
    ++inflated_;
    if (storage.shape[0] > 1 && kept_bytes_ + size <= most_kept) {
        kept_bytes_ += size;
        storage.kept[origin].assign(passing.begin(), passing.begin() + static_cast<std::ptrdiff_t>(size));
    }
    return &passing;
}

bool ChunkReader::read(const Variable& variable, std::span<const Slab> slabs) {
    Storage* storage = storage_of(variable);
    if (storage == nullptr) return false;
    const std::size_t rank = variable.rank();
    std::map<Index, std::vector<std::size_t>> wanted;  // the slabs that each chunk serves
    std::vector<std::size_t> places{0};
    for (std::size_t n = 0; n < slabs.size(); ++n) {
        Index first{};
        Index count{};
        for (std::size_t axis = 0; axis < rank; ++axis) {
            first[axis] = slabs[n].start[axis] / storage->shape[axis];
            count[axis] = (slabs[n].start[axis] + slabs[n].count[axis] - 1) / storage->shape[axis] - first[axis] + 1;
        }
        for_each_row(rank, first, count, [&](Index origin) {
            for (std::size_t axis = 0; axis < rank; ++axis) origin[axis] *= storage->shape[axis];
            for (std::size_t step = 0; step < count[rank - 1]; ++step, origin[rank - 1] += storage->shape[rank - 1])
                wanted[origin].push_back(n);
        });
        places.push_back(places.back() + slabs[n].size(rank) * storage->value_size);
    }
    const std::size_t dropped =
        std::erase_if(storage->kept, [&](const auto& entry) { return !wanted.contains(entry.first); });
    kept_bytes_ -= dropped * storage->values * storage->value_size;

    thread_local std::vector<std::byte> values;
    values.resize(places.back());
    for (const auto& [origin, users] : wanted) {
        const std::vector<std::byte>* chunk = chunk_at(*storage, origin);
        if (chunk == nullptr) return false;
        for (const std::size_t n : users) storage->copy(*chunk, origin, slabs[n], &values[places[n]]);
    }
    for (std::size_t n = 0; n < slabs.size(); ++n)
        variable.decode(&values[places[n]], slabs[n].size(rank), slabs[n].out);
    return true;
}

}  // namespace twoscale
