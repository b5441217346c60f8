#include "adapters/netcdf/variable.hpp"

#include <netcdf.h>

#include <cstdint>
#include <cstring>
#include <tuple>

#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Calls `use` with the default fill value of a NetCDF type, in the C++ type that holds it, if that is a number.
template <class Use>
void with_type(int type, Use use) {
    using std::pair;
    const std::tuple types{
        pair<int, float>{NC_FLOAT, NC_FILL_FLOAT},        pair<int, double>{NC_DOUBLE, NC_FILL_DOUBLE},
        pair<int, std::int8_t>{NC_BYTE, NC_FILL_BYTE},    pair<int, std::uint8_t>{NC_UBYTE, NC_FILL_UBYTE},
        pair<int, std::int16_t>{NC_SHORT, NC_FILL_SHORT}, pair<int, std::uint16_t>{NC_USHORT, NC_FILL_USHORT},
        pair<int, std::int32_t>{NC_INT, NC_FILL_INT},     pair<int, std::uint32_t>{NC_UINT, NC_FILL_UINT},
        pair<int, std::int64_t>{NC_INT64, NC_FILL_INT64}, pair<int, std::uint64_t>{NC_UINT64, NC_FILL_UINT64}};
    std::apply([&](auto... each) { ((each.first == type ? use(each.second) : void()), ...); }, types);
}

/// An attribute that should be numbers, and that some writers give as text.
std::vector<double> numeric(const Attributes& attributes, const char* name) {
    std::vector<double> values = attributes.numbers(name);
    for (const std::string& word : words(replace_all(attributes.text(name), ",", " "))) {
        if (const auto value = parse_number(word.ends_with('f') ? word.substr(0, word.size() - 1) : word))
            values.push_back(*value);
    }
    return values;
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
    const std::vector<double> all = numbers(name);
    return all.empty() ? missing : all.front();
}

std::size_t Variable::value_size() const {
    std::size_t size = 0;
    with_type(type, [&](auto value) { size = sizeof value; });
    return size;
}

void Variable::read_packing() {
    const auto first = [&](const char* key) {
        const std::vector<double> values = numeric(attributes, key);
        return values.empty() ? missing : values.front();
    };
    scale = value_or(first("scale_factor"), 1);
    offset = value_or(first("add_offset"), 0);
    const bool packed = type != NC_FLOAT && type != NC_DOUBLE && (scale != 1 || offset != 0);
    const std::map<int, int> unsigned_types{{NC_BYTE, NC_UBYTE}, {NC_SHORT, NC_USHORT}, {NC_INT, NC_UINT}};
    const bool wraps = unsigned_types.contains(type) && lower(attributes.text("_Unsigned")) == "true";
    const auto stored = [&](double value) -> double {
        if (type == NC_FLOAT && std::abs(value) < 3.4e38) return static_cast<float>(value);
        return wraps && value < 0 ? value + std::exp2(8 * value_size()) : value;
    };
    // A limit in floating point on packed integers is in the unpacked unit, as NCEP's reanalyses give it.
    const std::vector<double> range = numeric(attributes, "valid_range");
    for (const bool high : {false, true}) {
        const char* key = range.size() == 2 ? "valid_range" : high ? "valid_max" : "valid_min";
        const double value = range.size() == 2 ? range[high ? 1 : 0] : first(key);
        const bool unpacked = packed && attributes.floating.contains(key);
        const bool upper = high != (unpacked && scale < 0);
        if (known(value))
            (upper ? most : least) = unpacked ? (value - offset) / scale + (upper ? 0.5 : -0.5) : stored(value);
    }
    if (numeric(attributes, "_FillValue").empty() && value_size() > 1)
        with_type(type, [&](auto fill) { fills = {stored(static_cast<double>(fill))}; });
    for (const char* key : {"_FillValue", "missing_value"}) {
        for (const double value : numeric(attributes, key)) {
            fills.push_back(stored(value));
            // Such a fill value may be in either unit, and its writer may have rounded it either way.
            if (packed && (attributes.floating.contains(key) || value != std::floor(value)))
                fills.insert(fills.end(), {std::floor((value - offset) / scale), std::ceil((value - offset) / scale)});
        }
    }
    if (wraps) type = unsigned_types.at(type);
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
