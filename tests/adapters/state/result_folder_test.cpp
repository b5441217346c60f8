// A job destroys nothing of the user's, and never leaves or reads a mixture of two versions.

#include <fmt/format.h>

#include "tests/support/expect.hpp"
#include "tests/support/twin.hpp"

namespace twoscale::testing {
namespace {

class OutputFolder : public ::testing::Test {
protected:
    void SetUp() override { write_twin(scratch); }
    /// The command with a fault: see tests/faults.
    [[nodiscard]] static std::string faulty(const std::string& at, const std::string& action) {
        return fmt::format("LD_PRELOAD=$FAULTS FAULT_AT={} FAULT_DO='{}' twoscale ", at, action);
    }
    [[nodiscard]] std::string listing(const std::string& folder = "out") const {
        return scratch.must("ls " + folder + " | grep -vx 'cache\\|earlier'");
    }
    Scratch scratch;
};

}  // namespace

TEST_F(OutputFolder, AFileOfTheUsersWithAResultsNameIsRefusedBeforeTheWork) {
    for (const std::string name : {"timeseries.csv", "timeseries.nc", "summary.json", "report.html", "deficit.nc",
                                   "energy_resource.yaml", "turbine_energy.csv", "calibration.json", "farm_z0_d01"}) {
        scratch.must("rm -rf out");
        scratch.write("out/" + name, "mine\n");
        const std::string text = scratch.must("twoscale couple case.yaml", 2);
        EXPECT_CODE_NAMING(text, "result-name-taken", "out/" + name);
        EXPECT_EQ(scratch.must("ls -A out && cat out/*"), name + "\nmine\n");
    }
}

TEST_F(OutputFolder, AUsersFileThatIsNotInTheWayStays) {
    scratch.must("twoscale hindcast case.yaml && echo mine > out/deficit.nc && echo note >> out/turbine_energy.csv");
    scratch.must("twoscale diagnose case.yaml && twoscale diagnose case.yaml");
    EXPECT_EQ(scratch.must("cat out/deficit.nc && tail -n 1 out/turbine_energy.csv"), "mine\nnote\n");
}

TEST_F(OutputFolder, AnInputIsNeverReplacedEvenIfTwoscaleWroteIt) {
    scratch.must("twoscale hindcast case.yaml && cp -r out first");
    scratch.write("again.yaml", "model: series\ncontrol: out/energy_resource.yaml\n" +
                                    scratch.must("sed -n '/^farms/,$p' case.yaml"));
    EXPECT_CODE_NAMING(scratch.must("twoscale hindcast again.yaml", 2), "result-is-input", "out/energy_resource.yaml");
    scratch.must("ln -s out/calibration.json link && echo 'extractability: {calibration: link}' >> case.yaml");
    EXPECT_CODE_NAMING(scratch.must("twoscale hindcast case.yaml", 2), "result-is-input", "out/calibration.json");
    scratch.must("diff -r -x cache out first");
    scratch.must("sed -i /^farm_run/d case.yaml && twoscale hindcast case.yaml && cmp link first/calibration.json");
}

TEST_F(OutputFolder, ASeriesWithAResultsNameIsNotReplaced) {
    scratch.must("sed -n 3,50p $EXAMPLE/../series/wind.csv > timeseries.csv && cp timeseries.csv kept");
    scratch.write("own.yaml", "control: timeseries.csv\noutput: .\n" + scratch.must("sed -n '/^farms/,$p' case.yaml"));
    EXPECT_CODE_NAMING(scratch.must("twoscale hindcast own.yaml", 2), "result-is-input", "timeseries.csv is an input");
    scratch.must("cmp timeseries.csv kept");
}

TEST_F(OutputFolder, FitchTablesBesideTheCaseAreNotReplaced) {
    scratch.must(
        "sed -i /^farm_run/d case.yaml && printf '    representation: fitch\\n' >> case.yaml && "
        "twoscale couple case.yaml && cp out/wind* . && echo 'output: .' >> case.yaml");
    EXPECT_CODE(scratch.must("twoscale couple case.yaml", 2), "result-name-taken");
    scratch.must("test ! -e timeseries.csv && cmp wind-turbine-1.tbl out/wind-turbine-1.tbl");
}

TEST_F(OutputFolder, ResultsMayLieBesideTheCase) {
    scratch.must("echo 'output: .' >> case.yaml && twoscale couple case.yaml && cp timeseries.csv first");
    scratch.must("twoscale diagnose case.yaml && twoscale couple case.yaml && cmp timeseries.csv first");
}

TEST_F(OutputFolder, ACommandThatWritesFewerFilesLeavesNoOldResult) {
    scratch.must("twoscale diagnose case.yaml && mv out fresh && twoscale hindcast case.yaml");
    const std::string calibration = scratch.read("out/calibration.json");
    scratch.must("twoscale diagnose case.yaml");
    EXPECT_EQ(listing(), listing("fresh"));
    EXPECT_EQ(scratch.must("cat out/earlier/calibration.*.json"), calibration);
}

TEST_F(OutputFolder, ResultsThatHaveNoListAreKnownByTheirContents) {
    scratch.must("twoscale diagnose case.yaml && mv out fresh && twoscale couple case.yaml && cp -r out once");
    scratch.must("rm out/.twoscale-files && twoscale couple case.yaml && diff -r -x cache out once");
    scratch.must("rm out/.twoscale-files && echo mine > out/energy_resource_1.yaml && twoscale diagnose case.yaml");
    EXPECT_EQ(scratch.must("ls out | grep -vxF \"$(ls fresh)\""),
              "earlier\nenergy_resource_1.yaml\nfarm_z0_d01\niofields.twoscale\nloop.json\nnamelist.twoscale\n");
}

TEST_F(OutputFolder, OnlyCoupleReplacesTheNextRunsFiles) {
    scratch.must("sed -i /^farm_run/d case.yaml && twoscale couple case.yaml && twoscale hindcast case.yaml");
    scratch.must("test -s out/farm_z0_d01 && printf '    representation: fitch\\n' >> case.yaml");
    scratch.must("twoscale couple case.yaml && test -s out/windturbines.txt && test ! -e out/farm_z0_d01");
}

TEST_F(OutputFolder, AKillAtAnyRenameLeavesTheFilesOfOneJob) {
    scratch.must(
        "echo 'extractability: {zeta: 20}' >> case.yaml && twoscale hindcast case.yaml && mv out old && "
        "sed -i s/2h/3h/ case.yaml && twoscale diagnose case.yaml && mv out new");
    int kills = 0;
    while (scratch
               .run("rm -rf out && cp -r old out && " + faulty(fmt::format("rename:{}", kills + 1), "kill -9 $PPID") +
                    "diagnose case.yaml")
               .status != 0) {
        ASSERT_LT(++kills, 40);
        EXPECT_EQ(scratch
                      .run("all_from() { for f in out/*.*; do [ ! -f $f ] || cmp $f $1/${f#out/} || return; done; }; "
                           "all_from old || all_from new")
                      .status,
                  0)
            << "at rename " << kills;
        scratch.must("twoscale diagnose case.yaml && diff -r -x cache -x earlier -x '.staging-*' out new");
    }
    EXPECT_GE(kills, 4);
}

TEST_F(OutputFolder, ASecondJobIsRefusedAndTheFirstEndsWell) {
    scratch.must(faulty("mkdtemp:2", "twoscale diagnose case.yaml > second 2>&1; echo $? >> second") +
                 "hindcast case.yaml");
    EXPECT_CODE(scratch.read("second"), "output-in-use");
    EXPECT_TRUE(scratch.read("second").ends_with("\n2\n"));
}

TEST_F(OutputFolder, AFileThatChangesDuringTheJobIsRefused) {
    scratch.must("twoscale hindcast case.yaml && cp -r out first");
    for (const std::string file : {"control/wrfout_d01_a", "farm/wrfout_d01_a", "turbines.csv"}) {
        const std::string rewrite = fmt::format("cp -p {0} copy && cp -p copy {0}", file);
        EXPECT_SAYS(scratch.must(faulty("mkdtemp:3", rewrite) + "hindcast case.yaml", 2), file + " changed");
    }
    scratch.must("diff -r -x cache out first && twoscale hindcast case.yaml");
}

TEST_F(OutputFolder, ARankThatRunsOutOfMemoryEndsTheJob) {
    for (const auto& [first, second] : {std::pair{"", "FAULT_AT=MPI_Bcast:12"}, {"FAULT_AT=MPI_Bcast:15", ""}}) {
        const std::string rank = "-n 1 env LD_PRELOAD=$FAULTS";
        EXPECT_SAYS(
            scratch.must(fmt::format("timeout 100 mpirun {0} {1} twoscale hindcast case.yaml : {0} {2} twoscale "
                                     "hindcast case.yaml",
                                     rank, first, second),
                         1),
            "out of memory");
    }
}

}  // namespace twoscale::testing
