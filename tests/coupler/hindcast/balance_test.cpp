#include "coupler/hindcast/balance.hpp"

#include "coupler/hindcast/extractability.hpp"
#include "coupler/hindcast/hindcast.hpp"
#include "coupler/internal/wake_model.hpp"
#include "tests/support/by_hand.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"
#include "tests/support/whole_record.hpp"

namespace twoscale::testing {
namespace {

/// A farm of 8 × 4 km, in a west wind of 9 m/s with C_f0 = 0.002, under a boundary layer of 800 m.
class Hindcast : public ::testing::Test {
protected:
    [[nodiscard]] Row solved(const HindcastOptions& options) const {
        std::vector<Row> rows{row};
        hindcast(rows, farm, *layout_factor_model(farm.local, density, {}), options);
        return rows.front();
    }
    [[nodiscard]] AnalyticZeta by(ZetaSource model) const { return analytic_zeta(row, farm.footprint, model); }

    Farm farm = oblong_farm();
    const double density = pi * 120 * 120 / 1e6;
    Row row{.control = {.present = true,
                        .speed = 9,
                        .direction = 270,
                        .tau_w = 0.001 * 1.225 * 81,
                        .budget = {.residual = 0},
                        .conditions = {.density = 1.225, .z0 = 2e-4, .boundary_layer_height = 800}},
            .cf0 = 0.002,
            .length = 8000,
            .stress_ratio = 0.25};
};

/// ζ for a height in metres over that farm (Kirby, Dunstan & Nishino 2023, eq. A6).
double zeta_for(double height) {
    return 1.18 + 2.18 * height / 16;
}

}  // namespace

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

TEST_F(Hindcast, EachAnalyticZetaFollowsItsEquation) {
    EXPECT_NEAR(by(ZetaSource::Height).zeta, zeta_for(800), 1e-9);
    EXPECT_NEAR(by(ZetaSource::StressRatio).zeta, zeta_for(375 / 0.75), 1e-9);
    EXPECT_NEAR(by(ZetaSource::Rossby).zeta, zeta_for(800), 1e-9);
    farm.footprint.coriolis.assign(farm.footprint.coriolis.size(), -1.2e-4);
    const double friction = 9 * std::sqrt(0.001);
    const double geostrophic = friction / 0.4 * std::sqrt(square(std::log(friction / 1.2e-4 / 2e-4) - 1.8) + 4.5 * 4.5);
    const double r = 1.2e-4 * 800 / geostrophic;
    EXPECT_NEAR(by(ZetaSource::Rossby).zeta,
                zeta_for(375 + std::pow(1 + 70 * r, -1.25) * (800 * std::exp(-cube(r / 0.02)) - 375)), 1e-9);
}

TEST_F(Hindcast, AModelOutOfItsRangeGivesWayOrIsFlagged) {
    const auto source = [&](ZetaSource preferred) { return best_analytic_zeta(row, farm.footprint, preferred).source; };
    EXPECT_EQ(source(ZetaSource::StressRatio), ZetaSource::StressRatio);
    EXPECT_EQ(source(ZetaSource::Height), ZetaSource::Height);
    row.stress_ratio = 0.95;
    EXPECT_EQ(source(ZetaSource::StressRatio), ZetaSource::Height);
    row.stress_ratio = -0.3;
    EXPECT_NEAR(by(ZetaSource::StressRatio).zeta, zeta_for(375), 1e-9);
    EXPECT_TRUE(by(ZetaSource::StressRatio).shallow);

    row.control.conditions.boundary_layer_height = 200;
    const Row shallow = solved({.preferred = ZetaSource::Height});
    EXPECT_EQ(shallow.flag, Flag::ShallowLayer);
    EXPECT_NEAR(shallow.coupled.zeta, zeta_for(375), 1e-9);
    row.control.conditions.boundary_layer_height = row.stress_ratio = missing;
    EXPECT_EQ(solved({.preferred = ZetaSource::Height}).flag, Flag::NoZeta);
    row.control.speed = 2.5;
    EXPECT_EQ(solved({.preferred = ZetaSource::Height}).coupled.power, 0);
}

TEST_F(Hindcast, TheTwinsZetaComesFirstThenAGivenOneThenTheCalibratedModel) {
    std::vector<Row> twin(3, row);
    for (Time n = 0; n < 3; ++n) {
        twin[n].control.time = 600 * n;
        twin[n].beta = 0.9;
        twin[n].zeta = 0.5 * zeta_for(800);
        twin[n].m = 1 + 0.1 * twin[n].zeta;
    }
    HindcastOptions options{.preferred = ZetaSource::Height, .calibration = calibrate(twin, farm.footprint)};
    EXPECT_NEAR(solved(options).coupled.zeta, 0.5 * zeta_for(800), 1e-9);
    EXPECT_EQ(source_name(solved(options).coupled), "height_calibrated");
    options.given_zeta = 12;
    EXPECT_EQ(solved(options).coupled.zeta, 12);
    row.beta = 0.9;
    row.zeta = 33;
    EXPECT_EQ(solved(options).coupled.zeta, 33);
}

TEST_F(Hindcast, PowersAndEfficienciesAreThoseWorkedOutByHand) {
    row.control.conditions.density = 1.1;
    const Coupled found = solved({.given_zeta = 40}).coupled;
    const double chi = chi_by_hand(0.8, density, 0.14);
    const double beta = beta_by_hand(chi * chi * 0.8 * density / 0.002, 40);
    const double gross = 32 * 0.489 * 0.5 * 1.1 * pi * 120 * 120 * 729;
    EXPECT_NEAR(found.beta, beta, 1e-9);
    EXPECT_NEAR(found.ct_star, chi * chi * 0.8, 1e-9);
    EXPECT_NEAR(found.eta_int, cube(chi), 1e-9);
    EXPECT_NEAR(found.eta_rot, 0.489 / (0.4 * (1 + std::sqrt(0.2))), 1e-4);
    EXPECT_NEAR(found.power_gross / gross, 1, 1e-4);
    EXPECT_NEAR(found.power_no_blockage / gross, cube(chi), 1e-4);
    EXPECT_NEAR(found.power / gross, cube(chi * beta), 1e-4);
}

TEST_F(Hindcast, AWakeModelInTheCorrectedInflowHasTheCoupledWind) {
    const WakeModel model(farm.local, 0.002);
    row.control.conditions.density = 1.1;
    row.coupled.beta = 0.8;
    std::vector<Row> rows{row};
    correct_inflow(rows, model, 1);
    const ExactWakes exact{farm.local, 0.002};
    EXPECT_NEAR(exact.solve(rows[0].coupled.free_stream, 270).layer_speed, 7.2, 5e-3);
}

TEST_F(Hindcast, TheSurfacesFrictionFollowsGamma) {
    const Coupled found = solved({.gamma = 1, .given_zeta = 40}).coupled;
    EXPECT_NEAR(found.ct_star * density / 0.002 * square(found.beta) + found.beta, 1 + 40 * (1 - found.beta), 1e-9);
}

}  // namespace twoscale::testing
