// What the command makes of a series whose surface, air or place is unclear.

#include <random>

#include "tests/support/point_case.hpp"

namespace twoscale::testing {

class PointChecks : public PointCase {
protected:
    /// `count` rows of a wind at 150 m, `step` seconds apart, each with the same further cells.
    static std::string rows(int count, const std::string& cells, Time start = 0, Time step = 3600) {
        std::string text;
        for (int n = 0; n < count; ++n)
            text += fmt::format("{},{},{},{}\n", iso_time(1577836800 + start + n * step), 8 + n % 3, n % 360, cells);
        return text;
    }
    std::string check(const std::string& control, const std::string& keys = "") {
        const Outcome outcome = attempt("check", "model: series\ncontrol: " + control + "\n" + keys);
        EXPECT_EQ(outcome.status, 0) << outcome.text;
        return outcome.text;
    }
    std::string refused(const std::string& control, const std::string& keys = "") {
        const Outcome outcome = attempt("check", "model: series\ncontrol: " + control + "\n" + keys);
        EXPECT_EQ(outcome.status, 2) << outcome.text;
        return outcome.text;
    }
    std::string check_beside(const std::string& headings, const std::string& cells, const std::string& keys = "") {
        scratch.write("a.csv", "time,ws150,wd150," + headings + "\n" + rows(4, cells));
        return check("a.csv", keys);
    }
};

TEST_F(PointChecks, AColumnThatTheResultDependsOnIsAskedAboutIfItIsUnclear) {
    for (const auto& [heading, cell, code] : {std::tuple{"Luftdruck [hPa]", "1000", "unclear-column"},
                                              {"Dichte (kg/m³)", "1.2", "unclear-column"},
                                              {"Ch5_Analog_30m_Avg_C", "10", "unclear-column"},
                                              {"temperature_10m", "34", "no-unit"},
                                              {"pressure", "760", "no-unit"},
                                              {"heat_flux", "20", "heat-flux-sign"},
                                              {"blh (furlongs/s)", "3", "wrong-unit"}}) {
        scratch.write("a.csv", fmt::format("time,ws150,wd150,{}\n{}", heading, rows(4, cell)));
        const std::string message = refused("a.csv");
        EXPECT_CODE(message, code) << heading;
        EXPECT_SAYS(message, "series.columns") << heading;
        check("a.csv", fmt::format("series: {{columns: [{{name: '{}', holds: none}}]}}", heading));
    }
    check_beside("Luftdruck [hPa]", "1000", "series: {air_density: 1.2}");
    check_beside("temperature,rho,heat_flux,RMOL", "34,1.2,20,0");
    check_beside("dew point (C),SST (K),speed_150m_A,speed_150m_C", "5,280,9,9");
    check_beside("T2MDEW (K),T2MWET (K)", "275,277");
    EXPECT_SAYS(check_beside("TempF", "51"), "283.7 K");
}

TEST_F(PointChecks, AHeatFluxCountsInItsOwnSense) {
    const auto loss = [&](const std::string& heading, const std::string& cell) {
        scratch.write("a.csv", "time,ws150,wd150," + heading + "\n" + rows(3, cell));
        return hindcast("model: series\ncontrol: a.csv")["all_farms"]["blockage_loss"].get<double>();
    };
    const double stable = loss("HFX", "-20");
    EXPECT_GT(stable, loss("HFX", "20"));
    EXPECT_EQ(loss("ishf", "20"), stable);
    EXPECT_EQ(loss("downward heat flux (W/m2)", "20"), stable);
    EXPECT_NEAR(loss("sshf", "72000"), stable, 1e-9);
    scratch.write("a.csv", "time,u10,v10,sshf\n2020-01-01,3,4,72000\n");
    EXPECT_CODE(refused("a.csv"), "summed-heat-flux");
}

TEST_F(PointChecks, TheSeaIsNotAssumedWhereTheFilesSayLand) {
    // A layout with no place on the map goes with the wind of any point.
    scratch.write("turbines.csv", "x,y\n0,0\n2000,0\n0,2000\n2000,2000\n");
    for (const auto& [title, heading, cell] :
         std::vector<std::array<std::string, 3>>{{"", "pressure", "880"},
                                                 {"", "rho", "1.0"},
                                                 {"", "lsm", "1"},
                                                 {"", "HGT", "300"},
                                                 {"", "XLAND", "1"},
                                                 {"", "zpd", "12"},
                                                 {"", "lat,lon", "50.75,10.25"},
                                                 {"# Latitude: 41.6, longitude: 253.9\n", "note", "x"},
                                                 {"# Displacement height: 12 m\n", "note", "x"},
                                                 {"# Mast at an elevation of 420 m\n", "note", "x"},
                                                 {"", "DISPH", "12"},
                                                 {"", "ws20", "5"},
                                                 {"# Elevation: 420 m\n", "note", "x"},
                                                 {"# Roughness length about 0.3 m\n", "note", "x"}}) {
        scratch.write("a.csv", title + "time,ws150,wd150," + heading + "\n" + rows(4, cell));
        EXPECT_SAYS(refused("a.csv"), "surface_z0") << title << heading;
        const std::string density = contains(title, "an elevation of") ? "series: {air_density: 1.17}" : "";
        EXPECT_SAYS(check("a.csv", "surface_z0: 0.03\n" + density), "a roughness of 0.03 m");
    }
    EXPECT_SAYS(check_beside("pressure", "880", "series: {surface: sea}"), "over the sea");
    EXPECT_SAYS(check_beside("pressure,pressure_750m,lsm,HGT", "965,900,0,9"), "over the sea");
    EXPECT_SAYS(check_beside("XLAND,HGT", "2,9"), "over the sea");
    // Horns Rev, Galveston, the Taiwan Strait and the Bass Strait.
    for (const char* place : {"55.5,7.8", "29.2,-94.6", "24.1,120.2", "-38.8,147"})
        EXPECT_SAYS(check_beside("lat,lon", place), "over the sea") << place;
    scratch.write("a.tab", "Mast\n50.75 10.25 150\n1 1 0\n100\n4 500\n8 500\n");
    scratch.write("a.lib", "Atlas\n2 1 1\n0 0.03\n150\n100\n9\n2\n100\n7\n2\n");
    scratch.write("a.csv", "height,A,k\n50,6,2\n150,8,2\n");
    for (const std::string climate :
         {"model: climate\ncontrol: a.lib", "model: climate\ncontrol: a.csv", "model: climate\ncontrol: a.tab"}) {
        EXPECT_SAYS(attempt("check", climate).text, "climate.surface");
        EXPECT_EQ(attempt("check", climate + "\nclimate: {surface: sea}").status, 0);
    }
}

TEST_F(PointChecks, LandsShearGivesTheRoughnessInSixtyDaysOfWhichHalfHaveValues) {
    // 5 m/s at 20 m under 8 to 10 at 150 m is the shear of a roughness over 0.5 m.
    const std::string head = "time,ws150,wd150,ws20\n";
    scratch.write("a.csv", head + rows(200, "5", 0, 10800) + rows(200, "5", Time{50} * 86400, 10800));
    EXPECT_CODE(check("a.csv", "series: {keep_stuck: true}"), "land-from-shear");
    for (const std::string& thin :
         {rows(440, "5", 0, 10800), rows(40, "5", 0, 10800) + rows(40, "5", Time{400} * 86400, 10800)}) {
        scratch.write("a.csv", head + thin);
        EXPECT_CODE(refused("a.csv", "series: {keep_stuck: true}"), "unclear-surface");
    }
}

TEST_F(PointChecks, MerrasLowWindsCountFromItsDisplacementHeight) {
    const auto law = [](double height) { return 1.2 * std::log(height / 0.5); };
    scratch.write("a.csv", fmt::format("time,DISPH,U2M,V2M,U10M,V10M,U50M,V50M\n2020-01-01,20,{},0,{},0,{},0\n", law(2),
                                       law(10), law(30)));
    hindcast("model: series\ncontrol: a.csv\nsurface_z0: 0.5");
    double cubes = 0;
    for (int n = 0; n < 1000; ++n) {
        const double part = (n + 0.5) / 500 - 1;
        cubes += std::sqrt(1 - part * part) * cube(law(130 + 120 * part)) / (250 * pi);
    }
    EXPECT_NEAR(scratch.table()["U_rotor0"][0], std::cbrt(cubes), 0.01);
    EXPECT_NEAR(scratch.table()["tau_w0"][0], 1.225 * square(0.4 * 1.2), 0.001);
}

TEST_F(PointChecks, AFrictionVelocityThatNoSurfaceGivesIsRefused) {
    for (const auto& [headings, cells] : {std::pair{"ustar,z0", "1.8,0.004"}, {"ustar", "1.8"}}) {
        scratch.write("a.csv", fmt::format("time,ws150,wd150,{}\n{}", headings, rows(4, cells)));
        EXPECT_CODE(refused("a.csv"), "friction-velocity-misfit");
    }
}

TEST_F(PointChecks, AFrictionVelocityMustFitTheShearAndTheWind) {
    for (const auto& [headings, cells] : {std::pair{"ustar,ws10", "1.4,7.5"}, {"ustar", "0.03"}}) {
        scratch.write("a.csv", fmt::format("time,ws150,wd150,{}\n{}", headings, rows(4, cells)));
        EXPECT_CODE(refused("a.csv"), "friction-velocity-misfit") << cells;
    }
}

TEST_F(PointChecks, AMastsHeightsCountFromTheGround) {
    EXPECT_SAYS(check_beside("ws10,d0", "4,3", "surface_z0: 0.3"), "from the wind at 10, 150 m");
}

TEST_F(PointChecks, ANetcdfFilesAttributesMayShowLand) {
    for (const auto& [variables, data] :
         {std::pair{":elevation = 400.;", ""},
          {R"(float x; x:long_name = "Zero plane displacement height"; x:units = "m";)", "x = 15;"}}) {
        scratch.write("a.cdl", fmt::format(R"(netcdf a {{dimensions: time = 1; variables: int time(time);
            time:units = "hours since 2020-01-01"; float ws150(time); float wd150(time); {}
            data: time = 0; ws150 = 8; wd150 = 9; {}}})",
                                           variables, data));
        scratch.must("ncgen -o a.nc a.cdl");
        EXPECT_CODE(refused("a.nc"), "no-roughness") << variables;
    }
}

