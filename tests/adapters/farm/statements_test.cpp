// Headings and fields give a farm's files their meaning. Free text is at most asked about.

#include <fmt/format.h>

#include "adapters/farm/farm_files.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/plausibility.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

class FarmStatements : public ::testing::Test {
protected:
    LayoutFile layout(const std::string& text, const FileChoices& choices = {}, const std::string& name = "t.csv") {
        LayoutFile file = read_positions(scratch_.write(name, text), choices);
        said_ = text_of(file.account.warnings);
        return file;
    }

    /// Twelve turbines, of which every fourth has the `rare` cell under the heading.
    LayoutFile dozen(const std::string& heading, const std::string& usual, const std::string& rare,
                     const FileChoices& choices = {}) {
        std::string text = "x,y," + heading + "\n";
        for (int n = 0; n < 12; ++n) text += fmt::format("{},0,{}\n", 500 * n, n % 4 == 0 ? rare : usual);
        return layout(text, choices);
    }

    /// For a rotor of 240 m.
    TurbineType turbine(const std::string& text, const FileChoices& choices = {}, const std::string& name = "c.csv") {
        const Datasheet sheet = read_datasheet({scratch_.write(name, text), 240, 150, missing, choices});
        Warnings physical;
        check_turbine(sheet.type, "T", physical);
        said_ = text_of(sheet.account.warnings) + text_of(physical);
        return sheet.type;
    }

    static std::string curves(const std::string& head, const std::string& last_cells = "") {
        return fmt::format("{0}\n4,600,0.8{1}\n8,6500,0.8{1}\n11,15000,0.7{1}\n25,15000,0.05{1}\n", head, last_cells);
    }

    Scratch scratch_;
    std::string said_;
};

}  // namespace

TEST_F(FarmStatements, AnXThatIsHeadedAsTheNorthingIsOne) {
    for (const std::string head : {"X (Northing),Y (Easting)", "X (Hochwert),Y (Rechtswert)", "X (North),Y (East)",
                                   "X [m N],Y [m E]", "X (northing in m),Y", "X (Latitude),Y (Longitude)"})
        EXPECT_EQ(layout(head + "\n50,7\n").points.front(), (Vec2{7, 50})) << head;
    for (const std::string head : {"X (Easting),Y (Northing)", "X (UTM 32 North),Y (UTM 32 North)", "X (Texas North),Y",
                                   "X (UTM 32N),Y (Michigan East UTM 32N)"})
        EXPECT_EQ(layout(head + "\n50,7\n").points.front(), (Vec2{50, 7})) << head;
    EXPECT_EQ(layout("X (Northing),Y (Easting)\n50,7\n", {.columns = {{"x", "2"}, {"y", "1"}}}).points.front(),
              (Vec2{7, 50}));
    EXPECT_EQ(layout("X (Northing),Y (Easting)\n50,7\n", {.columns = {{"x", "1"}, {"y", "2"}}}).points.front(),
              (Vec2{50, 7}));
}

TEST_F(FarmStatements, DegreesAndMinutesMayHaveColumnsOfTheirOwn) {
    EXPECT_EQ(layout("Lat deg,Lat min,Lon deg,Lon min\n55,30,-0,15\n").points.front(), (Vec2{-0.25, 55.5}));
    const Vec2 point = layout("Lat (deg),min,sec,NS,Lon (deg),min,sec,EW\n55,30,36,S,7,15,18,W\n").points.front();
    EXPECT_LT(norm(point - Vec2{-7.255, -55.51}), 1e-12);
    EXPECT_EQ(layout("lon,lat,lat_min\n7.5,55.5,55\n").points.front(), (Vec2{7.5, 55.5}));
}

TEST_F(FarmStatements, TheListsOfWrfsOtherSchemeHaveTheTypeLast) {
    EXPECT_EQ(layout("55 7 1 2\n55 7.1 1 3\n", {}, "windturbines-ll.txt").labels, (Names{"2", "3"}));
    EXPECT_EQ(said_, "");
    layout("55 7 1 2\n55 7.1 2 2\n", {}, "windturbines-ll.txt");
    EXPECT_CODE(said_, "several-farms");
    EXPECT_EQ(layout("55 7 1 2\n55 7.1 1 3\n", {}, "windturbines.txt").labels, (Names{"1", "1"}));
    EXPECT_REFUSED_NAMING(layout("0 0 1 2\n50 80 1 3\n", {}, "windturbines-xy.txt"), "fitch-list-in-metres",
                          "{x: 1, y: 2, farm: 3, type: 4}");
}

