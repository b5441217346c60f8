// A case needs only its files: the settings have one set of defaults, and the rest comes from the files.

#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

const std::string farm_lines =
    "farms:\n  - {name: turbines, turbines: turbines.csv, turbine: {curves: turbine.csv, diameter: 240, hub_height: "
    "150}}\n";
const std::string init_flags = " turbines.csv --curves turbine.csv --diameter 240 --hub-height 150 -o made.yaml";

class Defaults : public ::testing::Test {
protected:
    void SetUp() override { scratch.must("cp -r $EXAMPLE/. . && rm -rf out"); }
    /// The table of a case with these lines.
    std::string table_of(const std::string& lines, const std::string& command = "hindcast") const {
        scratch.write("typed.yaml", lines + "\n" + farm_lines);
        scratch.must("twoscale " + command + " typed.yaml");
        return scratch.read("out/timeseries.csv");
    }
    std::string table_of_init(const std::string& arguments) const {
        scratch.must("rm -f made.yaml && twoscale init " + arguments + init_flags + " && twoscale hindcast made.yaml");
        return scratch.read("out/timeseries.csv");
    }
    [[nodiscard]] std::string refusal_of(const std::string& lines) const {
        scratch.write("typed.yaml", lines + "\n" + farm_lines);
        return scratch.must("twoscale check typed.yaml", 2);
    }
    void write_series(const std::string& name) const {
        scratch.must("sed -n 3,200p $EXAMPLE/../series/wind.csv > '" + name + "'");
    }
    Scratch scratch;
};

}  // namespace

TEST_F(Defaults, ATypedCaseAndInitsGiveTheSameTwin) {
    const std::string files = "control: control/wrfout*\nfarm_run: farm/wrfout*";
    const std::string stated = table_of(files + "\nmodel: wrf\nspin_up: 2h\ninflow: rotor\ninternal: {model: wake}");
    EXPECT_TRUE(table_of(files) == stated);
    EXPECT_TRUE(table_of_init("control --farm-run farm") == stated);
    EXPECT_EQ(scratch.must("grep -o '^[a-z_]*:' made.yaml"), "control:\nfarm_run:\nfarms:\n");
}

TEST_F(Defaults, ASeriesIsKnownByItsContentsAndHasNoSpinUp) {
    write_series("wind");
    const std::string stated = table_of("control: wind\nmodel: series\nspin_up: 0\ninternal: {model: wake}");
    EXPECT_TRUE(table_of("control: wind") == stated);
    EXPECT_TRUE(table_of_init("wind") == stated);
}

TEST_F(Defaults, AnotherModelsOutputHasASpinUpIfItIsAForecastOrIsToBeRunAgain) {
    scratch.write("turbines.csv", "lat,lon\n54.99,1.98\n54.99,2.02\n55.01,1.98\n55.01,2.02\n");
    const auto spin_up_times = [&](const std::string& lines) {
        table_of(lines);
        const std::vector<std::string> flags = scratch.table().text("flag");
        return std::count(flags.begin(), flags.end(), "spin_up");
    };
    CfFile().write(scratch, "analysis.nc");
    CfFile()
        .add("reftime", "", "standard_name='forecast_reference_time'; units='hours since 2024-03-10'", 0)
        .write(scratch, "forecast.nc");
    EXPECT_EQ(spin_up_times("control: analysis.nc"), 0);
    EXPECT_EQ(spin_up_times("control: analysis.nc\nloop: {command: model}"), 2);
    EXPECT_EQ(spin_up_times("control: forecast.nc\nspin_up: 0"), 0);
    EXPECT_EQ(spin_up_times("control: forecast.nc"), 2);
    const std::string typed = scratch.read("out/timeseries.csv");
    EXPECT_TRUE(table_of_init("forecast.nc") == typed);
}

