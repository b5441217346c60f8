// From samples to rows, on numbers that can be followed by hand.

#include "coupler/budget/diagnosis.hpp"
#include "coupler/budget/twins.hpp"
#include "coupler/hindcast/overview.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"
#include "tests/support/whole_record.hpp"

namespace twoscale::testing {
namespace {

/// Half-hourly samples of a steady west wind, whose budget closes.
std::vector<Sample> steady_run(double speed, double stress, int count = 9) {
    std::vector<Sample> samples;
    for (Time n = 0; n < count; ++n) {
        samples.push_back({.time = 1800 * n,
                           .hub_wind = {speed, 0},
                           .layer_wind = {speed, 1},
                           .stress = {stress, -0.01},
                           .advection = {0.5 * stress, 0.3},
                           .pressure = {0.2 * stress, 0.2},
                           .coriolis = {-0.1 * stress, 0.1},
                           .mixing = {-0.6 * stress, 0},
                           .conditions = {.density = 1.25}});
    }
    return samples;
}

class Rows : public ::testing::Test {
protected:
    [[nodiscard]] std::vector<Row> rows(bool twin_only = false) const {
        return diagnose(project(control, farm.footprint), project(farm_run, farm.footprint), farm, 3600, twin_only);
    }
    /// The warnings of the check that the runs are twins.
    [[nodiscard]] std::string doubts() const {
        Warnings warnings;
        check_twins(farm, rows(), control, farm_run, {"a", "b"}, warnings);
        std::string text;
        for (const std::string& warning : warnings.all()) text += warning;
        return text;
    }
    void set_maps(float undisturbed, float slowed) {
        for (Sample& sample : control) sample.map.assign(farm.footprint.share.size(), undisturbed);
        for (Sample& sample : farm_run) sample.map.assign(farm.footprint.share.size(), slowed);
    }

