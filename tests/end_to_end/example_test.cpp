// The commands on the example's cut of real WRF output, as it is and as users might have changed it.

#include "support/expect.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale::testing {

class Example : public ::testing::Test {
protected:
    void SetUp() override {
        scratch.must("cp -r $EXAMPLE/. . && rm -rf out && twoscale couple case.yaml && cp -r out clean");
    }
    [[nodiscard]] double change(const std::string& column, std::size_t first = 4) const {
        return largest_gap(scratch.table()[column], scratch.table("clean")[column], first);
    }
    /// Starts again from the example, passes both runs through a command that changes $f, and couples.
    std::string after(const std::string& command, const std::string& then = "true") const {
        return scratch.must(
            "rm -rf out control farm && cp -r $EXAMPLE/control $EXAMPLE/farm $EXAMPLE/case.yaml .;"
            "for f in control/* farm/*; do " +
            command + " || exit 1; done; " + then + " && mpirun -n 2 twoscale couple case.yaml");
    }
    Scratch scratch;
};

TEST_F(Example, TheSameBytesOnAnyNumberOfRanksAndByEitherReader) {
    for (const std::string launcher :
         {"mpirun -n 1", "mpirun -n 2", "mpirun -n 3", "mpirun -n 16", "TWOSCALE_LIBRARY_READS=1"}) {
        scratch.must("rm -r out && " + launcher + " twoscale couple case.yaml");
        EXPECT_EQ(scratch.read("out/timeseries.csv"), scratch.read("clean/timeseries.csv")) << launcher;
    }
    after("ncks -O -d Time,5,7 $f $f");
    const std::string three_times = scratch.read("out/timeseries.csv");
    scratch.must("rm -r out && mpirun -n 5 twoscale couple case.yaml");
    EXPECT_EQ(scratch.read("out/timeseries.csv"), three_times);
}

TEST_F(Example, ResavedOutputGivesTheSameResult) {
    for (const char* command :
         {"ncks -O -3 $f $f", "ncks -d Time,10,30 $f ${f%/*}/wrfout_d01_a && ncks -O -d Time,0,10 $f $f"}) {
        after(command);
        EXPECT_EQ(scratch.read("out/timeseries.csv"), scratch.read("clean/timeseries.csv")) << command;
    }
    for (const char* command :
         {"ncap2 -O -s 'XTIME[Time]=array(0.f,30.f,$Time)' $f $f && ncks -O -C -x -v Times,F,MAPFAC_M,HGT $f $f",
          "ncap2 -O -s 'THM=(T+300)*(1+1.6084f*QVAPOR)-300' $f $f && ncks -O -C -x -v T $f $f"}) {
        after(command);
        EXPECT_LT(change("beta"), 1e-5) << command;
        EXPECT_LT(change("X_pgf"), 1e-3) << command;
        EXPECT_LT(change("power"), 0.5) << command;
    }
}

TEST_F(Example, DefaultOutputWorksAndSaysWhatIsMissing) {
    EXPECT_SAYS(after("ncks -O -C -x -v RUBLTEN,RVBLTEN,ZNT $f $f"), "+:h:0:ZNT,RUBLTEN,RVBLTEN");
    EXPECT_EQ(change("beta_coupled"), 0);
    EXPECT_LT(change("X_dif"), 0.03);
    EXPECT_EQ(scratch.table().text("residual")[10], "");
    EXPECT_SAYS(after("ncks -O -C -x -v UST $f $f"), "neutral log law");
    EXPECT_LT(change("beta_coupled"), 0.03);
}

TEST_F(Example, BadInputGivesOneMessageAndLeavesTheResultsWhole) {
    for (const auto& [damage, message] : std::vector<std::pair<std::string, std::string>>{
             {"rm farm/*", "no file matches"},
             {"ncks -O -C -x -v PB farm/* farm/*", "lacks the variable(s) PB"},
             {"ncap2 -O -s 'XLAT+=0.01f' farm/* farm/*", "different grids"},
             {"ncap2 -O -s 'Times(:,3)=\"5\"' farm/* farm/*", "no time in common"},
             {"ncks -3 farm/* farm/wrfout_d01_z && truncate -s -99999 farm/*z", "wrfout_d01_z is cut short"},
             {"sed -i 1s/lat,lon/lon,lat/ turbines.csv", "are lat and lon swapped?"},
             {"echo 'boundary_zone: 21' >> case.yaml", "boundary zone"},
             {"echo 'outptu: x' >> case.yaml", "Did you mean \"output\""},
             {"cp control/* farm/", "the same run"},
             {"mv farm x; mv control farm; mv x control", "swapped"}}) {
        const Outcome outcome =
            scratch.run("rm -r control farm; cp -r $EXAMPLE/control $EXAMPLE/farm $EXAMPLE/*.* . && " + damage +
                        " && mpirun -n 3 twoscale couple case.yaml");
        EXPECT_EQ(outcome.status, 2) << damage;
        EXPECT_EQ(outcome.count("error: "), 1) << outcome.text;
        EXPECT_SAYS(outcome.text, message);
        EXPECT_EQ(scratch.run("diff -r -x cache out clean").status, 0) << damage;
    }
}

TEST_F(Example, AWriteThatFailsLeavesTheResultsWhole) {
    for (const char* blocks : {"4", "200"}) {
        const Outcome outcome =
            scratch.run(std::string("sed -i s/2h/3h/ case.yaml; ulimit -f ") + blocks + "; twoscale couple case.yaml");
        EXPECT_EQ(outcome.status, 1) << outcome.text;
        EXPECT_SAYS(outcome.text, "cannot write");
        EXPECT_EQ(scratch.run("diff -r -x cache out clean").status, 0);
    }
}