TEST_F(PointChecks, ARoseIsReadFromRowsAndHasEachSectorOnce) {
    const auto energy = [&](const std::string& name, const std::string& text) {
        scratch.write(name, text);
        return hindcast("model: climate\nclimate: {height: 150, direction_step: 60}\ncontrol: " +
                        name)["farms"][0]["yearly"]["net_MWh"]
            .get<double>();
    };
    const double table =
        energy("a.yaml",
               "wind_resource:\n  wind_direction: [0, 180]\n  wind_speed: [6, 9]\n"
               "  probability: {dims: [wind_direction, wind_speed], data: [[0.1, 0.2], [0.3, 0.4]]}\n");
    EXPECT_NEAR(energy("a.csv", "ws,wd,freq_val\n6,0,0.1\n6,180,0.3\n9,0,0.2\n9,180,0.4\n"), table, 1e-6 * table);
    scratch.write("a.yaml",
                  "wind_resource:\n  wind_direction: [0, 180, 360]\n  sector_probability: [0.4, 0.6, 0.4]\n"
                  "  weibull_a: [9, 8, 9]\n  weibull_k: [2, 2, 2]\n");
    EXPECT_CODE(attempt("check", "model: climate\ncontrol: a.yaml").text, "repeated-sector");
}

TEST_F(PointChecks, NetcdfMayGiveItsDatesAsText) {
    for (const char* type : {"string time(time)", "char time(time, letters)"}) {
        scratch.write(
            "a.cdl",
            fmt::format(R"(netcdf a {{dimensions: time = 2; letters = 20; variables: {}; float wind_speed(time);
            float wind_direction(time); data: time = "2020-01-01 00:00", "2020-01-01 01:00"; wind_speed = 8, 9; wind_direction = 9, 8;}})",
                        type));
        scratch.must("ncgen -k nc4 -o a.nc a.cdl");
        scratch.write("a.yaml", "wind_resource: !include a.nc\n");
        for (const char* control : {"a.nc", "a.yaml"})
            EXPECT_SAYS(check(control, "series: {height: 150}"), "2 times from 2020-01-01T00:00:00Z");
    }
}

