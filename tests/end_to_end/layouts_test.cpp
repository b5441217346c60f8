// What the command makes of a farm's files together with its keys.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "coupler/core/numerics.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {
namespace {

/// A farm in one hour of wind, whose default files are a square of 16 turbines 7 diameters apart.
class Layouts : public ::testing::Test {
protected:
    Layouts() {
        scratch_.write("a.csv", "ws,power,ct\n4,130,0.8\n8,1100,0.8\n12,3000,0.5\n25,3000,0.05\n");  // 100 m
        scratch_.write("b.csv", "ws,power,ct\n4,80,0.8\n8,700,0.8\n12,2000,0.5\n25,2000,0.05\n");    // 80 m
        scratch_.write("wind.csv", "time,ws10,ws90,ws150,wd90\n2020-01-01 00:00,6.6,8,8.3,270\n");
        square_of(700);
    }

    /// Its rows take the two texts in turn for their last columns.
    void square_of(int spacing, const std::string& headings = "", const std::string& even = "",
                   const std::string& odd = "", const std::string& more = "") {
        std::string text = "x,y" + headings + "\n";
        for (int n = 0; n < 16; ++n)
            text += fmt::format("{},{}{}\n", n % 4 * spacing, n / 4 * spacing, n % 2 == 0 ? even : odd);
        scratch_.write("t.csv", text + more);
    }

    Outcome run(const std::string& command, const std::string& keys, const std::string& turbines) {
        scratch_.write(
            "case.yaml",
            fmt::format("model: series\ncontrol: wind.csv\nextractability: {{zeta: 20}}\nseries: {{surface: sea}}\n"
                        "farms: [{{name: F, turbines: {}, {}}}]\n",
                        turbines, keys));
        return scratch_.run("twoscale " + command + " case.yaml");
    }

    /// The farm's summary after a hindcast.
    nlohmann::json read(const std::string& keys = default_turbine, const std::string& turbines = "t.csv") {
        const Outcome outcome = run("hindcast", keys, turbines);
        EXPECT_EQ(outcome.status, 0) << outcome.text;
        printed_ = outcome.text;
        return nlohmann::json::parse(scratch_.read("out/summary.json"))["farms"][0];
    }

    std::string warnings(const std::string& keys = default_turbine) {
        const Outcome outcome = run("check", keys, "t.csv");
        EXPECT_EQ(outcome.status, 0) << outcome.text;
        std::vector<std::string> lines = split(outcome.text, '\n');
        std::erase_if(lines, [](const std::string& line) { return !line.starts_with("warning"); });
        return printed_ = join(lines, "\n");
    }

    std::string refused(const std::string& keys = default_turbine, const std::string& turbines = "t.csv") {
        const Outcome outcome = run("check", keys, turbines);
        EXPECT_EQ(outcome.status, 2) << outcome.text;
        return outcome.text;
    }

    /// The mean hub height, of which the farm layer is 2.5 times.
    double hub_height(const std::string& keys = default_turbine, const std::string& turbines = "t.csv") {
        return read(keys, turbines)["farm_layer_m"].get<double>() / 2.5;
    }

    /// The first turbine's longitude.
    double east(const std::string& keys, const std::string& turbines = "t.csv") {
        read(default_turbine + keys, turbines);
        return Sheet(scratch_ / "out/turbine_energy.csv")["lon"][0];
    }

    static inline const std::string default_turbine = "turbine: {curves: a.csv, diameter: 100, hub_height: 90}";
    static inline const std::string type_b =
        ", turbine_types: [{name: B, curves: b.csv, diameter: 80, hub_height: 70}]";
    Scratch scratch_;
    std::string printed_;  ///< by the last hindcast, or the warnings of the last check
};

}  // namespace

