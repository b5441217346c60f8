#include "adapters/netcdf/classic.hpp"

#include <netcdf.h>

#include <array>
#include <cmath>
#include <fstream>
#include <vector>

#include "adapters/netcdf/foreign.hpp"

namespace twoscale {
namespace {

double padded(double bytes) {
    return 4 * std::ceil(bytes / 4);
}

}  // namespace

// This steps over the header as the classic format's specification lays it out. Writers may leave room after the
// header, so the length comes from the offset with which each variable's entry ends.
double classic_length(const std::string& path, double size) {
    std::ifstream stream(path, std::ios::binary);
    std::string magic(3, '\0');
    const int version = stream.read(magic.data(), 3).get();
    if (magic != "CDF" || (version != 1 && version != 2 && version != 5)) return 0;
    const int word = version == 5 ? 8 : 4;
    const auto number = [&](int bytes, double most = HUGE_VAL, double least = 0) {
        double value = 0;
        while (bytes-- > 0) value = 256 * value + stream.get();
        if (!stream || value > most || value < least) refuse_foreign(path, "its header is not sound");
        return value;
    };
    const auto count = [&](double most) { return static_cast<std::size_t>(number(word, most)); };
    const auto list_length = [&] {
        number(4);  // its tag
        return count(size);
    };
    const auto value_bytes = [&] {
        constexpr std::array<double, 12> by_type{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
        return by_type.at(static_cast<std::size_t>(number(4, NC_UINT64, NC_BYTE)));
    };
    const auto skip_values = [&](double bytes, double most) {
        stream.ignore(static_cast<std::streamsize>(padded(bytes * number(word, most))));
    };
    const auto skip_attributes = [&] {
        for (std::size_t left = list_length(); left > 0; --left) {
            skip_values(1, NC_MAX_NAME);
            skip_values(value_bytes(), size);
        }
    };

    const double records = number(word);
    std::vector<double> dimensions;
    for (std::size_t left = list_length(); left > 0; --left) {
        skip_values(1, NC_MAX_NAME);
        dimensions.push_back(number(word));
    }
    skip_attributes();
    double end = 0;  // of the fixed variables and the first record
    double record = 0;
    for (std::size_t left = list_length(); left > 0; --left) {
        skip_values(1, NC_MAX_NAME);
        bool by_record = false;
        double bytes = 1;
        for (std::size_t axes = count(NC_MAX_VAR_DIMS); axes > 0; --axes) {
            const double length = dimensions[count(static_cast<double>(dimensions.size()) - 1)];
            by_record = by_record || length == 0;
            bytes *= std::max(length, 1.0);
        }
        skip_attributes();
        bytes *= value_bytes();
        number(word);  // the stored size, which overflows for large variables
        const double offset = number(version == 1 ? 4 : 8);
        if (!by_record || records > 0) end = std::max(end, offset + bytes);
        // Each part of a record is padded, unless it is the only one.
        if (by_record) record = record == 0 ? bytes : padded(record) + padded(bytes);
    }
    return std::max(static_cast<double>(stream.tellg()), end + record * std::max(records - 1, 0.0));
}

}  // namespace twoscale
