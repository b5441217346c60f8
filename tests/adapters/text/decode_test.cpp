#include "adapters/text/decode.hpp"

#include "tests/support/expect.hpp"

namespace twoscale {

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

}  // namespace twoscale
