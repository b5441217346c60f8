#pragma once

// Values as bytes, between ranks and for the cache. Only source files include this, since it is slow to compile.

#include <cereal/archives/binary.hpp>
#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace twoscale {

/// `write` is given the archive.
template <class Write>
[[nodiscard]] std::string pack_by(Write write) {
    std::ostringstream stream;
    cereal::BinaryOutputArchive archive(stream);
    write(archive);
    return std::move(stream).str();
}

template <class Read>
void unpack_by(std::string bytes, Read read) {
    std::istringstream stream(std::move(bytes));
    cereal::BinaryInputArchive archive(stream);
    read(archive);
}

template <class... Values>
[[nodiscard]] std::string pack(const Values&... values) {
    return pack_by([&](auto& archive) { archive(values...); });
}

template <class... Values>
void unpack(std::string bytes, Values&... values) {
    unpack_by(std::move(bytes), [&](auto& archive) { archive(values...); });
}

}  // namespace twoscale
