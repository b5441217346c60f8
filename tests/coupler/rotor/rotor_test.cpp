// Expected values are the papers', or worked out from their equations apart from this code.

#include "coupler/rotor/design.hpp"
#include "coupler/theory/disc.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

TEST(Rotor, ReproducesTheDesignsOfNishinoHunter) {
    const RotorBrief brief{generic_polar(0.01067)};
    const RotorDesign lone = design_rotor(brief, {});
    EXPECT_NEAR(lone.rating.tip_speed_ratio, 8.42, 5e-3);
    EXPECT_NEAR(lone.a, 0.329, 5e-4);
    EXPECT_NEAR(lone.rating.cp, 0.490, 5e-4);
    const RotorDesign dense = design_rotor(brief, {20});
    EXPECT_NEAR(dense.rating.tip_speed_ratio, 3.96, 5e-3);
    EXPECT_NEAR(dense.a, 0.0284, 5e-5);
    EXPECT_NEAR(dense.rating.cp / disc_limit({20}), 0.954, 5e-4);
    // Rating solves for the inflow of a given blade, so it is a second way to the same loads.
    EXPECT_NEAR(rate_rotor(lone.rotor, {}, lone.rating.tip_speed_ratio, 0).cp, lone.rating.cp, 1e-8);
    // The paper's polar is not published, so these are rough.
    EXPECT_NEAR(rate_rotor(lone.rotor, {20}, missing, 0).cp / disc_limit({20}), 0.60, 0.1);
    EXPECT_NEAR(rate_rotor(lone.rotor, {20}, missing, missing).cp / disc_limit({20}), 0.89, 0.05);
}

TEST(Rotor, WithNoDragAndCountlessBladesItIsAnActuatorDiscWithAHole) {
    std::vector<BladeElement> elements;
    const RotorLoads loads = shape_blade({generic_polar(0), 1000000, 0.3}, 300, 0.25, elements);
    EXPECT_NEAR(loads.ct_star, 0.75 * (1 - 0.09), 2e-4);
    EXPECT_NEAR(loads.cp_star, 0.5625 * (1 - 0.09), 2e-4);
}

TEST(Rotor, AnElementMatchesTheTextbookIterationWhenLightlyAndHeavilyLoaded) {
    // Lift is 0.1 per degree from −4°, and drag is 0.01.
    const Polar polar{{-44, 46}, {-4, 5}, {0.01, 0.01}};
    for (const double chord : {0.03, 0.16}) {
        const double solidity = 3 * chord / (2 * pi * 0.85);
        const double local = 7 * 0.85;
        double a = 0.2;
        double swirl = 0;
        double thrust = 0;
        double power = 0;
        for (int pass = 0; pass < 500; ++pass) {
            const double phi = std::atan((1 - a) / (local * (1 + swirl)));
            const double lift = 0.1 * (phi / degree - 1 - 0.5 + 4);
            const double loss = 2 / pi * std::acos(std::exp(-1.5 * 0.15 / (0.85 * std::sin(phi))));
            const double load = solidity * square((1 - a) / std::sin(phi));
            thrust = load * (lift * std::cos(phi) + 0.01 * std::sin(phi));
            power = load * (lift * std::sin(phi) - 0.01 * std::cos(phi)) * local;
            const double buhl = 8.0 / 9 + (4 * loss - 40.0 / 9) * a + (50.0 / 9 - 4 * loss) * a * a;
            a += 0.1 * (thrust - (a < 0.4 ? 4 * a * (1 - a) * loss : buhl));
            swirl = power / (4 * loss * (1 - a) * square(local));
        }
        ASSERT_EQ(a > 0.4, chord > 0.1);
        const RotorLoads loads = rotor_loads({3, polar, {{0.85, 0.1, chord, 1}}}, 7, 0.5);
        EXPECT_NEAR(loads.ct_star, thrust * 2 * 0.85 * 0.1, 1e-9) << chord;
        EXPECT_NEAR(loads.cp_star, power * 2 * 0.85 * 0.1, 1e-9) << chord;
    }
}

TEST(Rotor, NoneBeatsItsIdealDiscOnDesignOrOff) {
    Draws draw(4);
    for (int trial = 0; trial < 40; ++trial) {
        const RotorBrief brief{generic_polar(draw(0.002, 0.03)), 2 + trial % 4, draw(0.05, 0.3), 20};
        Rotor rotor{brief.blades, brief.polar};
        const double ratio = draw(3, 11);
        const RotorLoads design = shape_blade(brief, ratio, draw(0.02, 0.38), rotor.elements);
        EXPECT_LT(design.cp_star, disc_power(design.ct_star)) << trial;
        const RotorLoads off = rotor_loads(rotor, ratio * draw(0.6, 1.2), draw(-2, 6));
        EXPECT_LT(off.cp_star, disc_power(std::clamp(off.ct_star, 0.0, 1.0))) << trial;
    }
}

TEST(Rotor, ARatingInAFarmIsReferredToTheUndisturbedWind) {
    const RotorRating rating = design_rotor({generic_polar(0.01)}, {5}, 6).rating;
    const double beta = 1 / std::sqrt(1 + 5 * rating.loads.ct_star);
    EXPECT_NEAR(rating.beta, beta, 1e-12);
    EXPECT_NEAR(rating.ct, beta * beta * rating.loads.ct_star, 1e-12);
    EXPECT_NEAR(rating.cp, beta * beta * beta * rating.loads.cp_star, 1e-12);
}

TEST(Polar, TheBestAngleHasTheMostLiftForItsDrag) {
    const Polar polar = generic_polar(0.02);
    EXPECT_DOUBLE_EQ(polar.best_angle(), 8.78);
    EXPECT_NEAR(polar.drag_at(8.78) / polar.lift_at(8.78), 0.02, 1e-12);
    EXPECT_NEAR(polar.lift_at(45), 1, 1e-4);  // a flat plate
    EXPECT_EQ((Polar{{-5, 4, 9}, {-0.5, 0.6, 1}, {0.001, 0.01, 0.02}}.best_angle()), 4);
    EXPECT_REFUSED_AS((Polar{{-5, 60}, {-0.5, 1}, {0.01, 0.01}}.best_angle()), "no-lift");
}

}  // namespace twoscale::testing
