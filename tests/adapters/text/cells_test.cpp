#include "adapters/text/cells.hpp"

#include <gtest/gtest.h>

namespace twoscale {

using Texts = std::vector<std::string>;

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

}  // namespace twoscale
