// The commands on the example's cut of real WRF output, as it is and as users might have changed it.

#include <fmt/format.h>

#include "coupler/core/numbers.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/by_hand.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

class Example : public ::testing::Test {
protected:
    void SetUp() override { scratch.must("cp -r $EXAMPLE/. . && rm -rf out && " + add_papers_settings); }
    /// Couples the example as it is, and keeps a copy of the results.
    void keep_clean() const { scratch.must("twoscale couple case.yaml && cp -r out clean"); }
    /// How far a column is from the independent calculation, after spin-up.
    [[nodiscard]] double error(const std::string& column) const {
        return largest_gap(scratch.table()[column], expected.at(column), 4);
    }
    /// Starts again from the example, passes both runs through a command that changes $f, and couples.
    std::string after(const std::string& command, const std::string& then = "true") const {
        return scratch.must(
            "rm -rf out control farm && cp -r $EXAMPLE/control $EXAMPLE/farm .;"
            "for f in control/* farm/*; do " +
            command + " || exit 1; done; " + then + " && mpirun -n 2 twoscale couple case.yaml");
    }
    Scratch scratch;
    const FarmByHand turbines = example_turbines(144, example_by_hand().at("area").front());
    Columns expected = coupled_by_hand(example_by_hand(), turbines);
};

TEST_F(Example, AgreesWithAnIndependentCalculationAndCloses) {
    const std::string printed = scratch.must("twoscale hindcast case.yaml");
    for (const auto& [columns, tolerance] :
         {std::pair{"beta beta_coupled C_T_star density tau_w tau_w0", 2e-5},
          {"C_f0", 1e-7},
          {"U_F U_F0 M", 1e-4},
          {"direction direction0 h0 zeta", 0.01},
          {"power power_gross power_no_blockage", 0.1},
          {"X_pgf X_pgf0 X_cor X_cor0 X_dif0", 1e-3},
          // Staggering spreads a twentieth of the farm's drag, 0.8 Pa, over its edge.
          {"X_dif", 0.04}}) {
        for (const std::string& column : words(columns)) EXPECT_LT(error(column), tolerance) << column;
    }
    const Sheet table = scratch.table();
    std::vector<double> misses;
    double net = 0;
    double unblocked = 0;
    for (std::size_t n = 4; n < 31; ++n) {
        double supply = 0;
        for (const char* term : {"X_adv", "X_dif", "X_pgf", "X_cor", "X_uns"}) supply += table[term][n];
        EXPECT_NEAR(table["residual"][n], supply - expected["tau_w"][n], 2e-5);
        misses.push_back(std::abs(supply / expected["tau_w"][n] - 1));
        net += expected["power"][n];
        unblocked += expected["power_no_blockage"][n];
    }
    EXPECT_LT(median(misses), 0.01);
    EXPECT_SAYS(printed, fmt::format("makes a net {:.2f} GWh in 13.5 h", net / 2000));
    EXPECT_SAYS(printed, fmt::format("Farm-scale       {:>12.2f} GWh", (unblocked - net) / 2000));
}

TEST_F(Example, Netcdf4IsReadAndWrittenOnAFileSystemWithoutLocks) {
    scratch.must(
        "for f in control/w* farm/w* grid_d01.nc; do ncks -O -4 -L 1 $f $f; done && unset HDF5_USE_FILE_LOCKING && "
        "FAULT_NO_LOCKS=1 LD_PRELOAD=$FAULTS twoscale couple case.yaml");
    EXPECT_SAYS(scratch.must("ncdump -k out/farm_z0_d01"), "netCDF-4");
}

TEST_F(Example, TheSameBytesOnAnyNumberOfRanksAndByEitherReader) {
    keep_clean();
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
    keep_clean();
    for (const char* command :
         {"ncks -O -3 $f $f", "ncks -d Time,10,30 $f ${f%/*}/wrfout_d01_a && ncks -O -d Time,0,10 $f $f"}) {
        after(command);
        EXPECT_EQ(scratch.read("out/timeseries.csv"), scratch.read("clean/timeseries.csv")) << command;
    }
    for (const char* command :
         {"ncap2 -O -s 'XTIME[Time]=array(0.f,30.f,$Time)' $f $f && ncks -O -C -x -v Times,F,MAPFAC_M,HGT $f $f",
          "ncap2 -O -s 'THM=(T+300)*(1+1.6084f*QVAPOR)-300' $f $f && ncks -O -C -x -v T $f $f"}) {
        after(command);
        EXPECT_LT(error("beta"), 2e-5) << command;
        EXPECT_LT(error("X_pgf"), 1e-3) << command;
        EXPECT_LT(error("power"), 0.5) << command;
    }
}