TEST_F(Defaults, TheWholeDomainIsFoundBesideCroppedOutput) {
    table_of("control: control/wrfout*\ngrid: grid_d01.nc", "couple");
    scratch.must("mv out stated && mv grid_d01.nc control/wrfinput_d01");
    table_of("control: control/wrfout*", "couple");
    scratch.must("cmp out/farm_z0_d01 stated/farm_z0_d01");
    // Another domain's file is passed over.
    scratch.must("ncap2 -O -s 'XLAT+=3.f' control/wrfinput_d01 control/wrfinput_d01 && twoscale check typed.yaml");
    EXPECT_CODE(scratch.must("twoscale couple typed.yaml", 2), "cropped-domain");
}

TEST_F(Defaults, AKeyThatCannotBeUsedIsRefusedWithItsLine) {
    write_series("wind.csv");
    for (const std::string key :
         {"cf: {member: 1}", "wrf: {pert_coriolis: false}", "advection_order: 5", "boundary_zone: 2",
          "align_crops: true", "loop: {share: 0.9}", "climate: {shear: 0.1}"})
        EXPECT_CODE_NAMING(refusal_of("control: wind.csv\n" + key), "key-without-effect",
                           "typed.yaml:2: " + key.substr(0, key.find(':')));
    for (const std::string key :
         {"cf: {winds: grid}", "series: {height: 100}", "surface_z0: 0.1", "align_crops: true",
          "internal: {drag_ratio: 0.01067}", "internal: {pitch: 0}", "internal: {c_chi: 0.14}",
          "internal: {direction_spread: 3, model: layout_factor}",
          "internal: {drag_ratio: 0.02, model: rotor, polar: a}", "extractability: {calibration: a, zeta: 20}",
          "extractability: {model: height, zeta: 20}"})
        EXPECT_CODE_NAMING(refusal_of("control: control/wrfout*\n" + key), "key-without-effect",
                           "typed.yaml:2: " + key.substr(0, key.find(':')));
    EXPECT_CODE_NAMING(refusal_of("control: wind.csv\nseries: {shear: 0.1}"), "key-without-effect",
                       "typed.yaml:2: series.shear");
    EXPECT_CODE_NAMING(refusal_of("control: wind.csv\nneighbours: [{name: B, turbines: b.csv, z0: 1}]"), "unknown-key",
                       "unknown key \"z0\" in neighbours");
}

TEST_F(Defaults, TurbinesThatStandInlandAreNotGivenTheSea) {
    scratch.write("wind.csv", "time,speed_100m,direction_100m\n2024-01-01T00:00Z,8,270\n2024-01-01T01:00Z,9,260\n");
    scratch.write("turbines.csv", "lat,lon\n35.2,-100.1\n35.21,-100.11\n35.2,-100.12\n");
    EXPECT_CODE_NAMING(refusal_of("control: wind.csv"), "no-roughness", "surface_z0");
    EXPECT_FALSE(table_of("control: wind.csv\nsurface_z0: 0.03") ==
                 table_of("control: wind.csv\nseries: {surface: sea}"));
}

TEST_F(Defaults, NorAreTheyInAModelsOutput) {
    scratch.write("turbines.csv", "lat,lon\n44.99,1.98\n44.99,2.02\n45.01,1.98\n45.01,2.02\n");
    CfFile().drop("tx ty ground").write(scratch, "c.nc");
    scratch.must("ncap2 -O -s 'y-=10' c.nc c.nc");
    EXPECT_CODE_NAMING(refusal_of("control: c.nc"), "inland-without-roughness", "set surface_z0");
    EXPECT_CODE(refusal_of("control: c.nc\nsurface_z0: 0.1\ncf: {height_above: sea_level}"), "inland-without-terrain");
    table_of("control: c.nc\nsurface_z0: 0.1");
}

TEST_F(Defaults, ANameWithBracketsIsNoPattern) {
    const std::string expected = table_of_init("control");
    scratch.must("mv control 'run[1]' && mv farm run1");
    EXPECT_TRUE(table_of_init("'run[1]'") == expected);
    EXPECT_TRUE(table_of("control: run[1]/wrfout*") == expected);
    // A farm run that is yet to be made is not another folder's either.
    scratch.must("rm made.yaml && cp -r run1 farm2 && twoscale init 'run[1]' --farm-run 'farm[2]'" + init_flags);
    EXPECT_CODE(scratch.must("twoscale check made.yaml", 2), "no-such-file");
}

}  // namespace twoscale::testing
