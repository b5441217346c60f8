#include "adapters/netcdf/variable.hpp"

#include <netcdf.h>

#include <cstdint>
#include <cstring>

#include "coupler/core/numbers.hpp"

namespace twoscale {
namespace {

/// Calls `use` with a value of the C++ type that holds a NetCDF type, if that is a number.
template <class Use>
void with_type(int type, Use use) {
    switch (type) {
        case NC_FLOAT:
            return use(float{});
        case NC_DOUBLE:
            return use(double{});
        case NC_BYTE:
            return use(std::int8_t{});
        case NC_UBYTE:
            return use(std::uint8_t{});
        case NC_SHORT:
            return use(std::int16_t{});
        case NC_USHORT:
            return use(std::uint16_t{});
        case NC_INT:
            return use(std::int32_t{});
        case NC_UINT:
            return use(std::uint32_t{});
        case NC_INT64:
            return use(std::int64_t{});
        case NC_UINT64:
            return use(std::uint64_t{});
        default:
            return;
    }
}

}  // namespace

std::string Attributes::text(const std::string& name) const {
    const auto found = texts.find(name);
    return found != texts.end() ? found->second : "";
}

std::vector<double> Attributes::numbers(const std::string& name) const {
    const auto found = values.find(name);
    return found != values.end() ? found->second : std::vector<double>();
}

double Attributes::number(const std::string& name) const {
    const auto found = values.find(name);
    return found != values.end() && !found->second.empty() ? found->second.front() : missing;
}

std::size_t Variable::value_size() const {
    std::size_t size = 0;
    with_type(type, [&](auto value) { size = sizeof value; });
    return size;
}

void Variable::decode(const std::byte* stored, std::size_t count, double* out) const {
    // The first fill value, which every variable has, is taken out in the same pass.
    const double first_fill = fills.empty() ? missing : fills.front();
    with_type(type, [&](auto value) {
        for (std::size_t n = 0; n < count; ++n) {
            std::memcpy(&value, stored + n * sizeof value, sizeof value);
            const auto number = static_cast<double>(value);
            out[n] = number == first_fill ? missing : number;
        }
    });
    for (std::size_t other = 1; other < fills.size(); ++other) {
        const double fill = fills[other];
        for (std::size_t n = 0; n < count; ++n) out[n] = out[n] == fill ? missing : out[n];
    }
    if (known(least) || known(most)) {
        for (std::size_t n = 0; n < count; ++n) out[n] = out[n] < least || out[n] > most ? missing : out[n];
    }
    if (scale == 1 && offset == 0) return;
    for (std::size_t n = 0; n < count; ++n) out[n] = out[n] * scale + offset;
}

std::size_t Slab::size(std::size_t rank) const {
    std::size_t size = 1;
    for (std::size_t axis = 0; axis < rank; ++axis) size *= count.at(axis);
    return size;
}

}  // namespace twoscale
