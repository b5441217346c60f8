// The files in cut/ are 12 levels of 4 times, 10 minutes apart, from MPAS 8.4.0 on a plane of 2 km cells under YSU. The
// farm run has 144 turbines as drag at rotor height, coupled in line. The cells were numbered anew.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "adapters/netcdf/dataset.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic_mesh.hpp"

namespace twoscale::testing {

class MpasCut : public ::testing::Test {
protected:
    void SetUp() override {
        scratch.must("cp " SOURCE_DIR "/tests/adapters/mpas/cut/*.nc $EXAMPLE/turbine.csv .");
        place_farm({26000, 22000});
    }
    void place_farm(Vec2 middle) const {
        std::string layout = "x,y\n";
        for (int row = 0; row < 12; ++row) {
            for (int column = 0; column < 12; ++column)
                layout += fmt::format("{},{}\n", middle.x + 1680 * (column - 5.5), middle.y + 1680 * (row - 5.5));
        }
        scratch.write("turbines.csv", layout);
    }
    std::string run(const std::string& command, const std::string& keys, int status = 0,
                    const std::string& farm = "") const {
        scratch.write("case.yaml", keys +
                                       "\nfarms: [{name: A, turbines: turbines.csv, turbine: {curves: turbine.csv, "
                                       "diameter: 240, hub_height: 150}" +
                                       farm + "}]\n");
        return scratch.must(command + " case.yaml", status);
    }
    const std::string control = "control: control.nc\ngrid: init.nc\n";
    const std::string twin = control + "farm_run: farm.nc";
    Scratch scratch;
};

TEST_F(MpasCut, AgreesWithASecondCalculationAndItsBudgetCloses) {
    run("twoscale diagnose", twin);
    const Sheet table = scratch.table();
    // By NumPy, from the nearest cell to each point of a 20 m lattice over the farm's square.
    EXPECT_LT(largest_gap(table["beta"], {0.86732, 0.87161, 0.87392, 0.87393}), 1e-4);
    EXPECT_LT(largest_gap(table["M"], {5.5453, 5.5860, 5.6044, 5.5979}), 5e-3);
    for (std::size_t n = 0; n < 4; ++n) {
        EXPECT_LT(std::abs(table["residual"][n]), 0.03 * (table["tau_w"][n] + table["thrust"][n]));
        EXPECT_LT(std::abs(table["residual0"][n]), 0.03 * table["tau_w0"][n]);
    }
}

TEST_F(MpasCut, TheMeshMayBeInTheOutputOrBesideItAndRanksChangeNothing) {
    run("twoscale hindcast", twin);
    const std::string expected = scratch.read("out/timeseries.csv");
    scratch.must(
        "mkdir c f && cp init.nc control.nc c && ncks -5 init.nc f/history.nc && ncks -A farm.nc f/history.nc");
    run("rm -r out && mpirun -n 2 twoscale hindcast", "control: c/*.nc\nfarm_run: f/*.nc");
    EXPECT_EQ(scratch.read("out/timeseries.csv"), expected);
    EXPECT_SAYS(scratch.must("twoscale init c turbines.csv --farm-run f --curves turbine.csv --diameter 240 "
                             "--hub-height 150 -o new.yaml && twoscale check new.yaml"),
                "as drag at rotor height");
}

TEST_F(MpasCut, TheRunThatWasCoupledInLineHasConvergedAndTheNextFileHoldsItsDrag) {
    run("twoscale couple", twin);
    scratch.must("twoscale status case.yaml");
    Dataset written(scratch / "out/farm_z0.nc");
    Dataset farm_run(scratch / "farm.nc");
    // The records start with the run, so number 14 is the cut's second time.
    EXPECT_EQ(trim(written.read_strings(*written.find("farm_time")).at(14)), "2024-03-10_02:20:00");
    const std::size_t cells = farm_run.find("ust")->shape.back();
    const auto drag = [&](Dataset& file, std::size_t record) {
        return file.read(*file.find("farm_drag"), {record, 0}, {1, cells});
    };
    EXPECT_LT(largest_gap(drag(written, 14), drag(farm_run, 1)), 1e-3);  // of 0.01 for each turbine
    for (const Variable* variable : written.variables()) {
        if (variable->name == "xtime") continue;
        EXPECT_SAYS(scratch.read("out/streams.twoscale"), '"' + variable->name + '"');
        EXPECT_SAYS(scratch.read(SOURCE_DIR "/plugin/mpas_hook/files/Registry_twoscale.xml"),
                    '"' + variable->name + '"');
    }
    EXPECT_SAYS(scratch.read("out/streams.twoscale"), "input_interval=\"0_00:10:00\"");
}

TEST_F(MpasCut, DefaultOutputTakesTheLogLawAndLeavesMixingAsTheRemainder) {
    run("twoscale hindcast", control);
    const double stress = scratch.table()["tau_w0"][1];
    scratch.must("for f in control farm; do ncks -O -x -v ust,znt,rublten,rvblten,farm_.* $f.nc $f.nc; done");
    EXPECT_CODE(run("twoscale hindcast", control), "no-stress");
    EXPECT_NEAR(scratch.table()["tau_w0"][1] / stress, 1, 0.1);
    EXPECT_NEAR(scratch.table()["X_dif0"][1], 0.038, 0.01);  // as the tendencies give it
    EXPECT_CODE(run("twoscale diagnose", twin, 2), "farm-drag-unknown");
    scratch.must("ncap2 -O -s xland=xland-1 control.nc control.nc");
    EXPECT_CODE(run("twoscale hindcast", control, 2), "land-without-roughness");
}

TEST_F(MpasCut, FindsTheFarmsThatARunHolds) {
    EXPECT_CODE(run("twoscale hindcast", "control: farm.nc\ngrid: init.nc", 2), "control-holds-farm");
}

TEST_F(MpasCut, BadInputIsRefusedWithItsCause) {
    const auto refusal = [&](const std::string& keys) { return run("twoscale couple", keys, 2); };
    EXPECT_CODE_NAMING(refusal("control: control.nc"), "no-mesh", "control.nc");
    EXPECT_CODE_NAMING(refusal("control: init.nc"), "absent-variable", "uReconstructZonal");
    EXPECT_CODE(refusal(control + "boundary_zone: 4"), "in-boundary-zone");
    EXPECT_CODE(refusal(control + "advection_order: 3"), "key-without-effect");
    scratch.must(
        "ncks -d nCells,0,99 control.nc part.nc && ncatted -a config_pbl_scheme,global,o,c,off control.nc off.nc && "
        "ncap2 -s 'verticesOnCell=verticesOnCell%7+1' init.nc bad.nc");
    EXPECT_CODE_NAMING(refusal("control: part.nc\ngrid: init.nc"), "broken-mesh", "nCells");
    EXPECT_CODE(refusal("control: control.nc\ngrid: bad.nc"), "broken-mesh");
    EXPECT_CODE_NAMING(refusal("control: off.nc\ngrid: init.nc"), "unsupported-schemes", "off.nc");
    scratch.must("ncap2 -s 'uReconstructMeridional*=0' control.nc zero.nc && ncks -O -x -v r.blten zero.nc zero.nc");
    EXPECT_CODE_NAMING(refusal("control: zero.nc\ngrid: init.nc"), "no-wind", "zero.nc");
    SyntheticMesh().write(scratch / "sphere.nc");
    EXPECT_CODE_NAMING(refusal(control + "farm_run: sphere.nc"), "twins-on-different-grids", "sphere.nc");
    place_farm({29500, 22000});
    EXPECT_CODE(refusal(control), "at-grid-edge");
    place_farm({100000, 22000});
    EXPECT_CODE(refusal(control), "outside-grid");
}

TEST(MpasSphere, AFlowWhoseAnswerIsKnownOnCellsOfManySizes) {
    const Scratch scratch;
    SyntheticMesh run{.ground_slope = 5e-4};
    run.write(scratch / "control.nc");
    run.wind = [](Vec2 at) { return 8 - 1e-4 * at.x; };
    run.friction = 0.6;
    run.tendency = -1e-3;
    run.pressure_slope = -2e-4;
    run.write(scratch / "farm.nc");
    SyntheticMesh::write_case(scratch / "");
    scratch.must("echo 'farm_run: farm.nc' >> case.yaml && twoscale diagnose case.yaml");
    const Sheet table = scratch.table();
    const auto value = [&](const char* column) { return table[column].at(5); };
    EXPECT_NEAR(value("direction0"), 270, 0.02);
    EXPECT_NEAR(value("U_F0"), 9, 1e-4);
    EXPECT_NEAR(value("beta"), 8.0 / 9, 3e-4);
    EXPECT_NEAR(value("M"), 4, 1e-3);
    EXPECT_NEAR(value("zeta"), 27, 0.1);
    EXPECT_NEAR(value("tau_w0"), 1.2 * 0.09, 1e-5);
    EXPECT_NEAR(value("X_adv"), 1.2 * 375 * 8 * 1e-4, 2e-3);
    EXPECT_NEAR(value("X_pgf"), 375 * 2e-4, 1e-4);
    EXPECT_NEAR(value("X_dif"), 1.2 * 0.36 - 1.2 * 375 * 1e-3, 1e-4);
    for (const char* none : {"X_adv0", "X_pgf0", "X_cor0", "X_uns"}) EXPECT_NEAR(value(none), 0, 2e-4) << none;
    const auto summary = nlohmann::json::parse(scratch.read("out/summary.json"));
    EXPECT_NEAR(summary["farms"][0]["area_km2"].get<double>(), 144, 0.1);
}

TEST(MpasSphere, DragInTheControlMustBeInEveryFarmRun) {
    const Scratch scratch;
    SyntheticMesh::write_case(scratch / "");
    SyntheticMesh().write(scratch / "control.nc");
    SyntheticMesh{.wind = [](Vec2) { return 8; }, .friction = 0.6}.write(scratch / "farm.nc");
    scratch.must(
        "ncap2 -O -s 'farm_thrust_v=0*ust; farm_thrust_u=0*ust; farm_thrust_u(:,100:103)=0.3f' control.nc control.nc");
    EXPECT_CODE(scratch.must("twoscale couple case.yaml", 2), "neighbour-would-be-lost");
    EXPECT_CODE(scratch.must("echo 'farm_run: farm.nc' >> case.yaml && twoscale diagnose case.yaml", 2),
                "farm-run-lacks-farm");
}

TEST(MpasSphere, EachTurbineHasTheWindAtItsOwnPlace) {
    const Scratch scratch;
    SyntheticMesh::write_case(scratch / "");
    SyntheticMesh{.wind = [](Vec2 at) { return 8 + 1e-4 * at.y; }}.write(scratch / "control.nc");
    scratch.must("twoscale hindcast case.yaml");
    const std::vector<double> gross = Sheet(scratch / "out/turbine_energy.csv")["gross_MWh"];
    // The rows run across cells of many sizes.
    for (std::size_t n = 0; n < 36; ++n) EXPECT_NEAR(gross.at(n) / gross.at(n / 6 * 6), 1, 5e-4) << n;
    EXPECT_NEAR(gross.at(35) / gross.at(0), cube(8.5 / 7.5), 0.04);
}

TEST(MpasSphere, ReadsNoCellFarFromTheFarm) {
    const Scratch scratch;
    SyntheticMesh::write_case(scratch / "");
    SyntheticMesh run;
    run.wind = [](Vec2 at) { return 9 + 1e-4 * at.y; };
    run.write(scratch / "control.nc");
    scratch.must("twoscale hindcast case.yaml");
    const std::string expected = scratch.read("out/timeseries.csv");
    // A wind that is impossible is refused wherever it is read.
    run.wind = [](Vec2 at) { return norm(at) < 22000 ? 9 + 1e-4 * at.y : 1e4; };
    run.write(scratch / "control.nc");
    scratch.must("rm -r out && twoscale hindcast case.yaml");
    EXPECT_EQ(scratch.read("out/timeseries.csv"), expected);
}

}  // namespace twoscale::testing
