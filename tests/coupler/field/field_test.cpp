#include "coupler/field/field.hpp"

#include <gtest/gtest.h>

#include "coupler/core/numerics.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/farms.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {

/// Turbines in a neutral boundary layer of 600 m under an inversion, with 8 m/s at their rotors.
class TurbineField : public ::testing::Test {
protected:
    TurbineField() {
        const flow::Profile profile{.height = {20, 150},
                                    .wind = {{6.7, 0}, {8, 0}},
                                    .friction_velocity = 0.26,
                                    .boundary_layer_height = 600,
                                    .heat_flux = 0,
                                    .coriolis = 1.2e-4};
        air = field::air_of(profile, {1, 0});
        field::tabulate_pressure(profile, air, table.data());
    }

    [[nodiscard]] std::vector<field::FieldTurbine> turbines_at(const std::vector<Vec2>& places) const {
        std::vector<field::FieldTurbine> turbines;
        for (const Vec2 place : places) turbines.push_back({{place}, &curves});
        return turbines;
    }
    std::vector<field::TurbineState> solve(field::Field& field, std::size_t count, double direction) {
        air.heading = air.table_axis = downwind(direction);
        field.prepare({&air, 1}, table.data(), std::vector<field::Undisturbed>(count, {8, 1}), scale != 1);
        return field.solve(std::array{field::Adjustment{scale}});
    }
    std::vector<field::TurbineState> states(const std::vector<Vec2>& places, double direction = 270,
                                            double spread = 3) {
        field::Field field(turbines_at(places), spread, constants);
        return solve(field, places.size(), direction);
    }
    double efficiency(const std::vector<Vec2>& places, double direction = 270, double spread = 3) {
        return mean(collect(states(places, direction, spread), &field::TurbineState::power)) / curves.power(8);
    }
    static std::vector<Vec2> lattice(int columns, int rows, Vec2 first = {}) {
        std::vector<Vec2> places;
        for (int row = 0; row < rows; ++row) {
            for (int column = 0; column < columns; ++column)
                places.push_back(first + Vec2{1500.0 * column, 1300.0 * row});
        }
        return places;
    }

    const TurbineType type = simple_turbine();
    const field::Curves curves{type};
    field::Air air;
    std::vector<float> table = std::vector<float>(field::Table::size);
    field::Constants constants;
    double scale = 1;
};

TEST_F(TurbineField, IndexedCurvesGiveTheTypesOwnValues) {
    Draws draw(3);
    std::vector<double> winds = type.speed;
    for (int n = 0; n < 500; ++n) winds.push_back(draw(0, 30));
    for (const double wind : winds) {
        EXPECT_NEAR(curves.power(wind), type.power_at(wind), 1e-6) << wind;
        EXPECT_NEAR(curves.ct(wind), type.ct_at(wind), 1e-12) << wind;
    }
}

TEST_F(TurbineField, AWakeCarriesTheMomentumThatItsTurbineTook) {
    // Far from the rotor and well below the lid, ∫∫ U·Δu dy dz over the air above the surface is the thrust over ρ.
    constants.mixed_tips = 1000;
    constants.deepest = 1e6;
    std::fill(table.begin(), table.end(), 0.0F);
    field::Field field(turbines_at({{0, 0}}), 0, constants);
    solve(field, 1, 270);
    double flux = 0;
    for (int j = -100; j <= 100; ++j) {
        for (int k = 0; k < 100; ++k) {
            const field::Target at{8000, 20.0F * j, 20.0F * k + 10, 0, 0};
            flux += 400 * 8 *
                    field::slowdown_at(at, field.far_field().turbines().sources, field.far_field().strengths(0), 1, 1,
                                       table.data(), 0);
        }
    }
    // The surface and the Coriolis force have taken a few per cent by then.
    EXPECT_NEAR(flux / (0.5 * type.ct_at(8) * type.area() * 64), 0.97, 0.03);
}

TEST_F(TurbineField, AFarmsWakeIsDeepestInStableAirAndFaintestInConvectiveAir) {
    std::vector<Vec2> places = lattice(10, 9);
    places.push_back({33000, 5200});
    std::fill(table.begin(), table.end(), 0.0F);
    const auto deficit = [&](double stability, double friction, double depth) {
        air.stability = stability;
        air.friction = 8 * friction;
        air.depth = depth;
        return 8 - states(places).back().inflow;
    };
    // These are WRF's airs. 20 km behind a large farm, its rotors lose 23% of the wind in the first and 13% in the
    // last.
    const double neutral = deficit(0, 0.028, 780);
    EXPECT_GT(deficit(0.013, 0.021, 250), 1.2 * neutral);
    EXPECT_LT(deficit(-0.015, 0.035, 850), 0.85 * neutral);
}

