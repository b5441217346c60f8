// Expected values are the papers', or worked out from their equations apart from this code.

#include "coupler/core/numerics.hpp"
#include "coupler/rotor/design.hpp"
#include "coupler/theory/momentum.hpp"
#include "coupler/theory/optimum.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/published.hpp"

namespace twoscale::testing {

TEST(Theory, ReproducesTable4OfKirbyDunstanNishino) {
    const auto deep = Availability::from_stress_ratio(0.0188 / 0.00314, 0.475);
    const double beta = solve_beta({0.75, 0.0314 / 0.00314}, deep);
    EXPECT_NEAR(beta, 0.8214, 5e-5);
    EXPECT_NEAR(deep(beta), 5.735, 5e-4);
    EXPECT_NEAR(cube(beta), 0.554, 5e-4);
    EXPECT_NEAR(1 + deep.advection_and_pressure(beta) + deep.entrainment(beta), deep(beta), 1e-12);
    // The paper does not print C_T* for these two. It is 0.82 to two digits, which leaves the last digit here open.
    for (const auto& [cf0, ratio, expected, m, cubed] :
         {std::array{0.00557, 0.571, 0.847, 2.41, 0.607}, std::array{0.00501, 0.391, 0.816, 2.40, 0.543}}) {
        const auto supply = Availability::from_stress_ratio(0.00875 / cf0, ratio);
        const double found = solve_beta({0.82, 0.016 / cf0}, supply);
        EXPECT_NEAR(found, expected, 1e-3);
        EXPECT_NEAR(supply(found), m, 1e-2);
        EXPECT_NEAR(cube(found), cubed, 2e-3);
    }
}

TEST(Theory, ReproducesTheOptimaOfNishinoSmythBothWays) {
    const auto farm = [](double density, double height) {
        return AnalyticFarm{density * 0.002, 0.002, 2, Availability::from_height(height), {}, {0.8, 0.489}};
    };
    AnalyticFarm ideal = farm(10, 20);
    ideal.layout.c_chi = 0;
    ideal.rotor = {};
    for (const bool iterate : {true, false}) {
        const auto best = [&](const AnalyticFarm& one) {
            return iterate ? optimum_by_iteration(one).value() : optimum_by_search(one);
        };
        EXPECT_NEAR(best(farm(10, 20)).ct, 0.72545, 5e-6);
        EXPECT_NEAR(best(farm(10, 20)).beta, 0.88247, 5e-6);
        EXPECT_NEAR(best(farm(10, 20)).cp_global, 0.30249, 5e-6);
        EXPECT_NEAR(best(ideal).ct, 0.81654, 5e-6);
        EXPECT_NEAR(best(ideal).beta, 0.86687, 5e-6);
        EXPECT_NEAR(best(ideal).cp_global, 0.37988, 5e-6);
        EXPECT_NEAR(best(farm(2.3, 20)).ct, 0.80064, 5e-6);
        const OperatingPoint dense = best(farm(200 * 0.04 / 100 / 0.002, 400 / (10000 * 0.002)));
        EXPECT_NEAR(dense.ct, 0.5896, 5e-5);
        EXPECT_NEAR(dense.beta, 0.7493, 5e-5);
        EXPECT_NEAR(dense.cp_global / 0.489, 0.336, 5e-4);
    }
}

TEST(Theory, IdealDiscsRunFromBetzToTheDenseLimit) {
    EXPECT_NEAR(optimal_disc_alpha(0), 2.0 / 3, 1e-12);
    EXPECT_NEAR(disc_limit({0}), 16.0 / 27, 1e-10);
    EXPECT_NEAR(disc_limit({5000}) * 5000, 0.385, 5e-4);
    EXPECT_NEAR(optimum_by_search({10, 1, 2, Availability::linear(0), {0}}).ct, disc_thrust(optimal_disc_alpha(10)),
                1e-6);
    EXPECT_DOUBLE_EQ(disc_thrust_from_resistance(4.0 / 3), 0.75);
    EXPECT_DOUBLE_EQ(disc_power_from_resistance(0.75, 4.0 / 3), 0.5625);
}

TEST(Theory, LinearFormsAndRossbyCorrectionFollowTheirEquations) {
    EXPECT_DOUBLE_EQ(Availability::from_stress_ratio(5, 0.5).linearised().zeta(0.9), 22.98);
    EXPECT_DOUBLE_EQ(rossby_corrected_height(1000, 300, 0), 1000);
    EXPECT_NEAR(rossby_corrected_height(1000, 300, 0.01), 600.08, 0.01);  // 300 + 1.7^−1.25 × (882.497 − 300)
    EXPECT_DOUBLE_EQ(sigma1({1.2, 10, 0}, {1.2, 5, 0}), 8);
    EXPECT_DOUBLE_EQ(power_density(0.4, 10, 8, sigma2({0, 10, 0.4}, {0, 5, 0.1})), 4);
}

TEST(Theory, FarmLayerOfALinearProfileIsTwiceTheHubHeight) {
    std::vector<double> bounds{0};
    std::vector<double> speeds;
    for (int k = 0; k < 60; ++k) {
        bounds.push_back(10.0 * (k + 1));
        speeds.push_back(5 + 0.1 * (k + 0.5));
    }
    EXPECT_NEAR(farm_layer_from_profile(bounds, speeds, 150, 240), 300, 1e-6);
}

TEST(Theory, BetaIsBoundedFallsWithLoadAndMeetsItsLimits) {
    Draws draw(1);
    for (int trial = 0; trial < 500; ++trial) {
        const Resistance farm{draw(0.01, 1), draw(0.01, 50), draw(1, 2.5)};
        const auto supply =
            trial % 2 == 0 ? Availability::linear(draw(0, 100)) : Availability::from_height(draw(0, 50));
        const double beta = solve_beta(farm, supply);
        ASSERT_TRUE(beta > 0 && beta <= 1);
        ASSERT_LT(solve_beta({1.1 * farm.ct_star, farm.effective_density, farm.gamma}, supply), beta);
        ASSERT_LT(solve_beta({farm.ct_star, 1.1 * farm.effective_density, farm.gamma}, supply), beta);
        ASSERT_NEAR(solve_beta({farm.ct_star, 1e-9, farm.gamma}, supply), 1, 1e-8);
        ASSERT_NEAR(solve_beta(farm, Availability::linear(1e10)), 1, 1e-8);
        ASSERT_NEAR(solve_beta({farm.ct_star, farm.effective_density}, Availability::linear(0)),
                    1 / std::sqrt(1 + farm.ct_star * farm.effective_density), 1e-12);
    }
}

TEST(Theory, RefusesWhatIsOutsideAModelsRange) {
    EXPECT_REFUSED_AS(disc_power(1.2), "thrust-out-of-range");
    EXPECT_REFUSED_AS(Availability::from_stress_ratio(5, 1), "stress-ratio-too-high");
    EXPECT_REFUSED_AS(Availability::from_height(3, 5), "shallow-boundary-layer");
    EXPECT_REFUSED_AS(solve_beta({0.75, 1}, Availability::constant(3)), "no-root");
    EXPECT_REFUSED_AS(rossby_corrected_height(1000, 300, 0.02), "rossby-out-of-range");
}

TEST(Published, FiniteFarmsAndUnifiedModelTwins) {
    SKIP_WITHOUT_DATA();
    EXPECT_NEAR(finite_farm_error(data_folder(), true), 0.0568, 5e-5);
    EXPECT_LT(finite_farm_error(data_folder(), false), 0.0568);
    const std::map<double, double> medians{{10, 37}, {15, 25}, {20, 20}, {25, 18}, {30, 15}};
    double before = 1000;
    int speed_ups = 0;
    for (const auto& [size, fit] : unified_model_fits(data_folder())) {
        EXPECT_NEAR(fit.zeta / medians.at(size), 1, 0.15);
        EXPECT_LT(fit.zeta, before);
        before = fit.zeta;
        speed_ups += fit.speed_ups;
    }
    EXPECT_EQ(speed_ups, 36);
}

TEST(Theory, ZetaAndThePartsOfMAgreeWithM) {
    const auto model = Availability::from_stress_ratio(6, 0.4);
    EXPECT_NEAR(model(0.8), (1 + 10 * 0.36) / 0.8, 1e-12);
    EXPECT_NEAR(model.advection_and_pressure(0.8), 6 * 0.36, 1e-12);
    EXPECT_NEAR(model.entrainment(0.8), 5.75 - 1 - 2.16, 1e-12);
    for (const Availability& one : {model, Availability::linear(17), Availability::constant(3)})
        EXPECT_NEAR(one.zeta(0.8), (one(0.8) - 1) / 0.2, 1e-12);
    EXPECT_NEAR(model.zeta(1), 21, 1e-12);
    EXPECT_FALSE(known(Availability::constant(3).zeta(1)));
    EXPECT_FALSE(known(Availability::from_height(10).entrainment(0.8)));
}

TEST(Theory, LayoutFactorAndRotorEfficiencyByHand) {
    // At 10 diameters a wake has doubled its width, so its deficit of 1 − √0.36 is quartered.
    EXPECT_NEAR(LayoutFactor{}(0.64, pi / 400), 1 - 0.14 * 0.4 / 4, 1e-12);
    EXPECT_EQ(LayoutFactor{}(0.64, 0), 1);
    // An ideal disc has C_P = 0.5625 at C_T = 0.75. Its C_T/C_P − 1 is 1/3 there, and 1/9 at C_T = 0.36.
    const RotorEfficiency rotor{0.75, 0.45};
    EXPECT_NEAR(rotor(0.75), 0.8, 1e-12);
    EXPECT_NEAR(rotor(0.36), 1 - 0.2 / std::sqrt(3), 1e-12);
    EXPECT_EQ(rotor(0), 1);
}

TEST(Theory, TheIterationAndTheSearchFindOneOptimumWhoseLossesMultiplyOut) {
    Draws draw(2);
    for (int trial = 0; trial < 20; ++trial) {
        const AnalyticFarm farm{
            draw(0.002, 0.04),
            0.002,
            draw(1.2, 2.2),
            trial % 2 == 0 ? Availability::linear(draw(0, 50)) : Availability::from_height(draw(0, 30)),
            {draw(0, 0.3)},
            {0.8, draw(0.42, 0.52)}};
        const OperatingPoint best = optimum_by_search(farm);
        EXPECT_NEAR(optimum_by_iteration(farm).value().ct, best.ct, 1e-5) << trial;
        const double a = (1 - std::sqrt(1 - best.ct)) / 2;
        EXPECT_NEAR(best.cp_global, best.eta_ext * best.eta_int * best.eta_rot * 4 * a * square(1 - a), 1e-12);
        EXPECT_LE(operate(farm, draw(0.01, 0.99)).cp_global, best.cp_global);
        EXPECT_LT(best.cp_global, disc_limit({farm.array_density / farm.cf0, farm.gamma, farm.availability}));
    }
}

TEST(Theory, TheRotorsMeanWindIsWeightedByItsArea) {
    // A segment that subtends 120° holds 1/3 − √3/4π of a disc.
    const double segment = 1.0 / 3 - std::sqrt(3) / (4 * pi);
    EXPECT_NEAR(disc_share_below(90, 150, 240), segment, 1e-12);
    EXPECT_EQ(disc_share_below(20, 150, 240), 0);
    EXPECT_EQ(disc_share_below(300, 150, 240), 1);
    // 4 m/s below that chord and 10 above: the layer has the rotor's mean once 90 m is that share of it.
    const std::vector<double> bounds{0, 90, 1000};
    EXPECT_NEAR(farm_layer_from_profile(bounds, std::vector{4.0, 10.0}, 150, 240), 90 / segment, 1e-9);
    EXPECT_FALSE(known(farm_layer_from_profile(bounds, std::vector{10.0, 4.0}, 150, 240)));
}

TEST(Theory, AFarmLayerThatWouldCutTheRotorIsNone) {
    // A thin jet makes up the shortfall of the lowest 90 m by 96 m.
    EXPECT_FALSE(
        known(farm_layer_from_profile(std::vector{0.0, 90.0, 100.0, 1000.0}, std::vector{4.0, 60.0, 5.0}, 150, 240)));
}

TEST(Theory, Sigma1IsARatioOfTheWindsPowerDensityIncluded) {
    EXPECT_DOUBLE_EQ(sigma1({1.25, 10, 0}, {1, 5, 0}), 10);
}

}  // namespace twoscale::testing