TEST_F(Example, BadInputGivesOneMessageAndLeavesTheResultsWhole) {
    keep_clean();
    for (const auto& [damage, code, named] : std::vector<std::array<std::string, 3>>{
             {"rm farm/*", "no-such-file", ""},
             {"ncks -O -C -x -v PB farm/* farm/*", "absent-variable", "lacks the variable(s) PB"},
             {"ncap2 -O -s 'XLAT+=0.01f' farm/* farm/*", "twins-on-different-grids", ""},
             {"ncap2 -O -s 'Times(:,3)=\"5\"' farm/* farm/*", "no-shared-times", ""},
             {"ncks -3 farm/* farm/wrfout_d01_z && truncate -s -99999 farm/*z", "damaged-file",
              "wrfout_d01_z is cut short"},
             {"sed -i 1s/lat,lon/lon,lat/ turbines.csv", "outside-grid", ""},
             {"echo 'boundary_zone: 21' >> case.yaml", "in-boundary-zone", ""},
             {"echo 'outptu: x' >> case.yaml", "unknown-key", "Did you mean \"output\""},
             {"cp control/* farm/", "twins-identical", ""},
             {"mv farm x; mv control farm; mv x control", "twins-swapped", ""}}) {
        const Outcome outcome =
            scratch.run("rm -r control farm; cp -r $EXAMPLE/control $EXAMPLE/farm $EXAMPLE/*.* . && " + damage +
                        " && mpirun -n 3 twoscale couple case.yaml");
        EXPECT_EQ(outcome.status, 2) << damage;
        EXPECT_EQ(outcome.count("error: "), 1) << outcome.text;
        EXPECT_CODE_NAMING(outcome.text, code, named);
        EXPECT_EQ(scratch.run("diff -r -x cache out clean").status, 0) << damage;
    }
}

TEST_F(Example, AWriteThatFailsLeavesTheResultsWhole) {
    keep_clean();
    for (const char* blocks : {"4", "200"}) {
        // The limit would also cut short the files in which a coverage build keeps its counts.
        const Outcome outcome = scratch.run(std::string("sed -i '/^spin_up/d; 1a spin_up: 3h' case.yaml; ulimit -f ") +
                                            blocks + "; GCOV_PREFIX=counts twoscale couple case.yaml");
        EXPECT_EQ(outcome.status, 1) << outcome.text;
        EXPECT_SAYS(outcome.text, "cannot write");
        EXPECT_EQ(scratch.run("diff -r -x cache out clean").status, 0);
    }
}

TEST_F(Example, DefaultOutputWorksAndSaysWhatIsMissing) {
    EXPECT_NEVER_SAYS(after("ncks -O -C -x -v RUBLTEN,RVBLTEN,ZNT $f $f"), "RUBLTEN");
    EXPECT_SAYS(scratch.must("twoscale check case.yaml"), "+:h:0:ZNT,RUBLTEN,RVBLTEN");
    EXPECT_LT(error("beta_coupled"), 2e-5);
    EXPECT_LT(error("X_dif"), 0.05);
    EXPECT_EQ(scratch.table().text("residual")[10], "");
    EXPECT_CODE(after("ncks -O -C -x -v UST $f $f"), "no-stress");
    EXPECT_LT(error("beta_coupled"), 0.03);
}

TEST_F(Example, TheCacheIsUsedAndNeverStale) {
    scratch.must("twoscale diagnose case.yaml");
    EXPECT_SAYS(scratch.must("touch farm/* && twoscale diagnose case.yaml"),
                "control: 0 file(s) read, 1 from the cache\nReading farm_run: 1 file(s) read");
    EXPECT_SAYS(scratch.must("truncate -s -9 out/cache/farm_run/* && twoscale diagnose case.yaml"),
                "farm_run: 1 file(s) read");
    EXPECT_LT(error("X_pgf"), 1e-3);
    scratch.must("echo 'control_volume: 300' >> case.yaml && twoscale diagnose case.yaml");
    EXPECT_NEAR(scratch.table()["X_pgf0"][9] / expected["X_pgf0"][9], 300.0 / 375, 0.01);
    scratch.must(
        "ncap2 -s 'UST*=1.1f' control/* new && touch -r control/* new && cp -p new control/wrfout* && "
        "twoscale diagnose case.yaml");
    EXPECT_NEAR(scratch.table()["tau_w0"][9] / expected["tau_w0"][9], 1.21, 1e-4);
}

TEST_F(Example, TimesWithNoSoundZetaAreFlaggedAndTakeTheCalibratedOne) {
    scratch.must(
        "ncap2 -O -s 'U(10,:,:,:)=U(10,:,:,:)*1.2f; V(10,:,:,:)=V(10,:,:,:)*1.2f; U(12,3,8,8)=9.969209968386869e36f' "
        "farm/* farm/* && echo 'extractability: {model: stress_ratio}' >> case.yaml && twoscale hindcast case.yaml");
    const Sheet table = scratch.table();
    EXPECT_EQ(table.text("flag")[10], "no_slowdown");
    EXPECT_EQ(table.text("flag")[12], "missing_data");
    EXPECT_EQ(table.text("zeta")[10], "");
    EXPECT_EQ(table.text("zeta_source")[10], "stress_ratio_calibrated");
    EXPECT_LT(error("beta_coupled"), 0.01);
}

