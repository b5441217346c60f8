
#include "coupler/hindcast/balance.hpp"

#include "tests/support/by_hand.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"

namespace twoscale::testing {

TEST(Balance, BlockageCostsTheCubeBelowRatedAndNothingElsewhere) {
    const Layout layout = array_of(12, 12, {1667, 1667});
    const auto model = layout_factor_model(layout, 0.016, {.c_chi = 0});
    const auto solve = [&](double speed) { return solve_balance(*model, 0.016, {{speed, 0, 1.225}, 0.002, 30}); };
    const double beta = (-30 + std::sqrt(900 + 4 * 7.4 * 31)) / (2 * 7.4);  // of 7.4·β² = 1 + 30(1 − β)
    EXPECT_NEAR(solve(8).beta, beta, 1e-10);
    EXPECT_NEAR(solve(8).turbines.power / model->at({8, 0, 1.225}).power, cube(beta), 1e-4);
    EXPECT_DOUBLE_EQ(solve(18).turbines.power, 144 * 15e6);
    for (const double speed : {0.0, 2.0, 30.0}) {
        EXPECT_EQ(solve(speed).beta, 1);
        EXPECT_EQ(solve(speed).turbines.power, 0);
    }
    EXPECT_FALSE(solve(3.2).exact);
    EXPECT_NEAR(solve(3.2).beta, 3 / 3.2, 1e-9);
}

TEST(Balance, ItMeetsTheEquationForAnyGammaAndNeverGainsPower) {
    const Layout layout = array_of(4, 4, {1667, 1667});
    const auto model = layout_factor_model(layout, 0.016, {});
    Draws draw(7);
    for (int trial = 0; trial < 100; ++trial) {
        const Atmosphere air{{draw(8, 24), 0, draw(1.1, 1.3)}, draw(0.0015, 0.005), draw(5, 60), draw(1, 2.5)};
        const auto [beta, turbines, exact] = solve_balance(*model, 0.016, air);
        EXPECT_TRUE(exact);
        EXPECT_NEAR(turbines.ct_star * 0.016 / air.cf0 * beta * beta + std::pow(beta, air.gamma),
                    1 + air.zeta * (1 - beta), 1e-9);
        EXPECT_NEAR(friction_demand(turbines.ct_star, 0.016, air.cf0, beta, air.gamma) * beta * beta,
                    air.cf0 * (1 + air.zeta * (1 - beta)), 1e-11);
        EXPECT_LE(turbines.power, model->at(air.undisturbed).power);
        const double best = optimal_power(*model, layout, 0.016, air);
        EXPECT_GE(best, turbines.power * (1 - 1e-12));
        EXPECT_LE(best, 16 * 15e6);
    }
}

TEST(Balance, AtCutInJustSoManyTurbinesRunAsTheWindCanFeed) {
    const auto model = layout_factor_model(array_of(2, 2, {1667, 1667}), 0.016, {.c_chi = 0});
    const Response turbines = solve_balance(*model, 0.016, {{3.2, 0, 1.225}, 0.002, 30}).turbines;
    const double beta = 3 / 3.2;
    const double ct_star = (1 + 30 * (1 - beta) - beta * beta) / (8 * beta * beta);
    EXPECT_NEAR(turbines.ct_star, ct_star, 1e-9);
    EXPECT_NEAR(turbines.power / (4 * simple_turbine().power.front()), ct_star / 0.8, 1e-9);
}

TEST(Balance, TheOptimalPowerIsThatOfNishinoAndSmyth) {
    const Layout layout = array_of(4, 4, {1667, 1667});
    const auto model = layout_factor_model(layout, 0.016, {});
    const auto disc = [](double ct) { return ct * (1 + std::sqrt(1 - ct)) / 2; };
    for (const double zeta : {0.0, 10.0, 25.0, 500.0}) {
        double best = 0;  // C_PG, by eqs. 12 to 19 at every thrust up to the turbine's own
        for (int step = 1; step <= 800; ++step) {
            const double ct = 0.001 * step;
            const double chi = chi_by_hand(ct, 0.016, 0.14);
            const double sigma = std::sqrt((ct / disc(ct) - 1) / (0.8 / disc(0.8) - 1));
            const double rotor = 1 - sigma + sigma * 0.489 / disc(0.8);
            best = std::max(best, cube(chi * beta_by_hand(8 * chi * chi * ct, zeta)) * rotor * disc(ct));
        }
        const double wind_power = 0.5 * 1.225 * layout.rotor_area() * cube(9.5);
        EXPECT_NEAR(optimal_power(*model, layout, 0.016, {{9.5, 0, 1.225}, 0.002, zeta}) / wind_power / best, 1, 2e-4)
            << zeta;
    }
}

}  // namespace twoscale::testing