TEST_F(FarmStatements, TheLocalThrustCoefficientIsNotCT) {
    for (const std::string heading : {"Ct'", "C_T′", "CT’ [-]"})
        EXPECT_REFUSED_AS(turbine(curves("ws,power," + heading)), "local-thrust-coefficient");
    EXPECT_EQ(turbine(curves("ws,power,Ct,Ct'", ",1.5")).ct_at(8), 0.8);
    EXPECT_EQ(said_, "");
    turbine(replace_all(curves("ws,power,ct"), "0.8", "1.33"));
    EXPECT_CODE(said_, "high-thrust");
    // Real rotors pass 1 near cut-in.
    turbine(replace_all(curves("ws,power,ct"), "600,0.8", "600,1.2"));
    EXPECT_EQ(said_, "");
}

TEST_F(FarmStatements, TheHeadingsOfXAndYNameOneSystem) {
    const std::string row = "\n500000,6100000\n";
    for (const std::string head :
         {"X (EPSG:32631),Y", "X,Y (EPSG:32631)", "x_epsg32631,y_epsg32631", "X (WGS 84 / UTM zone 31N),Y (UTM 31)"})
        EXPECT_EQ(layout(head + row).system, "EPSG:32631") << head;
    for (const std::string head :
         {"X (EPSG:32631),Y (EPSG:32632)", "X (UTM32),Y (UTM33)", "X (UTM 33),Y (EPSG:25832)",
          "Easting (ETRS89 UTM 32),Northing (EPSG:27700)", "X (ETRS89),Y (ED50)", "X (NAD27),Y (NAD83)"}) {
        EXPECT_REFUSED_AS(layout(head + row), "two-systems") << head;
        EXPECT_EQ(layout(head + row, {.crs = "EPSG:25832"}).system, "EPSG:25832");
    }
    EXPECT_REFUSED_AS(layout("X (EPSG:32631),Y,epsg\n500000,6100000,32632\n"), "two-systems");
}

TEST_F(FarmStatements, ALabelledLineOrAPrjFileGivesTheSystem) {
    const std::string rows = "x,y\n400000,6100000\n400500,6100000\n";
    EXPECT_EQ(layout("# CRS: EPSG:25832\n" + rows).system, "EPSG:25832");
    EXPECT_EQ(layout("# EPSG:25832\nWKT\nPOINT (400000 6100000)\n").system, "25832");
    EXPECT_EQ(layout("# EPSG: 25832\nlat,lon\n55,7\n").system, "");
    scratch_.write("p.prj", "+proj=utm +zone=32 +datum=WGS84\n");
    EXPECT_SAYS(layout(rows, {}, "p.csv").system, "+zone=32");
    EXPECT_EQ(said_, "");
}

TEST_F(FarmStatements, FreeTextThatNamesAnotherSystemOrUnitIsAskedAbout) {
    const std::string rows = "x,y\n400000,6100000\n400500,6100000\n";
    const std::string titled = "Coordinates: ETRS89 / UTM zone 32N (EPSG 25832)\n" + rows;
    EXPECT_REFUSED_NAMING(layout(titled), "system-in-text", "crs: ...");
    for (const std::string& text : {titled, "# UTM zone 32\n" + rows, "# From EPSG:4326 to EPSG:25832\n" + rows,
                                    std::string("x,y,UTM zone\n400000,6100000,32\n")}) {
        EXPECT_EQ(layout(text, {.placed = true, .farm_crs = "EPSG:32632"}).system, "");
        EXPECT_EQ(said_, "") << text;
        EXPECT_REFUSED_AS(layout(text, {.placed = true, .farm_crs = "EPSG:25833"}), "two-systems") << text;
        EXPECT_EQ(layout(text, {.crs = "EPSG:25833", .placed = true}).system, "EPSG:25833");
    }
    EXPECT_EQ(layout("# Local metres, shifted from EPSG:32631\nx,y\n0,0\n900,0\n", {.placed = true}).system, "");
    EXPECT_REFUSED_NAMING(layout("# Coordinates in feet\n" + rows), "unit-in-text", "units: {x: ...}");
    EXPECT_EQ(layout("# Coordinates in feet\n" + rows, {.units = {{"x", "m"}}}).points.front().y, 6100000);
    EXPECT_EQ(layout("# A farm in US waters, 30 km out\n" + rows).points.front().y, 6100000);
    EXPECT_REFUSED_NAMING(turbine(curves("# Speeds in mph\nws,power,ct")), "unit-in-text", "units: {speed: ...}");
}

