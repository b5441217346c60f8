// What `couple` writes for the next run, and what it makes of a run that had it. The wind is 9 m/s, and 8 in the farm.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "adapters/netcdf/dataset.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {

class NextRun : public ::testing::Test {
protected:
    static constexpr double array_density = pi * 0.06 * 0.06;

    void SetUp() override {
        run.frames = 12;
        run.write(scratch / "control/wrfout_d01_a");
        run.write_case(scratch / "");
    }
    void farm_run(double friction) {
        run.wind = [this](Vec2 at, double t) { return (SyntheticRun::in_farm(at) && t > 0 ? 8 : 9) * along; };
        run.friction = [=](Vec2 at, double t) { return t == 0 ? 0 : SyntheticRun::in_farm(at) ? friction : 0.3; };
        run.write(scratch / "farm/wrfout_d01_a");
    }
    void add(const std::string& lines) const { scratch.write("case.yaml", scratch.read("case.yaml") + lines + "\n"); }
    /// The command that gives a run drag at rotor height in some rows and columns.
    static std::string with_drag(const std::string& file, const std::string& cells = "7:12,7:12") {
        return fmt::format(
            "ncap2 -O -s 'FARM_THRUST_U=0*UST; FARM_THRUST_V=0*UST; FARM_DRAG=0*UST; FARM_THRUST_U(1:,{0})=0.35f; "
            "FARM_DRAG(:,{0})=0.01f' {1} {1}",
            cells, file);
    }
    /// Corners in the rows 6.5 and 12.5, and in two columns.
    void write_square(const std::string& name, double west, double east) const {
        std::string corners = "lat,lon\n";
        for (const Vec2 index : {Vec2{west, 6.5}, Vec2{east, 6.5}, Vec2{east, 12.5}, Vec2{west, 12.5}})
            corners += fmt::format("{},{}\n", run.position(index).y, run.position(index).x);
        scratch.write(name, corners);
    }
    /// Twelve turbines in two columns, under a key of the case.
    void add_farm_at(const std::string& key, double west, double east, const std::string& more) const {
        std::string turbines = "lat,lon\n";
        for (int j = 7; j <= 12; ++j) {
            for (const double i : {west, east})
                turbines += fmt::format("{},{}\n", run.position({i, 1.0 * j}).y, run.position({i, 1.0 * j}).x);
        }
        scratch.write("other.csv", turbines);
        write_square("other_edge.csv", west - 0.09, east + 0.09);
        add(key +
            "\n  - {name: Other, turbines: other.csv, boundary: other_edge.csv, turbine: {curves: '" SOURCE_DIR
            "/examples/northsea/turbine.csv', "
            "diameter: 240, hub_height: 150}" +
            more + "}");
    }
    [[nodiscard]] double written(const char* name, std::size_t j, std::size_t i) const {
        Dataset file(scratch / "out/farm_z0_d01");
        return file.read(*file.find(name), {6, j, i}, {1, 1, 1}).front();
    }
    [[nodiscard]] std::size_t records() const { return Dataset(scratch / "out/farm_z0_d01").find("FARM_Z0")->shape[0]; }
    [[nodiscard]] double found(const char* column) const { return scratch.table()[column].at(6); }

    Scratch scratch;
    SyntheticRun run;
    Vec2 along{1, 0};
};