TEST_F(PointChecks, OneFaultAtManyHeightsIsOneWarning) {
    scratch.write("a.csv", "time,ws150,wd150,ws140,wd140,ws130,wd130\n" + rows(3, "9,1,9,1") +
                               "2020-01-01 03:00,9999,9999,9999,9999,9999,9999\n");
    EXPECT_EQ((Outcome{0, check("a.csv")}.count(mark_of("impossible-values"))), 1);
}

TEST_F(PointChecks, ASeriesPaddedWithZerosIsRefusedInLittleMemory) {
    scratch.write("a.csv", "time,ws150,wd150,note\n" + rows(4, "x"));
    check("a.csv");
    EXPECT_CODE(scratch.must("truncate -s 900M a.csv && ulimit -v 2000000 && twoscale check case.yaml", 2), "not-text");
}

TEST_F(PointChecks, AFileMayHoldTheAirAlone) {
    scratch.write("s_air.csv", "time,temp (C),B\n2020-01-01 00:00,10,1000\n2020-01-01 01:00,12,1002\n");
    scratch.write("s_wind.csv", "time,ws150,wd150,note\n" + rows(2, "x"));
    EXPECT_SAYS(check("s_*.csv", "series: {columns: [{name: B, holds: pressure}]}"), "100100 Pa");
    const Outcome misspelt =
        attempt("check", "model: series\ncontrol: s_*.csv\nseries: {columns: [{name: BB, holds: none}]}");
    EXPECT_EQ(misspelt.status, 2);
    EXPECT_CODE(misspelt.text, "no-such-column");
    EXPECT_CODE_NAMING(misspelt.text, "no-such-column", "\"B\"");
    scratch.write("s_air.csv", "time,temp (C)\n2020-01-01 00:00,10\n2020-01-01 00:30,30\n2020-01-01 01:00,11.7\n");
    const std::string finer = check("s_*.csv");
    for (const char* part : {"2 times", "284 K"}) EXPECT_SAYS(finer, part);
    EXPECT_CODE(finer, "times-without-wind");
    scratch.must("twoscale init 's_*.csv' turbines.csv --output made.yaml");
    EXPECT_SAYS(scratch.read("made.yaml"), "s_air.csv");
}

