// The models whose thrust the user gives, and the power that goes with it.

#include "coupler/hindcast/balance.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"

namespace twoscale::testing {

TEST(GivenThrust, NoRotorBeatsItsIdealDisc) {
    const Layout layout = array_of(3, 3, {1500, 1500});
    for (const double ct : {0.05, 0.2, 0.4, 0.75, 1.0}) {
        for (const auto& model : {constant_model(layout, ct), resistance_model(layout, 4 * ct),
                                  table_model(layout, {{0}, {0}, {ct}, {}})}) {
            for (int speed = 6; speed < 25; ++speed) {
                const Inflow inflow{1.0 * speed, 0, 1.15};
                EXPECT_FALSE(rotor_efficiency(model->at(inflow), inflow, layout.rotor_area()) > 1 + 1e-9)
                    << ct << " at " << speed;
            }
        }
    }
}

TEST(GivenThrust, ALightDiscLosesWhatTheRotorModelOfNishinoAndSmythSays) {
    const Layout layout = array_of(3, 3, {1500, 1500});
    const Inflow inflow{8, 0, 1.225};
    const Response light = resistance_model(layout, 0.5)->at(inflow);
    // a = 1/9, so C_T/C_P − 1 = 1/8. The curve has C_T = 0.8, where that is 0.38197 and η_rot = 0.489/0.57889.
    EXPECT_NEAR(light.ct_star, 32.0 / 81, 1e-12);
    EXPECT_NEAR(rotor_efficiency(light, inflow, layout.rotor_area()),
                1 - std::sqrt(0.125 / 0.38197) * (1 - 0.489 / 0.57889), 1e-4);
    EXPECT_NEAR(resistance_model(layout, 0.5)->at({20, 0, 1.225}).power, 9 * 15e6, 1);
}

TEST(GivenThrust, ATableWithNoPowerGivesThePowerOfTheFarmThatMadeIt) {
    const Layout layout = array_of(3, 3, {1500, 1500});
    for (const double c_chi : {0.0, 0.14, 0.5}) {
        const auto source = layout_factor_model(layout, 0.02, {.c_chi = c_chi});
        for (const double step : {0.25, 1.0}) {
            ThrustTable table{{0}};
            for (int row = 0; 4 + row * step <= 25; ++row) {
                table.speeds.push_back(4 + row * step);
                table.ct_star.push_back(source->at({table.speeds.back(), 0, 1.225}).ct_star);
            }
            const auto model = table_model(layout, table);
            for (int tenths = 50; tenths < 200; ++tenths) {
                const Inflow inflow{tenths / 10.0, 0, 1.225};
                EXPECT_NEAR(model->at(inflow).power / source->at(inflow).power, 1, 0.002)
                    << c_chi << ", rows " << step << " apart, at " << inflow.speed;
            }
        }
    }
}

}  // namespace twoscale::testing