TEST_F(Layouts, AnEntryOfTurbineTypesThatMatchesNothingIsNotIgnored) {
    EXPECT_EQ(warnings(), "");
    EXPECT_CODE_NAMING(refused(default_turbine + type_b), "no-type-column", "columns: {type: HEADING}");
    square_of(700, ",t_model", ",A", ",B80");
    EXPECT_CODE_NAMING(refused(default_turbine + type_b), "unknown-turbine-type", "Did you mean \"B80\"?");
    EXPECT_CODE_NAMING(warnings(), "types-share-curves", "2 turbine types that are all given the farm's one turbine");
    square_of(700, ",type,model", ",fixed,A", ",fixed,b");
    EXPECT_EQ(read(default_turbine + type_b)["rated_power_MW"], 8 * 3 + 8 * 2);
    EXPECT_CODE_NAMING(refused(type_b.substr(2)), "no-curves", "turbine 1 of type \"A\" has no curves");
    square_of(700, ",type", ",B", ",B");
    EXPECT_CODE_NAMING(
        warnings("turbine_types: [{name: B, curves: b.csv, diameter: 80, hub_height: 70}, {name: C, curves: a.csv}]"),
        "unused-turbine-type", "is of the type \"C\"");
    EXPECT_CODE(
        refused("turbine_types: [{name: B, curves: b.csv, diameter: 80, hub_height: 70}, {name: b, curves: a.csv}]"),
        "type-listed-twice");
}

TEST_F(Layouts, ListedSizesAreUsedOrTheUserIsToldWhyNot) {
    square_of(700, ",hub_height,rotor_diameter,rated_power", ",90,100,3", ",130,100,3");
    EXPECT_DOUBLE_EQ(hub_height("turbine: {curves: a.csv}"), 110);
    EXPECT_FALSE(contains(printed_, "t.csv")) << printed_;
    EXPECT_DOUBLE_EQ(hub_height(), 90);
    EXPECT_CODE_NAMING(printed_, "listed-size-differs", "gives 8 turbine(s) a hub height of 130 m");
    square_of(700, ",hub_height", ",120", ",");
    EXPECT_CODE_NAMING(warnings("turbine: {curves: a.csv, diameter: 100}"), "some-hub-heights-missing",
                       "no hub height for 8 turbine(s), which are put at 120 m");

    square_of(700, ",t_hh,t_rd,t_cap", ",90,100,3000", ",70,80,2000");
    EXPECT_CODE_NAMING(warnings(), "listed-size-differs", "gives 8 turbine(s) a diameter of 80 m");
    EXPECT_CODE_NAMING(printed_, "listed-size-differs", "a rated power of 2 MW");
    EXPECT_EQ(read("turbine_types: [{name: 80, curves: b.csv}, {name: 100, curves: a.csv}]",
                   "{file: t.csv, columns: {type: t_rd}}")["rated_power_MW"],
              40);
    EXPECT_FALSE(contains(printed_, "t.csv")) << printed_;
    const nlohmann::json generic = read("turbine: {curves: generic}");
    EXPECT_EQ(generic["rated_power_MW"], 40);
    // The hubs count by their rotors' areas.
    EXPECT_NEAR(generic["farm_layer_m"], 2.5 * (90 + 0.64 * 70) / 1.64, 1e-6);
    EXPECT_CODE(printed_, "generic-curves");
    square_of(700);
    EXPECT_CODE(refused("turbine: {curves: generic}"), "generic-needs-sizes");
}

TEST_F(Layouts, ATurbineIsCheckedAgainstItsRotor) {
    EXPECT_CODE(refused("turbine: {curves: a.csv, diameter: 80, hub_height: 90}"), "above-betz-limit");
    EXPECT_CODE(warnings("turbine: {curves: a.csv, diameter: 125, hub_height: 90}"), "unlikely-power-coefficient");
    EXPECT_CODE(warnings("turbine: {curves: a.csv, diameter: 100, hub_height: 295}"), "high-hub");
    for (const auto& [rows, code] : {std::pair{"4,130,0.42\n8,1100,0.45\n12,3000,0.36\n25,3000,0.04", "low-thrust"},
                                     {"4,130,0.8\n8,1100,0.35\n12,3000,0.5\n25,3000,0.05", "thrust-below-power"},
                                     {"4,130,0.8\n8,1100,0.8\n12,3000,0.5\n12.1,0,0", "early-cut-out"},
                                     {"8,1100,0.8\n12,3000,0.5\n25,3000,0.05", "late-cut-in"},
                                     {"4,130,0.8\n8,1100,0.8\n10,0,0.8\n12,3000,0.5\n25,3000,0.05", "gap-in-curve"},
                                     {"4,130,0.8\n8,1100,0.8\n25,33000,0.8", "unlikely-specific-power"}}) {
        scratch_.write("a.csv", std::string("ws,power [kW],ct\n") + rows);
        EXPECT_CODE(warnings(), code);
    }
    scratch_.write("a.csv", "ws,power,ct\n4,130,0.8\n8,1100,0.08\n25,3000,0.05\n");
    EXPECT_CODE(refused(), "thrust-below-power");
}

