#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/balance.hpp"
#include "coupler/internal/rotor_curves.hpp"
#include "coupler/internal/wake_model.hpp"
#include "coupler/rotor/design.hpp"
#include "tests/support/by_hand.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"
#include "tests/support/published.hpp"

namespace twoscale::testing {
namespace {

/// Twelve turbines of two sizes, scattered over an oblong.
Layout scattered(Draws& draw) {
    Layout layout = array_of(4, 3, {1500, 1200});
    layout.types.push_back(scaled_turbine(0.7));
    for (Turbine& turbine : layout.turbines) {
        turbine.position += {draw(-300, 300), draw(-300, 300)};
        turbine.type = draw(0, 1) < 0.5 ? 0 : 1;
    }
    return layout;
}

}  // namespace

TEST(WakeModel, InALargeFarmItsTableHasTheDirectSolutionAndRowsAlongTheWindThrustLeast) {
    const WakeModel model(array_of(24, 24, {7 * 240, 5 * 240}), 0.0016, 0);
    for (const double angle : {0, 12, 25}) {
        const WakeModel::State direct = model.solve(9, 270 - angle);
        const Inflow inflow{direct.layer_speed, 270 - angle, 1.225};
        EXPECT_NEAR(model.at(inflow).power / direct.response.power, 1, 5e-3);
        EXPECT_NEAR(model.free_stream(inflow), 9, 0.01);
    }
    EXPECT_LT(model.solve(9, 270).response.ct_star, 0.93 * model.solve(9, 258).response.ct_star);
}

TEST(Internal, ATableWrapsThroughNorth) {
    const auto model = table_model(array_of(2, 2, {1e3, 1e3}), {{10, 350}, {5, 9}, {0.6, 0.7, 0.7, 0.8}, {}});
    EXPECT_NEAR(model->at({7, 0, 1.225}).ct_star, 0.7, 1e-12);
    EXPECT_NEAR(model->at({9, 5, 1.225}).ct_star, 0.725, 1e-12);
}

TEST(Published, WakeModelBeatsThePublishedOneOnPeriodicArrays) {
    SKIP_WITHOUT_DATA();
    const auto simulations = periodic_simulations(data_folder());
    const auto errors =
        collect(simulations, [](const Simulation& one) { return std::abs(one.modelled() - one.ct_star) / 0.75; });
    EXPECT_EQ(errors.size(), 50U);
    EXPECT_LT(mean(errors), 0.017);
    EXPECT_LT(quantile(errors, 1), 0.05);
    EXPECT_NEAR(mean(collect(simulations, [](const Simulation& one) { return std::abs(one.ct_star / 0.75 - 1); })),
                0.0526, 5e-5);
    EXPECT_NEAR(periodic_beta_error(simulations), 0.0075, 5e-5);
}

TEST(Internal, ATableWithPowerIsReadAtTheStandardDensity) {
    const auto model = table_model(array_of(2, 2, {1e3, 1e3}), {{0}, {5, 9}, {0.6, 0.7}, {4e6, 20e6}});
    const Response response = model->at({8, 123, 1.225 * cube(7.0 / 8)});
    EXPECT_NEAR(response.ct_star, 0.65, 1e-12);
    EXPECT_NEAR(response.power, 12e6, 1e-3);
    EXPECT_EQ(model->at({2, 0, 1.225}).ct_star, 0);
}

TEST(Internal, MixedTurbinesCountByRotorAreaAndCutInApart) {
    // One turbine of 240 m, and two of 120 m that cut in at 6 m/s and have C_T = 0.5.
    Layout layout = array_of(3, 1, {1e3, 1e3});
    layout.types.push_back({"small", 120, 90, {6, 10}, {1e6, 3e6}, {0.5, 0.5}});
    layout.turbines[0].type = layout.turbines[2].type = 1;
    EXPECT_NEAR(layout.hub_height(), 130, 1e-9);
    EXPECT_EQ(layout.rated_power(), 21e6);
    EXPECT_EQ(layout.top_tip(), 270);

    const double chi = chi_by_hand(0.7, 0.02, 0.14);
    const Response response = layout_factor_model(layout, 0.02, {})->at({8 / chi, 0, 1.225});
    EXPECT_NEAR(response.ct_star, chi * chi * 0.7, 1e-9);
    EXPECT_NEAR(response.power, 0.489 * 0.5 * 1.225 * pi * 120 * 120 * 512 + 2 * 2e6, 1);
    EXPECT_NEAR(constant_model(layout, 0.75)->at({5, 0, 1.225}).ct_star, 0.5, 1e-12);
}

TEST(Internal, AboveRatedSpeedTheThrustIsReadAtTheTurbinesOwnInflow) {
    const double ct = simple_turbine().ct[180];  // at 12 m/s
    const double chi = chi_by_hand(ct, 0.03, 0.5);
    const Response response = layout_factor_model(array_of(2, 2, {1e3, 1e3}), 0.03, {0.5})->at({12 / chi, 0, 1.225});
    EXPECT_NEAR(response.ct, ct, 1e-9);
    EXPECT_NEAR(response.chi, chi, 1e-9);
}

TEST(Internal, ARotorKeepsItsDesignBelowRatedSpeedAndFeathersAboveIt) {
    const RotorDesign design = design_rotor({generic_polar(0.01067), 3, 0.1, 12}, {}, 8.42);
    const TurbineType type = with_rotor({"", 240, 150, {9, 14}, {1e7, 15e6}, {0.1, 0.1}}, design.rotor, 8.42, 0);
    const double flux = 0.5 * 1.225 * pi * 120 * 120;
    EXPECT_NEAR(type.power_at(9.5) / (flux * cube(9.5)), 0.490, 2e-3);  // Nishino & Hunter 2018
    EXPECT_NEAR(type.ct_at(9.5), design.rating.loads.ct_star, 1e-6);
    // At 13 m/s it turns as fast as at rated speed, at the pitch that sheds the surplus.
    const double ratio = 8.42 * std::cbrt(15e6 / (flux * design.rating.loads.cp_star)) / 13;
    const double pitch =
        bisect([&](double at) { return rotor_loads(design.rotor, ratio, at).cp_star * flux * cube(13) - 15e6; }, 5, 30);
    EXPECT_NEAR(type.power_at(13), 15e6, 1);
    EXPECT_NEAR(type.ct_at(13), rotor_loads(design.rotor, ratio, pitch).ct_star, 1e-6);
    EXPECT_REFUSED_AS(with_rotor(type, design.rotor, 8.42, 40), "rotor-gives-no-power");
}

TEST(Internal, NoModelGivesMorePowerThanIdealDiscsOfTheSameThrust) {
    Draws draw(8);
    const Layout layout = scattered(draw);
    const std::array<std::unique_ptr<InternalModel>, 3> models{layout_factor_model(layout, 0.02, {}),
                                                               table_model(layout, {{0}, {10, 12}, {0.6, 0.45}, {}}),
                                                               std::make_unique<WakeModel>(layout, 0.002, 0)};
    for (int trial = 0; trial < 300; ++trial) {
        const Inflow inflow{draw(4, 23), draw(268, 272), draw(1.1, 1.3)};
        const Response response = models.at(trial % 3)->at(inflow);
        const double a = (1 - std::sqrt(1 - response.ct)) / 2;
        const double ideal =
            2 * a * square(1 - a) * inflow.density * layout.rotor_area() * cube(response.chi * inflow.speed);
        EXPECT_LT(response.power, ideal) << "model " << trial % 3 << " at " << inflow.speed;
        EXPECT_NEAR(rotor_efficiency(response, inflow, layout.rotor_area()), response.power / ideal, 1e-12);
    }
}

TEST(EndlessArray, WhatLiesOutsideItsRangeIsRefused) {
    EXPECT_REFUSED_AS(periodic_layout_factor({{1.5, 7}}), "spacing-out-of-range");
    EXPECT_REFUSED_AS(periodic_layout_factor({{7, 7}, 0, 1.2}), "thrust-out-of-range");
}

TEST(WakeModel, TurningMirroringOrReorderingALayoutChangesNothing) {
    Draws draw(9);
    for (int trial = 0; trial < 10; ++trial) {
        const Layout layout = scattered(draw);
        const double speed = draw(5, 14);
        const double direction = draw(0, 360);
        const double turn = draw(0, 360);
        const WakeModel::State expected = WakeModel(layout, 0.002, 0).solve(speed, direction);
        Layout reversed = layout;
        std::reverse(reversed.turbines.begin(), reversed.turbines.end());
        for (const auto& [other, from] :
             {std::pair{layout.mapped([&](Vec2 at) { return rotated(at, -turn * degree); }), direction + turn},
              {layout.mapped([](Vec2 at) {
                   return Vec2{-at.x, at.y};
               }),
               -direction},
              {reversed, direction}}) {
            const WakeModel::State found = WakeModel(other, 0.002, 0).solve(speed, from);
            // The field's wakes are in single precision.
            EXPECT_NEAR(found.layer_speed / expected.layer_speed, 1, 1e-7) << trial;
            EXPECT_NEAR(found.response.power / expected.response.power, 1, 2e-7) << trial;
        }
    }
}

TEST(WakeModel, ItsTableIsLinearBetweenWholeDegreesAndWrapsThroughNorth) {
    const WakeModel model(array_of(2, 4, {1200, 1200}), 0.002, 0);
    const auto thrust = [&](double direction) { return model.at({8, direction, 1.225}).ct_star; };
    EXPECT_GT(thrust(359), thrust(0) + 1e-4);
    EXPECT_NEAR(thrust(-0.25), 0.25 * thrust(359) + 0.75 * thrust(0), 1e-12);
}

TEST(WakeModel, ItsTableHasTheDirectSolutionFromCutInToCutOut) {
    Draws draw(5);
    Layout layout = scattered(draw);
    for (TurbineType& type : layout.types) type.speed.back() += 0.1;  // which is no speed of the table's own
    const WakeModel model(layout, 0.002, 0);
    for (const double speed : {5.0, 8.0, 11.0, 14.0, 20.0, layout.types[0].speed.back() - 0.01}) {
        const WakeModel::State direct = WakeModel(layout, 0.002, 0).solve(speed, 283);
        const Response found = model.at({direct.layer_speed, 283, 1.225});
        EXPECT_NEAR(found.power / direct.response.power, 1, 1e-3) << speed;
        EXPECT_NEAR(found.ct_star, direct.response.ct_star, 1e-3) << speed;
    }
    EXPECT_EQ(model.at({26, 283, 1.225}).power, 0);
}

TEST(WakeModel, ASpreadInDirectionAveragesOverANormalDistribution) {
    const Layout layout = array_of(2, 4, {1200, 1200});
    const WakeModel sharp(layout, 0.002, 0);
    double weights = 0;
    double layer_speed = 0;
    double power = 0;
    for (int step = -80; step <= 80; ++step) {
        const double weight = std::exp(-square(0.25 * step / 4) / 2);
        const WakeModel::State state = sharp.solve(9, 1 + 0.25 * step);
        weights += weight;
        layer_speed += weight * state.layer_speed;
        power += weight * state.response.power;
    }
    const Inflow inflow{layer_speed / weights, 1, 1.225};
    // The field stands for the distribution by three directions.
    EXPECT_NEAR(WakeModel(layout, 0.002, 4).at(inflow).power * weights / power, 1, 0.01);
    EXPECT_LT(WakeModel(layout, 0.002, 0).at(inflow).power * weights / power, 0.95);
}

TEST(WakeModel, NoTurbineGetsMoreWindThanReachesTheFarm) {
    // One row across the wind has no wakes on itself, however much momentum the air could bring.
    const Layout layout = array_of(1, 5, {1000, 1000});
    const WakeModel model(layout, 0.002, 0);
    const double density = layout.rotor_area() / area_of(layout.outline);
    for (const double deficit : {0.0, 0.1}) {
        const Balance found = solve_balance(model, density, {{9, 270, 1.225}, 0.002, 1000, 2, deficit});
        const double wind = 9 * (1 - deficit);
        EXPECT_NEAR(found.turbines.power / (0.489 * 0.5 * 1.225 * layout.rotor_area() * cube(wind)), 1, 1e-3);
        EXPECT_NEAR(found.turbines.ct_star * square(9 * found.beta), 0.8 * square(wind), 0.1);
    }
}

TEST(WakeModel, ASmallTurbineCountsByItsArea) {
    // Side by side, neither is in a wake.
    Layout layout = array_of(1, 2, {1200, 1200});
    layout.types.push_back(scaled_turbine(0.5));
    std::ranges::fill(layout.types[1].ct, 0.4);
    layout.turbines[1].type = 1;
    const WakeModel::State state = WakeModel(layout, 0.002, 0).solve(9, 270);
    EXPECT_NEAR(state.response.ct_star * square(state.layer_speed), 81 * (4 * 0.8 + 0.4) / 5, 1e-6);
}

}  // namespace twoscale::testing