TEST_F(FarmStatements, ATurbinesNameNeverDropsIt) {
    for (const char* name : {"A2 (nacelle lidar)", "A2 lidar", "A7 (met mast)", "B3 (next to met mast)",
                             "A3 (met mast wake)", "T5 near substation", "A2 (transformer replaced)", "Ross 1",
                             "Solar Hill 4", "Mast Hill 1", "Buoy Bank 2", "Met Farm 3", "Retired Colonel"}) {
        EXPECT_EQ(dozen("name", "T", name).points.size(), 12U) << name;
        EXPECT_EQ(said_, "");
    }
    for (const char* name : {"OSS 1", "OSP-A", "Met mast 2", "Offshore substation", "Substation North",
                             "Floating lidar", "HR1 substation", "Mast B", "Converter station"}) {
        EXPECT_REFUSED_AS(dozen("name", "T", name), "other-structures") << name;
        EXPECT_EQ(dozen("name", "T", name, {.exclude = {{"name", {name}}}}).points.size(), 9U);
        EXPECT_EQ(dozen("name", "T", name, {.select = {{"name", {"*"}}}}).points.size(), 12U);
    }
    EXPECT_EQ(dozen("name", "OSS1", "OSS2").points.size(), 12U);
    EXPECT_EQ(dozen("Comment", "", "met mast").points.size(), 12U);
}

TEST_F(FarmStatements, AColumnThatSetsSomeRowsApartIsAskedAbout) {
    for (const auto& [heading, usual, rare] : {std::tuple{"Status", "Operational", "Planned"},
                                               {"turbineStatus", "A", "B"},
                                               {"Active", "yes", "no"},
                                               {"State", "Running", "Decommissioned"},
                                               {"Decommissioned", "", "2019-05-01"},
                                               {"Decommissioning date", "", "2245-01-01"},
                                               {"d_year", "-9999", "2019"},
                                               {"Stilllegun", "", "01.05.2019"},
                                               {"disused:power", "", "generator"},
                                               {"construction:power", "", "generator"},
                                               {"planned", "", "yes"},
                                               {"Scenario", "A", "B"},
                                               {"Date de démantèlement", "", "01/02/2019"},
                                               {"Käytöstä poistettu", "", "2019-02-01"},
                                               {"撤去日", "-", "2019/02/01"},
                                               {"Abgebaut", "nein", "ja"},
                                               {"Estado", "operativo", "desmantelado"},
                                               {"Stage", "Consented", "Withdrawn"},
                                               {"Lage", "In Betrieb", "Endgültig stillgelegt"},
                                               {"filiere", "Eolien", "Hydraulique"},
                                               {"fuel", "tuuli", "aurinko"},
                                               {"type", "Turbine", "Sähköasema"},
                                               {"Type (WTG or OSS)", "WTG", "OSS"},
                                               {"type", "Wind", "Solar"},
                                               {"category", "WTG", "mast"},
                                               {"primary_fuel", "Wind", "Gas"}}) {
        const Names cells{heading, usual, rare};
        EXPECT_SAYS(REFUSAL(dozen(cells[0], cells[1], cells[2])), fmt::format("select: {{\"{}\": VALUE}}", heading));
        EXPECT_EQ(dozen(heading, usual, rare, {.exclude = {{heading, {rare}}}}).points.size(), 9U) << heading;
        EXPECT_EQ(dozen(heading, usual, usual).points.size(), 12U) << heading;
        EXPECT_EQ(said_, "") << heading;
    }
    EXPECT_EQ(dozen("Status", "Running", "Removed", {.columns = {{"status", "none"}}}).points.size(), 12U);
    for (const char* heading : {"Foundation type", "Lease status", "Decommissioning cost", "Category", "Tip height"}) {
        EXPECT_EQ(dozen(heading, "120", "250").height_question, "") << heading;
        EXPECT_EQ(said_, "") << heading;
    }
}