TEST_F(Layouts, SpacingsAndPowerDensityAreChecked) {
    square_of(700, "", "", "", "30,40\n");
    EXPECT_CODE(refused(), "rotors-overlap");
    EXPECT_CODE_NAMING(refused(), "rotors-overlap", "50 m");
    square_of(700, "", "", "", "21000,0\n");
    EXPECT_CODE(warnings(), "stray-turbine");
    EXPECT_CODE_NAMING(warnings(), "stray-turbine", "turbine 17");
    square_of(180);
    EXPECT_CODE(warnings(), "close-spacing");
    EXPECT_CODE(printed_, "unlikely-power-density");
    EXPECT_CODE_NAMING(printed_, "unlikely-power-density", "93 MW/km²");
    square_of(2300);
    EXPECT_CODE(warnings(), "wide-spacing");
}

TEST_F(Layouts, TheGroundBetweenDistantGroupsIsNoPartOfTheFarm) {
    square_of(700, "", "", "", "20000,0\n20000,700\n20000,1400\n20700,0\n20700,700\n20700,1400\n");
    EXPECT_NEAR(read()["area_km2"], 22 * 0.7 * 0.7, 1e-6);
    EXPECT_EQ(warnings(), "");
}

TEST_F(Layouts, ABoundarysPartsAreCheckedAgainstItsTurbines) {
    const auto box = [](int west, int east) {
        return fmt::format("{0},-350\n{1},-350\n{1},2450\n{0},2450\n{0},-350\n", west, east);
    };
    scratch_.write("b.txt", "x,y\n" + box(-350, 2300) + box(2300, 2450) + box(9000, 11800));
    EXPECT_NEAR(read(default_turbine + ", boundary: b.txt")["area_km2"], 2.8 * 2.8, 1e-6);
    EXPECT_CODE(printed_, "empty-boundary-parts");
    EXPECT_CODE_NAMING(printed_, "empty-boundary-parts", "7.84 of 15.7 km²");
    scratch_.write("b.txt", "x,y\n" + box(-350, 5250));
    EXPECT_CODE(warnings(default_turbine + ", boundary: b.txt"), "loose-boundary");
}

TEST_F(Layouts, AWindIoCirclesRadiusIsInMetresWhateverGivesItsSystem) {
    const auto around = [&](const std::string& keys, const std::string& system = "") {
        const std::string head = "coordinates: {x: [2.997, 3.003, 3.003], y: [0, 0, 0.006]";
        scratch_.write("f.yaml", "layouts: {" + head + system + "}}");
        scratch_.write("s.yaml", "boundaries: {circle: {center: {x: 3, y: 0}, radius: 1113.195}}");
        return read(default_turbine + keys, "f.yaml")["area_km2"].get<double>();
    };
    const double circle = pi * square(1.113195);
    const std::string degrees = ", crs: 'EPSG:4326'";
    EXPECT_NEAR(around(degrees + ", boundary: s.yaml") / circle, 1, 0.01);
    EXPECT_NEAR(around(", boundary: s.yaml", degrees) / circle, 1, 0.01);
    EXPECT_NEAR(around(", boundary: {file: s.yaml, crs: 'EPSG:4326'}", degrees) / circle, 1, 0.01);
    EXPECT_NEAR(
        around(", boundary: s.yaml, crs: '+proj=tmerc +lon_0=3 +x_0=0.9144 +datum=WGS84 +units=ft'", degrees) / circle,
        1, 0.01);
}