TEST_F(NextRun, AFarmAsDragGetsItsThrustCoefficientAndNoRoughness) {
    add("    representation: drag\ninternal: {model: constant, ct_star: 0.75}");
    scratch.must("twoscale couple case.yaml");
    EXPECT_NEAR(written("FARM_DRAG", 9, 9), 0.75 * array_density, 2e-5);
    EXPECT_NEAR(written("FARM_DRAG_RATE", 9, 9), 0, 1e-12);
    EXPECT_EQ((std::vector{written("FARM_HUB", 9, 9), written("FARM_ROTOR", 9, 9), written("FARM_LAYER", 9, 9)}),
              (std::vector<double>{150, 240, 375}));
    EXPECT_EQ(written("FARM_Z0", 9, 9) + written("FARM_DRAG", 2, 2), 0);

    add("farm_run: farm/*");
    farm_run(0.25);
    EXPECT_CODE_NAMING(scratch.must("twoscale couple case.yaml", 2), "no-rotor-thrust", "has no FARM_THRUST_U");
    scratch.must("ncap2 -O -s 'FARM_THRUST_U=0*UST; FARM_THRUST_V=0*UST; FARM_DRAG=0*UST' farm/* farm/*");
    EXPECT_CODE(scratch.must("twoscale couple case.yaml", 2), "drag-ignored");

    // A model whose coefficient of 0.01 gave a tenth less thrust than ½ρU_F² times that.
    const double thrust = 0.9 * 0.01 * 0.5 * 1.225 * 64;
    scratch.must(
        fmt::format("ncap2 -O -s 'FARM_THRUST_U(1:,7:12,7:12)={}f; FARM_DRAG(:,7:12,7:12)=0.01f' farm/* farm/* && "
                    "sed -i /representation/d case.yaml && twoscale couple case.yaml",
                    thrust));
    EXPECT_EQ(nlohmann::json::parse(scratch.read("out/summary.json"))["farms"][0]["representation"], "drag");
    EXPECT_NEAR(found("thrust"), thrust, 1e-3);
    EXPECT_NEAR(found("M"), (thrust / 1.225 + 0.0625) / 0.09, 0.01);
    EXPECT_NEAR(found("drag_next"), 0.75 * array_density / 0.9, 3e-5);
}

TEST_F(NextRun, ARunThatHeldTheFarmInAnotherWayThanTheCaseSaysIsRefused) {
    add("    representation: roughness\nfarm_run: farm/*");
    farm_run(0.25);
    scratch.must(with_drag("farm/*"));
    for (const std::string command : {"hindcast", "couple"})
        EXPECT_CODE(scratch.must("twoscale " + command + " case.yaml", 2), "representation-differs");
    farm_run(0.6);
    scratch.must("sed -i 's/: roughness/: drag/' case.yaml");
    EXPECT_CODE_NAMING(scratch.must("twoscale hindcast case.yaml", 2), "no-rotor-thrust", "remove farm_run");
    scratch.must("ncap2 -O -s 'FARM_THRUST_U=0*UST; FARM_THRUST_V=0*UST' farm/* farm/*");
    EXPECT_CODE(scratch.must("twoscale hindcast case.yaml", 2), "representation-differs");
}

TEST_F(NextRun, AControlThatHoldsTheFarmItselfIsRefused) {
    const auto expect_refusal = [&] {
        for (const std::string command : {"hindcast", "couple"})
            EXPECT_CODE_NAMING(scratch.must("twoscale " + command + " case.yaml", 2), "control-holds-farm", "\"Test\"");
    };
    scratch.must(with_drag("control/*"));
    expect_refusal();
    run.write(scratch / "control/wrfout_d01_a");
    scratch.must("ncap2 -O -s 'POWER=0*UST; POWER(1:,7:12,7:12)=1e6f' control/* control/*");
    expect_refusal();
    farm_run(0.7);
    scratch.must("cp farm/* control/");
    expect_refusal();
    scratch.must("sed '/name: Test/a\\    held_by: none' case.yaml > island.yaml && twoscale hindcast island.yaml");
    run.friction = [](Vec2 at, double) { return at.x > 6.4 ? 0.7 : 0.3; };  // a coast
    run.write(scratch / "control/wrfout_d01_a");
    scratch.must("twoscale hindcast case.yaml");
}

