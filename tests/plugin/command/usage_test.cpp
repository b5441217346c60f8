// A new user's first commands: help, init and check.

#include "tests/support/expect.hpp"
#include "tests/support/twin.hpp"

namespace twoscale::testing {

TEST(Usage, HelpNamesEveryCommandAndAMistakeExitsWithTwo) {
    const Scratch scratch;
    const std::string help = scratch.must("twoscale --help");
    for (const std::string command : {"init", "check", "diagnose", "hindcast", "couple", "status", "run", "solve",
                                      "optimise", "rotor", "hook", "keys"})
        EXPECT_SAYS(help, "\n  " + command + " ");
    EXPECT_SAYS(scratch.must("twoscale keys"), "| `control_volume` |");
    for (const auto& [arguments, code, named] :
         {std::array<std::string, 3>{"hindcats case.yaml", "bad-usage", "unknown command \"hindcats\""},
          {"hindcast", "bad-usage", ""},
          {"hindcast none.yaml", "cannot-read", "none.yaml"},
          {"solve --colour red", "bad-usage", "--colour"}}) {
        const Outcome outcome = scratch.run(std::string("twoscale ") + arguments);
        EXPECT_EQ(outcome.status, 2) << arguments;
        EXPECT_CODE_NAMING(outcome.text, code, named);
    }
}

TEST(Usage, CommandsWithoutACaseLeaveMpiForALaterOneAndRunOnce) {
    const Scratch scratch;
    write_twin(scratch);
    // A launched process may start MPI only once.
    const Outcome outcome = scratch.run(
        "timeout 100 mpirun -n 2 sh -c 'twoscale --version && twoscale keys && twoscale init control turbines.csv -o "
        "new.yaml && twoscale hindcats; twoscale check case.yaml'");
    EXPECT_EQ(outcome.status, 0) << outcome.text;
    for (const char* once : {"| `control_volume` |", "Fill in the turbine", "[bad-usage]", "Ready for"})
        EXPECT_EQ(outcome.count(once), 1) << once;
    EXPECT_NO_CODE(outcome.text, "case-exists");
    EXPECT_CODE(scratch.must("mpirun -n 3 twoscale solve --colour red", 2), "bad-usage");
}

TEST(Usage, InitWritesACaseThatRunsFromAnyFolderWhateverItsFilesAreCalled) {
    const Scratch scratch;
    write_twin(scratch);
    // The parent domain's file is no NetCDF, so the case works only if it takes the nest.
    scratch.must(
        "mkdir cases && mv control 'run #1: a' && for d in run* farm; do mv \"$d\"/w* \"$d\"/wrfout_d02_a && "
        "touch \"$d\"/wrfout_d01_a; done && twoscale init run* turbines.csv --farm-run farm "
        "--curves $EXAMPLE/turbine.csv --diameter 240 --hub-height 150 -o cases/new.yaml");
    const std::string found = scratch.must("twoscale check cases/new.yaml");
    EXPECT_SAYS(found, "20 × 20 cells of 2000 m");
    EXPECT_SAYS(found, "13 times from 2024-01-31T18:00:00Z to 2024-02-01T06:00:00Z, every 3600 s, 0 gap(s)");
    EXPECT_SAYS(found, "36 turbines, 540 MW on 144.0 km², λ = 0.0113, H_F = 375 m");
    EXPECT_SAYS(found, "λ is the rotors' area over the farm's");
    EXPECT_SAYS(found, "X_dif is the remainder");
    EXPECT_FALSE(std::filesystem::exists(scratch / "cases/out/timeseries.csv"));
    scratch.write("cases/new.yaml", scratch.read("cases/new.yaml") + papers_settings);
    scratch.must("cd farm && twoscale hindcast ../cases/new.yaml");
    EXPECT_LT(largest_gap(scratch.table("cases/out")["power"],
                          coupled_by_hand(twin_by_hand(), example_turbines(36, 144e6)).at("power")),
              0.1);
}

TEST(Usage, InitTakesOneFarmFromARegisterAndItsName) {
    const Scratch scratch;
    scratch.write("wind.csv", "time,speed_100m,direction_100m\n2024-01-01T00:00Z,8,270\n2024-01-01T01:00Z,9,260\n");
    scratch.write("us.csv",
                  "p_name,t_cap,t_hh,t_rd,xlong,ylat\n\"Mesa: 1, #2\",2000,80,90,-100.1,35.2\n"
                  "\"Mesa: 1, #2\",2000,80,90,-100.11,35.21\nPlain,2500,89,127,-101,36\n");
    const std::string init = "mkdir -p cases && twoscale init --curves generic -o cases/a.yaml ";
    EXPECT_CODE_NAMING(scratch.must(init + "wind.csv us.csv", 2), "several-farms", "--select 'COLUMN=VALUE'");
    EXPECT_CODE(scratch.must(init + "wind.csv us.csv --select Mesa", 2), "bad-usage");
    EXPECT_SAYS(scratch.must(init + "--select 'p_name=Mesa: 1, #2' wind.csv us.csv && echo 'surface_z0: 0.03' >> "
                                    "cases/a.yaml && twoscale check cases/a.yaml"),
                "\"Mesa: 1, #2\": 2 turbines, 4 MW");
}

TEST(Usage, InitOverwritesNothingAndItsUnfinishedCaseSaysWhatItLacks) {
    const Scratch scratch;
    write_twin(scratch);
    const std::string before = scratch.read("case.yaml");
    for (const auto& [arguments, code, named] :
         {std::array<std::string, 3>{"control turbines.csv", "case-exists", "case.yaml exists already"},
          {"empty turbines.csv -o new.yaml", "no-weather-files", ""},
          {"control none.csv -o new.yaml", "cannot-read", "none.csv"}}) {
        const Outcome outcome = scratch.run(std::string("mkdir -p empty && twoscale init ") + arguments);
        EXPECT_EQ(outcome.status, 2) << arguments;
        EXPECT_CODE_NAMING(outcome.text, code, named);
    }
    EXPECT_EQ(scratch.read("case.yaml"), before);
    EXPECT_SAYS(scratch.must("twoscale init control turbines.csv -o new.yaml"), "Fill in the turbine");
    const Outcome unfinished = scratch.run("twoscale check new.yaml");
    EXPECT_EQ(unfinished.status, 2);
    EXPECT_CODE(unfinished.text, "no-curves");
}

TEST(Usage, FilesThatDoNotBelongTogetherGetAnErrorOrAWarning) {
    const Scratch scratch;
    write_twin(scratch);
    scratch.must("cp -r control kept && cp case.yaml kept.yaml");
    struct Mistake {
        std::string command;
        int status;
        std::string code;
    };
    const std::string calibration = " > c.json && echo 'extractability: {calibration: c.json}' >> case.yaml";
    for (const Mistake& mistake : std::vector<Mistake>{
             {"ncks -O -d bottom_top,0,4 -d bottom_top_stag,0,5 control/w* control/w*", 2, "too-few-levels"},
             {"ncap2 -s 'XLAT+=0.01f' control/w* control/wrfout_d01_b", 2, "grid-changes"},
             {"ncap2 -s 'U*=1.1f' control/w* control/wrfout_d01_b", 0, "repeated-times-differ"},
             {"echo 'farm_layer: 250' >> case.yaml", 2, "layer-below-tips"},
             {"echo 'output: turbines.csv/out' >> case.yaml", 2, "cannot-write"},
             {R"(echo '{"kind": "loop", "format": 1}')" + calibration, 2, "not-a-stored-file"},
             {R"(echo '{"kind": "calibration", "format": 99}')" + calibration, 2, "later-format"},
             {R"(echo '{"kind": "calibration", "format": 1, "farms": {}}')" + calibration, 2, "bad-calibration"}}) {
        const Outcome outcome = scratch.run("rm -r control && cp -r kept control && cp kept.yaml case.yaml && " +
                                            mistake.command + " && twoscale hindcast case.yaml");
        EXPECT_EQ(outcome.status, mistake.status) << mistake.command;
        EXPECT_CODE(outcome.text, mistake.code);
    }
}

}  // namespace twoscale::testing
