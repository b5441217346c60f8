// The wake table and the turbines' shares, worked out in pieces as ranks do.

#include <gtest/gtest.h>

#include <numeric>

#include "coupler/internal/turbine_shares.hpp"
#include "coupler/internal/wake_model.hpp"
#include "coupler/parallel/packing.hpp"
#include "tests/support/draws.hpp"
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

TEST(TurbineShares, PartsOfTheCompassAddUpToTheWhole) {
    const Layout layout = array_of(2, 2, {1200, 1200});
    TurbineShares whole(layout, 0.002, 1);
    Draws draw(7);
    double energy = 0;
    for (int time = 0; time < 60; ++time) {
        const double wind = draw(7, 10);
        const double power = 3.4 * layout.types[0].power_at(wind);
        // About north, and about the edge between two parts.
        const TurbineShares::Moment moment{2, draw(-2, 2) + 90 * (time % 2), wind, wind, 0.05, power, power, 0};
        whole.add(moment);

        energy += 2 * power / 1e6;
    }
    TurbineShares received(layout, 0.002, 1);
    unpack(pack(whole), received);
    TurbineShares::Energies sum;
    for (int part = 0; part < TurbineShares::parts; ++part) sum += received.energies({}, part, part + 1).at(0);
    const TurbineShares::Energies at_once = energies_of(received, {});
    EXPECT_EQ(sum.net, at_once.net);
    EXPECT_EQ(sum.alone, at_once.alone);
    EXPECT_NEAR(std::accumulate(sum.net.begin(), sum.net.end(), 0.0), energy, 1e-6);
    const TurbineShares::Energies unsent = energies_of(whole, {});
    for (std::size_t n = 0; n < 4; ++n) {
        EXPECT_NEAR(sum.gross[n], energy / 3.4, 1e-6);
        EXPECT_EQ(sum.net[n], unsent.net[n]);
    }
    EXPECT_GT(sum.net[3], 1.2 * sum.net[0]);  // the north-eastern turbine is never in a wake
}

}  // namespace twoscale::testing