TEST_F(PointChecks, AWindFarBelowTheHubsIsRefusedOnLand) {
    const auto status = [&](const std::string& headings, const std::string& cells, const std::string& keys) {
        scratch.write("a.csv", "time," + headings + "\n" + rows(4, cells));
        const Outcome outcome = attempt("check", "model: series\ncontrol: a.csv\n" + keys);
        printed = outcome.text;
        return outcome.status;
    };
    const std::string land = "surface_z0: 0.1\n";
    // The last has a wind at the hubs in its heading only.
    for (const auto& [headings, cells] : {std::pair{"ws10,wd10,note", "x"},
                                          {"ws10,wd10,HFX", "-20"},
                                          {"ws20,wd20,ws10", "7"},
                                          {"ws10,wd10,ws150", ""}}) {
        EXPECT_EQ(status(headings, cells, land), 2) << headings;
        EXPECT_CODE(printed, "wind-too-low");
        EXPECT_CODE_NAMING(printed, "wind-too-low", "series.shear");
    }
    EXPECT_EQ(status("ws10,wd10,note", "x", land + "series: {shear: 0.25}"), 0);
    EXPECT_EQ(status("ws50,wd50,note", "x", land), 0);
    EXPECT_EQ(status("ws10,wd10,note", "x", ""), 0);
    EXPECT_CODE(printed, "wind-far-from-hubs");
}