TEST_F(Example, FromTheControlAloneZetaIsThatOfThePaper) {
    scratch.must(
        "sed -i /^farm_run/d case.yaml && echo 'extractability: {model: height}' >> case.yaml && twoscale hindcast "
        "case.yaml");
    const Sheet table = scratch.table();
    Columns alone = example_by_hand();
    for (std::size_t n = 4; n < 31; ++n) {
        // The farm is a square whose axes lie 9.8° from the compass's. At θ to them its mean path is
        // side·(1 − tan θ/3)/cos θ.
        const double angle = std::abs(std::remainder(alone["direction0"][n] + 9.8, 90)) * degree;
        const double length = std::sqrt(alone["area"][n]) * (1 - std::tan(angle) / 3) / std::cos(angle);
        EXPECT_NEAR(table["length"][n] / length, 1, 1e-3);
        alone["zeta"][n] = 1.18 + 2.18 * std::max(alone["h0"][n], 375.0) / (length * alone["C_f0"][n]);
    }
    expected = coupled_by_hand(alone, turbines);
    EXPECT_LT(error("beta_coupled"), 2e-4);
    EXPECT_LT(error("power"), 1);
}

TEST_F(Example, EveryInternalModelGivesItsOwnThrustAndMeetsTheMomentumEquation) {
    // Up to 03:30 the wind is below rated speed, where each model's C_T* and C_P are known.
    scratch.must("for f in control/* farm/*; do ncks -O -d Time,4,7 $f $f || exit; done");
    scratch.must("echo 'extractability: {model: height}' >> case.yaml");
    scratch.write("t.csv", "direction,C_T_star\n0,0.72\n180,0.72\n");
    struct Model {
        std::string keys;
        double ct_star;
        double cp_star;
        double tolerance;
    };
    for (const Model& model : std::vector<Model>{{"constant, ct_star: 0.75", 0.75, 0.489, 1e-3},
                                                 {"actuator_disc", 0.8, 0.489, 1e-3},
                                                 {"actuator_disc, ct_prime: 2", 8.0 / 9, missing, 1e-3},
                                                 {"table, table: t.csv", 0.72, 0.489 * std::pow(0.9, 1.5), 1e-3},
                                                 {"rotor, tip_speed_ratio: 8.42", missing, 0.490, 1e-3},
                                                 // Periodic arrays lie within 12% of their discs' thrust.
                                                 {"wake", 0.8, missing, 0.1}}) {
        SCOPED_TRACE(model.keys);
        scratch.must("sed -i /^internal/d case.yaml && echo 'internal: {model: " + model.keys +
                     "}' >> case.yaml && twoscale hindcast case.yaml");
        const Sheet table = scratch.table();
        for (std::size_t n = 4; n < 8; ++n) {
            const double ct_star = table["C_T_star"].at(n - 4);
            const double beta =
                beta_by_hand(ct_star * turbines.array_density / expected["C_f0"][n], expected["zeta"][n]);
            const double wind_power =
                144 * 0.5 * expected["density"][n] * pi * 120 * 120 * cube(beta * expected["U_F0"][n]);
            EXPECT_NEAR(table["beta_coupled"][n - 4], beta, 2e-5);
            if (known(model.ct_star)) {
                EXPECT_NEAR(ct_star, model.ct_star, model.tolerance);
            }
            if (known(model.cp_star)) {
                EXPECT_NEAR(1e6 * table["power"][n - 4] / wind_power, model.cp_star, model.tolerance);
            }
        }
    }
}

TEST_F(Example, TheDefaultBoundaryIsTheGivenOneAndAProfileGivesAFarmLayer) {
    scratch.must("sed -i /boundary/d case.yaml && twoscale hindcast case.yaml");
    EXPECT_LT(error("beta_coupled"), 2e-4);
    const std::string printed = scratch.must("echo 'farm_layer: profile' >> case.yaml && twoscale diagnose case.yaml");
    // A straight profile needs 2 hub heights, and a log law about 2.5.
    const double height = std::stod(printed.substr(printed.find("H_F = ") + 6));
    EXPECT_GT(height, 300);
    EXPECT_LT(height, 374);
}

TEST_F(Example, TwoHalvesAsAClusterAreTheWholeFarm) {
    scratch.write(
        "case.yaml",
        papers_settings +
            "control: control/w*\nfarm_run: farm/w*\nspin_up: 2h\nclusters: [{name: C, farms: [A, B]}]\nfarms:\n"
            "- {name: A, turbines: a.csv, turbine: &t {curves: turbine.csv, diameter: 240, hub_height: 150}}\n"
            "- {name: B, turbines: b.csv, turbine: *t}\n");
    scratch.must(
        "head -n 73 turbines.csv > a.csv && sed 2,73d turbines.csv > b.csv && mpirun -n 2 twoscale hindcast case.yaml");
    for (const auto& [column, tolerance] : {std::pair{"beta", 2e-4}, {"power", 1.5}}) {
        const std::vector<double> all = scratch.table()[column];
        ASSERT_EQ(all.size(), 93U);
        EXPECT_LT(largest_gap({all.begin() + 62, all.end()}, expected[column], 1), tolerance) << column;
    }
}

}  // namespace twoscale::testing
