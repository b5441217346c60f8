#include <array>

#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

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
    EXPECT_CODE(outcome.text, "roughness-ignored");
    EXPECT_EQ(scratch.run("diff -r -x cache out once").status, 0);
}

/// A loop on the stand-in, whose model counts its calls.
class Driven : public ::testing::Test {
protected:
    void SetUp() override {
        scratch.must("standin setup . && touch calls && cp case.yaml plain.yaml");
        settle("");
    }
    void settle(const std::string& lines, const std::string& loop = "",
                const std::string& model = "standin farm") const {
        scratch.write("model", "echo >> \"$TWOSCALE_CASE_DIR/calls\"\n" + model + "\n");
        scratch.write("case.yaml", scratch.read("plain.yaml") + lines +
                                       "\nloop: {command: sh \"$TWOSCALE_CASE_DIR/model\", " + loop + "}\n");
    }
    /// One step of a loop that is not yet converged.
    void step(const std::string& name) const { scratch.must("twoscale run case.yaml --step " + name, 3); }
    [[nodiscard]] std::size_t calls() const { return scratch.read("calls").size(); }
    void expect_outdated(const std::string& reason) const {
        const Outcome outcome = scratch.run("twoscale status case.yaml");
        EXPECT_EQ(outcome.status, 3) << reason;
        EXPECT_SAYS(outcome.text, reason);
    }
    /// Runs the loop, which must call the model and end at the coupled flow of the case as it is.
    void expect_new_convergence() const {
        const std::size_t before = calls();
        scratch.must("twoscale run case.yaml && twoscale status case.yaml");
        EXPECT_GT(calls(), before);
        EXPECT_LT(largest_gap(scratch.table()["beta"], scratch.table()["beta_coupled"], 6), 0.005);
    }
    Scratch scratch;
};

TEST_F(Driven, ALauncherWithPmixAloneIsHiddenFromTheModel) {
    settle("", "max_runs: 1", "env > \"$TWOSCALE_CASE_DIR/seen\"; standin farm");
    static_cast<void>(scratch.run(
        "timeout 100 mpirun -n 1 env -u OMPI_COMM_WORLD_SIZE -u OMPI_COMM_WORLD_RANK twoscale run case.yaml"));
    EXPECT_EQ(scratch.must("grep TWOSCALE_ITERATION seen && ! grep ^PMIX_ seen"), "TWOSCALE_ITERATION=1\n");
}

TEST_F(Driven, AVerdictFallsWithAnythingThatItRestsOnAndWithNothingElse) {
    scratch.must("twoscale run case.yaml");
    const std::size_t made = calls();
    for (const auto& [lines, loop, reason] : std::vector<std::array<std::string, 3>>{
             {"internal: {model: actuator_disc}", "", "internal changed"},
             {"internal: {gamma: 1.5}", "", "internal changed"},
             {"extractability: {zeta: 20}", "", "extractability and internal changed"},
             {"farm_layer: 400", "", "the farms changed"},
             {"    in_service: {until: 2100-01-01}", "", "the farms changed"},
             {"", "tolerance: 0.0001", "loop.tolerance changed"},
             {"", "share: 1", "loop.share changed"},
             {"", "max_z0_fraction: 0.01", "loop.max_z0_fraction changed"}}) {
        settle(lines, loop);
        expect_outdated(reason);
    }
    settle("");
    scratch.must("sed -i s/2h/3h/ case.yaml");
    expect_outdated("spin_up changed");
    settle("");
    scratch.must("cp control/* kept && ncap2 -O -s 'UST*=1.1f' control/* control/*");
    expect_outdated("the control run changed");

    settle("# A remark\ninternal: {gamma: 2}\ncontrol_volume: 400\ncache: false", "max_runs: 9");
    scratch.must(
        "ncks -O -4 kept control/wrfout_d01_control && (head -n 1 turbines.csv && tail -n +2 turbines.csv | tac) > t "
        "&& "
        "mv t turbines.csv && rm -r out/iterations && twoscale status case.yaml && mpirun -n 2 twoscale run case.yaml");
    EXPECT_EQ(calls(), made);
}