TEST_F(PointChecks, APointFarFromTheFarmIsRefusedUnlessTheCaseStatesIt) {
    scratch.write("a.csv", "time,ws150,wd150,lat,lon\n" + rows(4, "56,3"));
    const std::string far = refused("a.csv");
    EXPECT_CODE(far, "far-from-farm");
    EXPECT_CODE_NAMING(far, "far-from-farm", "series.position");
    EXPECT_CODE(check("a.csv", "series: {position: [56, 3]}"), "far-from-farm");
    EXPECT_CODE(check_beside("lat,lon", "55.4,3"), "far-from-farm");
    EXPECT_NO_CODE(check_beside("lat,lon", "55.1,3"), "far-from-farm");
}

TEST_F(PointChecks, OnHighGroundTheAirThatAFileLacksIsTheStandardAtmospheres) {
    const auto density = [&](const std::string& heading, const std::string& cell, const std::string& keys = "") {
        scratch.write("a.csv", "# Elevation: 1850 m\ntime,ws150,wd150," + heading + "\n" + rows(2, cell));
        hindcast("model: series\ncontrol: a.csv\nsurface_z0: 0.03\n" + keys);
        return scratch.table()["density"][0];
    };
    // At 2,000 m the standard atmosphere has 1.0065 kg/m³. At 1,850 m it has 3.0 °C and 810 hPa.
    EXPECT_NEAR(density("note", "x"), 1.0065, 0.001);
    EXPECT_NEAR(density("temp (C)", "30.6"), 1.0065 / 1.1, 0.003);
    EXPECT_NEAR(density("pressure (hPa)", "850"), 1.0065 * 850 / 810, 0.001);
    EXPECT_EQ(density("note", "x", "series: {air_density: 1.1}"), 1.1);
}

TEST_F(PointChecks, ALakeHasTheAirOfItsElevation) {
    const std::string lake = "series: {surface: sea}";
    const std::string table = "time,ws150,wd150,note\n" + rows(2, "x");
    scratch.write("a.csv", "# Elevation: 1850 m\n" + table);
    hindcast("model: series\ncontrol: a.csv\n" + lake);
    EXPECT_NEAR(scratch.table()["density"][0], 1.0065, 0.001);
    scratch.write("a.csv", "# The lake lies 1850 m above sea level\n" + table);
    EXPECT_CODE(refused("a.csv", lake), "elevation-in-text");
}

TEST_F(PointChecks, ALayoutOnHighGroundNeedsTheDensityOfItsAir) {
    const std::string land = "surface_z0: 0.03\n";
    scratch.write("a.csv", "time,ws150,wd150,note\n" + rows(2, "x"));
    // These may be the heights of hubs at sea.
    scratch.write("turbines.csv", "x,y,elevation\n0,0,150\n2000,0,150\n");
    check("a.csv");
    scratch.write("turbines.csv", "x,y,Tip elevation\n0,0,320\n2000,0,320\n");
    check("a.csv");
    for (const std::string heading : {"Base elevation [m]", "terrain_height", "Z (m)", "Ground elevation (m)"}) {
        scratch.write("turbines.csv", "x,y," + heading + "\n0,0,1600\n2000,0,1620\n");
        EXPECT_CODE_NAMING(refused("a.csv", land), "high-layout", "series.air_density") << heading;
    }
    check("a.csv", land + "series: {air_density: 1.05}");
    check_beside("pressure (hPa)", "835", land);
    check_beside("elevation", "1600", land);
}

