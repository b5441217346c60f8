#include "tests/support/array_efficiency.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/flow_cases.hpp"
#include "tests/support/real_farms.hpp"

// The default models' scores in docs/validation.md. A limit is the project's target where it is met, and otherwise the
// score with a little room.

namespace twoscale::testing {

TEST(Accuracy, TheLargeEddySimulationsFollowFromTheirInflowAndLayout) {
    SKIP_WITHOUT_DATA();
    const std::vector<TurbineCheck> checks = turbine_checks(data_folder());
    ASSERT_EQ(checks.size(), 27);
    EXPECT_LT(mean_size(collect(checks, &TurbineCheck::power_error)), 0.03);
    EXPECT_LT(mean_size(collect(checks, &TurbineCheck::first_row_error)), 0.07);
    EXPECT_LT(mean_size(collect(checks, &TurbineCheck::share_error)), 0.08);
    EXPECT_LT(mean_size(collect(checks, &TurbineCheck::slowdown_error)), 0.05);
    for (const TurbineCheck& check : checks) {
        EXPECT_LT(std::abs(check.power_error), 0.07) << check.name;
        EXPECT_TRUE(check.covered && check.interval.covered()) << check.name;
    }
}

TEST(Accuracy, MeasuredArraysAreCloserThanByTheEnsembleOfWakeModels) {
    SKIP_WITHOUT_DATA();
    const std::vector<ArrayCheck> farms = array_checks(data_folder());
    const std::vector<ArrayBin> sectors = all_bins(farms, &ArrayCheck::sectors);
    const std::vector<ArrayBin> classes = all_bins(farms, &ArrayCheck::stabilities);
    ASSERT_EQ(sectors.size(), 36);
    ASSERT_EQ(classes.size(), 9);
    EXPECT_NEAR(mean_size(collect(sectors, &ArrayBin::ensemble_error)), 3.2, 0.05);
    EXPECT_LT(mean_size(collect(sectors, &ArrayBin::error)), 3)
        << "without their neighbours, the target of 2.7 is missed";
    EXPECT_LT(mean_size(collect(all_bins(array_checks(data_folder(), true), &ArrayCheck::sectors), &ArrayBin::error)),
              2.7);
    EXPECT_NEAR(mean(collect(sectors, &ArrayBin::error)), 0, 1);
    EXPECT_LT(mean_size(collect(classes, &ArrayBin::error)), 1.25);
    for (const ArrayBin& bin : classes) EXPECT_TRUE(bin.interval.covered()) << bin.name;
}

TEST(Accuracy, LillgrundAndHornsRevFollowTheDirectionAndLieInTheInterval) {
    SKIP_WITHOUT_DATA();
    const auto expect_within = [](const SteadyFarm& farm, const std::string& file, double limit) {
        const std::vector<double> reference = reference_column(data_folder(), file, 1);
        const SolvedFarm solved = solve_steady(data_folder(), farm, reference_column(data_folder(), file, 0));
        std::vector<double> modelled;
        for (std::size_t n = 0; n < solved.times.size(); ++n) modelled.push_back(solved.efficiency(0, n));
        EXPECT_LT(mean_gap(modelled, reference), limit) << file;
        EXPECT_TRUE(solved.check(mean(reference)).covered()) << file;
    };
    expect_within(lillgrund, "Lillgrund_WFdata_WFeff.dat", 0.036);
    expect_within(simulated_horns_rev, "Hornsrev1_LES_WFeff.dat", 0.028);
}

TEST(Accuracy, TheRansSimulationsKeepTheirScores) {
    SKIP_WITHOUT_DATA();
    std::vector<double> powers;
    std::vector<double> shares;
    for (const RansCheck& check : rans_checks(data_folder())) {
        append(powers, check.power_errors);
        append(shares, check.share_errors);
    }
    ASSERT_EQ(powers.size(), 104);
    EXPECT_LT(mean_size(powers), 0.092);
    EXPECT_LT(mean_size(shares), 0.09);
}

TEST(Accuracy, TheControlRunAloneGivesTheTwinsEnergyAndDeficit) {
    SKIP_WITHOUT_DATA();
    const std::vector<DefaultTwinCheck> checks = default_twin_checks(data_folder());
    ASSERT_EQ(checks.size(), 8);
    EXPECT_LT(mean_size(collect(checks, &TwinCheck::error)), 0.025);
    EXPECT_LT(mean_size(collect(checks, &TwinCheck::map_error)), 0.012);
    for (const TwinCheck& check : checks) EXPECT_TRUE(check.covered) << check.name;
}

}  // namespace twoscale::testing