TEST_F(NextRun, EachCellGetsTheTurbinesInIt) {
    // Two more turbines in one cell, and none in another.
    std::string turbines = "lat,lon\n";
    std::vector<Vec2> places{{8.3, 8.3}, {7.7, 7.7}};
    for (int n = 0; n < 36; ++n) {
        if (const auto [j, i] = std::div(n, 6); n != 21) places.push_back({7.0 + i, 7.0 + j});
    }
    for (const Vec2 index : places) turbines += fmt::format("{},{}\n", run.position(index).y, run.position(index).x);
    scratch.write("turbines.csv", turbines);
    write_square("edge.csv", 6.5, 13.2);
    add("    boundary: edge.csv\n    representation: drag\ninternal: {model: constant, ct_star: 0.75}");
    scratch.must("twoscale couple case.yaml");
    EXPECT_NEAR(written("FARM_DRAG", 9, 9), 0.75 * array_density, 2e-5);
    EXPECT_NEAR(written("FARM_DRAG", 8, 8), 3 * 0.75 * array_density, 6e-5);
    EXPECT_EQ(written("FARM_DRAG", 10, 10) + written("FARM_DRAG", 9, 13), 0);

    // A neighbour that the case lacks has its turbines in the cut cells and beyond.
    add("farm_run: farm/*");
    farm_run(0.25);
    scratch.must(with_drag("farm/*", "7:12,7:14") +
                 " && ncap2 -O -s 'FARM_DRAG(:,8,8)=0.03f; FARM_DRAG(:,10,10)=0f; FARM_THRUST_U=35*FARM_DRAG' farm/* "
                 "farm/* && twoscale diagnose case.yaml");
    EXPECT_NEAR(found("thrust"), 37 * 0.35 / (6 * 6.7), 1e-3);
}

TEST_F(NextRun, ARoughFarmGivesTheSizesOfItsTurbinesForTheirMixing) {
    scratch.must("twoscale couple case.yaml");
    EXPECT_EQ((std::vector{written("FARM_HUB", 9, 9), written("FARM_ROTOR", 9, 9), written("FARM_HUB", 2, 2)}),
              (std::vector<double>{150, 240, 0}));
}

TEST_F(NextRun, ANeighbourThatTheControlHoldsAsDragIsNotAddedAgain) {
    scratch.must(with_drag("control/*", "7:12,2:3") + " && twoscale hindcast case.yaml && mv out alone");
    add_farm_at("neighbours:", 2, 3, "");
    EXPECT_CODE_NAMING(scratch.must("twoscale hindcast case.yaml"), "neighbour-in-control",
                       "already holds neighbour \"Other\"");
    EXPECT_EQ(scratch.table().text("power"), scratch.table("alone").text("power"));
}

TEST_F(NextRun, ANeighbourThatTheNextRunWouldLoseIsRefused) {
    farm_run(0.6);
    add("farm_run: farm/*");
    add_farm_at("neighbours:", 2, 3, "");
    scratch.must("twoscale couple case.yaml && ncap2 -O -s 'UST(1:,7:12,2:3)=0.6f' farm/* farm/*");
    EXPECT_CODE_NAMING(scratch.must("twoscale couple case.yaml", 2), "neighbour-would-be-lost", "\"Other\"");
    scratch.must("twoscale hindcast case.yaml");
}

TEST_F(NextRun, WhatTheHookPutIntoTheControlIsNotLeftOutOfTheNextFile) {
    scratch.must("cp control/* bare && " + with_drag("control/*", "7:12,2:3"));
    EXPECT_CODE(scratch.must("twoscale couple case.yaml", 2), "neighbour-would-be-lost") << "the case does not name it";
    add_farm_at("neighbours:", 2, 3, "");
    EXPECT_CODE_NAMING(scratch.must("twoscale couple case.yaml", 2), "neighbour-would-be-lost", "\"Other\"");
    scratch.must("ncap2 -O -s 'UST(1:,7:12,2:3)=0.6f' bare control/*");
    EXPECT_CODE_NAMING(scratch.must("twoscale couple case.yaml", 2), "neighbour-would-be-lost", "\"Other\"");
    // Fitch turbines stay in the namelist, but a new list needs the old one.
    scratch.must("ncap2 -O -s 'POWER=0*UST; POWER(1:,7:12,2:3)=1e6f' bare control/* && twoscale couple case.yaml");
    scratch.must("sed -i '/name: Test/a\\    representation: fitch' case.yaml");
    EXPECT_CODE_NAMING(scratch.must("twoscale couple case.yaml", 2), "neighbour-would-be-lost", "windturbines.txt");
}

