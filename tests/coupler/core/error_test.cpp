#include "coupler/core/error.hpp"

#include <gtest/gtest.h>

namespace twoscale {

TEST(Warnings, WhatHoldsForSeveralFarmsIsSaidOnceAndAssumptionsStandApart) {
    Warnings warnings;
    for (const std::string name : {"A", "B", "C"}) {
        warnings.about(name, [&](Warnings& own) {
            own.add("few-cells", name + " is small.");
            own.assume("short-twin", "The twin is short.");
        });
    }
    warnings.add("missing-data", "Some is missing.");
    Warnings joined;
    joined.add(warnings);
    joined.add(warnings);
    EXPECT_EQ(joined.all(), (std::vector<std::string>{R"(A is small. The like holds for "B", "C". [few-cells])",
                                                      "Some is missing. [missing-data]"}));
    EXPECT_EQ(joined.assumed(), std::vector<std::string>{"The twin is short. [short-twin]"});
}

}  // namespace twoscale
