#include "coupler/hindcast/values.hpp"

#include <gtest/gtest.h>

namespace twoscale::testing {

TEST(Values, QuantilesAreInterpolatedAndLeaveOutWhatIsMissing) {
    Values values;
    EXPECT_FALSE(known(values.median()));
    for (const double value : {3.0, missing, 1.0, 4.0, 2.0}) values.add(value);
    EXPECT_EQ(values.median(), 2.5);
    EXPECT_EQ(values.quantile(0), 1);
    EXPECT_EQ(values.quantile(1), 4);
}

TEST(Values, AClimatesStatesCountByTheirHours) {
    Values values;
    for (const auto& [value, hours] : {std::pair{3, 10.0}, {1, 20.0}, {2, 10.0}, {4, 50.0}})
        values.add_by_hours(value, {.dated = false, .hours = hours});
    EXPECT_EQ(values.median(), 4);
}

}  // namespace twoscale::testing
