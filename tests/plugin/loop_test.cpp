#include "support/expect.hpp"
#include "twoscale/coupler/core/numbers.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale::testing {

TEST(Loop, RunConvergesOnTheStandInWithAnOddFolderName) {
    const Scratch scratch;
    scratch.must(
        "mkdir 'a $(b) [c]' && cd a* && standin setup . && echo 'loop: {command: mpirun -n 1 standin farm, max_runs: "
        "4}' >> case.yaml");
    EXPECT_EQ(scratch.run("twoscale status a*/case.yaml").status, 3);
    EXPECT_SAYS(scratch.must("mpirun -n 2 twoscale run a*/case.yaml"), "Converged.");
    const Sheet table = scratch.table("a $(b) [c]/out");
    EXPECT_LT(largest_gap(table["beta"], table["beta_coupled"], 6), 0.005);
    EXPECT_EQ(scratch.run("twoscale status a*/case.yaml && test -s a*/out/iterations/001/timeseries.csv").status, 0);
}

TEST(Loop, ResumesAfterKillsAndEndsWhereAnUnbrokenRunDoes) {
    const Scratch scratch;
    scratch.must(
        "standin setup . && echo 'loop: {command: standin farm}' >> case.yaml && twoscale run case.yaml && mv out "
        "unbroken");
    scratch.run("for t in 0.05 0.08 0.1 0.12 0.15 0.18 0.2 0.25; do timeout -s KILL $t twoscale run case.yaml; done");
    scratch.must("twoscale run case.yaml");
    EXPECT_EQ(scratch.read("out/loop.json"), scratch.read("unbroken/loop.json"));
    EXPECT_EQ(scratch.read("out/timeseries.csv"), scratch.read("unbroken/timeseries.csv"));
}

TEST(Loop, SaturatedTimesAreReportedApart) {
    const Scratch scratch;
    const Outcome outcome = scratch.run(
        "standin setup . && echo 'loop: {command: standin farm, max_runs: 1, max_z0_fraction: 0.01}' >> case.yaml && "
        "twoscale run case.yaml");
    EXPECT_EQ(outcome.status, 3);
    EXPECT_SAYS(outcome.text, "0 converged, 21 saturated");
    EXPECT_SAYS(outcome.text, "the run lacks");
}

TEST(Loop, CouplingTwiceChangesNothingAndAnIgnoredRoughnessIsNoticed) {
    const Scratch scratch;
    scratch.must("cp -r $EXAMPLE/. . && rm -rf out && twoscale couple case.yaml && cp -r out once");
    EXPECT_EQ(scratch.run("twoscale couple case.yaml && diff -r out once").status, 0);
    const Outcome outcome =
        scratch.run("ncap2 -O -s 'U=U*1.0001f' control/* farm/wrfout* && twoscale couple case.yaml");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_SAYS(outcome.text, "ignored its roughness");
    EXPECT_EQ(scratch.run("diff -r -x cache out once").status, 0);
}

TEST(Inline, HostsReachTheDemandedFrictionOnAnyNumberOfRanks) {
    const Scratch scratch;
    scratch.must("cp -r $EXAMPLE/. . && twoscale hindcast case.yaml");
    const double cf0 = scratch.table()["C_f0"][6];
    for (const std::string host : {"host_c", "host_fortran"}) {
        if (!std::filesystem::exists(BIN_DIR "/" + host)) continue;
        const std::string alone = scratch.must("mpirun -n 1 " + host + " case.yaml");
        EXPECT_EQ(scratch.must("mpirun -n 3 " + host + " case.yaml"), alone);
        // The hosts' columns have U = U_F at 20 m, so their friction coefficient follows from z0 alone.
        const auto parts = words(alone);
        EXPECT_NEAR(2 * square(0.4 / std::log1p(20 / std::stod(parts.at(5)))),
                    std::stod(parts.at(3)) * 144 * pi * 14400 / 404.4e6 + cf0, 1e-5);
        const Outcome refused = scratch.run("mpirun -n 3 " + host + " none.yaml");
        EXPECT_EQ(refused.status, 2);
        EXPECT_EQ(refused.count("error: none.yaml"), 1);
    }
}

TEST(TheoryCommands, PrintJsonAndTablesAndRefuseWhatTheyCannotUse) {
    const Scratch scratch;
    EXPECT_SAYS(scratch.must("twoscale solve --ct-star 0.75 --density 0.0314 --cf0 0.00314 --hf-over-l 0.0188 "
                             "--stress-ratio 0.475 --json"),
                "{\"beta\": 0.8213");
    EXPECT_SAYS(
        scratch.must(
            "twoscale optimise --density 0.02 --cf0 0.002 --h0-over-l 0.04 --ct-rated 0.8 --cp-rated 0.489 --json"),
        "{\"C_T\": 0.7254");
    EXPECT_SAYS(scratch.must("twoscale rotor --effective-density 20 --drag-ratio 0.01067 --write-blade b.csv --json"),
                "\"a\": 0.028");
    EXPECT_SAYS(scratch.must("twoscale rotor --effective-density 20 --blade b.csv --json"),
                "\"share_of_disc_limit\": 0.95");
    EXPECT_EQ(scratch
                  .run("twoscale solve --internal wake --ct 0.75 --spacing 7,5 --direction 0:40:10 --cf0 0.0016 --zeta "
                       "0 --json")
                  .count("\"C_T_star\": 0."),
              5);
    for (const char* flags : {"--ct 1.2", "--ct 0.7 --hf-over-l 0.02 --stress-ratio 1",
                              "--ct 0.7 --zeta 3 --h0-over-l 0.04", "--ct nan", "--ct 0.7 --m 50"}) {
        EXPECT_EQ(scratch.run(std::string("twoscale solve --density 0.02 --cf0 0.002 ") + flags).status, 2) << flags;
    }
}

}  // namespace twoscale::testing
