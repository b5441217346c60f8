#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

// Values as bytes, between ranks and for the cache. Only source files include this, since it is slow to compile.

namespace twoscale {

template <class Value>
concept TupleLike = requires {
    std::tuple_size<Value>::value;
};
template <class Value, class Archive>
concept ListsMembers = requires(Value value, Archive archive) {
    value.serialize(archive);
};

/// A struct of plain numbers is packed as its bytes. Any other lists its members in a `serialize` of its own.
template <class Archive, class Value>
requires(std::is_aggregate_v<Value>&& std::is_trivially_copyable_v<Value> && !TupleLike<Value> &&
         !ListsMembers<Value, Archive>) void serialize(Archive& archive, Value& value) {
    archive(cereal::binary_data(&value, sizeof value));
}

template <class... Values>
[[nodiscard]] std::string pack(const Values&... values) {
    std::ostringstream stream;
    cereal::BinaryOutputArchive archive(stream);
    archive(values...);
    return std::move(stream).str();
}

template <class... Values>
void unpack(std::string bytes, Values&... values) {
    std::istringstream stream(std::move(bytes));
    cereal::BinaryInputArchive archive(stream);
    archive(values...);
}

template <class Value>
[[nodiscard]] Value unpacked(std::string bytes) {
    Value value{};
    unpack(std::move(bytes), value);
    return value;
}

}  // namespace twoscale
