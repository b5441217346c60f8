#include "coupler/budget/rotor_wind.hpp"

#include <gtest/gtest.h>

namespace twoscale {

TEST(RotorWind, ShearAndVeerCountAsInTheStandard) {
    // Over a disc, the mean of (U + a·z)³ is U³ + 3U·a²R²/4, and that of cos³(b·z) is about 1 − 3b²R²/8.
    EXPECT_NEAR(cube(rotor_equivalent_speed(
                    [](double z) {
                        return Vec2{0, 10 + 0.02 * (z - 150)};
                    },
                    150, 200)),
                1000 + 30, 1e-9);
    EXPECT_NEAR(cube(rotor_equivalent_speed(
                    [](double z) {
                        return rotated({1, 0}, z / 1000);
                    },
                    150, 200)),
                1 - 0.00375, 2e-5);
}

}  // namespace twoscale
