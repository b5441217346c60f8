// Attributes that are not in the unit that CF prescribes, and what a file leaves unsaid.

#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

TEST(CfStatements, AFloatForTheMissingValueOfAPackedVariableMayBeInEitherUnit) {
    const Scratch scratch;
    const std::vector<double> stored{-9990, -9989, -999, 300, 0, 0};
    CfFile file;
    file.add(
        "a", "z", "scale_factor=0.01f; missing_value=-99.9f", [&](CfFile::At at) { return stored[at["z"]]; }, "short");
    file.add(
        "b", "z", "scale_factor=0.1; add_offset=0.9; missing_value=-99.0, -9990.0",
        [&](CfFile::At at) { return stored[at["z"]]; }, "short");
    Dataset dataset(file.write(scratch));
    const std::vector<double> a = dataset.read_all(*dataset.find("a"));
    const std::vector<double> b = dataset.read_all(*dataset.find("b"));
    EXPECT_FALSE(known(a[0]));
    EXPECT_NEAR(a[2], -9.99, 1e-5);
    EXPECT_FALSE(known(b[0]) || known(b[2]));
    EXPECT_NEAR(b[3], 30.9, 1e-9);
}

TEST(CfStatements, BoundsMayHaveAUnitOfTheirOwn) {
    const Scratch scratch;
    CfFile file;
    file.dimension("nv", 2).describe("time", "bounds='tb'").describe("z", "bounds='zb'");
    file.describe("tx", "cell_methods='time: mean'").describe("ty", "cell_methods='time: mean'");
    const std::vector<double> faces{0, 0.03, 0.1, 0.15, 0.25, 0.35, 0.55};
    file.add("zb", "z, nv", "units='km'", [&](CfFile::At at) { return faces[at["z"] + at["nv"]]; });
    const auto in = [&](const std::string& units, double origin) -> FileGroup {
        file.add("tb", "time, nv", units, [=](CfFile::At at) { return 60 * (at["time"] + at["nv"] - 1) - origin; });
        return {file.write(scratch)};
    };
    const Period second_hour{march_10 + 3600, march_10 + 7200};
    EXPECT_EQ(cf_weather({})(in("units='minutes'", 0))->stress_period(2), second_hour);
    const FileGroup files = in("units='minutes since 2024-03-10 01:00'", 60);
    EXPECT_EQ(cf_weather({})(files)->stress_period(2), second_hour);
    EXPECT_NEAR(read_middle(files).interface(2, 0), 100, 1e-9);
    EXPECT_REFUSED_NAMING(read_middle(in("", 0)), "wrong-time-bounds", "2024-03-10T03:00:00Z");
}

TEST(CfStatements, WindsOnATurnedGridMustSayWhereTheyPoint) {
    const Scratch scratch;
    const FileGroup files{
        CfFile().turn().add("u", aloft, "units='m s-1'", 8).add("v", aloft, "units='m s-1'", 6).write(scratch)};
    EXPECT_REFUSED_NAMING(read_middle(files), "unstated-axes", "cf.winds");
    EXPECT_EQ(read_middle(files, {.winds = "grid"}).u(0, 0), 8);
    EXPECT_NEAR(read_middle(files, {.winds = "earth"}).u(0, 0), 8 * std::cos(30 * degree) + 3, 0.01);
}

TEST(CfStatements, AMissingDatabaseOfProjIsNotBlamedOnTheSystem) {
    const Scratch scratch;
    CfFile().write(scratch);
    scratch.write("t.csv", "x,y\n435000,6095000\n437000,6095000\n435000,6097000\n");
    scratch.write("case.yaml",
                  "model: cf\ncontrol: c.nc\nfarms: [{name: a, turbines: {file: t.csv, crs: 'EPSG:32631'}, "
                  "turbine: {curves: '" SOURCE_DIR
                  "/examples/northsea/turbine.csv', diameter: 240, hub_height: 150}}]\n");
    const std::string text = scratch.must("PROJ_DATA=nowhere PROJ_LIB=nowhere twoscale check case.yaml", 2);
    EXPECT_CODE(text, "no-proj-database");
    EXPECT_CODE_NAMING(text, "no-proj-database", "PROJ_LIB is \"nowhere\"");
}

}  // namespace twoscale::testing