TEST_F(Layouts, AWindIoFarmSaysWhyItsOwnTypesDoNotServe) {
    const auto farm = [&](const std::string& list) {
        scratch_.write("f.yaml",
                       "{turbine_types: {0: {name: A}, 1: {name: B}}, layouts: {coordinates: {x: [0, 700, 0], "
                       "y: [0, 0, 700]}" +
                           list + "}}");
        return "f.yaml";
    };
    EXPECT_CODE_NAMING(refused("", farm("")), "no-curves",
                       "defines the types \"0\", \"1\", and turbine_types gives some turbines none");
    EXPECT_CODE_NAMING(refused("", farm(", turbine_types: [2, 2, 2]")), "no-curves", "defines the types \"0\", \"1\"");
    EXPECT_EQ(read(default_turbine, farm(""))["turbines"], 3);
    EXPECT_CODE(printed_, "untyped-turbines");
}

TEST_F(Layouts, RepeatedPositionsOfAFitchListLeaveEveryNumberFinite) {
    std::string list;
    for (int n = 0; n < 18; ++n) list += fmt::format("{} {} 1\n", n / 2 % 3 * 0.006, std::floor(n / 6.0) * 0.006);
    scratch_.write("windturbines.txt", list);
    const nlohmann::json farm = read(default_turbine, "windturbines.txt");
    EXPECT_CODE(printed_, "repeated-position");
    // Nine distinct positions lie 0.006° apart, which at the equator is 667 m.
    EXPECT_NEAR(farm["area_km2"], 9 * square(0.667), 0.04);
    scratch_.must("echo 'internal: {model: wake}' >> case.yaml && twoscale hindcast case.yaml");
    const double power = scratch_.table()["power_no_blockage"][0];
    EXPECT_GT(power, 6 * 1.1);
    EXPECT_LT(power, 18 * 1.1);
}

TEST_F(Layouts, ATitlesSystemMeetsTheFarms) {
    scratch_.write("utm.csv", "# EPSG:25832\nx,y\n500000,6100000\n500000,6100700\n");
    // Zone 32's central meridian is 9°E.
    EXPECT_NEAR(east("", "utm.csv"), 9, 1e-6);
    EXPECT_CODE(refused(default_turbine + ", crs: EPSG:25833", "utm.csv"), "two-systems");
}

TEST_F(Layouts, GenericCurvesNameTheUnusedColumns) {
    square_of(700, ",diameter,Teho", ",100,3", ",100,3");
    EXPECT_CODE_NAMING(refused("turbine: {curves: generic, hub_height: 90}"), "generic-needs-sizes", "\"Teho\"");
}

TEST_F(Layouts, TheHubsOfAnotherRotorAreNotDroppedInSilence) {
    square_of(700, ",diameter,hub_height", ",77,100", ",77,100");
    scratch_.write("a.tbl", "4\n90 100 0.1 3\n4 0.8 130\n8 0.8 1100\n12 0.5 3000\n25 0.05 3000\n");
    EXPECT_CODE_NAMING(refused("turbine: {curves: a.tbl}"), "listed-rotor-differs",
                       "turbine 1 is listed with another rotor");
    EXPECT_DOUBLE_EQ(hub_height("turbine: {curves: a.tbl}", "{file: t.csv, columns: {diameter: none}}"), 100);
    EXPECT_FALSE(contains(printed_, "t.csv")) << printed_;
}