TEST_F(TurbineField, ThePressureSlowsTheFirstRowAndSpeedsTheLast) {
    const auto found = states(lattice(10, 9));
    EXPECT_GT(found[40].pressure, 0.01 * 8);
    EXPECT_NEAR(found[40].inflow + found[40].pressure, 8, 0.01);
    EXPECT_LT(found[49].pressure, 0);
}

TEST_F(TurbineField, TheSpreadInDirectionGivesARowOfTenTheMeanOverItsDirections) {
    const std::vector<Vec2> row = lattice(10, 1);
    for (const double spread : {3.0, 6.0}) {
        Vec2 sums;
        for (int step = -40; step <= 40; ++step)
            sums += std::exp(-square(step / 10.0) / 2) * Vec2{efficiency(row, 270 + spread * step / 10, 0), 1};
        EXPECT_NEAR(efficiency(row, 270, spread), sums.x / sums.y, 0.03) << spread;
    }
    EXPECT_GT(efficiency(row), efficiency(row, 270, 0) + 0.05);
}

TEST_F(TurbineField, EnergyIsSmoothInATurbinesPosition) {
    // One turbine goes out through the ranges at which the meshes take over. A jump would show in the second
    // difference.
    std::vector<Vec2> places = lattice(6, 6);
    places.emplace_back();
    std::vector<double> powers;
    for (int step = 0; step < 450; ++step) {
        places.back() = {11e3 + 100.0 * step, 3000 + 10.0 * step};
        powers.push_back(37 * (efficiency(places, 262) + efficiency(places, 85)) / 2);
    }
    for (std::size_t n = 2; n < powers.size(); ++n)
        EXPECT_NEAR(powers[n] - 2 * powers[n - 1] + powers[n - 2], 0, 0.005) << n;
    EXPECT_GT(powers.back(), powers.front() + 0.05);
}

TEST_F(TurbineField, WhereTheMeshesLieHardlyMatters) {
    Draws draw(5);
    const double usual = efficiency(lattice(18, 16), 250);
    for (int n = 0; n < 6; ++n)
        EXPECT_NEAR(efficiency(lattice(18, 16, {draw(0, 3e4), draw(0, 3e4)}), 250) / usual, 1, 0.003);
}

TEST_F(TurbineField, AFarTurbineChangesNothingThoughItBringsStripsIntoUse) {
    std::vector<Vec2> places = lattice(16, 16);
    for (const double spread : {3.0, 15.0}) {
        const double usual = efficiency(places, 235, spread);
        std::vector<Vec2> more = places;
        more.push_back({0, 1e6});
        EXPECT_NEAR((257 * efficiency(more, 235, spread) - 1) / 256 / usual, 1, 0.001) << spread;
    }
}

TEST_F(TurbineField, TheSmoothingLengthMovesThePowerByUnderOnePerCent) {
    for (const double factor : {0.75, 1.3}) {
        scale = factor;
        const auto mean_efficiency = [&](double smoothing) {
            constants.smoothing = smoothing;
            return efficiency(lattice(10, 9), 270) + efficiency(lattice(10, 9), 255) + efficiency(lattice(10, 9), 200);
        };
        for (const double smoothing : {600.0, 2400.0})
            EXPECT_NEAR(mean_efficiency(smoothing) / mean_efficiency(1000), 1, 0.01) << factor << " " << smoothing;
    }
}

TEST_F(TurbineField, ALargerScaleCostsMoreButNoLoneTurbineAnything) {
    double before = 1;
    for (const double factor : {0.25, 0.5, 1.0, 2.0, 4.0}) {
        scale = factor;
        const double now = efficiency(lattice(12, 12), 255);
        EXPECT_LT(now, before) << factor;
        EXPECT_DOUBLE_EQ(efficiency(lattice(1, 1)), 1);
        before = now;
    }
    EXPECT_LT(before, 0.5);
}

TEST_F(TurbineField, TheGroupsWakesAddUpToEachTurbinesSlowdown) {
    std::fill(table.begin(), table.end(), 0.0F);
    std::vector<Vec2> places = lattice(4, 4);
    append(places, lattice(6, 6, {-25e3, 0}));
    std::vector<field::FieldTurbine> turbines = turbines_at(places);
    for (std::size_t n = 16; n < turbines.size(); ++n) turbines[n].point.group = 1;
    field::Field field(turbines, 3);
    const auto found = solve(field, places.size(), 268);
    const std::vector<float> parts = field.by_group(16, 2);
    for (std::size_t n = 0; n < 16; ++n) {
        EXPECT_GT(parts[2 * n + 1], 0.1);
        EXPECT_NEAR((parts[2 * n] + parts[2 * n + 1]) / (8 - found[n].inflow), 1, 0.01) << n;
    }
}

}  // namespace twoscale::testing