TEST_F(FarmStatements, OtherColumnsThatDifferAreNotAskedAbout) {
    for (const auto& [heading, usual, rare] : {std::tuple{"Foundation", "monopile", "jacket"},
                                               {"Commissioned", "2015-01-01", "2231-01-01"},
                                               {"start_date", "", "2015-01-01"},
                                               {"t_img_date", "", "5/18/2019"},
                                               {"Construction year", "2015", "2016"},
                                               {"Comment", "", "gearbox removed"},
                                               {"technology", "Wind onshore", "Wind offshore"},
                                               {"type", "Goldwind GW155", "V112"}}) {
        EXPECT_EQ(dozen(heading, usual, rare).points.size(), 12U) << heading;
        EXPECT_EQ(said_, "") << heading;
    }
    EXPECT_EQ(dozen("Purettu", "", "2019-02-01", {.columns = {{"status", "none"}}}).points.size(), 12U);
}

TEST_F(FarmStatements, TheFarmsSystemIsNotOverruledFromBesideTheTable) {
    const std::string rows = "x,y\n400000,6100000\n400500,6100000\n";
    scratch_.write("p.prj", "+proj=utm +zone=32 +datum=WGS84\n");
    for (const auto& [text, name] : {std::pair{rows, "p.csv"}, {"# EPSG: 25832\n" + rows, "t.csv"}}) {
        const Names file{text, name};
        EXPECT_EQ(layout(text, {.placed = true, .farm_crs = "EPSG:23032"}, name).system, "");
        EXPECT_REFUSED_AS(layout(file[0], {.placed = true, .farm_crs = "EPSG:25833"}, file[1]), "two-systems");
    }
}

TEST_F(FarmStatements, SizesAndTypesAreUsedUnderAnyOrdinarySpelling) {
    for (const char* heading : {"hubHeight", "HUB HEIGHT (M)", "Turbine hub height", "WTG_Hub_Ht", "Hub height in m",
                                "hubheightm", "Hub height (AGL)", "HH [m]"})
        EXPECT_EQ(dozen(heading, "90", "120").sizes.at(0).hub_height, 120) << heading;
    for (const char* heading : {"hubheightft", "HubHeightFt", "hh_ft", "\"Hub height, feet\""})
        EXPECT_NEAR(dozen(heading, "250", "250").sizes.at(0).hub_height, 76.2, 1e-9) << heading;
    for (const char* heading : {"rotorDiameter", "Turbine diameter", "RD (m)", "Dia_m", "D_rotor"})
        EXPECT_EQ(dozen(heading, "80", "112").sizes.at(0).diameter, 112) << heading;
    for (const char* heading :
         {"ratedPowerMW", "Rating (MW)", "Nameplate capacity", "Turbine rated capacity [MW]", "P_rated"})
        EXPECT_DOUBLE_EQ(dozen(heading, "2", "3.6").sizes.at(0).rated_power, 3.6e6) << heading;
    for (const char* heading : {"turbineType", "WTG Model", "Wind turbine type", "Machine", "Make/Model"})
        EXPECT_EQ(dozen(heading, "A", "B").labels.at(0), "B") << heading;
    EXPECT_FALSE(known(dozen("Rated power (kW)", "2300", "1903/2126").sizes.at(0).rated_power));
    EXPECT_REFUSED_AS(dozen("height:hub", "80 m", "328'1"), "not-a-length");
    EXPECT_REFUSED_NAMING(turbine(curves("ws,power,ct,Rotor diameter [m]", ",220")), "diameters-differ", "220 m");
}

TEST_F(FarmStatements, CurvesAreFoundUnderTheirSymbols) {
    EXPECT_EQ(turbine(curves("v [m/s],P_el [kW],c_t [-]")).power_at(8), 6.5e6);
}

TEST_F(FarmStatements, SizesInATitleChangeNoCurve) {
    const TurbineType clean = turbine(curves("ws,power,ct"));
    const TurbineType titled =
        turbine(curves("Rotor diameter: 220 m\nRated power: 12 MW\nCut-out wind speed: 20 m/s\nws,power,ct"));
    EXPECT_EQ(titled.diameter, clean.diameter);
    EXPECT_EQ(titled.speed, clean.speed);
    EXPECT_EQ(titled.power, clean.power);
}