TEST_F(NextRun, AFarmRunThatLacksAFarmOfTheControlIsRefused) {
    farm_run(0.6);
    add("farm_run: farm/*");
    scratch.must(
        "for f in control farm; do ncap2 -s 'POWER=0*UST; FARM_THRUST_U=0*UST; FARM_THRUST_V=0*UST' $f/* $f.nc; done");
    for (const std::string held :
         {"UST(1:,7:12,2:3)=0.6f", "POWER(1:,7:12,2:3)=1e6f", "FARM_THRUST_U(1:,7:12,2:3)=1f"}) {
        scratch.must("ncap2 -O -s '" + held + "' control.nc control/* && cp farm.nc farm/*");
        EXPECT_CODE(scratch.must("twoscale diagnose case.yaml", 2), "farm-run-lacks-farm") << held;
        scratch.must("ncap2 -O -s '" + held + "' farm.nc farm/* && twoscale diagnose case.yaml");
    }
    // A wake in stable air takes that much of the sea's drag away.
    scratch.must("cp control.nc control/* && ncap2 -O -s 'UST(1:,7:12,14:18)=0.15f' farm.nc farm/*");
    scratch.must("twoscale diagnose case.yaml");
}

TEST_F(NextRun, ARoughnessFileThatCannotBeWrittenEndsInAMessage) {
    scratch.must("ncks -O -4 control/* control/* && twoscale couple case.yaml");
    for (const std::string blocks : {"1", "16", "40"}) {
        // The limit would also cut short the files in which a coverage build keeps its counts.
        const std::string text =
            scratch.must("ulimit -f " + blocks + "; GCOV_PREFIX=counts twoscale couple case.yaml", 1);
        EXPECT_SAYS(text, "farm_z0_d01");
    }
}

TEST_F(NextRun, TheWakeOfANamedFarmIsNoDifferenceInWeather) {
    farm_run(0.6);
    add("farm_run: farm/*");
    scratch.must("ncap2 -O -s 'U(1:,:,:,2:)=U(1:,:,:,2:)*0.9f' farm/* farm/* && cp case.yaml alone.yaml");
    const auto with_neighbour = [&](double west, const std::string& more) {
        scratch.must("cp alone.yaml case.yaml");
        add_farm_at("neighbours:", west, west + 1, more);
        return scratch.must("twoscale diagnose case.yaml");
    };
    EXPECT_NO_CODE(with_neighbour(1, ""), "twins-differ-upstream");
    EXPECT_CODE(with_neighbour(1, ", held_by: none"), "twins-differ-upstream");
    EXPECT_CODE(with_neighbour(16, ""), "twins-differ-upstream");
}

TEST_F(NextRun, AnAdjacentFarmsRoughnessIsNoSpill) {
    farm_run(0.6);
    add("farm_run: farm/*");
    scratch.must("ncap2 -O -s 'UST(1:,7:12,4:6)=0.675f' farm/* farm/*");
    scratch.must("sed -i '/name: Test/a\\    boundary: edge.csv' case.yaml");
    write_square("edge.csv", 6.3, 12.5);
    EXPECT_CODE(scratch.must("twoscale diagnose case.yaml"), "roughness-outside-boundary");
    add_farm_at("neighbours:", 3.8, 6.2, "");
    EXPECT_NO_CODE(scratch.must("twoscale diagnose case.yaml"), "roughness-outside-boundary");
}

TEST_F(NextRun, CheckTakesNoTypicalValueFromAFirstFrameAndNamesTheRunWithNoStress) {
    farm_run(0.6);
    add("farm_run: farm/*");
    scratch.must("cd farm && ncks -d Time,1, wrfout_d01_a wrfout_d01_b && ncks -O -d Time,0 wrfout_d01_a wrfout_d01_a");
    scratch.must("ncks -O -C -x -v UST control/* control/*");
    const std::string text = scratch.must("twoscale check case.yaml");
    EXPECT_CODE_NAMING(text, "no-stress", "The control run has output with no surface stress");
    const std::size_t row = text.find(" UST ");
    EXPECT_SAYS(text.substr(row, text.find('\n', row) - row), " 0.");
}

