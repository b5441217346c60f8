// Farm runs with Fitch turbines, in a made-up wind of 9 m/s that the farm slows to 8.

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {

class FitchTwin : public ::testing::Test {
protected:
    static constexpr double rotor = pi * 120 * 120;
    static constexpr double power = 0.45 * 0.5 * 1.23 * rotor * 512;        ///< W, of one turbine
    static constexpr double thrust = 0.5 * 1.225 * 0.8 * 64 * rotor / 4e6;  ///< Pa, of one in each cell

    void SetUp() override {
        run.frames = 10;
        run.write(scratch / "control/wrfout_d01_a");
        run.write_case(scratch / "");
        scratch.must(
            "echo 'farm_run: farm/wrfout_d01_*' >> case.yaml && ncatted -a WEST-EAST_GRID_DIMENSION,global,o,i,21 -a "
            "SOUTH-NORTH_GRID_DIMENSION,global,o,i,21 control/*");
        for (const char* name : {"farm/wind-turbine-1.tbl", "farm/wind-turbine-5.tbl"}) {
            scratch.write(
                name, fmt::format("3\n{} 240 0.1 12\n3 0.8 {}\n10 0.8 {}\n25 0.1 {}\n", contains(name, "5") ? 140 : 150,
                                  power * 27 / 512e3, power / 512, power / 512));
        }
    }
    /// `cells` are those that have POWER, as ncap2's ranges of j and i.
    void farm_run(const std::string& cells, double friction = 0.3 * 8 / 9) {
        run.wind = [](Vec2 at, double t) { return Vec2{SyntheticRun::in_farm(at) && t > 0 ? 8.0 : 9.0, 0}; };
        run.friction = [=](Vec2 at, double t) { return t == 0 ? 0 : SyntheticRun::in_farm(at) ? friction : 0.3; };
        run.write(scratch / "farm/wrfout_d01_a");
        scratch.must(
            fmt::format("ncap2 -O -s 'POWER=0*UST; POWER(1:,{})={}f' farm/wrfout* farm/wrfout*", cells, power));
    }
    /// The farm's own 36 turbines, if asked for, and two of a neighbour.
    void list(bool by_cell, bool own = true) const {
        std::string text;
        const auto add = [&](int i, int j, int type) {
            const Vec2 place = run.position({1.0 * i, 1.0 * j});
            text += by_cell ? fmt::format("{} {} {}\n", i + 1, j + 1, type)
                            : fmt::format("{:.6f} {:.6f} {}\n", place.y, place.x, type);
        };
        for (int n = 0; own && n < 36; ++n) add(7 + n % 6, 7 + n / 6, 1);
        add(13, 9, 5);
        add(40, 9, 5);
        scratch.write(by_cell ? "farm/windturbines-ij.txt" : "farm/windturbines.txt", text);
    }
    std::string couple() const { return scratch.must("rm -rf out && twoscale couple case.yaml"); }
    [[nodiscard]] double found(const char* column) const { return scratch.table()[column].at(6); }

    Scratch scratch;
    SyntheticRun run;
};

TEST_F(FitchTwin, ARoughFarmBesideFitchNeighboursCountsItsDragOnce) {
    farm_run("7:12,13:14", 0.6);
    for (int lists = 0; lists < 3; ++lists) {
        if (lists > 0) list(false, lists == 2);
        EXPECT_EQ(contains(couple(), "so the farm is taken as roughness"), lists == 2);
        EXPECT_EQ(found("thrust"), 0) << lists;
        EXPECT_NEAR(found("M"), 4, 0.02) << lists;
    }
    farm_run("7:12,7:12", 0.6);
    EXPECT_CODE(couple(), "fitch-and-roughness");
    scratch.must("sed -i '/name: Test/a\\    representation: roughness' case.yaml");
    EXPECT_CODE_NAMING(couple(), "power-in-rough-farm", "wrote POWER well inside its boundary");
}

TEST_F(FitchTwin, ARunWithNoPowerIsNeitherGivenTurbinesNorRobbedOfThem) {
    const std::string cut = "ncks -O -C -x -v POWER farm/wrfout_d01_a farm/wrfout_d01_a";
    farm_run("7:12,7:12");
    scratch.must(cut + " && echo 'loop: {tolerance: 0.3}' >> case.yaml");
    EXPECT_CODE(scratch.must("twoscale hindcast case.yaml"), "slowdown-without-drag");
    list(false);
    EXPECT_CODE(couple(), "no-fitch-power");
    EXPECT_NEAR(found("thrust"), thrust, 0.01 * thrust);

    farm_run("7:12,7:12");
    // With no list the case's own turbines stand in, whose C_P is 0.489.
    scratch.must(
        "ncap2 -O -s 'POWER=POWER*1.08f' farm/wrfout_d01_a farm/wrfout_d01_a && "
        "rm farm/windturbines.txt && ncks -d Time,1, farm/wrfout_d01_a farm/wrfout_d01_b && "
        "ncks -O -d Time,0 farm/wrfout_d01_a farm/wrfout_d01_a && " +
        cut);
    couple();
    EXPECT_NEAR(found("thrust"), thrust, 0.01 * thrust);

    scratch.must("rm farm/*_b");
    farm_run("7:12,7:12", 0.6);
    scratch.must(cut + " && sed -i '/name: Test/a\\    representation: fitch' case.yaml");
    EXPECT_CODE(scratch.must("twoscale hindcast case.yaml", 2), "declared-fitch-is-rough");
}

TEST_F(FitchTwin, TheNextListHasTheRunsFormAndKeepsItsNeighbours) {
    farm_run("7:12,7:13");
    for (const bool by_cell : {false, true}) {
        scratch.must("rm -f farm/windturbines*");
        list(by_cell);
        const std::string text = couple();
        EXPECT_CODE_NAMING(text, "other-turbines-kept", "keeps the 2 turbine(s)");
        EXPECT_NO_CODE(text, "fitch-power-differs");
        EXPECT_NEAR(found("thrust"), thrust, 0.01 * thrust);
        EXPECT_NEAR(found("power_fitch"), 36 * power / 1e6, 1e-3);
        const std::string name = by_cell ? "windturbines-ij.txt" : "windturbines.txt";
        const auto numbers = [](const std::string& list) {
            return collect(words(replace_all(list, "\n", " ")),
                           [](const std::string& word) { return std::stod(word); });
        };
        EXPECT_LT(largest_gap(numbers(scratch.read("out/" + name)),
                              numbers(replace_all(scratch.read("farm/" + name), " 5\n", " 2\n"))),
                  2e-6);
        EXPECT_EQ(scratch.must("ls out/windturbines*"), "out/" + name + "\n");
        EXPECT_SAYS(scratch.read("out/wind-turbine-2.tbl"), "140.00 240.00 0.1000");
        EXPECT_SAYS(scratch.read("out/wind-turbine-2.tbl"), "10.00000 0.80000");
    }
}

TEST_F(FitchTwin, TurbinesOfTheControlMustBeInTheFarmRunThoughTheyLieOutsideTheOutput) {
    list(true, false);
    scratch.must("mv farm/windturbines-ij.txt control && cp farm/*.tbl control");
    scratch.must("ncap2 -O -s 'POWER=0*UST; POWER(1:,9,13)=1e6f' control/wrfout* control/wrfout*");
    // The list vouches for the neighbour's cell, whose POWER a tile has wiped.
    farm_run("7:12,7:12");
    list(true);
    scratch.must("twoscale diagnose case.yaml && sed -i '$d' farm/windturbines-ij.txt");
    EXPECT_CODE(scratch.must("twoscale diagnose case.yaml", 2), "farm-run-lacks-farm");
}

TEST_F(FitchTwin, OfTwoListsThatDifferTheNamelistChooses) {
    farm_run("7:12,7:12");
    list(false);
    list(true);
    couple();
    scratch.must("ls out/windturbines.txt out/windturbines-ij.txt && sed -i 1,18p farm/windturbines.txt");
    EXPECT_CODE(scratch.must("twoscale check case.yaml", 2), "fitch-lists-differ");
    scratch.write("farm/namelist.input", "&physics\n windfarm_opt = 1,\n windfarm_ij = 1,\n/\n");
    couple();
    EXPECT_NEAR(found("thrust"), thrust, 0.01 * thrust);
    scratch.write("farm/namelist.input", "&physics\n windfarm_opt = 1,\n/\n");
    EXPECT_CODE_NAMING(scratch.must("twoscale couple case.yaml", 2), "fitch-power-differs", "150% of the POWER");
    EXPECT_CODE_NAMING(scratch.must("twoscale check case.yaml"), "repeated-fitch-positions", "repeats 18 position(s)");
}

// The scheme has read its tables at 1.05 times each cell's wind.
TEST_F(FitchTwin, ARunThatCorrectsForInductionGivesItsOwnThrust) {
    farm_run("7:12,7:12");
    list(false);
    scratch.must("ncap2 -O -s 'POWER=POWER*1.157625f' farm/wrfout* farm/wrfout*");
    EXPECT_CODE_NAMING(scratch.must("twoscale couple case.yaml", 2), "fitch-power-differs", "THRUST");
    scratch.must(fmt::format("ncap2 -O -s 'THRUST=0*UST; THRUST(1:,7:12,7:12)={}f' farm/wrfout* farm/wrfout*",
                             0.5 * 1.23 * 0.8 * square(8.4) * rotor));
    couple();
    EXPECT_NEAR(found("thrust"), square(1.05) * thrust, 0.005 * thrust);
    scratch.must("ncap2 -O -s 'THRUST(:,7:8,:)=0f; POWER(:,7:8,:)=0f' farm/wrfout* farm/wrfout*");
    EXPECT_CODE(scratch.must("twoscale couple case.yaml", 2), "thrust-wiped");
}

TEST_F(FitchTwin, AThrustThatTheSchemeNeverWroteLeavesItToTheTables) {
    farm_run("7:12,7:12");
    list(false);
    scratch.must("ncap2 -O -s 'THRUST=0*UST' farm/wrfout* farm/wrfout*");
    couple();
    EXPECT_NEAR(found("thrust"), thrust, 0.005 * thrust);
}

// For a farm in another's wake, `couple` writes such a table.
TEST_F(FitchTwin, ARunsOwnTableNeedNotBeARealTurbines) {
    farm_run("7:12,7:12");
    list(false);
    scratch.must("ncap2 -O -s 'POWER=POWER*2f' farm/wrfout* farm/wrfout*");
    const std::string rows = fmt::format("3 0.8 {}\n10 0.8 {}\n", power * 54 / 512e3, power / 256);
    scratch.write("farm/wind-turbine-1.tbl", "3\n150 240 0.1 12\n" + rows + "25 0.1 12000\n");
    couple();
    EXPECT_NEAR(found("thrust"), thrust, 0.01 * thrust);
    scratch.write("farm/wind-turbine-1.tbl", "3\n150 240 0.1 12\n" + rows + "5 0.1 12000\n");
    EXPECT_CODE(scratch.must("twoscale check case.yaml", 2), "curve-speeds");
}

TEST_F(FitchTwin, AThrustThatInductionWouldCapIsWarnedOf) {
    farm_run("7:12,7:12");
    list(false);
    EXPECT_NO_CODE(couple(), "fitch-thrust-capped");
    scratch.must(fmt::format("ncap2 -O -s 'THRUST=0*UST; THRUST(1:,7:12,7:12)={}f' farm/wrfout* farm/wrfout*",
                             0.5 * 1.23 * 0.4 * 64 * rotor));
    EXPECT_CODE(couple(), "fitch-thrust-capped");
}

TEST_F(FitchTwin, TheOtherSchemeAndAListWithoutItsTablesAreRefused) {
    farm_run("7:12,7:12");
    list(false);
    for (const auto& [change, code, named] : std::vector<std::array<std::string, 3>>{
             {"mv farm/wind-turbine-5.tbl .", "no-fitch-table", "there is no wind-turbine-5.tbl"},
             {"echo '&physics windfarm_opt(1) = 2 /' > farm/namelist.input", "other-farm-scheme",
              "used windfarm_opt = 2"},
             {"rm farm/namelist.input && mv farm/windturbines.txt farm/windturbines-ll.txt", "other-farm-scheme",
              "used windfarm_opt = 2"},
             {"echo 'wrf: {fitch_tables: control}' >> case.yaml", "no-fitch-list", ""}}) {
        const Outcome outcome = scratch.run(change + " && twoscale hindcast case.yaml");
        EXPECT_EQ(outcome.status, 2) << change;
        EXPECT_CODE_NAMING(outcome.text, code, named);
    }
}

TEST_F(FitchTwin, PowerThatTilesWipedIsNotBlamedOnTheTables) {
    list(false);
    for (const auto& [cells, share] : {std::pair{"11:12,7:12", "67%"}, std::pair{"15:16,7:12", "100%"}}) {
        farm_run(cells);
        const std::string text = scratch.must("twoscale hindcast case.yaml");
        EXPECT_CODE_NAMING(text, "power-wiped", share);
        EXPECT_NO_CODE(text, "fitch-power-differs");
        EXPECT_NEAR(found("thrust"), thrust, 0.01 * thrust);
    }
}

TEST_F(FitchTwin, AListThatLacksSomeOfTheRunsTurbinesIsNoticed) {
    farm_run("7:12,7:12");
    list(false);
    scratch.must("sed -i '15d;22d' farm/windturbines.txt");
    const std::string text = scratch.must("twoscale hindcast case.yaml");
    EXPECT_CODE_NAMING(text, "fitch-count-differs", "has 34 turbines in farm \"Test\", whose layout has 36");
    EXPECT_CODE_NAMING(text, "unlisted-turbines", "6% more POWER");  // 2 in 34
}

TEST_F(FitchTwin, ACellsPowerIsSharedAmongTheTurbinesThatTheListHasThere) {
    farm_run("7:12,7:12");
    scratch.must("ncap2 -O -s 'POWER(:,7:12,12)=2*POWER(:,7:12,12)' farm/wrfout* farm/wrfout*");
    list(false);
    // A neighbour's turbines, in the farm's last column of cells and outside its boundary.
    for (int j = 7; j <= 12; ++j) {
        const Vec2 place = run.position({12.45, 1.0 * j});
        scratch.write("theirs.csv", (j == 7 ? "lat,lon\n" : scratch.must("cat theirs.csv")) +
                                        fmt::format("{:.6f},{:.6f}\n", place.y, place.x));
    }
    scratch.must("sed '1d; s/,/ /; s/$/ 1/' theirs.csv >> farm/windturbines.txt");
    scratch.must(
        "sed -i '/^farms:/a\\  - {name: Theirs, turbines: theirs.csv, turbine: {curves: farm/wind-turbine-1.tbl}}' "
        "case.yaml");
    const auto expect_shares = [&] {
        const std::vector<double> written = scratch.table()["power_fitch"];
        EXPECT_NEAR(written.at(6), 6 * power / 1e6, 1e-3);
        EXPECT_NEAR(written.at(16), 36 * power / 1e6, 1e-3);
    };
    EXPECT_NO_CODE(scratch.must("twoscale hindcast case.yaml"), "fitch-power-differs");
    expect_shares();
    // With no list, the case's own turbines stand for it.
    scratch.must(
        "rm farm/windturbines.txt; mv farm/wind-turbine-1.tbl own.tbl; sed -i 's/curves: [^,}]*/curves: own.tbl/' "
        "case.yaml");
    EXPECT_NO_CODE(scratch.must("twoscale hindcast case.yaml"), "fitch-power-differs");
    expect_shares();
}

TEST_F(FitchTwin, ATableThatPowerCannotCheckIsComparedWithTheCasesTurbine) {
    farm_run("7:12,7:12");
    list(false);
    scratch.must("cp farm/wind-turbine-1.tbl own.tbl; sed -i 's/curves: [^,]*/curves: own.tbl/' case.yaml");
    const auto after = [&](const char* edit) {
        return scratch.must(fmt::format("sed '{}' own.tbl > farm/wind-turbine-1.tbl; twoscale check case.yaml", edit));
    };
    EXPECT_NO_CODE(after(""), "fitch-tables-differ");
    EXPECT_CODE_NAMING(after("s/ 240 / 220 /"), "fitch-tables-differ", "a diameter of 220 m, and the case 240 m");
    EXPECT_CODE_NAMING(after("s/^150 /140 /"), "fitch-tables-differ", "a hub height of 140 m, and the case 150 m");
    EXPECT_CODE_NAMING(after("s/ 0.8 / 0.64 /"), "fitch-tables-differ", "a C_T of 0.64 at 5 m/s, and the case 0.80");
    EXPECT_CODE_NAMING(after("s/^10 0.8 [0-9]*/10 0.6 12000/"), "fitch-tables-differ",
                       "a C_T of 0.60 at 10 m/s, and the case 0.80");
    // As `couple` scales it.
    EXPECT_FALSE(
        contains(after("s/ 0.8 / 0.64 /; s/^3 /3.3003 /; s/^10 /11.001 /; s/^25 /27.5025 /"), "POWER does not show"));
    // A density scales the case's speeds, and leaves the table's round.
    scratch.must("sed -i 's/curves: own.tbl/&, air_density: 1.22/' case.yaml");
    EXPECT_CODE_NAMING(after("s/ 0.8 / 0.64 /"), "fitch-tables-differ", "a C_T of 0.64");
}

TEST_F(FitchTwin, AListOfCellsServesAsTheLayout) {
    scratch.must("sed -i /farm_run/d case.yaml && twoscale hindcast case.yaml && mv out by_position");
    list(true);
    scratch.must(
        "sed -i '37,$d' farm/windturbines-ij.txt && sed -i s,turbines.csv,farm/windturbines-ij.txt, case.yaml && "
        "twoscale hindcast case.yaml");
    EXPECT_LT(largest_gap(scratch.table()["power"], scratch.table("by_position")["power"]), 0.05);
    EXPECT_CODE(scratch.must("sed -i p farm/windturbines-ij.txt && twoscale check case.yaml"), "shared-cells");
}

}  // namespace twoscale::testing