    Farm farm = oblong_farm();
    std::vector<Sample> control = steady_run(10, 0.125);
    std::vector<Sample> farm_run = steady_run(9, 0.5);
};

}  // namespace

TEST_F(Rows, FollowTheDefinitions) {
    farm_run[4].thrust = {0.125, 1};
    farm_run[4].advection.x += 0.025;
    farm_run[4].conditions.density = 1.1;
    const Row row = rows()[4];
    EXPECT_NEAR(row.beta, 0.9, 1e-12);
    EXPECT_NEAR(row.cf0, 0.002, 1e-15);
    EXPECT_NEAR(row.m, 5, 1e-12);
    EXPECT_NEAR(row.zeta, 40, 1e-9);
    EXPECT_NEAR(row.farm.budget.diffusion, 0.325, 1e-12);
    EXPECT_NEAR(row.farm.budget.residual, 0.025, 1e-12);
    EXPECT_NEAR(row.m_budget, 5.2, 1e-12);
    EXPECT_NEAR(row.stress_ratio, 0.4, 1e-12);
    EXPECT_NEAR(row.length, 8000, 1e-3);
}

TEST_F(Rows, EachRunHasItsOwnDirectionFromTrueNorth) {
    farm.footprint.mean_rotation = 20 * degree;
    farm_run[4].hub_wind = {0, 5};
    const Row row = rows()[4];
    EXPECT_NEAR(row.control.direction, 250, 1e-9);
    EXPECT_NEAR(row.farm.direction, 160, 1e-9);
    EXPECT_NEAR(row.farm.speed, 1, 1e-12);
    EXPECT_NEAR(row.farm.budget.pressure, 0.2, 1e-12);
    EXPECT_NEAR(row.length, farm.length(250), 1e-6);
}

TEST_F(Rows, WithoutTendenciesDiffusionIsTheRemainderAndThereIsNoResidual) {
    for (Sample& sample : control) {
        sample.mixing = missing_vector;
        sample.momentum.x = 0.01 * static_cast<double>(sample.time);
    }
    const Row row = rows()[4];
    EXPECT_NEAR(row.control.budget.diffusion, 0.05 + 0.01, 1e-12);
    EXPECT_FALSE(known(row.control.budget.residual));
    EXPECT_FALSE(known(row.m_budget));
}

TEST_F(Rows, AirThatGrowsDenserBringsItsMomentumThroughTheTop) {
    for (Sample& sample : control) {
        sample.mass = 450 + 1e-3 * static_cast<double>(sample.time);
        sample.top_wind = {12, 0};
    }
    EXPECT_NEAR(rows()[4].control.budget.advection, 0.0625 + 0.012, 1e-12);
}

TEST_F(Rows, StorageIsExactForAParabolaAndNeverReachesAcrossAGapOrAFreshStart) {
    control = steady_run(10, 0.125, 10);
    const std::vector<Time> times{0, 600, 1400, 2000, 9000, 9600, 10200, 10800, 11400, 12000};
    for (std::size_t n = 0; n < times.size(); ++n) {
        control[n].time = times[n];
        control[n].start = n < 7 ? 0 : 10500;
        control[n].momentum.x = 1e-6 * square(static_cast<double>(times[n])) + (n < 4 ? 0 : n < 7 ? 500 : 900);
    }
    for (const RunState& state : project(control, farm.footprint))
        EXPECT_NEAR(state.budget.unsteadiness, -2e-6 * static_cast<double>(state.time), 1e-12) << state.time;
}

TEST_F(Rows, ATimeWithNoSoundZetaSaysWhy) {
    control[3].layer_wind.x = 1.9;
    farm_run[3].layer_wind.x = 1.7;
    farm_run[4].layer_wind = missing_vector;
    control[5].stress.x = -0.1;
    farm_run[6].layer_wind.x = 9.91;
    farm_run[7].stress.x = 0.12;
    farm_run[8].stress.x = 13;
    const std::vector<std::string> flags{"spin_up",     "spin_up",           "ok",
                                         "calm",        "missing_data",      "no_stress",
                                         "no_slowdown", "zeta_out_of_range", "zeta_out_of_range"};
    const std::vector<Row> found = rows();
    for (std::size_t n = 0; n < flags.size(); ++n) {
        EXPECT_EQ(name_of(found.at(n).flag), flags[n]) << n;
        EXPECT_EQ(found[n].sound(), flags[n] == "ok") << n;
    }
}

TEST_F(Rows, ACoarserFarmRunThinsTheControlOnlyWhileItLasts) {
    farm_run = {farm_run[0], farm_run[2], farm_run[4]};
    std::vector<Time> times;
    for (const Row& row : rows()) times.push_back(row.time() / 1800);
    EXPECT_EQ(times, (std::vector<Time>{0, 2, 4, 5, 6, 7, 8}));
    EXPECT_EQ(rows(true).size(), 3U);
}

TEST_F(Rows, TheDeficitIsARatioOfMeansAfterSpinUp) {
    set_maps(10, 9);
    farm_run[1].map[5] = 1;
    control[2].map[5] = 20;
    EXPECT_NEAR(mean_deficit(control, farm_run, 3600).at(5), 1 - 63.0 / 80, 1e-7);
}

TEST_F(Rows, TheOverviewLeavesOutSpinUpAndUnsoundTimes) {
    for (const int n : {0, 1}) farm_run[n].advection.x += 5;
    for (const int n : {2, 3, 4, 5}) farm_run[n].layer_wind.x = 10.5;
    for (int n = 2; n < 9; ++n) farm_run[n].advection.x -= 0.005 * n;
    std::vector<Row> found = rows();
    for (Row& row : found) {
        row.farm.conditions.hub_speed = 9;
        row.farm.conditions.model_power = row.flag == Flag::SpinUp ? 50 : 11;
        row.coupled.power = 10;
    }
    const Overview overview = overview_of(found);
    EXPECT_EQ(overview.sound, 3);
    EXPECT_NEAR(overview.beta, 0.9, 1e-12);
    EXPECT_NEAR(overview.zeta, 30, 1e-9);
    EXPECT_NEAR(overview.residual, 0.05, 1e-12);
    EXPECT_NEAR(overview.residual_95, 0.077, 1e-12);
    EXPECT_NEAR(overview.control_residual, 0, 1e-12);
    EXPECT_NEAR(overview.fitch_energy_ratio, 1.1, 1e-12);
}

TEST_F(Rows, RunsThatDifferByMoreThanTheFarmAreDoubted) {
    set_maps(10, 10);
    for (Sample& sample : farm_run) sample.map.back() = 8;  // a wake, at the downwind corner
    EXPECT_EQ(doubts(), "");
    set_maps(10, 9.5);
    EXPECT_SAYS(doubts(), "differ by 5.0%");
    control[0].stress = missing_vector;
    EXPECT_SAYS(doubts(), "first frames differ by 10.0%");
    for (Sample& sample : farm_run) sample.conditions.stray_drag = 0.08;
    EXPECT_SAYS(doubts(), "8% more drag");

    Warnings warnings;
    compare_physics({.physics = {{"DT", "12"}, {"KM_OPT", "4"}}}, {.physics = {{"KM_OPT", "4"}, {"DT", "10"}}},
                    warnings);
    ASSERT_EQ(warnings.all().size(), 1U);
    EXPECT_SAYS(warnings.all()[0], "DT is 12 in the control and 10 in the farm run");
}

}  // namespace twoscale::testing