TEST_F(Driven, FewerTurbinesOrAnotherModelOrControlRunLeadToANewConvergence) {
    std::string corners = "lat,lon\n";
    for (const Vec2 index : {Vec2{6.5, 6.5}, Vec2{12.5, 6.5}, Vec2{12.5, 12.5}, Vec2{6.5, 12.5}})
        corners += std::to_string(SyntheticRun().position(index).y) + "," +
                   std::to_string(SyntheticRun().position(index).x) + "\n";
    scratch.write("edge.csv", corners);
    scratch.must("echo '    boundary: edge.csv' >> plain.yaml");
    settle("");
    scratch.must("twoscale run case.yaml && sed -i '2~2d' turbines.csv");
    expect_outdated("the farms changed");
    expect_new_convergence();
    settle("internal: {model: constant, ct_star: 0.5}");
    expect_new_convergence();
    EXPECT_EQ(scratch.table()["C_T_star"][10], 0.5);

    // The stand-in's farm runs keep the old wind, so this control run is only nearly their twin.
    scratch.must("ncap2 -O -s 'V*=1.001f' control/* control/*");
    expect_outdated("the control run or the farms' ground changed");
    expect_new_convergence();
    scratch.must("ls out/loop.*.json out/iterations/001/model.earlier1/wrfout_d01_farm");
}

TEST_F(Driven, AFarmThatStopsPartWayConvergesAndThenAsksForNoRoughness) {
    settle("    in_service: {until: 2024-03-10 08:00}");
    scratch.must("twoscale run case.yaml");
    const Sheet table = scratch.table();
    EXPECT_GT(table["z0_next"][12], 0.01);
    EXPECT_NEAR(table["z0_next"].back(), 2e-4, 1e-6);
    EXPECT_NEAR(table["beta"][12], table["beta_coupled"][12], 0.005);
    EXPECT_EQ(table["power"].back(), 0);
}

TEST_F(Driven, ResultsThatAnotherCommandReplacedAreNoticedAndWrittenAgain) {
    scratch.must("twoscale run case.yaml && cp out/timeseries.csv coupled.csv && twoscale hindcast case.yaml");
    const std::size_t made = calls();
    EXPECT_CODE_NAMING(scratch.must("twoscale status case.yaml"), "results-replaced", "may not be this loop's");
    EXPECT_NEVER_SAYS(scratch.must("twoscale run case.yaml && cmp out/timeseries.csv coupled.csv"), "may not be");
    EXPECT_EQ(calls(), made);
}

TEST_F(Driven, AHindcastThatLeavesOutTheLoopsFarmRunNamesIt) {
    EXPECT_NO_CODE(scratch.must("twoscale hindcast case.yaml"), "farm-run-unused");
    scratch.must("twoscale run case.yaml");
    const std::string text = scratch.must("twoscale hindcast case.yaml");
    EXPECT_CODE(text, "farm-run-unused");
    EXPECT_SAYS(text, "out/iterations/00" + std::to_string(calls()) + "/model");
    for (const char* file : {"out/summary.json", "out/report.html"}) EXPECT_CODE(scratch.read(file), "farm-run-unused");
    EXPECT_NEVER_SAYS(text, "twoscale couple") << "which would start the loop afresh";
}

TEST_F(Driven, TheNextStepIsNeverOneThatIsDoneAlready) {
    EXPECT_NEVER_SAYS(scratch.must("twoscale run case.yaml"), "Run the model with");
    const std::string plain = scratch.read("case.yaml");
    const auto hindcast_of = [&](std::size_t run) {
        scratch.write("case.yaml", plain + "farm_run: out/iterations/00" + std::to_string(run) + "/model/wrfout*\n");
        return scratch.must("twoscale hindcast case.yaml");
    };
    EXPECT_NEVER_SAYS(hindcast_of(calls()), "To confirm");
    EXPECT_SAYS(scratch.read("out/summary.json"), "The loop has converged");
    EXPECT_SAYS(hindcast_of(1), "To confirm");
    EXPECT_SAYS(scratch.read("out/summary.json"), "To confirm");
}

