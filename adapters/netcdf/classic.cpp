#include "adapters/netcdf/classic.hpp"

#include <netcdf.h>

#include <array>
#include <cmath>
#include <cstring>
#include <fstream>

namespace twoscale {
namespace {

double padded(double bytes) {
    return 4 * std::ceil(bytes / 4);
}

}  // namespace

// Writers may leave room after the header, so the data's length is not enough. Each variable's entry in the header ends
// with the offset of its data, and what the library says of the entries tells where those offsets are.
double classic_length(int file, const std::string& path) {
    int format = 0;
    nc_inq_format(file, &format);
    if (format == NC_FORMAT_NETCDF4 || format == NC_FORMAT_NETCDF4_CLASSIC) return 0;
    const int word = format == NC_FORMAT_CDF5 ? 8 : 4;
    std::array<char, NC_MAX_NAME + 1> name{};
    nc_type type = NC_NAT;
    std::size_t count = 0;
    const auto value_bytes = [&] {
        std::size_t size = 0;
        nc_inq_type(file, type, nullptr, &size);
        return static_cast<double>(size);
    };
    const auto name_bytes = [&] { return word + padded(static_cast<double>(std::strlen(name.data()))); };
    const auto attribute_bytes = [&](int owner) {
        double bytes = 4 + word;
        for (int n = 0; nc_inq_attname(file, owner, n, name.data()) == NC_NOERR; ++n) {
            nc_inq_att(file, owner, name.data(), &type, &count);
            bytes += name_bytes() + 4 + word + padded(value_bytes() * static_cast<double>(count));
        }
        return bytes;
    };
    double header = 3 * (4 + word) + attribute_bytes(NC_GLOBAL);
    for (int n = 0; nc_inq_dimname(file, n, name.data()) == NC_NOERR; ++n) header += name_bytes() + word;

    int unlimited = -1;
    std::size_t records = 0;
    if (nc_inq_unlimdim(file, &unlimited) == NC_NOERR && unlimited >= 0) nc_inq_dimlen(file, unlimited, &records);
    std::ifstream stream(path, std::ios::binary);
    std::array<int, NC_MAX_VAR_DIMS> dimensions{};
    double end = 0;  // of the fixed variables and the first record
    double record = 0;
    for (int id = 0, rank = 0; nc_inq_var(file, id, name.data(), &type, &rank, dimensions.data(), nullptr) == 0; ++id) {
        const bool by_record = rank > 0 && dimensions[0] == unlimited;
        double bytes = value_bytes();
        for (int axis = by_record ? 1 : 0; axis < rank; ++axis) {
            nc_inq_dimlen(file, dimensions.at(axis), &count);
            bytes *= static_cast<double>(count);
        }
        header += name_bytes() + word * (rank + 2) + 4;
        header += attribute_bytes(id);
        stream.seekg(static_cast<std::streamoff>(header));
        double offset = 0;
        for (int n = format == NC_FORMAT_CLASSIC ? 4 : 8; n > 0; --n, ++header) offset = 256 * offset + stream.get();
        if (!by_record || records > 0) end = std::max(end, offset + bytes);
        // Each part of a record is padded, unless it is the only one.
        if (by_record) record = record == 0 ? bytes : padded(record) + padded(bytes);
    }
    return std::max(header, end + record * std::max(static_cast<double>(records) - 1, 0.0));
}

}  // namespace twoscale