TEST_F(PointChecks, AComponentThatIsAlwaysZeroIsRefusedUnlessTheDirectionIsConstant) {
    for (const std::string head : {"time,u150,v150\n", "time,v150,u150\n"}) {
        const std::string steady = head + "2020-01-01 00:00,8,0\n2020-01-01 01:00,9,0\n";
        scratch.write("a.csv", steady);
        check("a.csv");
        scratch.write("a.csv", steady + "2020-01-01 02:00,-3,0\n");
        EXPECT_CODE_NAMING(refused("a.csv"), "zero-component", "series.keep_stuck");
        check("a.csv", "series: {keep_stuck: true}");
    }
}

TEST_F(PointChecks, AComponentThatIsZeroForDaysGivesNoSpeed) {
    const auto write = [&](double later_east) {
        std::string text = "time,u100,v100,u150,v150\n";
        for (Time n = 0; n < 200; ++n) {
            const Vec2 wind{n < 150 ? 6 + std::sin(n) : later_east + std::sin(n), 8 + std::cos(n)};
            text += fmt::format("{},{},{},{},{}\n", iso_time(1577836800 + n * 3600), wind.x, wind.y, wind.x,
                                n < 100 ? wind.y : 0);
        }
        scratch.write("a.csv", text);
    };
    write(-6);
    EXPECT_CODE_NAMING(refused("a.csv"), "zero-component", "2020-01-05T04:00");
    write(6);
    hindcast("model: series\ncontrol: a.csv");
    EXPECT_CODE(printed, "missing-hub-wind");
}

TEST_F(PointChecks, ACommentCountsWhereverItStands) {
    for (const auto& [comment, code] : {std::pair{"# Wind speeds in knots\n", "unit-in-text"},
                                        {"# Directions are magnetic\n", "direction-in-text"},
                                        {"# Mean density about 1.05\n", "density-in-text"},
                                        {"# Elevation: 420 m\n", "no-roughness"}}) {
        for (const std::string& after : {std::string(), rows(2, "x", 7200)}) {
            scratch.write("a.csv", "time,ws150,wd150,note\n" + rows(2, "x") + comment + after);
            EXPECT_CODE(refused("a.csv"), code) << comment;
        }
    }
    scratch.write("a.csv", "time,ws150,wd150\n2020-01-01 00:00,8,9\n# All times are UTC+8\n");
    EXPECT_CODE(refused("a.csv"), "unclear-time-zone");
    scratch.write("a.csv", "height,direction,frequency,A,k\n150,0,1,9,2\n#150,0,1,8,2\n# Speeds in knots\n");
    EXPECT_CODE(attempt("check", "model: climate\ncontrol: a.csv").text, "unit-in-text");
}

TEST_F(PointChecks, AnElevationInATitleIsReadOrAskedAbout) {
    const std::string land = "surface_z0: 0.03\n";
    const std::string table = "\ntime,ws150,wd150,note\n" + rows(2, "x");
    for (const char* title :
         {"# Elevation: 1609 m a.s.l.", "Elevation: 1609 masl", "Elevation: 1609 m above sea level",
          "Elevation (m AMSL): 1609", "Ground elevation: 1609 m", "Site altitude: 5279 ft",
          "Lat: 55, Lon: 3, Elevation: 1609 m",
          "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 1609.0 meters"}) {
        scratch.write("a.csv", title + table);
        EXPECT_SAYS(check("a.csv", land), "at the elevation of 1609 m") << title;
    }
    for (const char* title :
         {"Elevation: 1,609 m", "Elevation: 1.609 m", "Elevation: 1 609 m", "Elevation: 10,280 ft",
          "# Mast at an elevation of 420 m", "# The mast stands 1609 m above sea level", "Station height: 1609 m",
          "Terrain height 1609 m", "Elevation of mast 2: 420 m", "Lat: 55, Lon: 3 (elevation about 1609 m)"}) {
        scratch.write("a.csv", title + table);
        EXPECT_CODE_NAMING(refused("a.csv", land), "elevation-in-text", "series.air_density") << title;
        check("a.csv", land + "series: {air_density: 1.05}");
    }
    for (const char* title : {"# Wind at 150 m above sea level", "# Elevation 2 m, mast 150 m, built in 2019"}) {
        scratch.write("a.csv", title + table);
        check("a.csv");
    }
}

