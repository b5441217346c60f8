#include "plugin/api/twoscale.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {

TEST(Library, RunsEachCommandAndGivesItsFiguresOnAnyNumberOfRanks) {
    const Scratch scratch;
    SyntheticRun run{.frames = 7};
    run.write(scratch / "control/wrfout_d01_a");
    run.write_case(scratch / "");
    // Four fifths of the wind and four times the stress: ζ = (4 − 1)/(1 − 0.8).
    run.wind = [](Vec2, double time) { return Vec2{time > 0 ? 7.2 : 9, 0}; };
    run.friction = [](Vec2 at, double) { return SyntheticRun::in_farm(at) ? 0.6 : 0.3; };
    run.z0 = [](Vec2 at, double) { return SyntheticRun::in_farm(at) ? 0.2 : 2e-4; };
    run.write(scratch / "farm/wrfout_d01_a");
    const std::string path = scratch.write(
        "case.yaml", scratch.read("case.yaml") +
                         "farm_run: farm/*\nextractability: {model: height}\nclusters: {name: All, farms: Test}\n");

    const CaseResult twin = twoscale::run_case(path, CaseCommand::Diagnose);
    ASSERT_EQ(twin.farms.size(), 2U);
    EXPECT_EQ(twin.farms[0].name, "Test");
    EXPECT_FALSE(twin.farms[0].cluster);
    EXPECT_TRUE(twin.farms[1].cluster);
    EXPECT_NEAR(twin.farms[0].beta, 0.8, 1e-6);
    EXPECT_NEAR(twin.farms[0].m, 4, 0.02);
    EXPECT_NEAR(twin.farms[0].zeta, 15, 0.1);
    EXPECT_FALSE(known(twin.farms[0].net_mwh) || known(twin.farms[0].blockage_loss));
    EXPECT_EQ(twin.output_folder, scratch / "out");

    const CaseResult result = twoscale::run_case(path, CaseCommand::Hindcast);
    const FarmHeadline& farm = result.farms.at(0);
    const Sheet table = scratch.table();
    // The last row is the cluster's or the farm's, which are alike, and the weather is steady.
    for (const auto& [energy, column] : {std::pair{farm.gross_mwh, "power_gross"},
                                         {farm.no_blockage_mwh, "power_no_blockage"},
                                         {farm.net_mwh, "power"}})
        EXPECT_NEAR(energy / farm.hours / table[column].back(), 1, 1e-3) << column;
    EXPECT_NEAR(farm.beta_coupled, table["beta_coupled"].back(), 1e-3);
    EXPECT_NEAR(farm.blockage_loss, 1 - farm.net_mwh / farm.no_blockage_mwh, 1e-12);
    EXPECT_FALSE(known(farm.yearly_net_mwh));
    EXPECT_FALSE(std::filesystem::exists(scratch / "out/farm_z0_d01"));

    const std::string printed = scratch.must("mpirun -n 3 hindcast_cpp " + path);
    EXPECT_SAYS(printed, "Test: " + std::to_string(std::lround(farm.net_mwh)) + " MWh");
    EXPECT_CODE_NAMING(printed, "no-humidity", "warning: " + result.warnings.at(0));

    twoscale::run_case(path, CaseCommand::Couple);
    EXPECT_TRUE(std::filesystem::exists(scratch / "out/farm_z0_d01"));
}

TEST(Library, RefusesAMissingCaseAndACommunicatorWithoutMpi) {
    EXPECT_REFUSED_NAMING(twoscale::run_case("none.yaml", CaseCommand::Hindcast), "cannot-read", "none.yaml");
    EXPECT_REFUSED_NAMING(twoscale::run_case("none.yaml", CaseCommand::Hindcast, MPI_COMM_WORLD), "bad-call",
                          "MPI_Init");
}

}  // namespace twoscale::testing
