#include "twoscale/adapters/netcdf/classic.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <netcdf.h>

#include <array>
#include <cmath>
#include <cstring>

#include "twoscale/adapters/files/files.hpp"
#include "twoscale/coupler/core/error.hpp"

namespace twoscale {
namespace {

/// Sizes are added up in floating point, so that a damaged header cannot overflow them.
double padded(double bytes) {
    return 4 * std::ceil(bytes / 4);
}

double type_bytes(int id, nc_type type) {
    std::size_t size = 0;
    nc_inq_type(id, type, nullptr, &size);
    return static_cast<double>(size);
}

/// The header's length, from what the library has read of it (the NetCDF classic format specification).
double header_bytes(int id, int format) {
    const double count = format == NC_FORMAT_CDF5 ? 8 : 4;
    std::array<char, NC_MAX_NAME + 1> name{};
    const auto name_bytes = [&] { return count + padded(static_cast<double>(std::strlen(name.data()))); };
    double bytes = 12 + 3 * count;
    for (int n = 0; nc_inq_dimname(id, n, name.data()) == NC_NOERR; ++n) bytes += name_bytes() + count;
    for (int owner = NC_GLOBAL, rank = 0;; ++owner) {
        if (owner != NC_GLOBAL) {
            if (nc_inq_var(id, owner, name.data(), nullptr, &rank, nullptr, nullptr) != NC_NOERR) return bytes;
            bytes += name_bytes() + (rank + 2) * count + (format == NC_FORMAT_CLASSIC ? 8 : 12);
        }
        bytes += 4 + count;
        for (int n = 0; nc_inq_attname(id, owner, n, name.data()) == NC_NOERR; ++n) {
            nc_type type = NC_NAT;
            std::size_t length = 0;
            nc_inq_att(id, owner, name.data(), &type, &length);
            bytes += name_bytes() + 4 + count + padded(type_bytes(id, type) * static_cast<double>(length));
        }
    }
}

}  // namespace

ClassicLayout classic_layout(int id, const std::string& path) {
    int format = 0;
    int unlimited = -1;
    std::size_t records = 0;
    nc_inq_format(id, &format);
    nc_inq_unlimdim(id, &unlimited);
    nc_inq_dimlen(id, unlimited, &records);
    std::vector<double> fixed;
    std::vector<double> by_record;
    bool ends_in_record = false;
    std::array<int, NC_MAX_VAR_DIMS> dimensions{};
    for (int n = 0, type = 0, rank = 0; nc_inq_varndims(id, n, &rank) == NC_NOERR && rank <= NC_MAX_VAR_DIMS; ++n) {
        nc_inq_var(id, n, nullptr, &type, nullptr, dimensions.data(), nullptr);
        ends_in_record = rank > 0 && dimensions[0] == unlimited;
        double bytes = type_bytes(id, type);
        for (int axis = ends_in_record ? 1 : 0; axis < rank; ++axis) {
            std::size_t length = 0;
            nc_inq_dimlen(id, dimensions.at(axis), &length);
            bytes *= static_cast<double>(length);
        }
        (ends_in_record ? by_record : fixed).push_back(bytes);
    }
    // Each part of a record is padded, unless it is the only one.
    double record = 0;
    for (const double bytes : by_record) record += by_record.size() == 1 ? bytes : padded(bytes);
    // A writer may leave room after the header, whose last number says where the last variable begins.
    const double header = header_bytes(id, format);
    std::vector<unsigned char> digits(format == NC_FORMAT_CLASSIC ? 4 : 8);
    Descriptor(path, O_RDONLY).read(digits.data(), digits.size(), static_cast<std::uint64_t>(header) - digits.size());
    double begin = 0;
    for (const unsigned char digit : digits) begin = 256 * begin + digit;
    const double last = ends_in_record ? by_record.back() - record : fixed.empty() ? 0 : fixed.back();
    const double length = std::max(header, begin + last + static_cast<double>(records) * record);
    if (const std::uint64_t size = stamp_of(path).size; static_cast<double>(size) < length) {
        throw InputError(
            fmt::format("{} is cut short: it has {} of the {:.0f} bytes that its header declares", path, size, length),
            "Was the run killed, or the copy broken off? Remove the file from the case, or make it again.");
    }
    ClassicLayout layout{std::vector<std::uint64_t>(by_record.empty() ? fixed.size() : 0),
                         static_cast<std::uint64_t>(std::min(record, 1e18)), static_cast<std::uint64_t>(length)};
    for (std::size_t n = layout.offsets.size(); n-- > 0; begin -= n > 0 ? padded(fixed[n - 1]) : 0)
        layout.offsets[n] = static_cast<std::uint64_t>(begin);
    return layout;
}

}  // namespace twoscale
