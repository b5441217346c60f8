#include <gtest/gtest.h>

#include "adapters/text/cells.hpp"
#include "adapters/text/decode.hpp"
#include "adapters/text/units.hpp"
#include "tests/support/naming.hpp"

namespace twoscale {
namespace {

using Texts = std::vector<std::string>;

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

TEST(Decoding, ReadsUnicodeAndMarksOtherBytes) {
    const std::string prose = "the wind at the mast in the north of the site and the direction of the wind in ";
    EXPECT_EQ(decode_text(prose + "°\n", "t"), prose + "°\n");
    EXPECT_EQ(decode_text(prose + "\xB0 \x96\r\n", "t"), prose + "\uFFFD \uFFFD\n");
    EXPECT_EQ(decode_text("\xEF\xBB\xBFx,y\r1,2", "t"), "x,y\n1,2");
    EXPECT_EQ(decode_text(std::string("\xFE\xFF\0x\0\xB0", 6), "t"), "x°");
    EXPECT_EQ(decode_text(std::string("\xFF\xFE\xD8\0r\0\r\0\n\0", 10), "t"), "Ør\n");
    EXPECT_REFUSED_NAMING(decode_text(std::string("x\0,\0y\0\n\0", 8), "t"), "not-text", "UTF-16");
    for (const char* ascii : {"", "1", "12", "1,2\n", "~{a~}"}) EXPECT_EQ(decode_text(ascii, "t"), ascii);
    EXPECT_REFUSED_AS(decode_text("time,speed,direction\n1,2,3\n4,5,6\n" + std::string(900, '\0'), "t"), "not-text");
}

TEST(Cells, AStrayQuoteSwallowsNoRows) {
    std::string_view text = "\"a,b\", \"two\nlines\",\n\"A1,1,2\n54°42'15\"N,\"x\"\n";
    EXPECT_EQ(take_row(text, ',', 9), (Texts{"a,b", "two\nlines", ""}));
    EXPECT_EQ(take_row(text, ',', 9), (Texts{"\"A1", "1", "2"}));
    EXPECT_EQ(take_row(text, ',', 9), (Texts{"54°42'15\"N", "x"}));
    text = "  1 \t 2  \"a b\" ";
    EXPECT_EQ(take_row(text, ' ', 9), (Texts{"1", "2", "a b"}));
}

TEST(Cells, OnlyAWholeLabelMakesAField) {
    EXPECT_EQ(labelled_values("# Air density: 1.1\nSite air density: 1.2\nAIR_DENSITY [kg/m3];1,3;;\n", {"airdensity"}),
              (Texts{"1.1", "1,3 kg/m3"}));
}

}  // namespace
}  // namespace twoscale