TEST_F(PointChecks, APressureMustBelongToTheElevation) {
    const std::string land = "surface_z0: 0.03\n";
    for (const auto& [title, code] :
         {std::pair{"Elevation: 1609 m", "pressure-misfit"}, {"Mast at an altitude of 1609 m", "elevation-in-text"}}) {
        const std::string head = std::string(title) + "\ntime,ws150,wd150,Pressure (hPa)\n";
        scratch.write("a.csv", head + rows(4, "1014"));
        EXPECT_CODE(refused("a.csv", land), code);
        check("a.csv", land + "series: {air_density: 1.05}");
        scratch.write("a.csv", head + rows(4, "840"));
        check("a.csv", land);
    }
    // The weather may give this pressure for some hours, but not for a year.
    const std::string head = "Elevation: 250 m\ntime,ws150,wd150,Pressure (hPa)\n";
    scratch.write("a.csv", head + rows(4, "1014"));
    check("a.csv", land);
    scratch.write("a.csv", head + rows(1460, "1014", 0, 21600));
    EXPECT_CODE_NAMING(refused("a.csv", land), "pressure-misfit", "series.columns");
}

TEST_F(PointChecks, CoarseDirectionsGiveTheEnergyOfFineOnesOrAreAskedAbout) {
    std::string grid = "x,y\n";
    for (int n = 0; n < 16; ++n) grid += fmt::format("{},{}\n", n / 4 * 1200, n % 4 * 1200);
    scratch.write("turbines.csv", grid);
    const auto write = [&](double width, bool as_points = false, Time from = 0, Time until = 2000) {
        const std::vector<std::string> points = words("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW");
        std::minstd_rand random(1);
        std::string text = "time,ws150,wd150\n";
        double direction = 0;
        for (Time n = 0; n < 2000; ++n) {
            direction += static_cast<double>(random() % 301) / 10 - 15;
            const double step = n >= from && n < until ? width : 1;
            const double rounded = wrap_degrees(step * std::round(direction / step));
            text += fmt::format("{},{},{}\n", iso_time(1577836800 + n * 10800), 8 + n % 3,
                                as_points ? points.at(std::lround(rounded / 22.5)) : fmt::format("{:.0f}", rounded));
        }
        scratch.write("a.csv", text);
    };
    const auto energy = [&](const std::string& keys = "") {
        hindcast("model: series\ncontrol: a.csv\n" + keys);
        EXPECT_NO_CODE(printed, "stuck-sensor");
        return mean(scratch.table()["power"]);
    };
    write(1);
    const double fine = energy();
    write(10);
    EXPECT_NEAR(energy() / fine, 1, 0.005);
    for (const double width : {22.5, 45.0}) {
        write(width, true);
        EXPECT_NEAR(energy() / fine, 1, width < 45 ? 0.005 : 0.01) << width;
    }
    const std::string rounded = "series: {columns: [{name: wd150, holds: direction, unit: rounded degrees}]}";
    for (const double width : {22.5, 30.0, 45.0}) {
        write(width);
        EXPECT_CODE_NAMING(refused("a.csv"), "coarse-directions", "unit: rounded degrees");
        EXPECT_CODE(refused("a.csv", "internal: {direction_spread: 5}"), "coarse-directions");
        EXPECT_NEAR(energy(rounded) / fine, 1, width < 45 ? 0.005 : 0.01) << width;
        // The logger may have been changed during the record.
        write(width, false, 300, 1300);
        EXPECT_CODE(refused("a.csv"), "coarse-directions");
        EXPECT_NEAR(energy(rounded) / fine, 1, width < 45 ? 0.005 : 0.01) << width;
        EXPECT_EQ(scratch.table()["direction0"][0], std::round(scratch.table()["direction0"][0]));
    }
    write(90);
    for (const std::string& keys : {std::string(), rounded}) EXPECT_CODE(refused("a.csv", keys), "coarse-directions");
}

