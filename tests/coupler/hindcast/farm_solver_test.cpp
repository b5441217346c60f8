
#include "coupler/hindcast/farm_solver.hpp"

#include "coupler/hindcast/extractability.hpp"
#include "tests/support/by_hand.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"

namespace twoscale::testing {
namespace {

/// A farm of 8 × 4 km, in a west wind of 9 m/s with C_f0 = 0.002, under a boundary layer of 800 m.
class Solver : public ::testing::Test {
protected:
    [[nodiscard]] Solution solved(const ZetaChoice& zeta, double gamma = 2) const {
        const Turbines turbines{farm.local, layout_factor_model(farm.local, density, {})};
        return FarmSolver(farm, turbines, calibration, {gamma, zeta})(air);
    }
    [[nodiscard]] AnalyticZeta by(ZetaSource model) const { return analytic_zeta(air, farm.footprint, model); }

    Farm farm = oblong_farm();
    const double density = pi * 120 * 120 / 1e6;
    FarmCalibration calibration;
    Diagnosis air{.control = {.speed = 9,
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

TEST_F(Solver, EachAnalyticZetaFollowsItsEquation) {
    EXPECT_NEAR(by(ZetaSource::Height).zeta, zeta_for(800), 1e-9);
    EXPECT_NEAR(by(ZetaSource::StressRatio).zeta, zeta_for(375 / 0.75), 1e-9);
    EXPECT_NEAR(by(ZetaSource::Rossby).zeta, zeta_for(800), 1e-9);
    farm.footprint.mean_coriolis = -1.2e-4;
    const double friction = 9 * std::sqrt(0.001);
    const double geostrophic = friction / 0.4 * std::sqrt(square(std::log(friction / 1.2e-4 / 2e-4) - 1.8) + 4.5 * 4.5);
    const double r = 1.2e-4 * 800 / geostrophic;
    EXPECT_NEAR(by(ZetaSource::Rossby).zeta,
                zeta_for(375 + std::pow(1 + 70 * r, -1.25) * (800 * std::exp(-cube(r / 0.02)) - 375)), 1e-9);
}

TEST_F(Solver, AModelOutOfItsRangeGivesWayOrIsFlagged) {
    const auto source = [&](ZetaSource preferred) { return best_analytic_zeta(air, farm.footprint, preferred).source; };
    EXPECT_EQ(source(ZetaSource::StressRatio), ZetaSource::StressRatio);
    EXPECT_EQ(source(ZetaSource::Height), ZetaSource::Height);
    air.stress_ratio = 0.95;
    EXPECT_EQ(source(ZetaSource::StressRatio), ZetaSource::Height);
    air.stress_ratio = -0.3;
    EXPECT_NEAR(by(ZetaSource::StressRatio).zeta, zeta_for(375), 1e-9);
    EXPECT_TRUE(by(ZetaSource::StressRatio).shallow);

    air.control.conditions.boundary_layer_height = 200;
    const Solution shallow = solved({.preferred = ZetaSource::Height});
    EXPECT_EQ(shallow.flag, Flag::ShallowLayer);
    EXPECT_NEAR(shallow.zeta, zeta_for(375), 1e-9);
    air.control.conditions.boundary_layer_height = air.stress_ratio = missing;
    EXPECT_EQ(solved({.preferred = ZetaSource::Height}).flag, Flag::NoZeta);
    air.control.speed = 2.5;
    EXPECT_EQ(solved({.preferred = ZetaSource::Height}).power, 0);
}

TEST_F(Solver, TheTwinsZetaComesFirstThenAGivenOneThenTheCalibratedModel) {
    TwinFit fit;
    for (Time n = 0; n < 3; ++n) {
        Diagnosis twin = air;
        twin.control.time = 600 * n;
        twin.twin = TwinState{{}, 0.9, 1 + 0.05 * zeta_for(800), missing, 0.5 * zeta_for(800)};
        fit.add(twin, {}, farm.footprint);
    }
    calibration.fits = fit.calibration(false);
    ZetaChoice options{ZetaSource::Height};
    EXPECT_NEAR(solved(options).zeta, 0.5 * zeta_for(800), 1e-9);
    EXPECT_EQ(source_name(solved(options)), "height_calibrated");
    options.given = 12;
    EXPECT_EQ(solved(options).zeta, 12);
    air.twin = TwinState{{}, 0.9, missing, missing, 33};
    EXPECT_EQ(solved(options).zeta, 33);
}

TEST_F(Solver, PowersAndEfficienciesAreThoseWorkedOutByHand) {
    air.control.conditions.density = 1.1;
    const Solution found = solved({.given = 40});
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

TEST_F(Solver, TheSurfacesFrictionFollowsGamma) {
    const Solution found = solved({.given = 40}, 1);
    EXPECT_NEAR(found.ct_star * density / 0.002 * square(found.beta) + found.beta, 1 + 40 * (1 - found.beta), 1e-9);
}

}  // namespace twoscale::testing
