#include "coupler/series/air.hpp"

#include <gtest/gtest.h>

namespace twoscale::point {

TEST(PointAir, AStressThatDoesNotFitLeavesTheWindAlone) {
    const auto wind = [](double friction) {
        return norm(
            Air({.speeds = {{100, 8}}, .directions = {{100, 0}}, .friction_velocity = friction, .roughness = 0.01},
                1e-4)
                .wind_at(200));
    };
    for (const double friction : {0.2, 0.35, 0.7}) EXPECT_NEAR(wind(friction), 8 * std::log(2e4) / std::log(1e4), 1e-3);
}

TEST(PointAir, ALogLawGivesBackItsStressAndItsLayerMean) {
    const auto law = [](double z) { return 0.4 / 0.4 * std::log(z / 0.05); };
    const Footprint footprint{.hub_height = 100, .layer_height = 250, .rotor_diameter = 120};
    for (const std::vector<Vec2>& speeds : {std::vector<Vec2>{{80, law(80)}}, {{40, law(40)}, {100, law(100)}}}) {
        const RunState state =
            Air({.speeds = speeds, .directions = {{80, 270}}, .roughness = 0.05}, 1e-4).state_over(footprint);
        EXPECT_NEAR(state.tau_w, 1.225 * 0.16, 0.001);
        EXPECT_NEAR(state.speed, law(250) - 1, 0.01);
        EXPECT_NEAR(state.conditions.boundary_layer_height, 600, 6);
        EXPECT_NEAR(state.conditions.heat_flux, 0, 0.2);
    }
}

TEST(PointAir, ShearOrAHeatFluxShowsTheStability) {
    // Businger and Dyer's law for L = 400 m and u* = 0.3 m/s, which has a downward heat flux of 6.1 W/m².
    const auto law = [](double z) { return 0.3 / 0.4 * (std::log(z / 0.01) + 5 * z / 400); };
    const Footprint footprint{.hub_height = 100, .layer_height = 250, .rotor_diameter = 120};
    const Air sheared(
        {.speeds = {{10, law(10)}, {60, law(60)}}, .directions = {{10, 350}, {60, 10}}, .roughness = 0.01}, 1e-4);
    const Air measured({.speeds = {{10, law(10)}}, .directions = {{10, 0}}, .heat_flux = -6.1, .roughness = 0.01},
                       1e-4);
    for (const Air* air : {&sheared, &measured}) {
        const Conditions found = air->state_over(footprint).conditions;
        EXPECT_NEAR(found.heat_flux, -6.1, 0.3);
        EXPECT_NEAR(found.boundary_layer_height, 1 / std::hypot(1 / 500.0, 1 / (0.4 * std::sqrt(0.3 * 400 / 1e-4))), 5);
        EXPECT_NEAR(norm(air->wind_at(60)), law(60), 0.02);
    }
    EXPECT_NEAR(std::remainder(wind_direction(sheared.wind_at(std::sqrt(600))), 360), 0, 1e-6);
    EXPECT_GT(Air({.speeds = {{10, 8}, {100, 8.6}}, .directions = {{10, 0}}}, 1e-4)
                  .state_over(footprint)
                  .conditions.heat_flux,
              0);
}

}  // namespace twoscale::point
