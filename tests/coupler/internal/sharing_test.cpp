// The wake table, worked out in pieces as ranks do.

#include <gtest/gtest.h>

#include "coupler/internal/wake_model.hpp"
#include "tests/support/farms.hpp"
#include "tests/support/wakes.hpp"

namespace twoscale::testing {

TEST(WakeModel, AdoptedRowsGiveItsOwnResultsBitForBit) {
    const Layout layout = array_of(3, 1, {1200, 1200});
    const WakeModel own(layout, 0.002, {}, 1);
    const WakeModel maker(layout, 0.002, {}, 1);
    const WakeModel taker(layout, 0.002, {}, 1);
    const WakeModel misled(layout, 0.002, {}, 1);
    for (int direction = 266; direction < 276; ++direction) {
        taker.adopt(direction, maker.tabulate(direction));
        misled.adopt(direction - WakeModel::directions, maker.tabulate(0));
    }
    const Inflow inflow{8, 270.4, 1.2};
    EXPECT_EQ(taker.at(inflow).power, own.at(inflow).power);
    EXPECT_EQ(taker.at(inflow).ct_star, own.at(inflow).ct_star);
    EXPECT_EQ(taker.free_stream(inflow), own.free_stream(inflow));
    EXPECT_GT(misled.at(inflow).power, 1.1 * own.at(inflow).power);  // so the rows are used
    EXPECT_THROW(taker.adopt(0, "short"), std::invalid_argument);
}

}  // namespace twoscale::testing
