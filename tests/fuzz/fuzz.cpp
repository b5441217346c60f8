#include <cstdint>

#include "tests/support/parsers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    twoscale::testing::parse_every_way({reinterpret_cast<const char*>(data), size});
    return 0;
}
