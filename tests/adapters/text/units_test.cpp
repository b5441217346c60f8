#include "adapters/text/units.hpp"

#include <gtest/gtest.h>

namespace twoscale {

TEST(UnitSpellings, ConvertAsTheirDefinitionsSay) {
    const std::vector<std::tuple<std::string, std::string, double>> ten_of{{"kW", "W", 1e4},
                                                                           {"KW", "W", 1e4},
                                                                           {"mw", "W", 1e7},
                                                                           {"kN", "N", 1e4},
                                                                           {"kn", "m s-1", 5.14444},
                                                                           {"Knots", "m/s", 5.14444},
                                                                           {"km/h", "m s-1", 2.77778},
                                                                           {"KM/H", "m s-1", 2.77778},
                                                                           {"mph", "m s-1", 4.4704},
                                                                           {"ms-1", "m s-1", 10},
                                                                           {"m s**-1", "m s-1", 10},
                                                                           {"[m/s]", "m s-1", 10},
                                                                           {"m s⁻¹", "m s-1", 10},
                                                                           {"ft", "m", 3.048},
                                                                           {"Feet", "m", 3.048},
                                                                           {"usft", "m", 3.048006},
                                                                           {"°F", "K", 260.928},
                                                                           {"degC", "K", 283.15},
                                                                           {"Degrees C", "K", 283.15},
                                                                           {"mb", "Pa", 1000},
                                                                           {"inHg", "Pa", 33863.9},
                                                                           {"atm", "Pa", 1013250},
                                                                           {"%", "1", 0.1},
                                                                           {"[-]", "1", 10},
                                                                           {"°", "degree", 10},
                                                                           {"rad", "degree", 572.958},
                                                                           {"kg/m³", "kg m-3", 10},
                                                                           {"lb/ft3", "kg m-3", 160.185}};
    for (const auto& [from, to, value] : ten_of)
        EXPECT_NEAR(find_conversion(from, to).value_or(UnitConversion())(10), value, 1e-5 * value) << from;
    for (const auto& [from, to, value] : ten_of) EXPECT_TRUE(convertible(from, to)) << from;
}

TEST(UnitSpellings, OfAnotherKindHaveNoConversion) {
    const std::vector<std::pair<std::string, std::string>> pairs{{"", "1"},    {"-", "W"},      {"s/m", "m s-1"},
                                                                 {"K/m", "m"}, {"%", "degree"}, {"kWh", "W"}};
    for (const auto& [from, to] : pairs) EXPECT_FALSE(find_conversion(from, to)) << from;
}

}  // namespace twoscale