TEST_F(NextRun, RoughnessAndDragThatShareACellAreRefused) {
    add_farm_at("", 3.8, 6.2, ", representation: drag");
    add("boundary_zone: 1");
    scratch.must("sed -i '/name: Test/a\\    boundary: edge.csv' case.yaml");
    write_square("edge.csv", 6.3, 12.5);
    EXPECT_CODE(scratch.must("twoscale check case.yaml", 2), "mixed-cells");
    write_square("edge.csv", 6.6, 12.5);
    scratch.must("twoscale check case.yaml");
}

TEST_F(NextRun, AStepThatAdaptsIsNoChangeOfPhysics) {
    add("farm_run: farm/*");
    farm_run(0.6);
    const auto with = [&](const std::string& attributes) {
        return scratch.must("for f in control/* farm/*; do ncatted " + attributes +
                            " $f; done && twoscale diagnose case.yaml");
    };
    scratch.must("ncks -d Time,6, farm/*a farm/wrfout_d01_b && ncks -O -d Time,0,5 farm/*a farm/*a");
    const std::string text = with("-a DT,global,o,f,$((n += 7)) -a ADAPT_DT_MAX,global,o,f,30");
    for (const char* code : {"physics-changes", "twin-physics-differ"}) EXPECT_NO_CODE(text, code);
}

TEST_F(NextRun, EpisodesGetRecordsOnlyWhileTheyLast) {
    scratch.must("twoscale couple case.yaml");
    EXPECT_EQ(records(), 13);
    run.start += Time{80} * 86400;
    run.write(scratch / "control/wrfout_d01_b");
    scratch.must("twoscale couple case.yaml");
    EXPECT_EQ(records(), 26);
    // A run goes on through a gap in its own output.
    scratch.must("ncks -O -d Time,0,3 -d Time,9,11 control/*b control/*b && twoscale couple case.yaml");
    EXPECT_EQ(records(), 26);
}

TEST_F(NextRun, TwinsUnderAnAdaptiveStepPairUp) {
    add("farm_run: farm/*");
    farm_run(0.6);
    scratch.must("twoscale couple case.yaml && mv out even");
    EXPECT_CODE_NAMING(scratch.must("ncap2 -O -s 'Times(1:11:2,18)=\"2\"' control/* control/* && "
                                    "ncap2 -O -s 'Times(1:11:3,17)=\"3\"' farm/* farm/* && twoscale couple case.yaml"),
                       "late-times", "farm_run are up to 30 s late");
    EXPECT_EQ(scratch.read("out/timeseries.csv"), scratch.read("even/timeseries.csv"));
    EXPECT_SAYS(scratch.read("out/namelist.twoscale"), "= 1800,");
}

TEST_F(NextRun, NudgingThatDiffersBetweenTheTwinsIsNamed) {
    add("farm_run: farm/*");
    farm_run(0.6);
    const std::string text = scratch.must(
        "ncatted -a OBS_NUDGE_OPT,global,o,i,0 -a GUV,global,o,f,0.0003 control/* && "
        "ncatted -a OBS_NUDGE_OPT,global,o,i,1 -a GUV,global,o,f,0.0001 farm/* && twoscale diagnose case.yaml");
    EXPECT_CODE_NAMING(text, "twin-physics-differ", "OBS_NUDGE_OPT is 0 in the control and 1");
    EXPECT_CODE_NAMING(text, "twin-physics-differ", "GUV is 0.0003 in the control");
}