TEST_F(PointChecks, ADirectionInDegreesIsNeverMoved) {
    std::minstd_rand random(1);
    for (const int step : {5, 10, 30}) {
        std::string text = "time,ws150,wd150\n";
        std::vector<double> directions;
        for (Time n = 0; n < 100; ++n) {
            directions.push_back(static_cast<double>(random() / 7 % 12 * step));
            text += fmt::format("{},{},{}\n", iso_time(1577836800 + n * 3600), 8 + n % 3, directions.back());
        }
        scratch.write("a.csv", text);
        if (step == 30) {
            EXPECT_CODE_NAMING(refused("a.csv"), "coarse-directions", "unit: exact degrees");
            check("a.csv", "internal: {model: layout_factor}");
        }
        const std::string exact = "series: {columns: [{name: wd150, holds: direction, unit: exact degrees}]}";
        hindcast("model: series\ncontrol: a.csv\n" + (step == 30 ? exact : ""));
        EXPECT_EQ(scratch.table()["direction0"], directions) << step;
    }
}

TEST_F(PointChecks, MadeUpDirectionsStayExact) {
    std::minstd_rand random(1);
    for (const auto& direction : std::vector<std::function<std::size_t(std::size_t)>>{
             [](std::size_t n) { return n * 10 % 360; }, [](std::size_t n) { return n / 5 * 30 % 360; },
             [](std::size_t n) { return 240 + n % 7 * 10; }, [](std::size_t n) { return 260 + n % 2 * 10; },
             [&](std::size_t) { return random() / 7 % 4 * 90; }, [&](std::size_t) { return random() / 7 % 8 * 45; }}) {
        std::string text = "time,ws150,wd150\n";
        for (Time n = 0; n < 200; ++n)
            text += fmt::format("{},{},{}\n", iso_time(1577836800 + n * 3600), 8 + n % 3, direction(n));
        scratch.write("a.csv", text);
        EXPECT_FALSE(contains(check("a.csv"), "sectors of")) << text.substr(0, 200);
    }
}

TEST_F(PointChecks, ADirectionFromAnotherNorthNeedsItsOffset) {
    for (const char* head :
         {"time,ws150,wd150 (deg magnetic)", "time,ws150,wd150_mag", "Vane offset: 30 deg\ntime,ws150,wd150",
          "# Magnetic wind directions\ntime,ws150,wd150", "# Directions are magnetic, not true\ntime,ws150,wd150"}) {
        scratch.write("a.csv", head + (",note\n" + rows(2, "x")));
        EXPECT_CODE_NAMING(refused("a.csv", "series: {direction: from}"), "direction-in-text",
                           "series.direction_offset")
            << head;
        check("a.csv", "series: {direction_offset: 0}");
    }
    scratch.write("a.csv", "Vane offset: 0.0 deg\ntime,ws150,wd150,note\n" + rows(2, "x"));
    check("a.csv");
}

TEST_F(PointChecks, SectorsMayHaveCompassPointsAndPercentSigns) {
    const auto energy = [&](const std::string& directions, const std::string& sign) {
        std::string text = "height,direction,frequency,A,k\n";
        const std::vector<std::string> names = words(directions);
        for (std::size_t n = 0; n < names.size(); ++n)
            text += fmt::format("150,{},{}{},{},2\n", names[n], 100.0 / std::ssize(names), sign, 7 + n % 4);
        scratch.write("a.csv", text);
        return hindcast(
            "model: climate\nclimate: {direction_step: 30, speed_step: 2}\ncontrol: a.csv")["farms"][0]["yearly"]
                                                                                           ["net_MWh"];
    };
    EXPECT_EQ(energy("NE SE SW NW", "%"), energy("45 135 225 315", ""));
    EXPECT_EQ(energy("N NNE ENE E ESE SSE S SSW WSW W WNW NNW", " %"),
              energy("0 30 60 90 120 150 180 210 240 270 300 330", ""));
}

}  // namespace twoscale::testing