TEST_F(FarmStatements, APowerThatIsAShareOfTheRatedIsRefused) {
    const auto shares = [](const std::string& head, double peak) {
        return fmt::format("{}\n4,{},0.8\n8,{},0.8\n12,{},0.5\n25,{},0.05\n", head, 0.03 * peak, 0.38 * peak, peak,
                           peak);
    };
    const auto read = [&](const std::string& text, const FileChoices& choices = {}) {
        return read_datasheet({scratch_.write("n.csv", text), 60, 80, missing, choices}).type.rated_power();
    };
    for (const char* head : {"ws,Power [-],ct", "ws,Power (p.u.),ct", "ws,Power [%],ct", "ws,Power (normalised),ct",
                             "ws,power,ct", "ws,power,ct\nm/s,-,-"}) {
        const char* code = head == std::string("ws,power,ct") ? "relative-power" : "wrong-unit";
        for (const double peak : {1.0, 0.93, 100.0})
            EXPECT_REFUSED_NAMING(read(shares(head, peak)), code, "units: {power: ...}") << head;
        EXPECT_EQ(read(shares(head, 1), {.key = "curves", .units = {{"power", "MW"}}}), 1e6) << head;
    }
    EXPECT_EQ(read(shares("ws,power,ct", 1000)), 1e6);
}

TEST_F(FarmStatements, TurbinesDrawnAsAreasOrWithNoPositionAreNotSkipped) {
    const auto map = [&](const std::string& geometry, const FileChoices& choices = {}) {
        return layout(R"({"type": "FeatureCollection", "features": [{"type": "Point", "coordinates": [2, 55]},
                          {"type": "Feature", "geometry": )" +
                          geometry + "}]}",
                      choices, "t.geojson")
            .points;
    };
    const auto box = [](const char* type, double west, double side) {
        const std::string ring = fmt::format("[[{0},{2}],[{1},{2}],[{1},{3}],[{0},{3}],[{0},{2}]]", west, west + side,
                                             55 - side / 2, 55 + side / 2);
        return fmt::format(R"({{"type": "{}", "coordinates": {}}})", type, type[0] == 'P' ? "[" + ring + "]" : ring);
    };
    for (const std::string& geometry :
         {box("Polygon", 2.01, 2e-4), box("LineString", 2.01, 2e-4), std::string("null"),
          std::string(R"({"type": "LineString", "coordinates": [[2.01, 55, 0], [2.01, 55, 150]]})")}) {
        EXPECT_REFUSED_NAMING(map(geometry), "turbines-not-points", "select: {\"geometry\": VALUE}") << geometry;
        EXPECT_EQ(map(geometry, {.select = {{"geometry", {"point"}}}}).size(), 1U);
    }
    EXPECT_LT(norm(map(box("Polygon", 2.01, 2e-4), {.select = {{"geometry", {"*"}}}}).at(1) - Vec2{2.0101, 55}), 1e-9);
    // A boundary, a lease elsewhere and a turbine's own foundation are no further turbines.
    for (const std::string& geometry :
         {box("Polygon", 1.9, 0.2), box("Polygon", 3, 0.2), box("Polygon", 1.9999, 2e-4)}) {
        EXPECT_EQ(map(geometry).size(), 1U) << geometry;
        EXPECT_EQ(said_, "");
    }
}

TEST_F(FarmStatements, AKeyThatTheFileCannotUseIsRefused) {
    const std::string degrees = "lat,lon\n55,2\n";
    const std::string point = R"({"type": "Point", "coordinates": [2, 55]})";
    EXPECT_REFUSED_NAMING(layout(degrees, {.units = {{"x", "km"}}}), "key-without-effect", "turbines.units.x");
    EXPECT_REFUSED_NAMING(layout(degrees, {.units = {{"hub_height", "ft"}}}), "key-without-effect",
                          "turbines.units.hub_height");
    EXPECT_REFUSED_NAMING(layout("x,y,B\n1,2,3\n", {.columns = {{"x", "x"}, {"lat", "B"}}}), "key-without-effect",
                          "columns.lat");
    EXPECT_REFUSED_NAMING(layout(point, {.format = "table"}), "key-without-effect", "turbines.format");
    EXPECT_REFUSED_NAMING(layout(point, {.columns = {{"x", "a"}}}), "key-without-effect", "turbines.columns.x");
    EXPECT_REFUSED_AS(turbine(curves("ws,power,ct"), {.key = "curves", .units = {{"thrust", "kN"}}}),
                      "key-without-effect");
}

TEST_F(FarmStatements, ASecondColumnOfSpeedsIsAskedAbout) {
    for (const std::string heading : {"ws.1", "ws_ct", "Wind speed for Ct [m/s]"}) {
        EXPECT_REFUSED_NAMING(turbine(curves("ws,power,ct," + heading, ",9")), "second-speed-column",
                              "columns: {speed: 1}");
        EXPECT_EQ(turbine(curves("ws,power,ct," + heading, ",9"), {.columns = {{"speed", "1"}}}).power_at(8), 6.5e6);
    }
    for (const std::string heading : {"Rotor speed [rpm]", "Tip speed [m/s]", "Speed [rpm]"}) {
        turbine(curves("ws,power,ct," + heading, ",9"));
        EXPECT_EQ(said_, "") << heading;
    }
}

