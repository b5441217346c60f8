// Means, stresses and Fitch loads over a farm of 8 × 4 cells, in air whose answers can be had by hand.

#include "coupler/budget/means.hpp"

#include "coupler/budget/sample.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"

namespace twoscale::testing {
namespace {

Vec2 sheared(double height) {
    return {5 + height / 50, -height / 100};
}

Vec2 steady(double /*height*/) {
    return {6, 8};
}

/// (u*/U)² at the lowest level.
double log_law(double z0) {
    return square(0.4 / std::log(1 + 25 / z0));
}

class Means : public ::testing::Test {
protected:
    /// One Fitch turbine, in the farm's first cell.
    void add_turbine(const TurbineType& type) { footprint.fitch = {{type}, {{{3.2, 2.8}}}}; }

    Footprint footprint = oblong_farm().footprint;
    const int first_cell = 3 * footprint.window.nx + 3;
};

}  // namespace

TEST_F(Means, LayersCountByTheirDepthBelowTheTop) {
    footprint.layer_height = 320;
    footprint.volume_height = 400;
    const Sample sample = reduce(layered_air(footprint, sheared), footprint, {.profile = true});
    EXPECT_NEAR(sample.layer_wind.x, (300 * 8 + 20 * 11.5) / 320, 1e-12);
    EXPECT_NEAR(norm(sample.hub_wind - Vec2{8, -1.5}), 0, 1e-12);
    EXPECT_NEAR(sample.volume.top_wind.x, 13, 1e-12);
    EXPECT_NEAR(sample.conditions.density, 1.2, 1e-12);
    EXPECT_NEAR(sample.conditions.lowest_level, 25, 1e-12);
    EXPECT_EQ(sample.conditions.levels_in_layer, 6);
    EXPECT_NEAR(sample.conditions.profile.at(7), (6.5 * 8 + 0.75 * 1.5) / std::hypot(8, 1.5), 1e-9);
    EXPECT_NEAR(wind_at(layered_air(footprint, sheared), 0, 10).x, 5.5, 1e-12);
    const auto curved = [](double height) { return Vec2{square(height), 0}; };
    EXPECT_NEAR(wind_at(layered_air(footprint, curved), 0, 150).x, (125 * 125 + 175 * 175) / 2.0, 1e-9);
}

TEST_F(Means, CellsCountByTheirShareAndTrueArea) {
    Frame frame = layered_air(footprint, steady);
    frame.heat_flux = Field(frame.u.nx, frame.u.ny, 1, 10);
    frame.heat_flux(0, 0) = missing;  // outside the farm
    frame.heat_flux(0, first_cell) = 640;
    for (int k = 0; k < 10; ++k) frame.u(k, first_cell) = 69;
    footprint.share[first_cell] = 0.25;
    footprint.spacing[first_cell].x = 2000;
    footprint.area = 31.5e6;
    EXPECT_NEAR(surface_mean(frame.heat_flux, footprint), 20, 1e-9);
    EXPECT_NEAR(layer_mean(frame, footprint, 375).wind.x, 7, 1e-9);
    EXPECT_NEAR(mean_wind_at(frame, footprint, 150).x, 7, 1e-9);
    EXPECT_FALSE(known(surface_mean(frame.z0, footprint)));
}

TEST_F(Means, TheStressLiesAlongTheLowestWind) {
    Frame frame = layered_air(footprint, sheared);
    set_stress(frame, Field(frame.u.nx, frame.u.ny, 1, 0.5));
    const Vec2 stress = reduce(frame, footprint, {}).stress;
    EXPECT_NEAR(norm(stress), 1.2 * 0.25, 1e-12);
    EXPECT_NEAR(stress.y / stress.x, -0.25 / 5.5, 1e-12);
}

TEST_F(Means, WithNoStressTheLogLawGivesOneAndTheRoughnessComesBackFromIt) {
    Frame frame = layered_air(footprint, steady);
    estimate_stress(frame, footprint, missing, false);
    const double friction = std::sqrt(frame.stress_x(0, 0) / 0.6 / 1.2);
    EXPECT_NEAR(square(friction / 10), log_law(0.0185 * square(friction) / 9.81 + 0.11 * 1.5e-5 / friction), 1e-8);

    footprint.stated_z0 = 0.5;
    footprint.share[first_cell] = 0.25;
    estimate_stress(frame, footprint, 0.01, false);
    EXPECT_NEAR(frame.stress_y(0, first_cell + 1), 1.2 * 80 * log_law(0.01), 1e-12);
    estimate_stress(frame, footprint, 0.01, true);
    EXPECT_NEAR(frame.stress_y(0, first_cell), 1.2 * 80 * (0.75 * log_law(0.01) + 0.25 * log_law(0.5)), 1e-12);
    EXPECT_NEAR(farm_roughness(drag_from_stress(frame), footprint, 25), 0.5, 1e-9);
}

TEST_F(Means, ANeighbourInTheWindowIsNotTakenForTheBareSurface) {
    Frame frame = layered_air(footprint, steady);
    footprint.share[first_cell] = 0.5;
    footprint.area = 31.5e6;
    frame.stress_x = frame.stress_y = Field(frame.u.nx, frame.u.ny, 1);
    // The neighbour has the same roughness, and fills the northern six of ten rows.
    for (int cell = 0; cell < footprint.window.cells(); ++cell)
        frame.stress_x(0, cell) = 0.1 + 0.5 * (cell >= 4 * frame.u.nx ? 1 : footprint.share[cell]);
    EXPECT_NEAR(surface_drag(frame, footprint, true).stress.x, 0.6, 1e-12);
}

TEST_F(Means, FitchThrustInAnEvenWindIsThatOfTheTable) {
    add_turbine({"", 240, 150, {4, 12}, {64 * 9e3, 1728 * 5e3}, {0.9, 0.5}, 0.1});
    footprint.nominal_area = 1.25e6;
    const Sample loads = reduce(layered_air(footprint, steady), footprint, {.has_farm = true});
    const double rotor = pi * 120 * 120 / 32e6;
    EXPECT_NEAR(norm(loads.thrust - 0.5 * 1.2 * 0.6 * 10 * rotor / 1.25 * steady(0)), 0, 1e-12);
    EXPECT_NEAR(loads.conditions.table_power, 1000 * 6e3, 1e-3);  // the power coefficient is interpolated
    EXPECT_NEAR(loads.conditions.hub_speed, 10, 1e-12);

    const Sample standing = reduce(layered_air(footprint,
                                               [](double) {
                                                   return Vec2{3, 0};
                                               }),
                                   footprint, {.has_farm = true});
    EXPECT_NEAR(standing.thrust.x, 0.5 * 1.2 * 0.1 * 9 * rotor / 1.25, 1e-12);
    EXPECT_EQ(standing.conditions.table_power, 0);
}

TEST_F(Means, FitchThrustInShearIsScaledToTheHubsPowerAndIsNoPartOfTheControl) {
    add_turbine(simple_turbine());
    // Half of the rotor is in 6 m/s and half in 10 m/s.
    const Frame frame = layered_air(footprint, [](double height) { return Vec2{height < 150 ? 6.0 : 10.0, 0}; });
    const double thrust = 0.5 * 1.2 * 0.8 * (36 + 100) / 2 * 512 / ((216 + 1000) / 2.0) * pi * 120 * 120 / 32e6;
    EXPECT_NEAR(reduce(frame, footprint, {.has_farm = true}).thrust.x, thrust, 1e-12);
    EXPECT_EQ(reduce(frame, footprint, {}).thrust.x, 0);
}

TEST_F(Means, TheDensityIsAMeanOverTheLayers) {
    Frame frame = layered_air(footprint, steady);
    for (int cell = 0; cell < footprint.window.cells(); ++cell) frame.density(7, cell) = 0.9;  // 25 of the 375 m
    const Sample sample = reduce(frame, footprint, {});
    EXPECT_NEAR(sample.conditions.density, 1.18, 1e-12);
    EXPECT_NEAR(sample.volume.momentum.x, 6 * 1.18 * 375, 1e-9);
}

TEST_F(Means, EveryFitchTurbineInACellCounts) {
    add_turbine({"", 240, 150, {4, 12}, {64 * 5e3, 1728 * 5e3}, {0.5, 0.5}});
    footprint.fitch.turbines.push_back({{2.7, 3.3}});
    const Sample loads = reduce(layered_air(footprint, steady), footprint, {.has_farm = true});
    EXPECT_NEAR(loads.conditions.table_power, 2 * 5e6, 1e-3);
    EXPECT_NEAR(norm(loads.thrust), 2 * 0.5 * 1.2 * 0.5 * 100 * pi * 120 * 120 / 32e6, 1e-12);
    EXPECT_NEAR(loads.conditions.hub_speed, 10, 1e-12);
}

}  // namespace twoscale::testing