TEST_F(NextRun, ACollapsedOrFarOffTwinIsNeverTrusted) {
    scratch.must("twoscale hindcast case.yaml && mv out alone");
    add("farm_run: farm/*\nloop: {tolerance: 0.4}");
    farm_run(0.35);
    EXPECT_CODE(scratch.must("twoscale diagnose case.yaml"), "twin-far-from-model");
    scratch.must("cp case.yaml one.yaml");
    add_farm_at("neighbours:", 2, 3, "");
    EXPECT_NO_CODE(scratch.must("twoscale diagnose case.yaml && mv one.yaml case.yaml"), "twin-far-from-model")
        << "a wake lowers the twin's ζ, and the analytic model knows of none";
    const std::string text =
        scratch.must("ncap2 -O -s 'U(1:,0,7:12,7:13)=1.f' farm/* farm/* && twoscale couple case.yaml");
    EXPECT_CODE_NAMING(text, "collapsed", "has collapsed over farm \"Test\" at 8 time(s)");
    EXPECT_EQ(scratch.table().text("flag").at(6), "collapsed");
    EXPECT_NEAR(scratch.table()["z0_next"].at(2), found("z0_next"), 0.01 * found("z0_next")) << "in the spin-up";
    EXPECT_EQ(scratch.table().text("power"), scratch.table("alone").text("power"));
    EXPECT_EQ(scratch.run("twoscale status case.yaml || test -e out/calibration.json").status, 1);
}

TEST_F(NextRun, OnlyATwinWithCutCellsHasItsZetaCorrected) {
    along = downwind(245);
    run.wind = [this](Vec2, double) { return 9 * along; };
    run.write(scratch / "control/wrfout_d01_a");
    add("farm_run: farm/*");
    farm_run(0.6);
    scratch.must("twoscale hindcast case.yaml");
    EXPECT_EQ(found("zeta_used"), found("zeta"));
    // Five cells across, with every edge in the middle of a cell.
    std::string corners = "lat,lon\n";
    for (const Vec2 index : {Vec2{6.99, 6.99}, Vec2{12.01, 6.99}, Vec2{12.01, 12.01}, Vec2{6.99, 12.01}})
        corners += fmt::format("{},{}\n", run.position(index).y, run.position(index).x);
    scratch.write("edge.csv", corners);
    scratch.must("sed -i '/name: Test/a\\    boundary: edge.csv' case.yaml && twoscale hindcast case.yaml");
    // In such a wind WRF gives that farm a ζ of 92.7, and 79.4 once it lies on whole cells.
    EXPECT_NEAR(found("zeta_used") / found("zeta"), 79.4 / 92.7, 0.025);
    // As drag at rotor height, 81.2 and 73.0.
    farm_run(0.25);
    scratch.must(with_drag("farm/*") + " && twoscale hindcast case.yaml");
    EXPECT_NEAR(found("zeta_used") / found("zeta"), 73.0 / 81.2, 0.02);
}

TEST_F(NextRun, ThePlotOfBetaHasTheVerdictsAllowanceForCutCells) {
    farm_run(0.6);
    add("farm_run: farm/*");
    write_square("edge.csv", 6.99, 12.01);
    scratch.must("sed -i '/name: Test/a\\    boundary: edge.csv' case.yaml && twoscale couple case.yaml");
    const std::string page = scratch.read("out/report.html");
    const auto shown = [&](const std::string& label) {
        return std::stod(page.substr(page.find(label) + label.size()));
    };
    ASSERT_TRUE(contains(page, "\ncoupled, allowing for cut cells: "));
    EXPECT_NEAR(std::abs(shown("\ntwin: ") - shown("\ncoupled, allowing for cut cells: ")), shown("\nrun 1: "), 2e-4);
}

TEST(Collapsed, TheTwinThatYsuWreckedIsFlaggedAndGetsTheControlsLoss) {
    SKIP_WITHOUT_DATA();
    const Scratch scratch;
    const std::string text =
        scratch.must("cp '" + data_folder() + "'/wrf/collapsed/* . && twoscale hindcast case.yaml");
    EXPECT_CODE(text, "collapsed");
    const auto loss = [&] {
        return nlohmann::json::parse(scratch.read("out/summary.json"))["all_farms"]["blockage_loss"].get<double>();
    };
    const double with_twin = loss();
    scratch.must("grep -v ^farm_run case.yaml > alone.yaml && twoscale hindcast alone.yaml");
    EXPECT_NEAR(with_twin, loss(), 1e-6);
    // With the layout factor, the same weather under MYNN loses 37%.
    scratch.must(
        "(cat case.yaml && echo 'internal: {model: layout_factor}') > papers.yaml && twoscale hindcast papers.yaml");
    EXPECT_NEAR(loss(), 0.37, 0.04);
}

}  // namespace twoscale::testing
