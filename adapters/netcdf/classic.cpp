#include "adapters/netcdf/classic.hpp"

#include <fmt/format.h>

#include <array>

#include "coupler/core/error.hpp"

namespace twoscale {
namespace {

constexpr const char* remedy =
    "Was the run killed, or the copy broken off? Remove the file from the case, or make it again.";
constexpr std::uint64_t largest_header = 64 * megabyte;

/// Steps over the header as the NetCDF classic format specification lays it out, and takes only the sizes from it.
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
        throw InputError("damaged-file",
                         source_ + " is cut short or damaged within its header, or declares absurd dimensions", remedy);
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
        throw InputError("damaged-file",
                         fmt::format("{} is cut short: it has {} of the {} bytes that its header declares", source,
                                     size, layout.length),
                         remedy);
    }
    return layout;
}

}  // namespace twoscale