TEST_F(Example, TheCacheIsUsedAndNeverStale) {
    EXPECT_SAYS(scratch.must("touch farm/* && twoscale couple case.yaml"),
                "control: 0 file(s) read, 1 from the cache\nReading farm_run: 1 file(s) read");
    scratch.must("truncate -s -9 out/cache/farm_run/* && twoscale couple case.yaml");
    EXPECT_EQ(change("X_adv"), 0);
    scratch.must("echo 'control_volume: 300' >> case.yaml && twoscale couple case.yaml");
    EXPECT_GT(change("X_pgf0"), 0.01);
    EXPECT_EQ(change("M"), 0);
    scratch.must(
        "ncap2 -s 'UST*=1.1f' control/* new && touch -r control/* new && cp -p new control/wrfout* && twoscale couple "
        "case.yaml");
    EXPECT_NEAR(scratch.table()["tau_w0"][9] / scratch.table("clean")["tau_w0"][9], 1.21, 1e-5);
}

TEST_F(Example, TimesWithNoSoundZetaAreFlaggedAndTakeTheAnalyticOne) {
    scratch.must(
        "ncap2 -O -s 'U(10,:,:,:)=U(10,:,:,:)*1.2f; V(10,:,:,:)=V(10,:,:,:)*1.2f; U(12,3,8,8)=9.969209968386869e36f' "
        "farm/* farm/* && twoscale hindcast case.yaml");
    const Sheet table = scratch.table();
    EXPECT_EQ(table.text("flag")[10], "no_slowdown");
    EXPECT_EQ(table.text("flag")[12], "missing_data");
    EXPECT_EQ(table.text("zeta")[10], "");
    EXPECT_EQ(table.text("zeta_source")[10], "stress_ratio_calibrated");
    EXPECT_LT(change("beta_coupled"), 0.01);
}

TEST_F(Example, EveryInternalModelGivesAPlausibleResult) {
    scratch.write("t.csv", "direction,C_T_star\n0,0.75\n180,0.75\n");
    for (const std::string model : {"constant, ct_star: 0.75", "actuator_disc", "actuator_disc, ct_prime: 1.33",
                                    "rotor", "table, table: t.csv", "wake"}) {
        scratch.must("cp $EXAMPLE/case.yaml . && echo 'internal: {model: " + model +
                     "}' >> case.yaml && twoscale hindcast case.yaml");
        EXPECT_GT(change("C_T_star"), 1e-3) << model;
        EXPECT_LT(change("beta_coupled"), 0.025) << model;
    }
}

TEST_F(Example, InitWritesACaseThatChecksAndTheDefaultBoundaryIsTheGivenOne) {
    scratch.must(
        "twoscale init control turbines.csv --farm-run farm --curves turbine.csv --diameter 240 --hub-height 150 -o "
        "new.yaml");
    EXPECT_SAYS(scratch.must("twoscale check new.yaml"), "144 turbines");
    scratch.must("twoscale hindcast new.yaml");
    EXPECT_LT(change("beta_coupled"), 2e-4);
    EXPECT_SAYS(scratch.must("echo 'farm_layer: profile' >> new.yaml && twoscale hindcast new.yaml"), "H_F = 3");
}

TEST_F(Example, TwoHalvesAsAClusterAreTheWholeFarm) {
    scratch.write("case.yaml",
                  "control: control/w*\nfarm_run: farm/w*\nspin_up: 2h\nclusters: [{name: C, farms: [A, B]}]\nfarms:\n"
                  "- {name: A, turbines: a.csv, turbine: &t {curves: turbine.csv, diameter: 240, hub_height: 150}}\n- "
                  "{name: B, turbines: b.csv, turbine: *t}\n");
    EXPECT_SAYS(
        scratch.must(
            "head -n 73 turbines.csv > a.csv; sed 2,73d turbines.csv > b.csv; mpirun -n 2 twoscale hindcast case.yaml"),
        "neighbours' wakes");
    const std::vector<double> all = scratch.table()["beta"];
    ASSERT_EQ(all.size(), 93U);
    EXPECT_LT(largest_gap({all.begin() + 62, all.end()}, scratch.table("clean")["beta"]), 2e-4);
}

TEST_F(Example, ANameStaysTextInTheTableAndInABrowser) {
    scratch.write("case.yaml",
                  replace_all(scratch.read("case.yaml"), "name: North Sea", "name: '=1+1 <b>Ørsted \"A\"</b>'"));
    scratch.must("twoscale couple case.yaml");
    EXPECT_SAYS(scratch.read("out/timeseries.csv"), ",\"'=1+1 <b>Ørsted \"\"A\"\"</b>\",");
    EXPECT_FALSE(contains(scratch.read("out/report.html"), "<b>"));
    if (scratch.run("command -v chromium").status != 0) GTEST_SKIP() << "no chromium";
    const Outcome page = scratch.run(
        "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync "
        "$([ $(id -u) = 0 ] && echo --no-sandbox) --user-data-dir=browser --dump-dom \"file://$PWD/out/report.html\" "
        "2>/dev/null");
    EXPECT_SAYS(page.text, "<body>\n<p class=\"answer\">=1+1 &lt;b&gt;Ørsted \"A\"&lt;/b&gt; loses 3");
    EXPECT_GE(page.count("</svg>"), 8);
    EXPECT_EQ(page.count("nan"), 0);
}

}  // namespace twoscale::testing
