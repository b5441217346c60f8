// From samples to diagnoses, on numbers that can be followed by hand.

#include "coupler/weather/twin_source.hpp"

#include "coupler/budget/diagnosis.hpp"
#include "coupler/budget/twins.hpp"
#include "coupler/hindcast/overview.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"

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
                           .volume = {.advection = {0.5 * stress, 0.3},
                                      .pressure = {0.2 * stress, 0.2},
                                      .coriolis = {-0.1 * stress, 0.1},
                                      .mixing = {-0.6 * stress, 0}},
                           .conditions = {.density = 1.25}});
        samples.back().layer = samples.back().volume;
    }
    return samples;
}

RunSamples run_of(const std::vector<Sample>& samples) {
    RunSamples run{1, {}, [&samples](const OutputTime& time) { return std::vector{samples.at(time.record)}; }};
    const std::vector<bool> gaps = find_gaps(times_of(samples));
    for (std::uint32_t n = 0; n < samples.size(); ++n)
        run.times.push_back({.time = samples[n].time,
                             .start = samples[n].start,
                             .record = n,
                             .gap_follows = n < gaps.size() && gaps[n]});
    return run;
}

class Twins : public ::testing::Test {
protected:
    [[nodiscard]] TwinSource source(bool twin_only = false) const {
        return {run_of(control), run_of(farm_run), {farm}, {3600}, twin_only};
    }
    [[nodiscard]] std::vector<Diagnosis> diagnoses(bool twin_only = false) const {
        return source(twin_only).read(0).at(0);
    }
    /// The warnings of the check that the runs are twins.
    [[nodiscard]] std::string warnings_of_twins() const {
        Warnings warnings;
        check_twins(farm, diagnoses(), "a", "b", warnings);
        return text_of(warnings);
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

TEST_F(Twins, FollowTheDefinitions) {
    farm_run[4].thrust = {0.125, 1};
    farm_run[4].volume.advection.x += 0.025;
    farm_run[4].conditions.density = 1.1;
    const Diagnosis one = diagnoses()[4];
    EXPECT_NEAR(one.farm_run().beta, 0.9, 1e-12);
    EXPECT_NEAR(one.cf0, 0.002, 1e-15);
    EXPECT_NEAR(one.farm_run().m, 5, 1e-12);
    EXPECT_NEAR(one.farm_run().zeta, 40, 1e-9);
    EXPECT_NEAR(one.farm_run().budget.diffusion, 0.325, 1e-12);
    EXPECT_NEAR(one.farm_run().budget.residual, 0.025, 1e-12);
    EXPECT_NEAR(one.farm_run().m_budget, 5.2, 1e-12);
    EXPECT_NEAR(one.stress_ratio, 0.4, 1e-12);
    EXPECT_NEAR(one.length, 8000, 1e-3);
}

TEST_F(Twins, EachRunHasItsOwnDirectionFromTrueNorth) {
    farm.footprint.mean_rotation = 20 * degree;
    farm_run[4].hub_wind = {0, 5};
    const Diagnosis one = diagnoses()[4];
    EXPECT_NEAR(one.control.direction, 250, 1e-9);
    EXPECT_NEAR(one.farm_run().direction, 160, 1e-9);
    EXPECT_NEAR(one.farm_run().speed, 1, 1e-12);
    EXPECT_NEAR(one.farm_run().budget.pressure, 0.2, 1e-12);
    EXPECT_NEAR(one.length, farm.length(250), 1e-6);
}

TEST_F(Twins, WithoutTendenciesDiffusionIsTheRemainderAndThereIsNoResidual) {
    for (Sample& sample : control) {
        sample.volume.mixing = missing_vector;
        sample.volume.momentum.x = 0.01 * static_cast<double>(sample.time);
    }
    const Diagnosis one = diagnoses()[4];
    EXPECT_NEAR(one.control.budget.diffusion, 0.05 + 0.01, 1e-12);
    EXPECT_FALSE(known(one.control.budget.residual));
    EXPECT_FALSE(known(one.farm_run().m_budget));
}

TEST_F(Twins, AirThatGrowsDenserBringsItsMomentumThroughTheTop) {
    for (Sample& sample : control) {
        sample.volume.mass = 450 + 1e-3 * static_cast<double>(sample.time);
        sample.volume.top_wind = {12, 0};
    }
    EXPECT_NEAR(diagnoses()[4].control.budget.advection, 0.0625 + 0.012, 1e-12);
}

TEST_F(Twins, StorageIsExactForAParabolaAndNeverReachesAcrossAGapOrAFreshStart) {
    control = steady_run(10, 0.125, 10);
    const std::vector<Time> times{0, 600, 1400, 2000, 9000, 9600, 10200, 10800, 11400, 12000};
    for (std::size_t n = 0; n < times.size(); ++n) {
        control[n].time = times[n];
        control[n].start = n < 7 ? 0 : 10500;
        control[n].volume.momentum.x = 1e-6 * square(static_cast<double>(times[n])) + (n < 4 ? 0 : n < 7 ? 500 : 900);
    }
    farm_run.clear();
    for (const Diagnosis& one : diagnoses())
        EXPECT_NEAR(one.control.budget.unsteadiness, -2e-6 * static_cast<double>(one.time()), 1e-12) << one.time();
}

TEST_F(Twins, ATimeWithNoSoundZetaSaysWhy) {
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
    const std::vector<Diagnosis> found = diagnoses();
    for (std::size_t n = 0; n < flags.size(); ++n) {
        EXPECT_EQ(name_of(found.at(n).flag), flags[n]) << n;
        EXPECT_EQ(found[n].sound(), flags[n] == "ok") << n;
    }
}

TEST_F(Twins, ACoarserFarmRunThinsTheControlOnlyWhileItLasts) {
    farm_run = {farm_run[0], farm_run[2], farm_run[4]};
    std::vector<Time> times;
    for (const Diagnosis& one : diagnoses()) times.push_back(one.time() / 1800);
    EXPECT_EQ(times, (std::vector<Time>{0, 2, 4, 5, 6, 7, 8}));
    EXPECT_EQ(diagnoses(true).size(), 3U);
}

TEST_F(Twins, TheOverviewLeavesOutSpinUpAndUnsoundTimes) {
    for (const int n : {0, 1}) farm_run[n].volume.advection.x += 5;
    for (const int n : {2, 3, 4, 5}) farm_run[n].layer_wind.x = 10.5;
    for (int n = 2; n < 9; ++n) farm_run[n].volume.advection.x -= 0.005 * n;
    for (Sample& sample : farm_run) {
        sample.conditions.hub_speed = 9;
        sample.conditions.model_power = sample.time < 3600 ? 50 : 11;
    }
    OverviewSums sums;
    for (const Diagnosis& one : diagnoses()) sums.add(one, {.flag = one.flag, .power = 10});
    const Overview overview = sums.overview();
    EXPECT_EQ(overview.sound, 3);
    EXPECT_NEAR(overview.beta, 0.9, 1e-12);
    EXPECT_NEAR(overview.zeta, 30, 1e-9);
    EXPECT_NEAR(overview.residual, 0.05, 1e-12);
    EXPECT_NEAR(overview.residual_95, 0.077, 1e-12);
    EXPECT_NEAR(overview.control_residual, 0, 1e-12);
    EXPECT_NEAR(overview.fitch_energy_ratio, 1.1, 1e-12);
}

TEST_F(Twins, RunsThatDifferByMoreThanTheFarmAreWarnedOf) {
    set_maps(10, 10);
    for (Sample& sample : farm_run) sample.map.back() = 8;  // a wake, at the downwind corner
    EXPECT_EQ(warnings_of_twins(), "");
    set_maps(10, 9.5);
    EXPECT_CODE_NAMING(warnings_of_twins(), "twins-differ-upstream", "5.0%");
    for (Sample& sample : farm_run) sample.conditions.stray_drag = 0.08;
    EXPECT_CODE_NAMING(warnings_of_twins(), "roughness-outside-boundary", " 8%");

    Warnings warnings;
    compare_physics({.physics = {{"DT", "12"}, {"KM_OPT", "4"}}}, {.physics = {{"KM_OPT", "4"}, {"DT", "10"}}},
                    warnings);
    ASSERT_EQ(warnings.all().size(), 1U);
    EXPECT_CODE_NAMING(warnings, "twin-physics-differ", "DT is 12");
}

}  // namespace twoscale::testing