// Without a farm_run, `couple` would start the loop afresh.
TEST_F(Driven, ALoopThatRunDroveIsToGoOnWithRun) {
    settle("", "max_runs: 1, tolerance: 0.0001");
    for (const std::string command : {"run", "status"}) {
        const std::string text = scratch.must("twoscale " + command + " case.yaml", 3);
        EXPECT_SAYS(text, "Not converged: run `twoscale run` again");
        EXPECT_NEVER_SAYS(text, "twoscale couple");
    }
}

TEST(Loop, MoreTimesOfTheControlRunKeepTheHistory) {
    const Scratch scratch;
    scratch.must(
        "cp -r $EXAMPLE/. . && rm -rf out && ncks -O -d Time,0,20 control/* control/* && ncks -O -d Time,0,,2 farm/* "
        "farm/* && "
        "twoscale couple case.yaml && cp $EXAMPLE/control/* control/");
    EXPECT_NO_CODE(scratch.must("twoscale couple case.yaml"), "loop-starts-afresh");
}

TEST_F(Driven, ALoopThatStartsAgainCallsTheModelAgain) {
    for (const char* restart : {"true", "twoscale couple case.yaml", "rm out/loop.json"}) {
        scratch.must(restart);
        expect_new_convergence();
    }
    scratch.must("ls out/iterations/001/model.earlier[12]/wrfout_d01_farm | wc -l | grep -qx 2");
}

TEST_F(Driven, AFinishedRunCountsOnlyForTheRoughnessThatItWasGiven) {
    step("model");
    step("model");
    EXPECT_EQ(calls(), 1);
    settle("internal: {model: constant, ct_star: 0.5}");
    scratch.must("twoscale couple case.yaml");
    step("model");
    EXPECT_EQ(calls(), 2);
    scratch.must("cmp out/farm_z0_d01 out/iterations/001/model/farm_z0_d01");
    // A roughness file that was lost is written again.
    step("couple");
    scratch.must("mv out/farm_z0_d01 kept");
    step("model");
    scratch.must("cmp kept out/iterations/002/model/farm_z0_d01");
}

TEST_F(Driven, FarmRunsMayChangeTheirOutputInterval) {
    settle("", "", "standin farm && if [ $TWOSCALE_ITERATION != 1 ]; then ncks -O -d Time,0,,2 wrfout* wrfout*; fi");
    const std::string text = scratch.must("twoscale run case.yaml");
    EXPECT_SAYS(text, "Converged.");
    EXPECT_SAYS(text, "Farm run 2, Test");
    EXPECT_NO_CODE(text, "loop-starts-afresh");
    EXPECT_EQ(scratch.table().rows(), 13);
}

TEST_F(Driven, ARefusedRunIsMadeAgainOnceTheModelIsMended) {
    settle("", "", "cp \"$TWOSCALE_CASE_DIR\"/control/* .");
    EXPECT_EQ(scratch.run("twoscale run case.yaml").status, 2);
    EXPECT_EQ(calls(), 1);
    settle("");
    expect_new_convergence();
}

TEST_F(Driven, ARunThatWroteInASubfolderIsUsedOnceThePatternFindsIt) {
    const std::string model = "mkdir wrf && cd wrf && standin farm";
    for (const char* loop : {"", "", "model_output: wrong/*"}) {
        settle("", loop, model);
        EXPECT_CODE_NAMING(scratch.must("twoscale run case.yaml", 2), "no-model-output", "wrf/wrfout_d01_farm");
    }
    settle("", "model_output: wrf/wrfout*", model);
    step("couple");
    EXPECT_EQ(calls(), 1);
    EXPECT_SAYS(scratch.must("twoscale status case.yaml", 3), "Farm run 1, Test");
}

