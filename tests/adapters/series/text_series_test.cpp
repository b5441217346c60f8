#include "tests/support/point_files.hpp"

namespace twoscale::point {

TEST_F(PointFiles, ALoggersFileIsReadInItsOwnUnitsAndZone) {
    const Series mast = series(
        "Mast 7\nLatitude = S 33,5\nLongitude: 70.25 W\nDate;Time "
        "(UTC-3);WS80_A;WS80_B;WS80_sd;Dir78;Temp;Pressure\n;;kt;kt;kt;rad;C;\n"
        "13/01/2020;21:00;19,0;21,0;1;3,14159265;15;1000\n13/01/2020;21:10;-999;10;1;0;N/A;9999\n");
    EXPECT_EQ(mast.times,
              (std::vector<Time>{new_year_2020 + Time{13} * 86400, new_year_2020 + Time{13} * 86400 + 600}));
    EXPECT_EQ(mast.position, (Vec2{-70.25, -33.5}));
    EXPECT_NEAR(values_of(mast, Measure::Speed)[0], 10.2889, 1e-4);
    EXPECT_NEAR(values_of(mast, Measure::Speed)[1], 5.1444, 1e-4);
    EXPECT_NEAR(values_of(mast, Measure::Direction)[0], 180, 1e-5);
    EXPECT_DOUBLE_EQ(values_of(mast, Measure::Temperature)[0], 288.15);
    EXPECT_DOUBLE_EQ(values_of(mast, Measure::Pressure)[0], 1e5);
    EXPECT_FALSE(known(values_of(mast, Measure::Pressure)[1]));
    EXPECT_CODE(said(), "impossible-values");
    EXPECT_NEAR(values_of(mast, Measure::SpeedDeviation)[0], 0.5144, 1e-4);
    EXPECT_CODE(said(), "sensors-differ");
    for (const char* name : {"\"WS80_A\", \"Pressure\"", "10%"}) EXPECT_CODE_NAMING(said(), "impossible-values", name);
}

TEST_F(PointFiles, OtherShapesOfTableGiveTheSameWind) {
    const Choices named{.columns = {{"when", "time"}, {"a", "speed", 90, "km/h"}, {"b", "direction"}},
                        .utc_offset = 1,
                        .direction = "to"};
    for (const Series& read :
         {series("time,height,speed,direction\n2020-01-01 00:00,40,4,200\n2020-01-01 00:00,90,5,216.87\n"),
          series("valid_time,u90,v90,latitude,longitude\n2020-01-01 00:00:00,3,4,55,7\n"),
          series("#YY MM DD hh mm WDIR WSPD GST\n#yr mo dy hr mn degT m/s m/s\n2020 01 01 00 00 216.87 5.0 7\n", {},
                 {.height = 90}),
          series("time ws90 wd90\n2020-01-01 00:00 5 -143.13\n"),
          series("time,ws90,wd90\n2020-01-01 00:00,5,206.87\n", {}, {.direction_offset = 10}),
          series("latitude,longitude,utc_offset_seconds\n55,7,3600\n\ntime,wind_speed_90m (km/h),wind_direction_90m "
                 "(°)\n2020-01-01T01:00,18,216.87\n"),
          series("a,b,when\n18,36.87,2020-01-01 01:00\n", named)}) {
        EXPECT_EQ(read.times, std::vector{new_year_2020});
        EXPECT_EQ(read.all(Measure::Speed).back()->height, 90);
        EXPECT_NEAR(values_of(read, Measure::Speed, 90)[0], 5, 1e-9);
        EXPECT_NEAR(values_of(read, Measure::Direction, 90)[0], 216.87, 1e-3);
    }
}

TEST_F(PointFiles, WhatIsUnclearIsRefusedWithItsRemedy) {
    const std::string head = "time,ws80,wd80\n";
    EXPECT_REFUSED_NAMING(series(head + "01/02/2020 00:00,5,9\n"), "unclear-date-order", "series.date_order");
    EXPECT_EQ(series(head + "02/01/2020 00:00,5,9\n", {.date_order = "day_first"}).times[0], new_year_2020 + 86400);
    EXPECT_REFUSED_NAMING(series(head + "2020-02-30 00:00,5,9\n"), "not-a-date", "wind.csv:2: \"2020-02-30 00:00\"");
    EXPECT_REFUSED_NAMING(series(head + "2020-01-01 00:00,5,9\nMean,5,9\n"), "not-a-date", "wind.csv:3: \"Mean\"");
    EXPECT_REFUSED_NAMING(series(head + "2020-01-01 00:00,5,9\n2020-01-01 01:00,5,VRB\n"), "not-a-number",
                          "\"VRB\" under \"wd80\"");
    EXPECT_REFUSED_AS(series(head + "2020-01-01 00:00,5,5,9\n"), "row-length");
    EXPECT_REFUSED_AS(series(head + "2020-01-01 00:00,５,9\n"), "not-a-number");
    EXPECT_REFUSED_AS(series(head), "no-rows");
    EXPECT_REFUSED_AS(series(""), "empty-file");
    EXPECT_REFUSED_AS(series(head + "2020-01-01 00:00,-999,9\n"), "no-wind-values");
    EXPECT_REFUSED_NAMING(series("time,a,b\n2020-01-01 00:00,5,9\n"), "no-wind-column", "\"time,a,b\"");
    EXPECT_REFUSED_NAMING(series("time,speed,direction\n2020-01-01 00:00,5,9\n"), "no-wind-height", "series.height");
    EXPECT_REFUSED_NAMING(series(head + "2020-01-01 00:00,5,9\n", {}, {.height = 100}), "heights-differ", "80 m");
    EXPECT_REFUSED_NAMING(series("time,ws80 [Bft],wd80\n2020-01-01 00:00,5,9\n"), "wrong-unit", "\"Bft\"");
    EXPECT_REFUSED_NAMING(series(head + "2020-01-01 00:00,5,9\n", {.columns = {{"ws8", "none"}}}), "no-such-column",
                          "\"ws80\"");
    EXPECT_REFUSED_AS(series(head + timed_rows(60, 600, [](int n) { return fmt::format("5,{}", n / 10.0); })),
                      "direction-unit");
    EXPECT_REFUSED_AS(
        series(head + timed_rows(20, 0, [](int n) { return fmt::format("{},9", n); }) +
               timed_rows(20, 600, [](int) { return "5,9"; }) + timed_rows(20, 600, [](int) { return "6,9"; })),
        "conflicting-times");
    Series daily = series(head + timed_rows(3, 86400, [](int n) { return fmt::format("{},9", n); }));
    EXPECT_REFUSED_NAMING(settle_step(daily, remarks_), "step-too-long", "24 h");
}

TEST_F(PointFiles, FreeTextIsAskedAboutOrChangesNothing) {
    const std::string table = "\ntime,ws80,wd80\n2020-01-01 00:00,18,9\n";
    for (const char* title :
         {"# Wind data from mast KN-4", "# Direction vane on a boom pointing to the south-west",
          "Station KT 7, Knots Landing", "# Wind direction: boom points towards 240", "Units: m/s",
          "# Current speed: knots", "# Survival speed 150 mph", "# Direction: 0 to 360", "# Wave direction: going to",
          "# Downloaded 12:00 UTC+2", "# Times: UTC - 10 min averages", "# Data from the local mast, est. 2019",
          "# Central North Sea time series", "Wind speed; wind direction", "# Site height 40 ft"}) {
        const Series read = series(title + table);
        EXPECT_EQ(read.times[0], new_year_2020) << title;
        EXPECT_EQ(values_of(read, Measure::Speed, 80)[0], 18) << title;
        EXPECT_EQ(values_of(read, Measure::Direction)[0], 9) << title;
        EXPECT_EQ(join(remarks_.warnings.all()), "") << title;
    }
    const Choices stated{.columns = {{"ws80", "speed", 80, "m/s"}, {"wd80", "direction", 80}},
                         .utc_offset = 0,
                         .direction = "from",
                         .offset_stated = true};
    for (const auto& [title, code, key] :
         {std::tuple{"# Wind speed units: knots", "unit-in-text", "series.columns"},
          {"Units: English", "unit-in-text", "series.columns"},
          {"Speeds in kilometres per hour", "unit-in-text", "series.columns"},
          {"# wind speed (km/h)", "unit-in-text", "series.columns"},
          {"Wind in 0.1 m/s", "unit-in-text", "series.columns"},
          {"# Heights in feet", "unit-in-text", "series.columns"},
          {"# Direction: to which the wind blows", "direction-in-text", "series.direction"},
          {"# Directions are given as blowing towards", "direction-in-text", "series.direction"},
          {"# Directions are magnetic", "direction-in-text", "series.direction_offset"},
          {"# All times are UTC+8", "unclear-time-zone", "series.utc_offset"},
          {"# Timestamps: Eastern Standard Time", "unclear-time-zone", "series.utc_offset"},
          {"# Time zone: local", "unclear-time-zone", "series.utc_offset"},
          {"# Dates in LST", "unclear-time-zone", "series.utc_offset"}}) {
        const std::string text = title + table;
        EXPECT_REFUSED_NAMING(series(text), code, key) << title;
        EXPECT_EQ(values_of(series(text, stated), Measure::Speed)[0], 18) << title;
    }
}

TEST_F(PointFiles, AColumnOfHeightsHasItsOwnUnit) {
    const auto height = [&](const std::string& heading, const std::string& unit) {
        const std::string units = unit.empty() ? "" : "," + unit + ",m/s,deg\n";
        return series("time," + heading + ",speed,direction\n" + units + "2020-01-01 00:00,250,5,9\n")
            .channels[0]
            .height;
    };
    EXPECT_DOUBLE_EQ(height("Height (ft)", ""), 76.2);
    EXPECT_DOUBLE_EQ(height("height_feet", ""), 76.2);
    EXPECT_DOUBLE_EQ(height("z (AGL)", "ft"), 76.2);
    EXPECT_EQ(height("Height [m AGL]", "-"), 250);
    EXPECT_REFUSED_NAMING(height("Height (hPa)", ""), "wrong-unit", "\"hpa\"");
    EXPECT_DOUBLE_EQ(height("Height", "cm"), 2.5);
    EXPECT_REFUSED_AS(height("Height (m)", "ft"), "wrong-unit");
    EXPECT_EQ(height("Height (m AMSL)", ""), 250);
}

TEST_F(PointFiles, AFileInWindows1252GivesTheCleanFilesResult) {
    const Series read = series(
        "Mast H\xF8vs\xF8re\nLatitude: 56\xB0"
        "30'N\nLongitude: 8.25\xB0\ntime;ws80;wd80 [\xB0];Temp (\xB0"
        "F);Air density [kg/m\xB3];HFX (W/m\xB2)\n"
        "2020-01-01 00:00;5;9;50;1,2;20\n");
    EXPECT_EQ(read.position, (Vec2{8.25, 56.5}));
    EXPECT_EQ(values_of(read, Measure::Direction)[0], 9);
    EXPECT_NEAR(values_of(read, Measure::Temperature)[0], 283.15, 1e-9);
    EXPECT_EQ(values_of(read, Measure::Density)[0], 1.2);
    EXPECT_EQ(values_of(read, Measure::HeatFlux)[0], 20);
    EXPECT_REFUSED_NAMING(series("time;ws80;wd80\n2020-01-01 00:00;5;\x96\n"), "not-a-number", "UTF-8");
}

TEST_F(PointFiles, ASpreadsheetsErrorOpensNoComment) {
    EXPECT_REFUSED_NAMING(series("time,ws80,wd80\n2020-01-01 00:00,5,9\n#VALUE!,5,9\n"), "not-a-date", "\"#VALUE!\"");
}

TEST_F(PointFiles, AnArchivesTitleIsNotItsHeaderAndMayGiveTheHeight) {
    const Series nsrdb = series(
        "Source,Latitude,Longitude,Time Zone,Local Time Zone,Wind Direction Units,Wind Speed Units\n"
        "NSRDB,40,-105,-7,-7,Degrees,m/s\nYear,Month,Day,Hour,Minute,Wind Speed 2m,Wind Direction\n2020,1,1,0,0,5,9\n");
    EXPECT_EQ(nsrdb.times.at(0), new_year_2020 + 7 * 3600L);
    const Series vortex = series(
        "Lat=55.0  Lon=3.0  Hub-Height=120  Timezone=00.0  ASL-Height(avg. 3km-grid)=68\n\n"
        "YYYYMMDD HHMM  M(m/s) D(deg)\n20200101 0000  5.0  9.0\n");
    EXPECT_EQ(vortex.nearest(Measure::Speed, 0)->height, 120);
}

TEST_F(PointFiles, QuotesAreReadAsInAnyOtherTable) {
    const std::string head = "time,\"a \"\"b\"\", c\",ws80,wd80\n2020-01-01 00:00,";
    EXPECT_EQ(values_of(series(head + "\"d \"\"e\"\", f\",\"5\" ,9\n"), Measure::Speed)[0], 5);
    EXPECT_SAYS(said(), "\"a \"b\", c\"");
    EXPECT_REFUSED_AS(series("time,ws80,wd80\n2020-01-01 00:00,\"5\"3,9\n"), "not-a-number");
}

TEST_F(PointFiles, ASmallFileCannotAskForAllTheMemory) {
    const auto counted = [](int count) {
        std::string text = "1";
        for (int n = 2; n <= count; ++n) text += fmt::format(",{}", n);
        return text;
    };
    const auto read = [&](const std::string& path) { return read_wind(path, {}, {}, remarks_); };
    EXPECT_REFUSED_NAMING(read(netcdf("dimensions: time = 50001; z = 2000; variables: int time(time); float z(z); "
                                      "time:units = \"hours since 2020-01-01\"; float WS(time, z); data: time = " +
                                          counted(50001) + "; z = " + counted(2000) + ";",
                                      "nc4")),
                          "too-large", "100 million");
    std::string head = "time,height,direction";
    for (int n = 0; n < 199; ++n) head += ",ws";
    const std::string rows = timed_rows(5001, 600, [](int n) { return fmt::format("{},9,5", 1 + n % 100); });
    EXPECT_REFUSED_NAMING(read(scratch_.write("a.csv", head + "\n" + rows)), "too-large", "100 million");
    EXPECT_REFUSED_AS(series("time,ws80,wd80" + std::string(2000, ',') + "ws100\n2020-01-01,5,9\n"), "too-large");
}

TEST_F(PointFiles, ALongFileIsReadInPiecesWhateverItsLineEndsAndEncoding) {
    constexpr int count = 3000;
    const std::string text = "time,ws80,wd80,note\n" + timed_rows(count, 3600, [](int n) {
                                 return fmt::format("{},{},{:<400}", 5 + n % 7, n % 360, n % 1000 == 9 ? "\xb0" : "");
                             });
    std::string wide = "\xFF\xFE";
    for (const char c : text) wide += {c, '\0'};
    for (const std::string& saved : {text, replace_all(text, "\n", "\r\n"), replace_all(text, "\n", "\r"), wide}) {
        const Series read = series(saved);
        ASSERT_EQ(read.times.size(), count);
        EXPECT_EQ(values_of(read, Measure::Direction).back(), (count - 1) % 360);
    }
    EXPECT_REFUSED_NAMING(series(replace_all(text, "\n", "\r\r\n") + "2021-01-01,x,9"), "not-a-number",
                          "wind.csv:3002");
}

}  // namespace twoscale::point
