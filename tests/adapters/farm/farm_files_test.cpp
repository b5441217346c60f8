#include "adapters/farm/farm_files.hpp"

#include <fmt/format.h>

#include <random>

#include "adapters/farm/rotor_files.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farm_files.hpp"
#include "tests/support/parsers.hpp"

namespace twoscale::testing {

TEST_F(FarmFiles, GeometryAsWellKnownText) {
    const LayoutFile qgis =
        positions("a.csv", "WKT,name,hub\n,,[ft]\n\"POINT Z (2 55 0)\",A,300\nPOINT(2.1 55.1),B,300\n");
    EXPECT_EQ(qgis.points, (std::vector<Vec2>{{2, 55}, {2.1, 55.1}}));
    EXPECT_EQ(qgis.ids, (Names{"A", "B"}));
    EXPECT_DOUBLE_EQ(qgis.sizes.at(0).hub_height, 91.44);
    EXPECT_TRUE(qgis.geographic);
    EXPECT_EQ(positions("a.csv", "geom\nSRID=32631;POINT(500000 6100000)\n").system, "EPSG:32631");
    const LayoutFile metres =
        positions("a.csv", "farm;geometry;epsg\nA;POINT (5e5 6e6);25832\nB;POINT (4e5 6e6);25832\n",
                  {.select = {{"farm", {"B"}}}});
    EXPECT_EQ(metres.points, (std::vector<Vec2>{{4e5, 6e6}}));
    EXPECT_EQ(metres.system, "25832");
    const std::string ring = "0 0, 4 0," + std::string(5000, ' ') + "4 4, 0 4, 0 0";
    EXPECT_EQ(area_of(read_boundary(scratch_.write("b.csv", "x,y,geometry\n2,2,\"POLYGON ((" + ring +
                                                                "), (1 1, 2 1, 2 2, 1 2, 1 1))\"\n"))
                          .outline),
              15);
    EXPECT_REFUSED_AS(positions("a.csv", "POINT (2 55)\nPOINT (2 56)\n"), "no-header");
    for (const char* bad : {"POINT (2)", "POINT (2 55) POINT (3 55)", "POINT (2 nan)"})
        EXPECT_REFUSED_NAMING(positions("a.csv", std::string("wkt\nPOINT (2 56)\n") + bad + "\n"), "invalid-geometry",
                              "a.csv:3");
}

TEST_F(FarmFiles, AFarmHasTheNameThatItsFileGivesIt) {
    EXPECT_EQ(positions("a.yaml", "{name: Reef, layouts: [{coordinates: {x: [0], y: [0]}}]}").name, "Reef");
    EXPECT_EQ(
        positions(
            "a.json",
            R"({"type": "FeatureCollection", "name": "Bank", "features": [{"type": "Point", "coordinates": [2, 55]}]})")
            .name,
        "Bank");
    EXPECT_EQ(positions("a.csv", "farm,x,y\nA,0,0\nB,900,0\n", {.select = {{"farm", {"*"}}}}).name, "");
}

TEST_F(FarmFiles, RowsThatAreWholeFarmsAreNotTakenForTurbines) {
    const std::string header = "Site Name,No. of Turbines,X-coordinate,Y-coordinate\n";
    const std::string farms = header + "A,12,1000,2000\nB,12,9000,2000\nC,1,5000,7000\n";
    EXPECT_REFUSED_AS(positions("a.csv", farms), "rows-are-farms");
    EXPECT_REFUSED_AS(positions("a.csv", farms, {.select = {{"Site Name", {"A"}}}}), "rows-are-farms");
    EXPECT_EQ(positions("a.csv", farms, {.select = {{"Site Name", {"A"}}, {"No. of Turbines", {"*"}}}}).points.size(),
              1U);
    EXPECT_EQ(join(positions("a.csv", header + "A,2,0,0\nA,2,900,0\n").account.warnings.all()), "");
}

TEST_F(FarmFiles, OpenStreetMapsTagsHaveTheirUnitsInEachCell) {
    const LayoutFile file = positions(
        "a.csv",
        "@lat\t@lon\theight:hub\trotor:diameter\tgenerator:output:electricity\n"
        "54.1\t9\t64\t71 m\t2.3 MW\n54.2\t9\t\t112\t3450 kW\n54.3\t9\t94.5\t300 ft\tyes\n54.4\t9\t90\t90\t2300\n");
    EXPECT_EQ(file.sizes.at(0).hub_height, 64);
    EXPECT_EQ(file.sizes.at(0).diameter, 71);
    EXPECT_DOUBLE_EQ(file.sizes.at(0).rated_power, 2.3e6);
    EXPECT_EQ(file.sizes.at(1).rated_power, 3.45e6);
    EXPECT_DOUBLE_EQ(file.sizes.at(2).diameter, 91.44);
    EXPECT_FALSE(known(file.sizes.at(3).rated_power));
}

TEST(Parsers, DamagedFilesAreReadOrRefusedAndNeverCrash) {
    const Scratch scratch;
    scratch.must("cp $EXAMPLE/*.* '" SOURCE_DIR "'/tests/fuzz/seeds/* .");
    std::mt19937 random(11);
    const auto damage = [&](const char* name, const char* parser, int trials) {
        const std::string whole = scratch.read(name);
        EXPECT_TRUE(parse_every_way(whole).contains(parser)) << name;
        for (int trial = 0; trial < trials; ++trial) {
            std::string bytes = whole.substr(0, 1 + random() % 900);
            for (int hit = 0; hit < 3; ++hit)
                bytes[random() % bytes.size()] =
                    trial % 2 == 0 ? static_cast<char>(random()) : ",;\"\n.-[*&:"[random() % 10];
            ASSERT_NO_THROW(parse_every_way(bytes)) << bytes;
        }
    };
    for (const auto& [name, parser] : {std::pair{"case.yaml", "case"},
                                       {"turbine.csv", "curves"},
                                       {"boundary.geojson", "boundary"},
                                       {"turbines.csv", "positions"},
                                       {"classic.nc", "classic header"},
                                       {"turbine.wtg", "turbine"},
                                       {"floris.yaml", "positions"},
                                       {"windio.yaml", "positions"},
                                       {"register.csv", "positions"},
                                       {"points.geojson", "GeoJSON"},
                                       {"geometry.csv", "boundary"}})
        damage(name, parser, 30);
    for (const auto& [name, parser] : {std::pair{"series.csv", "wind"},
                                       {"undated.csv", "undated wind"},
                                       {"flagged.csv", "flagged wind"},
                                       {"climate.tab", "tab"},
                                       {"climate.lib", "lib"},
                                       {"grid.wrg", "wrg"},
                                       {"sectors.csv", "sectors"},
                                       {"resource.yaml", "wind"},
                                       {"timed.yaml", "wind"},
                                       {"namelist.input", "namelist"},
                                       {"turbine.tbl", "Fitch table"},
                                       {"windturbines.txt", "Fitch list"},
                                       {"polar.csv", "polar"},
                                       {"stamp.txt", "date"}})
        damage(name, parser, 8);
}

TEST(PublicFiles, TurbinesLayoutsAndPolarsHoldWhatTheirTextSays) {
    SKIP_WITHOUT_DATA();
    const std::string folder = data_folder() + "/public/turbines/";
    for (const auto& [name, diameter, speed, watts, ct] :
         {std::tuple{"DTU_Reference_v1_10MW_178", 178, 5, 799.1e3, 0.919},
          {"dtu10", 178, 5, 799.1e3, 0.919},
          {"IEA_Reference_10MW_198", 198, 4, 440.49e3, 0.926},
          {"IEA_Reference_15MW_240", 240, 4, 595088.475, 0.808268424},
          {"NREL_Reference_5MW_126", 126, 3, 40.52e3, 1.132034888}}) {
        const TurbineType type = read_datasheet({folder + "curves/" + name + ".csv", 1.0 * diameter, 150}).type;
        EXPECT_DOUBLE_EQ(type.power_at(speed), watts);
        EXPECT_DOUBLE_EQ(type.ct_at(speed), ct);
    }
    for (const auto& [name, count] : {std::pair{"Anholt", 111U},
                                      {"Dogger_Bank_A", 95U},
                                      {"Horns_Rev_1", 80U},
                                      {"Horns_Rev_2", 91U},
                                      {"Horns_Rev_3", 49U},
                                      {"Hornsea_One", 174U}}) {
        EXPECT_EQ(read_positions(folder + "layouts/" + name + ".csv").points.size(), count);
    }
    for (const auto& [study, count, rated] : {std::tuple{"1_2", 16U, 3.35e6}, {"3", 25U, 10e6}, {"4", 81U, 10e6}}) {
        const std::string path =
            fmt::format("{}windio/wind_energy_system/IEA37_case_study_{}_wind_energy_system.yaml", folder, study);
        const LayoutFile farm = read_positions(path);
        EXPECT_EQ(farm.points.size(), count);
        EXPECT_DOUBLE_EQ(farm.types.at(0).power_at(15), rated);
        EXPECT_EQ(read_boundary(path).outline.size(), count == 81 ? 5U : 1U);
    }
    EXPECT_NEAR(read_datasheet({folder + "windio/plant_energy_turbine/IEA37_15MW_turbine.yaml"}).type.power_at(4),
                0.359305118 * 0.6125 * pi * 14400 * 64, 1);
    for (const char* version : {"14", "15"}) {
        const Polar polar = read_polar(folder + "airfoil/S809_Outboard_aerodyn" + version + ".dat");
        EXPECT_EQ(polar.angle.size(), 63U);
        EXPECT_DOUBLE_EQ(polar.drag_at(-160), 0.3172);
    }
}

TEST_F(FarmFiles, ATextIsAFitchListOnlyWhereItsNameOrTheUserSaysSo) {
    const Vec2 as_fitch{2, 54};
    EXPECT_EQ(positions("layout.txt", "# x y hub_height\n54 2 150\n").points.at(0), (Vec2{54, 2}));
    EXPECT_EQ(positions("layout.txt", "# lon lat type\n54 2 1\n").points.at(0), (Vec2{54, 2}));
    EXPECT_EQ(positions("windturbines.txt", "# x y type\n54 2 1\n").points.at(0), (Vec2{54, 2}));
    for (const char* text : {"-8500 -1700 150\n", "54 2 150\n", "500000 6e6 1\n", "54 2\n"})
        EXPECT_REFUSED_AS(positions("layout.txt", text), "no-header") << text;
    EXPECT_REFUSED_NAMING(positions("layout.txt", "54 2 1\n"), "no-header", "format: fitch");
    EXPECT_EQ(positions("windturbines.txt", "54 2 150\n").points.at(0), as_fitch);
    EXPECT_EQ(positions("list.csv", "54,2,1\n", {.format = "fitch"}).points.at(0), as_fitch);
    scratch_.write("wind-turbine-1.tbl", "2\n90 126 0.13 5\n8 0.8 1700\n25 0.1 5000\n");
    EXPECT_EQ(positions("list.txt", "54 2 1\n").points.at(0), as_fitch);
}

TEST_F(FarmFiles, OnlyAFitchListMayRepeatAPosition) {
    const LayoutFile file = positions("windturbines.txt", "54 2 1\n55 2 1\n54 2 1\n");
    EXPECT_EQ(file.points.size(), 3U);
    EXPECT_CODE(file.account.warnings, "repeated-position");
    EXPECT_CODE_NAMING(file.account.warnings, "repeated-position", "(2, 54)");
    EXPECT_REFUSED_AS(positions("t.csv", "lat,lon\n54,2\n54,2\n"), "repeated-position");
}

TEST_F(FarmFiles, AFileOfAnotherKindOrAKeyWithNoEffectIsToldSo) {
    EXPECT_REFUSED_AS(positions("t.gpx", "<gpx><wpt/></gpx>"), "wrong-format");
    EXPECT_REFUSED_NAMING(positions("t.csv", "x,y\n1,2\n", {.layer = {"a"}}), "key-without-effect", "turbines.layer");
    EXPECT_REFUSED_AS(sheet("t.json", "{}"), "wrong-format");
    EXPECT_REFUSED_AS(sheet("t.owtg", "<Turbine/>"), "wrong-format");
}

TEST_F(FarmFiles, AKeyThatNothingReadsIsRefusedInEveryFormat) {
    const std::string floris = "farm: {layout_x: [0], layout_y: [0], turbine_type: [a]}";
    const std::string windio = "layouts: {coordinates: {x: [0], y: [0]}}";
    EXPECT_REFUSED_NAMING(positions("f.yaml", floris, {.select = {{"name", {"A"}}}}), "key-without-effect",
                          "select.name");
    EXPECT_REFUSED_NAMING(positions("f.yaml", windio, {.units = {{"x", "km"}}}), "key-without-effect", "units.x");
    EXPECT_REFUSED_AS(positions("windturbines.txt", "54 2 1\n", {.exclude = {{"3", {"1"}}}}), "key-without-effect");
    EXPECT_REFUSED_AS(positions("a.csv", "wkt\nPOINT (2 55)\n", {.layer = {"1"}}), "key-without-effect");
    EXPECT_EQ(positions("f.yaml", windio, {.columns = {{"commissioned", "none"}}}).points.size(), 1U);
}

TEST_F(FarmFiles, AFeatureWithNoPositionIsRefusedEvenIfItIsSelected) {
    const std::string rows = "name,wkt\nA,POINT (2 55)\nB,\n";
    EXPECT_REFUSED_NAMING(positions("a.csv", rows, {.select = {{"geometry", {"*"}}}}), "turbines-not-points",
                          "geometry: none");
    EXPECT_EQ(positions("a.csv", rows, {.exclude = {{"geometry", {"none"}}}}).ids, Names{"A"});
}

TEST(Polars, ATableThatIsNotWholeOrNotPossibleIsRefused) {
    const std::string rows = "-10 -0.8 0.02\n0 0.2 0.01\n10 1.2 0.02\n";
    EXPECT_EQ(parse_polar("3 NumAlf\n" + rows + "2 NumAlf\n", "p").angle.size(), 3U);
    for (const std::string& text : {"4 NumAlf\n" + rows, "4 NumAlf\n" + rows + "15 1.3\n20 1 0.1\n",
                                    "4 NumAlf\n" + rows + "5 1 0.1\n", "4 NumAlf\n" + rows + "20 1 -0.1\n"})
        EXPECT_REFUSED_AS(parse_polar(text, "p"), "invalid-polar") << text;
}

TEST_F(FarmFiles, OnlyARegisterMayBeLarge) {
    std::string text = "farm,x,y,remark\na,1,2,\n";
    while (text.size() <= table_limit) text += "b,3,4," + std::string(4000, 'r') + "\n";
    EXPECT_REFUSED_NAMING(positions("t.csv", text), "too-large", "16 MB");
    EXPECT_EQ(read_positions(scratch_ / "t.csv", {.select = {{"farm", {"a"}}}}).points.size(), 1U);
}

}  // namespace twoscale::testing