TEST_F(FarmStatements, WindIoKeysAreUsedUnderAnySpellingAndBesideThePerformance) {
    const auto windio = [&](const std::string& powers, const std::string& more) {
        return turbine(
            "rotor_diameter: 240\nperformance:\n  Ct_curve: {Ct_wind_speeds: [4, 11, 25], Ct_values: [0.8, 0.8, 0.1]}\n"
            "  power_curve: {power_wind_speeds: [4, 8, 11, 25], power_values: [" +
                powers + "]}\n" + more,
            {}, "t.yaml");
    };
    const std::string watts = "6e5, 6.5e6, 15e6, 15e6";
    for (const char* more : {"", "  rated_power: 15000\n", "  rated_power: 15e6\n"}) {
        EXPECT_EQ(windio("600, 6500, 15000, 15000", more).power_at(20), 15e6);
        EXPECT_CODE(said_, "power-in-kilowatts");
    }
    for (const std::string key : {"cutout_wind_speed", "  cut_out_wind_speed", "cutOutSpeed"})
        EXPECT_EQ(windio(watts, key + ": 22\n").speed.back(), 22) << key;
    for (const std::string key : {"air_density", "  rho", "  referenceAirDensity"})
        EXPECT_NEAR(windio(watts, key + ": 1.1\n").speed.back(), 25 * std::cbrt(1.1 / 1.225), 1e-9) << key;
    EXPECT_EQ(windio(watts, "ratedPower: 14.5e6\n").rated_power(), 14.5e6);
    EXPECT_REFUSED_NAMING(windio(watts, "site_air_density: 1.1\n"), "density-in-text", "air_density");
}

TEST_F(FarmStatements, ATableThatStopsAtRatedPowerIsRefusedWhereTheWindMayPassItsEnd) {
    const std::string table = "ws,power,ct\n4,600,0.8\n8,6500,0.8\n11,15000,0.7\n15,15000,0.2\n";
    EXPECT_REFUSED_AS(require_curves_up_to(turbine(table), 14), "no-cut-out");
    EXPECT_NO_THROW(require_curves_up_to(turbine(table), 12));
    EXPECT_NO_THROW(require_curves_up_to(turbine(table + "15.1,0,0\n"), 30));
}

TEST_F(FarmStatements, CurvesOfAnyFormatThatStopAtRatedPowerAreRefused) {
    const std::string windio =
        "rotor_diameter: 240\nperformance:\n  Ct_curve: {Ct_wind_speeds: [4, 15], Ct_values: [0.8, 0.7]}\n"
        "  power_curve: {power_wind_speeds: [4, 8, 11, 15], power_values: [6e5, 6.5e6, 15e6, 15e6]}\n";
    EXPECT_REFUSED_AS(require_curves_up_to(turbine(windio, {}, "t.yaml"), 20), "no-cut-out");
    EXPECT_NO_THROW(require_curves_up_to(turbine(windio + "  cutout_wind_speed: 15\n", {}, "t.yaml"), 20));
    EXPECT_REFUSED_AS(
        require_curves_up_to(
            turbine("{rotor_diameter: 240, power_thrust_table: {wind_speed: [4, 8, 15], power: [600, 6500, 15000], "
                    "thrust_coefficient: [0.8, 0.8, 0.2]}}",
                    {}, "t.yaml"),
            20),
        "no-cut-out");
}

TEST_F(FarmStatements, ABoundaryOfSeveralNamedAreasIsAskedAbout) {
    const std::string path = scratch_.write(
        "b.csv", "name,wkt\nOurs,\"POLYGON ((0 0, 1 0, 1 1, 0 0))\"\nTheirs,\"POLYGON ((0 0, 1 1, 0 1, 0 0))\"\n");
    EXPECT_REFUSED_AS(read_boundary(path), "several-areas");
    EXPECT_EQ(area_of(read_boundary(path, {.select = {{"name", {"Ours"}}}}).outline), 0.5);
    EXPECT_EQ(area_of(read_boundary(path, {.select = {{"name", {"*"}}}}).outline), 1);
}

}  // namespace twoscale::testing