TEST_F(Driven, ARunThatWroteNothingIsMadeAgain) {
    settle("", "", "echo failed > log");
    scratch.must("twoscale run case.yaml", 2);
    settle("");
    expect_new_convergence();
}

TEST_F(Driven, NoRunIsEverDeletedHoweverItEnded) {
    settle("", "", "standin farm; exit 1");
    for (int attempt = 0; attempt < 4; ++attempt) scratch.must("twoscale run case.yaml", 1);
    EXPECT_EQ(scratch.must("find out -name wrfout_d01_farm | wc -l"), "4\n");
}

TEST_F(Driven, WhileTheModelRunsOnlyStatusAndCheckMayUseTheFolder) {
    settle("", "max_runs: 1",
           "standin farm; cd \"$TWOSCALE_CASE_DIR\"; for command in status check hindcast couple run; do "
           "timeout 60 twoscale $command case.yaml > $command.log 2>&1; echo $? >> statuses; done");
    step("model");
    EXPECT_EQ(scratch.read("statuses"), "3\n0\n2\n2\n2\n");
    EXPECT_CODE(scratch.read("run.log"), "output-in-use");
}

TEST_F(Driven, AModelThatIgnoresItsNewRoughnessStopsTheLoopUntilItIsMended) {
    settle("", "", "TWOSCALE_ROUGHNESS=../../001/model/farm_z0_d01 standin farm");
    const Outcome outcome = scratch.run("twoscale run case.yaml");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_CODE_NAMING(outcome.text, "run-repeats-last", "farm run 2 is the same as the one before");
    settle("");
    expect_new_convergence();
}

TEST_F(Driven, ResumesAfterKillsAndEndsWhereAnUnbrokenRunDoes) {
    scratch.must("twoscale run case.yaml && mv out unbroken");
    const std::size_t needed = calls();
    // The model's grandparent is the driver, unless the shell between them has made way.
    const std::string kill =
        "p=$PPID; [ $(cat /proc/$p/comm) = twoscale ] || p=$(cut -d' ' -f4 /proc/$p/stat); kill -9 $p";
    for (const std::string& model :
         {kill, "standin farm; " + kill, "standin farm; [ $TWOSCALE_ITERATION = 1 ] || { " + kill + "; }"}) {
        settle("", "", model);
        EXPECT_EQ(scratch.run("twoscale run case.yaml; exit $?").status, 128 + 9) << model;
    }
    EXPECT_EQ(calls(), needed + 4);
    // A kill between the renames leaves the next roughness beside the last state.
    settle("");
    step("model");
    scratch.must("cp out/loop.json before");
    step("couple");
    scratch.must("cp before out/loop.json && twoscale run case.yaml");
    EXPECT_EQ(calls(), 2 * needed + 3);
    EXPECT_EQ(scratch.read("out/loop.json"), scratch.read("unbroken/loop.json"));
    EXPECT_EQ(scratch.read("out/timeseries.csv"), scratch.read("unbroken/timeseries.csv"));
}

TEST(Loop, AVerdictIsOnTheFarmRunThatWasJudged) {
    const Scratch scratch;
    scratch.must(
        "cp -r $EXAMPLE/. . && rm -rf out && echo 'loop: {tolerance: 0.1}' >> case.yaml && twoscale couple case.yaml");
    scratch.must("mpirun -n 2 twoscale status case.yaml && mv farm moved && twoscale status case.yaml");
    scratch.must("sed -i 's,: farm/,: moved/,' case.yaml && twoscale status case.yaml");
    const Outcome outcome = scratch.run("ncap2 -O -s 'UST*=1.1f' moved/* moved/* && twoscale status case.yaml");
    EXPECT_EQ(outcome.status, 3);
    EXPECT_SAYS(outcome.text, "farm_run is not the run that was judged");
    EXPECT_EQ(scratch.run("rm -r control && twoscale status case.yaml").status, 2);
}

}  // namespace twoscale::testing
