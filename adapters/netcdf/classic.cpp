#include "twoscale/adapters/netcdf/classic.hpp"

#include <fmt/core.h>

#include <bit>
#include <cstring>

#include "twoscale/coupler/core/error.hpp"

namespace twoscale {
namespace {

constexpr const char* remedy =
    "Was the run killed, or the copy broken off? Remove the file from the case, or make it again.";
constexpr std::uint64_t largest_header = 64 * megabyte;

/// Walks the header as the NetCDF classic format specification lays it out.
class HeaderReader {
public:
    HeaderReader(const Descriptor& file, std::uint64_t size, const std::string& source, int version)
        : file_(file), size_(std::min(size, largest_header)), source_(source), version_(version) {}

    std::uint64_t integer(std::size_t width) {
        if (at_ + width > size_) damaged();
        if (at_ + width > buffered_from_ + buffer_.size()) {
            buffered_from_ = at_;
            buffer_.resize(std::min<std::uint64_t>(1U << 15U, size_ - at_));
            if (file_.read(buffer_.data(), buffer_.size(), at_) < buffer_.size()) damaged();
        }
        std::uint64_t value = 0;
        for (std::size_t n = 0; n < width; ++n) value = value << 8U | buffer_[at_++ - buffered_from_];
        return value;
    }
    std::uint64_t count() { return integer(version_ == 5 ? 8 : 4); }
    std::uint64_t offset() { return integer(version_ == 1 ? 4 : 8); }
    std::uint64_t list_length() {
        integer(4);  // its tag
        const std::uint64_t length = count();
        if (length > 100000) damaged();
        return length;
    }
    std::uint64_t type_size() {
        constexpr std::array<std::uint64_t, 12> sizes{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
        const std::uint64_t type = integer(4);
        if (type == 0 || type >= sizes.size()) damaged();
        return sizes.at(type);
    }
    void skip_values(std::uint64_t size) {
        const std::uint64_t length = count();
        if (length > size_) damaged();
        at_ += (length * size + 3) / 4 * 4;
    }
    void skip_attributes() {
        for (std::uint64_t left = list_length(); left > 0; --left) {
            skip_values(1);
            skip_values(type_size());
        }
    }
    /// a·b + c, unless that could be no file's size.
    std::uint64_t checked(std::uint64_t a, std::uint64_t b, std::uint64_t c = 0) const {
        if (static_cast<double>(a) * static_cast<double>(b) + static_cast<double>(c) > 1e18) damaged();
        return a * b + c;
    }
    [[noreturn]] void damaged() const {
        throw InputError(source_ + " is cut short or damaged within its header, or declares absurd dimensions", remedy);
    }

private:
    const Descriptor& file_;
    std::uint64_t size_;
    const std::string& source_;
    int version_;
    std::uint64_t at_ = 4;
    std::uint64_t buffered_from_ = 0;
    std::vector<unsigned char> buffer_;
};

template <class Word>
void copy_swapped(const std::byte* from, std::byte* to, std::size_t count, Word (*swap)(Word)) {
    for (std::size_t n = 0; n < count; ++n) {
        Word word = 0;
        std::memcpy(&word, from + n * sizeof word, sizeof word);
        if constexpr (std::endian::native == std::endian::little) word = swap(word);
        std::memcpy(to + n * sizeof word, &word, sizeof word);
    }
}

void from_big_endian(const std::byte* from, std::byte* to, std::size_t count, std::size_t size) {
    switch (size) {
        case 2:
            return copy_swapped<std::uint16_t>(from, to, count,
                                               [](std::uint16_t word) { return __builtin_bswap16(word); });
        case 4:
            return copy_swapped<std::uint32_t>(from, to, count,
                                               [](std::uint32_t word) { return __builtin_bswap32(word); });
        case 8:
            return copy_swapped<std::uint64_t>(from, to, count,
                                               [](std::uint64_t word) { return __builtin_bswap64(word); });
        default:
            std::memcpy(to, from, count);
    }
}

}  // namespace

std::optional<ClassicLayout> read_classic_layout(const Descriptor& file, std::uint64_t size,
                                                 const std::string& source) {
    std::array<char, 4> magic{};
    if (file.read(magic.data(), 4, 0) < 4 || std::string_view(magic.data(), 3) != "CDF" ||
        (magic[3] != 1 && magic[3] != 2 && magic[3] != 5))
        return std::nullopt;
    HeaderReader header(file, size, source, magic[3]);
    const std::uint64_t records = header.count();
    std::vector<std::uint64_t> dimensions(header.list_length());
    for (std::uint64_t& length : dimensions) {
        header.skip_values(1);
        length = header.count();
    }
    header.skip_attributes();

    ClassicLayout layout;
    std::vector<std::uint64_t> sizes;
    std::vector<std::uint64_t> record_parts;
    for (std::uint64_t left = header.list_length(); left > 0; --left) {
        header.skip_values(1);
        bool by_record = false;
        std::uint64_t values = 1;
        for (std::uint64_t axes = header.count(); axes > 0; --axes) {
            const std::uint64_t id = header.count();
            if (id >= dimensions.size()) header.damaged();
            by_record = by_record || dimensions[id] == 0;
            values = header.checked(values, std::max<std::uint64_t>(dimensions[id], 1));
        }
        header.skip_attributes();
        sizes.push_back(header.checked(values, header.type_size()));
        header.count();  // the stored size, which overflows for large variables
        layout.places.push_back({header.checked(header.offset(), 1), by_record});
        if (by_record) record_parts.push_back(sizes.back());
    }
    // Each part of a record is padded to four bytes, unless it is the only one.
    for (const std::uint64_t part : record_parts)
        layout.record_size =
            header.checked(1, layout.record_size, record_parts.size() == 1 ? part : (part + 3) / 4 * 4);
    for (std::size_t id = 0; id < sizes.size(); ++id) {
        const ClassicLayout::Place& place = layout.places[id];
        if (place.by_record && records == 0) continue;
        layout.length = std::max(layout.length, header.checked(place.by_record ? records - 1 : 0, layout.record_size,
                                                               place.begin + sizes[id]));
    }
    if (size < layout.length) {
        throw InputError(fmt::format("{} is cut short: it has {} of the {} bytes that its header declares", source,
                                     size, layout.length),
                         remedy);
    }
    return layout;
}

void ClassicLayout::read(const Descriptor& file, const Variable& variable, const Slab& slab) const {
    const Place& place = places.at(variable.id);
    const std::size_t rank = variable.rank();
    const std::size_t size = variable.value_size();
    Index strides{};
    for (std::size_t axis = rank, stride = size; axis-- > 0; stride *= variable.shape[axis]) strides.at(axis) = stride;
    if (place.by_record) strides[0] = record_size;

    // Taken by reference once, since each use of a thread's own variable is a call.
    thread_local std::tuple<std::vector<std::uint64_t>, std::vector<std::byte>, std::vector<std::byte>> buffers;
    auto& offsets = std::get<0>(buffers);
    auto& run = std::get<1>(buffers);
    auto& values = std::get<2>(buffers);
    offsets.clear();
    for_each_row(rank, slab.start, slab.count, [&](const Index& index) {
        std::uint64_t offset = place.begin;
        for (std::size_t axis = 0; axis < rank; ++axis) offset += index[axis] * strides[axis];
        offsets.push_back(offset);
    });
    const std::size_t row = slab.count.at(rank - 1);
    values.resize(offsets.size() * row * size);
    // Reading through a short gap costs less than another system call.
    constexpr std::uint64_t longest_gap = 8192;
    for (std::size_t first = 0, last = 0; first < offsets.size(); first = ++last) {
        while (last + 1 < offsets.size() && offsets[last + 1] - offsets[last] <= row * size + longest_gap &&
               offsets[last + 1] - offsets[first] < megabyte)
            ++last;
        const std::size_t length = offsets[last] - offsets[first] + row * size;
        if (run.size() < length) run.resize(length);
        if (file.read(run.data(), length, offsets[first]) < length)
            throw InputError(file.path() + " was cut short while it was being read", remedy);
        for (std::size_t n = first; n <= last; ++n)
            from_big_endian(&run[offsets[n] - offsets[first]], &values[n * row * size], row, size);
    }
    variable.decode(values.data(), offsets.size() * row, slab.out);
}

}  // namespace twoscale