TEST_F(Layouts, WhatWasUnderstoodIsShownWithTheUsersTextAsText) {
    square_of(700, ",model", ",<b>\x1b", ",B");
    const std::string keys = "turbine: {name: <i>, curves: a.csv, diameter: 100, hub_height: 90}" + type_b;
    const std::string text = run("check", keys, "t.csv").text;
    for (const char* part : {"turbine type from \"model\"", "in kW, the only unit that fits",
                             "Type B: 8 × \"B\": 2 MW, rotor 80 m (398 W/m²), hub 70 m", "5.1 MW/km²",
                             "A MW       0.00   0.13   0.61   1.10", "..A.......B.......A.......B.."})
        EXPECT_SAYS(text, part);
    EXPECT_EQ(std::count(text.begin(), text.end(), '\x1b'), 0);
    read(keys);
    const std::string html = scratch_.read("out/report.html");
    for (const char* part : {"Layout and boundary", "Power curves", "Thrust curves", "&lt;i&gt;"})
        EXPECT_SAYS(html, part);
    EXPECT_FALSE(contains(html, "<i>") || contains(html, "<b>"));
}

TEST_F(Layouts, AFarmsKeyThatItsFilesCannotUseIsRefused) {
    square_of(700, ",t_hh,t_rd,t_cap", ",90,100,3000", ",90,100,3000");
    EXPECT_CODE_NAMING(refused("turbine: {curves: generic, air_density: 1.1}"), "key-without-effect",
                       "air_density has no effect");
    EXPECT_CODE_NAMING(refused("turbine: {curves: {file: generic, layer: 2}}"), "key-without-effect", "curves.layer");

    scratch_.write("t.csv", "x,y,epsg\n500000,0,32631\n");
    EXPECT_CODE_NAMING(refused(default_turbine + ", crs: 'EPSG:32632'"), "key-without-effect",
                       "\"WGS 84 / UTM zone 31N\", so the farm's crs has no effect");
    EXPECT_NEAR(east(", crs: 'EPSG:32631'"), 3, 1e-9);
    EXPECT_NEAR(east("", "{file: t.csv, crs: 32633}"), 15, 1e-9);
    scratch_.write("t.csv", "lat,lon\n0,3\n");
    EXPECT_CODE(refused(default_turbine + ", origin: [55, 2]"), "key-without-effect");
    EXPECT_EQ(east(", crs: 'EPSG:4326'"), 3);
    scratch_.write("b.txt", "x,y\n-500,-500\n500,-500\n0,500\n");
    EXPECT_EQ(east(", origin: [0, 3], boundary: b.txt"), 3);
    scratch_.write("t.csv", "lat,lon,x,y\n0,3,500000,0\n");
    EXPECT_EQ(east(", crs: 'EPSG:32631'"), 3);
}

TEST_F(Layouts, AColumnThatMayHoldHubHeightsIsAskedAboutWhereTheResultDependsOnIt) {
    scratch_.write("a.tbl", "4\n90 100 0.1 3\n4 0.8 130\n8 0.8 1100\n12 0.5 3000\n25 0.05 3000\n");
    const auto hub = [&](const std::string& column) {
        return hub_height("turbine: {curves: a.tbl}", "{file: t.csv, columns: {hub_height: " + column + "}}");
    };
    for (const std::string heading : {"Tower height", "z", "Hub height (m AMSL)"}) {
        square_of(700, "," + heading, ",120", ",120");
        EXPECT_CODE_NAMING(refused("turbine: {curves: a.tbl}"), "no-hub-height",
                           "columns: {hub_height: \"" + heading + "\"}");
        EXPECT_DOUBLE_EQ(hub(heading), 120);
        EXPECT_DOUBLE_EQ(hub("none"), 90);
        EXPECT_EQ(warnings(), "");
    }
}

TEST_F(Layouts, AnIdealisedRunTakesNoOrigin) {
    SyntheticRun().write(scratch_ / "run.nc");
    scratch_.must("ncatted -a MAP_PROJ,global,o,i,0 -a DX,global,o,f,2000 -a DY,global,o,f,2000 run.nc");
    scratch_.write("case.yaml",
                   "control: run.nc\nfarms: [{name: F, turbines: t.csv, origin: [55, 2], " + default_turbine + "}]\n");
    EXPECT_CODE(scratch_.must("twoscale check case.yaml", 2), "key-without-effect");
}

}  // namespace twoscale::testing
