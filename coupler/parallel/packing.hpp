#pragma once

// Values as bytes, between ranks and for the cache. Only source files include this, since it is slow to compile.

#include <cereal/archives/binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace twoscale {

template <class... Values>
[[nodiscard]] std::string pack(const Values&... values) {
    std::ostringstream stream;
    cereal::BinaryOutputArchive{stream}(values...);
    return std::move(stream).str();
}

template <class... Values>
void unpack(std::string bytes, Values&... values) {
    std::istringstream stream(std::move(bytes));
    cereal::BinaryInputArchive{stream}(values...);
}

}  // namespace twoscale
