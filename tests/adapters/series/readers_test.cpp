#include <fmt/core.h>

#include <numeric>

#include "adapters/series/dates.hpp"
#include "adapters/series/files.hpp"
#include "coupler/budget/rotor_wind.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/hindcast/energy.hpp"
#include "coupler/series/air.hpp"
#include "coupler/series/screening.hpp"
#include "coupler/series/surface.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/naming.hpp"
#include "tests/support/whole_record.hpp"

namespace twoscale::point {
namespace {

constexpr Time new_year_2020 = 1577836800;

class PointFiles : public ::testing::Test {
protected:
    Series series_at(const std::vector<std::string>& paths, const Choices& choices = {},
                     const Screening& screening = {}) {
        std::vector<Series> files;
        for (const std::string& path : paths) files.push_back(std::get<Series>(read_wind(path, choices, {}, remarks_)));
        return screened(files, screening, remarks_);
    }
    Series series(const std::string& text, const Choices& choices = {}, const Screening& screening = {}) {
        return series_at({scratch_.write("wind.csv", text)}, choices, screening);
    }
    Series states(const std::string& name, const std::string& text, const Setting& setting = {}) {
        const auto wind = read_wind(scratch_.write(name, text), {}, setting, remarks_);
        return states_of(std::get<Climate>(wind), setting.hub_height, {5, 0.5}, remarks_);
    }
    std::string netcdf(const std::string& body, const std::string& kind = "classic") {
        scratch_.write("wind.cdl", "netcdf wind {" + body + "}");
        scratch_.must("ncgen -k " + kind + " -o wind.nc wind.cdl");
        return scratch_ / "wind.nc";
    }
    [[nodiscard]] std::string said() const { return join(remarks_.assumed.all()) + join(remarks_.warnings.all()); }

    testing::Scratch scratch_;
    Remarks remarks_;
};

const std::vector<double>& values_of(const Series& series, Measure measure, double height = 0) {
    return series.nearest(measure, height)->values;
}

std::ptrdiff_t gaps(const std::vector<double>& values) {
    return std::count_if(values.begin(), values.end(), [](double v) { return !known(v); });
}

/// The year's share of the states from between two directions, and their mean speed.
Vec2 share_and_speed(const Series& states, double from = 0, double to = 360) {
    Vec2 sum;
    for (std::size_t n = 0; n < states.hours.size(); ++n) {
        const double direction = values_of(states, Measure::Direction)[n];
        if (direction >= from && direction < to)
            sum += states.hours[n] / 8766 * Vec2{1, values_of(states, Measure::Speed)[n]};
    }
    return {sum.x, sum.y / sum.x};
}

/// Rows every `step` seconds from the start of 2020, each ending as `cells(n)` says.
template <class Cells>
std::string timed_rows(int count, Time step, Cells cells) {
    std::string text;
    for (int n = 0; n < count; ++n) text += iso_time(new_year_2020 + n * step) + "," + cells(n) + "\n";
    return text;
}

}  // namespace

TEST(PointNames, HeadingsOfLoggersLidarsAndArchivesAreUnderstood) {
    using enum Measure;
    for (const auto& [name, measure, height] : {std::tuple{"wind speed at 100m (m/s)", Speed, 100.0},
                                                {"wind_direction_750m", Direction, 750},
                                                {"Spd80mN", Speed, 80},
                                                {"Ch1_Anem_58.50m_W_Avg_m/s", Speed, 58.5},
                                                {"Ch13_Vane_47.00m_SW_Avg_Deg", Direction, 47},
                                                {"WS80 m/s", Speed, 80},
                                                {"40m Wind Speed (m/s)", Speed, 40},
                                                {"Horizontal Wind Speed (m/s) at 99m", Speed, 99},
                                                {"u100", East, 100},
                                                {"buoy wind speed 4m above sea level", Speed, 4},
                                                {"V50M", North, 50},
                                                {"speed_200ft", Speed, 60.96},
                                                {"t2m", Temperature, 2},
                                                {"windSpeed100m", Speed, 100},
                                                {"AirDensity_80m", Density, 80},
                                                {"T_2m_degC", Temperature, 2},
                                                {"air pressure at 100m (Pa)", Pressure, 100}}) {
        const auto meaning = meaning_of({name}, {});
        ASSERT_TRUE(meaning) << name;
        EXPECT_EQ(meaning.value_or(Meaning{}).measure, measure) << name;
        EXPECT_NEAR(meaning.value_or(Meaning{}).height, height, 1e-9) << name;
    }
    for (const char* name : {"Spd80mNStd",
                             "WS80_max",
                             "Wind gust 10m",
                             "Vertical Wind Speed (m/s) at 99m",
                             "40m Z-wind (m/s)",
                             "u10n",
                             "L1",
                             "Pdir",
                             "mean wave direction",
                             "40m Wind Speed Dispersion (m/s)",
                             "sea surface temperature",
                             "density - DEPRECATED",
                             "TSK",
                             "d2m",
                             "p140209",
                             "nacelle_direction_150m",
                             "Yaw dir",
                             "vessel speed",
                             "wind sea direction",
                             "water_speed",
                             "Speed 80m Recovery",
                             "speed_100m_Mx",
                             "speed_100m_3s"})
        EXPECT_FALSE(meaning_of({name}, {})) << name;
}

TEST(PointNames, WhatTheResultDependsOnIsKnownUnderOrdinarySpellings) {
    using enum Measure;
    for (const auto& [measure, names] :
         {std::pair{FrictionVelocity, "u*;u_star;uStar (m/s);Friction Velocity;USTAR"},
          {BoundaryLayerHeight,
           "PBL height (m);boundary_layer_height;ABL_height;boundaryLayerHeight;Mixing layer height;blh"},
          {InverseObukhovLength,
           "Obukhov length [m];monin_obukhov_length;MOL;L;L (m);1/L;RMOL(1/m);inversemoninobukhovlength_2m"},
          {Roughness, "z0;Z0M;z0 (m);z_0;Surface roughness length;roughnessLength"},
          {Displacement, "DISPH;displacement_height;Zero-plane displacement (m)"},
          {HeatFlux, "HFX;ishf;Sensible heat flux;heatFlux;SHF"},
          {LandFraction, "lsm;LANDMASK;land_sea_mask;FRLAND"},
          {Elevation, "HGT;Elevation (m);orography"}}) {
        for (const std::string& name : split(names, ';'))
            EXPECT_EQ(meaning_of({name}, {}).value_or(Meaning{}).measure, measure) << name;
    }
}

TEST(PointDates, EverySpellingOfOneMomentGivesIt) {
    Remarks remarks;
    for (const char* text : {"2020-01-31T13:30:00Z",
                             "2020-01-31 14:30:00+01:00",
                             "2020-01-31T07:30-0600",
                             "2020/1/31 13:30",
                             "31.01.2020 13:30",
                             "31/01/2020 13:30",
                             "1/31/2020 1:30:00 PM",
                             "31-Jan-2020 13:30",
                             "Jan 31, 2020 13:30 UTC",
                             "2020-01-31 14:30 CET",
                             "2020-01-31 15:30 CEST",
                             "202001311330",
                             "20200131 1330",
                             "2020 1 31 13 30",
                             "2020-01-31 13:29:59.999",
                             "2020-01-31 07:30−06:00",
                             "2020-01-31 19:00 UTC+5.5",
                             "1580477400",
                             "43861.5625",
                             "2020-01-31T13:30:00.000000000",
                             "31 JANUARY 2020 1:30 pm",
                             "31.1.2020, 13.30",
                             "2020-01-31_13:30:00"}) {
        Stamps stamps;
        ASSERT_TRUE(stamps.add(text)) << text;
        EXPECT_EQ(stamps.times(
                      {}, [](std::size_t) { return "here"; }, remarks)[0],
                  new_year_2020 + Time{30} * 86400 + 48600)
            << text;
    }
    for (const char* text :
         {"", "12", "12:30:15", "31/01/202 13:30", "2020-01-31 25:00", "2020-01-31 13:75", "2020-02-30",
          "2020-01-31 13:30 CST", "2020-01-31 13:30+99", "2020-01-31 13:30+01:75", "2020-01-31 07:30–06:00"})
        EXPECT_FALSE(Stamps().add(text)) << text;
}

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
    EXPECT_CODE(said(), "sensors-differ");
    for (const char* name : {"\"WS80_A\", \"Pressure\"", "10%", "\"WS80_sd\""}) EXPECT_SAYS(said(), name);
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
    const Choices stated{{{"ws80", "speed", 80, "m/s"}, {"wd80", "direction", 80}}, 0, "auto", "from"};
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

TEST_F(PointFiles, WordsSayWhetherTheWindComesOrGoes) {
    const auto read = [&](const std::string& title, const std::string& heading) {
        return values_of(series(title + "time,ws80," + heading + "\n2020-01-01 00:00,5,10\n"), Measure::Direction)[0];
    };
    for (const char* heading : {"wd80 (going to)", "wd80_to", "wd80 [toward]"})
        EXPECT_EQ(read("", heading), 190) << heading;
    for (const char* heading : {"wd80 relative to north", "wd80 (coming from)"})
        EXPECT_EQ(read("", heading), 10) << heading;
    const auto file = [&](const std::string& more) {
        return netcdf(R"(dimensions: time = 1; variables: int time(time); time:units = "hours since 2020-01-01";
            float ws80(time); float wd80(time); wd80:long_name = "Wind direction, going to";)" +
                      more + "data: time = 0; ws80 = 5; wd80 = 10;");
    };
    EXPECT_EQ(values_of(series_at({file("")}), Measure::Direction)[0], 190);
    EXPECT_REFUSED_NAMING(series_at({file("wd80:standard_name = \"wind_from_direction\";")}), "unclear-direction",
                          "series.direction");
}

TEST_F(PointFiles, OtherColumnsAreNotMixedIntoTheWind) {
    EXPECT_EQ(series("valid_time,u100,v100,d2m,wind,dwi,wsp,ust,vst,z\n2020-01-01 00:00,3,4,275,9,9,2,0.1,0.1,30\n")
                  .channels.size(),
              2U);
    for (const std::string other : {"speed_100m_n", "speed_100m_xq (m/s)", "top speed 100m"}) {
        EXPECT_EQ(
            values_of(series("time,speed_100m_avg,wd100," + other + "\n2020-01-01 00:00,5,9,7\n"), Measure::Speed)[0],
            5);
        EXPECT_CODE(remarks_.warnings, "possible-statistic");
        EXPECT_SAYS(remarks_.warnings, other);
    }
    const std::string row = "\n2020-01-01 00:00,5.9375,9,6.0625\n";
    EXPECT_EQ(values_of(series("time,ws80,wd80,ws80_B" + row), Measure::Speed)[0], 6);
    EXPECT_EQ(values_of(series("time,ws80,wd80,ws80_n" + row, {.columns = {{"ws80_n", "speed"}}}), Measure::Speed)[0],
              6);
}

TEST_F(PointFiles, AnAvailabilityMakesGapsOfTheWindsAtItsHeight) {
    const std::string lidar = "time,ws80,wd80,ws120,80m Availability (%),status,battery flag\n" +
                              timed_rows(5, 600, [](int n) { return fmt::format("5,9,6,{},0,{}", 70 + 5 * n, n); });
    const Series read = series(lidar);
    EXPECT_EQ(gaps(values_of(read, Measure::Speed, 80)), 2);
    EXPECT_EQ(gaps(values_of(read, Measure::Direction)), 2);
    EXPECT_EQ(gaps(values_of(read, Measure::Speed, 120)), 0);
    EXPECT_CODE(said(), "flagged-values");
    EXPECT_SAYS(said(), "\"ws80\", \"wd80\"");
    EXPECT_EQ(gaps(values_of(series(lidar, {.min_availability = 90}), Measure::Speed, 80)), 4);
    EXPECT_EQ(gaps(values_of(series(lidar, {.min_availability = 0}), Measure::Speed, 80)), 0);
    const std::array unknown{"-999", "9999", "", "1.02", "0.9", "0.85", "0.5"};
    const std::string odd =
        "time,ws80,wd80,avail\n" + timed_rows(7, 600, [&](int n) { return fmt::format("5,9,{}", unknown.at(n)); });
    EXPECT_EQ(
        testing::largest_gap(values_of(series(odd), Measure::Speed), {missing, missing, missing, 5, 5, 5, missing}), 0);
    EXPECT_REFUSED_AS(series("time,ws80,wd80,avail\n2020-01-01,5,9,600\n"), "not-a-percentage");
    series("time,ws80,wd80,ch12_flag\n2020-01-01,5,9,1\n");
    EXPECT_CODE(said(), "flag-unused");

    const Series levels = series_at({netcdf(
        "dimensions: time = 2; height = 2; variables: int time(time); time:units = \"hours since 2020-01-01\"; "
        "float height(height); float WS(time, height); float WD(time, height); float availability(time, height); "
        "data: time = 0, 1; height = 50, 100; WS = 5, 6, 7, 8; WD = 9, 9, 9, 9; availability = 1, 1, 0.9, 0.5;")});
    EXPECT_EQ(values_of(levels, Measure::Speed, 50), (std::vector{5.0, 7.0}));
    EXPECT_EQ(gaps(values_of(levels, Measure::Speed, 100)), 1);
}

TEST_F(PointFiles, AFlagThatChangesIsRefusedUnlessItsGoodValuesAreStated) {
    const std::string mast =
        "time,ws80_A,ws80_B,wd80,ws80_A_QC\n2020-01-01 00:00,5,5.1,9,ok\n"
        "2020-01-01 01:00,4,5.5,9,ice\n2020-01-01 02:00,6,6.1,9,\n";
    EXPECT_REFUSED_NAMING(series(mast), "unclear-flag", "{name: \"ws80_A_QC\", holds: flag, good: [0]}");
    const auto speeds = [&](const Naming& naming) { return values_of(series(mast, {{naming}}), Measure::Speed); };
    EXPECT_EQ(speeds({"ws80_A_QC", "flag", missing, "", {"OK", "empty"}}), (std::vector{5.05, 5.5, 6.05}));
    EXPECT_EQ(speeds({"ws80_A_QC", "flag", missing, "", {"ok"}})[2], 6.1);
    EXPECT_EQ(speeds({"ws80_A_QC", "none"})[1], 4.75);
    // It may change where there is no wind to mark.
    EXPECT_EQ(series("time,ws80,wd80,QC\n2020-01-01 00:00,5,9,0\n2020-01-01 01:00,,,7\n").times.size(), 2U);
}

TEST_F(PointFiles, YearsOfTwoDigitsNeedTheOrder) {
    const auto first = [&](const std::string& date, const char* order) {
        return iso_time(series("time,ws80,wd80\n" + date + " 13:30,5,9\n", {.date_order = order}).times[0]);
    };
    EXPECT_EQ(first("03/02/01", "day_first"), "2001-02-03T13:30:00Z");
    EXPECT_EQ(first("03/02/01", "month_first"), "2001-03-02T13:30:00Z");
    EXPECT_EQ(first("03.02.01", "year_first"), "2003-02-01T13:30:00Z");
    EXPECT_EQ(first("31-Jan-98", "day_first"), "1998-01-31T13:30:00Z");
    EXPECT_EQ(first("98-Jan-31", "year_first"), "1998-01-31T13:30:00Z");
    EXPECT_EQ(first("00 12 31", "year_first"), "2000-12-31T13:30:00Z");
    EXPECT_REFUSED_NAMING(first("31/01/20", "auto"), "unclear-date-order", "series.date_order");
    EXPECT_REFUSED_AS(first("31/01/20", "month_first"), "no-such-date");
    EXPECT_REFUSED_AS(first("01/02/2020", "year_first"), "no-such-date");
}

TEST_F(PointFiles, TheStatedOrderHoldsForDatesWithPoints) {
    const auto first = [&](const char* order) {
        return series("time,ws80,wd80\n01.02.2020 00:00,5,9\n", {.date_order = order}).times[0] - new_year_2020;
    };
    EXPECT_EQ(first("month_first"), 86400);
    EXPECT_EQ(first("day_first"), 31 * 86400);
    EXPECT_EQ(first("auto"), 31 * 86400);
    EXPECT_REFUSED_AS(first("year_first"), "no-such-date");
}

TEST_F(PointFiles, AZoneInTheHeaderIsReadWholeOrRefused) {
    const auto ahead = [&](const std::string& zone, double stated = missing) {
        const Series read = series("Time (" + zone + ");ws80;wd80\n2020-01-01 00:00;5;9\n", {.utc_offset = stated});
        return (new_year_2020 - read.times[0]) / 60;
    };
    for (const auto& [zone, minutes] : {std::pair{"UTC+5.5", 330},
                                        {"UTC+5,75", 345},
                                        {"UTC−6", -360},
                                        {"GMT -03:30", -210},
                                        {"+01:00", 60},
                                        {"CET", 60},
                                        {"UTC - end", 0},
                                        {"ISO 8601", 0}})
        EXPECT_EQ(ahead(zone), minutes) << zone;
    for (const char* zone : {"UTC+25", "UTC+5.1", "local", "EST", "Europe/Oslo"}) {
        EXPECT_REFUSED_NAMING(ahead(zone), "unclear-time-zone", "series.utc_offset");
        EXPECT_EQ(ahead(zone, 2), 120);
    }
}

TEST_F(PointFiles, TheCasesOffsetIsOnlyForNetcdfTimesWithNoZone) {
    const auto ahead = [&](const std::string& origin) {
        const std::string path =
            netcdf("dimensions: time = 1; variables: int time(time); time:units = \"hours since " + origin +
                   "\"; float ws80(time); float wd80(time); data: time = 0; ws80 = 5; wd80 = 9;");
        const Time direct = series_at({path}, {.utc_offset = 3}).times[0];
        const std::string resource = scratch_.write("a.yaml", "wind_resource: !include b.nc\n");
        scratch_.must("ncrename -O -v ws80,wind_speed -v wd80,wind_direction wind.nc b.nc");
        EXPECT_EQ(series_at({resource}, {.utc_offset = 3}, {.height = 100}).times[0], direct) << origin;
        return (new_year_2020 - direct) / 3600;
    };
    for (const auto& [origin, hours] : {std::pair{"2020-01-01 00:00:00", 3},
                                        {"2020-01-01 00:00 +01:00", 1},
                                        {"2020-01-01T00:00:00Z", 0},
                                        {"2020-01-01 00:00:00 UTC", 0},
                                        {"2020-01-01 00:00:00 +00:00", 0}})
        EXPECT_EQ(ahead(origin), hours) << origin;
}

TEST_F(PointFiles, ATimeOutOfRangeIsNotCalledCutShort) {
    const auto read = [&](const std::string& value) {
        return series_at({netcdf(R"(dimensions: time = 1; variables: double time(time);
            time:units = "days since 1970-01-01"; float ws80(time); data: ws80 = 5; time = )" +
                                 value + ";")});
    };
    EXPECT_SAYS(REFUSAL(read("1577836800.")), "holds 1577836800 \"days since 1970-01-01\"");
    EXPECT_SAYS(REFUSAL(read("_")), "cut short");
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

TEST_F(PointFiles, ANetcdfAxisIsAHeightOnlyIfItSaysNothingElse) {
    const auto file = [&](const std::string& attribute) {
        return netcdf(
            R"(dimensions: time = 1; height = 2; variables: int time(time); time:units = "hours since 2020-01-01";
            float wind_speed(time, height); float wind_direction(time, height); float height(height); height:)" +
            attribute + "; data: time = 0; height = 250, 500; wind_speed = 5, 6; wind_direction = 9, 9;");
    };
    const std::string resource = scratch_.write("a.yaml", "wind_resource: !include wind.nc\n");
    for (const std::string& path : {file("units = \"ft\""), resource})
        EXPECT_NEAR(series_at({path}).channels[0].height, 76.2, 1e-9) << path;
    for (const char* attribute : {"standard_name = \"altitude\"", "standard_name = \"height_above_mean_sea_level\"",
                                  "standard_name = \"model_level_number\"", "positive = \"down\""}) {
        for (const std::string& path : {file(attribute), resource})
            EXPECT_REFUSED_AS(series_at({path}), "levels-not-heights");
    }
    EXPECT_EQ(series_at({file("standard_name = \"height_above_ground\"")}).channels[0].height, 250);
    EXPECT_EQ(series_at({file("standard_name = \"measurement_height\"")}).channels[0].height, 250);
    EXPECT_FALSE(series_at({file("long_name = \"height\"")}).site.heights_from_sea);
    EXPECT_TRUE(series_at({file("long_name = \"height above sea level\"")}).site.heights_from_sea);
}

TEST_F(PointFiles, AHeadingsHeightHasItsUnitAndItsDatum) {
    const auto read = [&](const std::string& at, const std::string& title = "") {
        return series(title + "time,speed " + at + ",direction " + at + "\n2020-01-01 00:00,5,9\n");
    };
    for (const char* feet : {"250 feet", "250 foot", "250'", "250ft", "250-ft"})
        EXPECT_DOUBLE_EQ(read(feet).channels[0].height, 76.2) << feet;
    for (const char* sea : {"140m_asl", "140 m above sea level", "140m AMSL", "140 m a.s.l."}) {
        Series offshore = read(sea);
        EXPECT_EQ(offshore.channels[0].height, 140);
        Site land = offshore.site;
        land.roughness = 0.1;
        EXPECT_REFUSED_AS(settle_surface(offshore, land, false, remarks_), "heights-from-sea") << sea;
    }
    EXPECT_TRUE(read("140m", "# All heights in m above MSL\n").site.heights_from_sea);
    EXPECT_FALSE(read("250 ft", "# Heights in feet\n# Site height above sea level: 12 m\n").site.heights_from_sea);
    EXPECT_EQ(series("time,height (lidar),speed,direction\n2020-01-01 00:00,80,5,9\n").channels[0].height, 80);
}

TEST_F(PointFiles, AFieldOrAHeadingMayStateTheZone) {
    const auto first = [&](const std::string& head, const std::string& rows = "2020-01-01 00:00") {
        return (series(head + ",ws80,wd80\n" + rows + ",5,9\n").times[0] - new_year_2020) / 60;
    };
    for (const auto& [head, minutes] :
         {std::pair{"time_cet", -60},
          {"time_utc", 0},
          {"# UTC offset: -6\ntime", 360},
          {"# UTC offset (h): -6\ntime", 360},
          {"# UTC offset [min]: -300\ntime", 300},
          {"Time zone,UTC+10,\ntime", -600},
          {"# Time zone: -05:00\ntime", 300},
          {"# Time zone: UTC (no summer clock)\ntime", 0},
          {"# tz=CET\ntime", -60},
          {"# Timezone: America/Chicago\ntime", 360},
          {"SiteID,1,Site Timezone,-6,Data Timezone,-5,Longitude,-94,Latitude,29\ntime", 300},
          {"Source,Time Zone,Local Time Zone\nNSRDB,-7,-6\ntime", 420},
          {"Time (YYYY-MM-DD hh:mm:ss)", 0}})
        EXPECT_EQ(first(head), minutes) << head;
    EXPECT_EQ(first("time", "UTC+2,m/s,deg\n2020-01-01 00:00"), -120);
    EXPECT_EQ(first("# Time zone: Europe/Oslo\ntime", "2020-07-01 02:00"), 182 * 1440);
    EXPECT_EQ(first("Time (local)", "2020-01-01 00:00+01:00"), -60);
    EXPECT_EQ(join(remarks_.warnings.all()), "");
    EXPECT_REFUSED_NAMING(first("# Time zone: CET/CEST\ntime"), "unknown-time-zone", "series.utc_offset");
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
    EXPECT_SAYS(REFUSAL(series("time;ws80;wd80\n2020-01-01 00:00;5;\x96\n")), "UTF-8");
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

TEST_F(PointFiles, AHeadingsOrderHoldsForDatesThatFitIt) {
    const auto day = [&](const std::string& head, const std::string& rows) {
        remarks_ = {};
        return iso_time(series(head + ",ws80,wd80\n" + rows + ",5,9\n").times[0]).substr(0, 10);
    };
    for (const auto& [head, rows] : {std::pair{"time (MM.DD.YYYY hh:mm)", "01.02.2020 00:00"},
                                     {"time (dd/mm/yy)", "02/01/20 00:00"},
                                     {"time (dd/mm/yyyy)", "2020-01-02 00:00"},
                                     {"Logger time (dd/mm/yyyy)", "02/01/2020 00:00"},
                                     {"Date (m/d/yyyy)", "1/2/2020"},
                                     {"Date (day/month/year)", "02/01/2020"},
                                     {"Date (DD-MON-YY)", "02-JAN-20"},
                                     {"time", "mm/dd/yyyy,m/s,deg\n01/02/2020"},
                                     {"DD,MM,YY,hh", "02,01,20,00"}}) {
        EXPECT_EQ(day(head, rows), "2020-01-02") << head;
    }
    // A spreadsheet has written the dates anew, and kept their heading.
    EXPECT_EQ(day("Time (yyyy-mm-dd)", "31/01/2020 00:00"), "2020-01-31");
    EXPECT_EQ(day("Time (yyyy-mm-dd)", "02.01.2020 00:00"), "2020-01-02");
    EXPECT_REFUSED_NAMING(day("Time (MM/DD/YYYY)", "02/01/2020 00:00,4,8\n13/01/2020 00:00"), "no-such-date",
                          "wind.csv:3");
    EXPECT_REFUSED_NAMING(day("# Date format: MM.DD.YYYY\ntime", "01.02.2020"), "unclear-date-order",
                          "series.date_order");
    for (const char* open : {"01/02/2020 00:00", "31/01/20 00:00"})
        EXPECT_REFUSED_NAMING(day("Time (yyyy-mm-dd)", open), "unclear-date-order", "series.date_order");
    EXPECT_REFUSED_AS(day("time", "01.31.2020"), "no-such-date");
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

TEST_F(PointFiles, AVaneInCompassPointsIsNotStuck) {
    const Series read = series("time,ws80,wd80\n" + timed_rows(100, 3600, [](int n) {
                                   return fmt::format("{},{}", 5 + n / 100.0, n < 40 ? "WSW" : n % 2 == 0 ? "W" : "SW");
                               }));
    EXPECT_EQ(gaps(values_of(read, Measure::Direction)), 0);
    EXPECT_NO_CODE(said(), "stuck-sensor");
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

TEST_F(PointFiles, RowsWithNoDatesAreAClimate) {
    const auto read = [&](const std::string& text) {
        return std::get<Series>(read_wind(scratch_.write("a.csv", text), {}, {.climate = true}, remarks_));
    };
    for (const char* text : {"ws80,wd80\n5,9\n6,9\n", ",ws80,wd80\n0,5,9\n1,6,9\n", "ws80 wd80\n5 9\n6 9\n"}) {
        const Series found = read(text);
        EXPECT_FALSE(found.dated);
        EXPECT_EQ(values_of(found, Measure::Speed), (std::vector<double>{5, 6}));
        EXPECT_EQ(kind_of(scratch_ / "a.csv"), Kind::Climate);
        EXPECT_FALSE(lacks_height(scratch_ / "a.csv"));
    }
    for (const std::string first : {",9", "NaN,NaN", "5,N"})
        EXPECT_EQ(read("ws80,wd80\nm/s,deg\n" + first + "\n6,9\n").times.size(), 2U) << first;
    EXPECT_TRUE(lacks_height(scratch_.write("a.csv", "direction,frequency,A,k\n0,1,9,2\n")));
    EXPECT_TRUE(lacks_height(scratch_.write("a.csv", "speed,direction\n5,9\n")));
}

TEST_F(PointFiles, CompassPointsAndVendorsHeadingsAreRead) {
    for (const char* text : {"time,speed,direction\n2020-01-01 00:00,5,NNW\n",
                             "Lat=55 Lon=3 Timezone=01.0\n\nYYYYMMDD HHMM M(m/s) D(deg)\n20200101 0100 5 337.5\n",
                             "Time and Date,Timestamp (s),speed,direction\n01/01/2020 00:00:00,3660681600,5,337.5\n"}) {
        const Series read = series(text, {}, {.height = 90});
        EXPECT_EQ(read.times[0], new_year_2020) << text;
        EXPECT_EQ(values_of(read, Measure::Speed)[0], 5);
        EXPECT_EQ(values_of(read, Measure::Direction)[0], 337.5);
    }
}

TEST_F(PointFiles, FilesAreJoinedInTimeIfTheyAreOfOnePlace) {
    const std::string late = scratch_.write(
        "b.csv", "lat: 55, lon: 7\ntime,ws80,wd80\n2020-01-01 02:00,7,9\n2020-01-01 01:00,6,9\n2020-01-01 02:00,1,9\n");
    const std::string early = scratch_.write("a.csv", "time,wd80,ws80\n2020-01-01 00:00,9,5\n2020-01-01 01:00,9,6\n");
    EXPECT_EQ(values_of(series_at({late, early}), Measure::Speed), (std::vector<double>{5, 6, 7}));

    EXPECT_CODE(said(), "conflicting-times");
    EXPECT_SAYS(said(), "2020-01-01T02:00:00Z");
    EXPECT_REFUSED_NAMING(
        series_at({late, scratch_.write("c.csv", "lat: 56, lon: 7\ntime,ws80,wd80\n2021-01-01 00:00,7,9\n")}),
        "several-places", "111 km");
}

TEST_F(PointFiles, AStuckSensorIsAGap) {
    const std::string iced = "time,ws80,wd80\n" + timed_rows(200, 3600, [](int n) {
                                 return fmt::format("{},270", n >= 50 && n < 60 ? 0.3 : 5 + n / 100.0);
                             });
    const Series read = series(iced);
    EXPECT_EQ(gaps(values_of(read, Measure::Speed)), 10);
    EXPECT_EQ(gaps(values_of(read, Measure::Direction)), 0);
    EXPECT_CODE(said(), "steady-wind");
    EXPECT_EQ(gaps(values_of(series(iced, {}, {.keep_stuck = true}), Measure::Speed)), 0);
}

TEST_F(PointFiles, FastSamplesAreAveraged) {
    Series fast = series("time,ws80,wd80\n" +
                         timed_rows(20, 60, [](int n) { return fmt::format("{},{}", n, n % 2 == 0 ? 350 : 20); }));
    settle_step(fast, remarks_);
    EXPECT_EQ(values_of(fast, Measure::Speed), (std::vector{4.5, 14.5}));
    EXPECT_NEAR(values_of(fast, Measure::Direction)[1], 5, 1e-9);
}

TEST_F(PointFiles, NetcdfGivesTheNearestPointAndEveryHeight) {
    const std::string era5 = netcdf(R"(dimensions: valid_time = 2; expver = 2; latitude = 2; longitude = 2;
        variables: int valid_time(valid_time); valid_time:units = "hours since 2020-01-01"; float latitude(latitude); float longitude(longitude);
        float u100(valid_time, expver, latitude, longitude); u100:_FillValue = -1.f; float v100(valid_time, latitude, longitude); float tp(valid_time);
        data: valid_time = 0, 1; latitude = 56, 55; longitude = 352, 353; u100 = 1, 2, 3, 4, _, _, _, _, _, _, _, _, 5, 6, 7, 8;
        v100 = 0, 0, 4, 0, 0, 0, 24, 0; tp = 0, 0;)");
    EXPECT_EQ(kind_of(era5), Kind::Series);
    const Series nearest = series_at({era5}, {.near = {-7.9, 55.2}});
    EXPECT_EQ(values_of(nearest, Measure::Speed), (std::vector<double>{5, 25}));
    EXPECT_EQ(nearest.times[1], new_year_2020 + 3600);
    EXPECT_REFUSED_AS(series_at({era5}), "several-points");

    const std::string variables =
        R"(variables: int time(time); time:units = "minutes since 2020-01-01"; float height(height); float XLAT; float XLON;
        float WS(time, height); float WD(time, height); WD:standard_name = "wind_to_direction"; float WS10(time); float RMOL(time); float ZNT(time);
        data: time = 30; height = 50, 100; XLAT = 55; XLON = 7; WS = 8, 9; WD = 90, 100; WS10 = 6; RMOL = 0.01; ZNT = 0.1;)";
    const Series newa = series_at({netcdf("dimensions: time = 1; height = 2;" + variables)});
    EXPECT_EQ(collect(newa.all(Measure::Speed), [](const Channel* one) { return one->height + one->values[0]; }),
              (std::vector<double>{16, 58, 109}));
    EXPECT_EQ(values_of(newa, Measure::Direction, 100)[0], 280);
    EXPECT_NEAR(values_of(newa, Measure::InverseObukhovLength)[0] + values_of(newa, Measure::Roughness)[0], 0.11, 1e-7);
    EXPECT_REFUSED_AS(
        series_at({netcdf(replace_all("dimensions: time = 1; height = 2;" + variables, "height", "level"))}),
        "levels-not-heights");
}

TEST_F(PointFiles, EachFormatOfClimateKeepsItsRoseAndItsMeanWind) {
    const std::string windio = "wind_resource:\n  wind_direction: [90, 270]\n";
    const std::string rose = "  sector_probability: {dims: [wind_direction], data: [0.25, 0.75]}\n";
    const double weibull = 10 * std::tgamma(1.5);
    scratch_.must(
        "ncgen -o rose.nc " +
        scratch_.write("rose.cdl",
                       R"(netcdf rose {dimensions: wind_direction = 2; variables: float wind_direction(wind_direction);
        float sector_probability(wind_direction); float weibull_a(wind_direction); float weibull_k;
        data: wind_direction = 90, 270; sector_probability = 0.25, 0.75; weibull_a = 5, 10; weibull_k = 2;})"));
    for (const auto& [name, text, speed] : std::vector<std::tuple<std::string, std::string, double>>{
             {"a.csv",
              "height,sector_deg,frequency_pct,A_ms,k\n50,90,25,5,2\n50,270,75,9,2\n200,90,25,5,2\n200,270,75,11,2\n",
              weibull},
             {"a.tab", "Mast\n55 7 100\n2 2.0 90\n25 75\n2 1000 0\n4 0 500\n6 0 500\n", 8},
             {"a.yaml",
              windio + rose +
                  "  weibull_a: {dims: [wind_direction], data: [5, 10]}\n  weibull_k: {dims: [], data: 2}\n",
              weibull},
             {"b.yaml",
              windio + "  wind_speed: [6, 9]\n  probability: {dims: [wind_speed, wind_direction], data: [[0.25, 0.25], "
                       "[0, 0.5]]}\n",
              8},
             {"c.yaml",
              windio + rose +
                  "  wind_speed: [6, 10]\n  probability: {dims: [wind_direction, wind_speed], data: [[1, 0], [0.5, "
                  "0.5]]}\n",
              8},
             {"d.yaml",
              windio + rose +
                  "  wind_speed: [6, 10]\n  probability: {dims: [wind_turbine, wind_speed], data: [[1, 0], [0, 1]]}\n",
              8},
             {"e.yaml", "site:\n  energy_resource:\n    wind_resource: !include rose.nc\n", weibull}}) {
        const Series read = states(name, text);
        EXPECT_EQ(kind_of(scratch_ / name), Kind::Climate) << name;
        EXPECT_NEAR(share_and_speed(read).x, 1, 1e-12) << name;
        EXPECT_NEAR(share_and_speed(read, 180, 360).x, 0.75, 1e-9) << name;
        EXPECT_NEAR(share_and_speed(read, 180, 190).x, 0.75 / 18, 1e-9) << name;
        EXPECT_NEAR(share_and_speed(read, 180, 360).y, speed, 0.002) << name;
        EXPECT_EQ(read.channels[0].height, 100) << name;
    }
    EXPECT_CODE(said(), "pooled-places");
    EXPECT_NEAR(share_and_speed(states("f.csv", "sector,f,A,k\n1,1,9,2\n2,2,9,2\n3,1,9,2\n"), 60, 180).x, 0.5, 1e-9);
    EXPECT_CODE(said(), "frequencies-scaled");
}

TEST_F(PointFiles, AGeneralisedClimateIsReadForTheSitesRoughnessAndHeight) {
    const std::string lib =
        "Atlas<coordinates>7,55,0</coordinates>\n3 2 1\n0 0.01 1\n50 "
        "200\n100\n9\n2\n11\n2\n100\n7\n2\n9\n2\n100\n5\n2\n7\n2\n";
    const Series sea = states("a.lib", lib, {.sea = true});
    EXPECT_EQ(sea.position, (Vec2{7, 55}));
    EXPECT_NEAR(share_and_speed(sea).y, 10 * std::tgamma(1.5), 0.002);
    EXPECT_NEAR(share_and_speed(states("a.lib", lib, {.hub_height = 200, .roughness = 0.1})).y, 8 * std::tgamma(1.5),
                0.002);
    EXPECT_REFUSED_NAMING(states("a.lib", lib, {.roughness = 2}), "roughness-out-of-range", "0.0002 to 1 m");
    EXPECT_REFUSED_AS(states("a.lib", lib.substr(0, lib.size() - 2), {.sea = true}), "cut-short");
    EXPECT_REFUSED_AS(states("a.lib", lib + "3\n", {.sea = true}), "extra-lines");
    EXPECT_REFUSED_NAMING(states("a.tab", "Mast\n55 7 100\n2 1 0\n25 75\n2 1000\n"), "row-length", "a.tab:5");
}

TEST_F(PointFiles, SectorsThatNoClimateHasAreRefused) {
    EXPECT_REFUSED_AS(states("a.csv", "direction,frequency,A,k\n0,1,2,90\n"), "impossible-sector");
    EXPECT_REFUSED_AS(states("a.csv", "direction,frequency,A,k\n0,1,9,2\n360,1,9,2\n"), "repeated-sector");
    EXPECT_REFUSED_AS(
        states("a.yaml",
               "wind_resource:\n  wind_direction: [0, 9]\n  probability: {dims: [wind_direction], data: [1]}\n"),
        "lengths-differ");
}

TEST_F(PointFiles, AResourceGridPoolsThePointsUnderTheTurbines) {
    std::string grid = "3 1 0 0 1000\n";
    for (const int n : {0, 1, 2})
        grid += fmt::format("GridPoint {:10.1f}{:10.1f}{:8.1f}100.0 8.00 2.000{:15}  1{:4}{:4}{:5}\n", 1000.0 * n, 0.0,
                            0.0, 500, 1000, 60 + 20 * n, 200);
    EXPECT_NEAR(share_and_speed(states("a.wrg", grid, {.turbines = {{900, 0}, {2100, 50}}})).y, 9 * std::tgamma(1.5),
                0.002);
    EXPECT_REFUSED_AS(states("a.wrg", grid, {.turbines = {{9000, 0}}}), "turbines-off-grid");
    EXPECT_REFUSED_NAMING(states("a.wrg", grid.substr(0, grid.size() - 6), {.turbines = {{2000, 0}}}), "not-a-number",
                          "a.wrg:4");
}

TEST_F(PointFiles, AKindIsToldEvenWhereReadingNeedsAKey) {
    for (const char* text :
         {"time,ws80,wd80\n01/02/2020 00:00,5,9\n", "Zeit;Kanal 1;Kanal 2\n31.01.2020 00:00;5,1;9\n"})
        EXPECT_EQ(kind_of(scratch_.write("a.csv", text)), Kind::Series) << text;
    EXPECT_EQ(
        kind_of(scratch_.write("a.yaml", "wind_resource: {time: [01/02/2020], wind_speed: [5], wind_direction: [9]}")),
        Kind::Series);
    EXPECT_EQ(kind_of(scratch_.write("a.csv", "name,x,y\nA1,0,0\n")), Kind::Other);
    const auto file = [&](const std::string& variables) {
        return netcdf(R"(dimensions: time = 1; level = 2; lat = 1; lon = 1; variables: int time(time);
            time:units = "hours since 2020-01-01"; float lat(lat); float lon(lon);)" +
                      variables + "data: lat = 55; lon = 3;");
    };
    for (const char* part : {"float u100(time, lat, lon);", "float d2m(time, lat, lon);"}) {
        EXPECT_EQ(kind_of(file(part)), Kind::Part);
    }
    const std::string levels = file("float u(time, level, lat, lon); float v(time, level, lat, lon);");
    EXPECT_EQ(kind_of(levels), Kind::Other);
}

TEST(PointAir, AStressThatDoesNotFitLeavesTheWindAlone) {
    const auto wind = [](double friction) {
        return norm(
            Air({.speeds = {{100, 8}}, .directions = {{100, 0}}, .friction_velocity = friction, .roughness = 0.01},
                1e-4)
                .wind_at(200));
    };
    for (const double friction : {0.2, 0.35, 0.7}) EXPECT_NEAR(wind(friction), 8 * std::log(2e4) / std::log(1e4), 1e-3);
}

TEST(PointAir, ALogLawGivesBackItsStressAndItsLayerMean) {
    const auto law = [](double z) { return 0.4 / 0.4 * std::log(z / 0.05); };
    const Footprint footprint{.hub_height = 100, .layer_height = 250, .rotor_diameter = 120};
    for (const std::vector<Vec2>& speeds : {std::vector<Vec2>{{80, law(80)}}, {{40, law(40)}, {100, law(100)}}}) {
        const RunState state =
            Air({.speeds = speeds, .directions = {{80, 270}}, .roughness = 0.05}, 1e-4).state_over(footprint);
        EXPECT_NEAR(state.tau_w, 1.225 * 0.16, 0.001);
        EXPECT_NEAR(state.speed, law(250) - 1, 0.01);
        EXPECT_NEAR(state.conditions.boundary_layer_height, 600, 6);
        EXPECT_NEAR(state.conditions.heat_flux, 0, 0.2);
    }
}

TEST(PointAir, ShearOrAHeatFluxShowsTheStability) {
    // Businger and Dyer's law for L = 400 m and u* = 0.3 m/s, which has a downward heat flux of 6.1 W/m².
    const auto law = [](double z) { return 0.3 / 0.4 * (std::log(z / 0.01) + 5 * z / 400); };
    const Footprint footprint{.hub_height = 100, .layer_height = 250, .rotor_diameter = 120};
    const Air sheared(
        {.speeds = {{10, law(10)}, {60, law(60)}}, .directions = {{10, 350}, {60, 10}}, .roughness = 0.01}, 1e-4);
    const Air measured({.speeds = {{10, law(10)}}, .directions = {{10, 0}}, .heat_flux = -6.1, .roughness = 0.01},
                       1e-4);
    for (const Air* air : {&sheared, &measured}) {
        const Conditions found = air->state_over(footprint).conditions;
        EXPECT_NEAR(found.heat_flux, -6.1, 0.3);
        EXPECT_NEAR(found.boundary_layer_height, 1 / std::hypot(1 / 500.0, 1 / (0.4 * std::sqrt(0.3 * 400 / 1e-4))), 5);
        EXPECT_NEAR(norm(air->wind_at(60)), law(60), 0.02);
    }
    EXPECT_NEAR(std::remainder(wind_direction(sheared.wind_at(std::sqrt(600))), 360), 0, 1e-6);
    EXPECT_GT(Air({.speeds = {{10, 8}, {100, 8.6}}, .directions = {{10, 0}}}, 1e-4)
                  .state_over(footprint)
                  .conditions.heat_flux,
              0);
}

TEST(RotorWind, ShearAndVeerCountAsInTheStandard) {
    // Over a disc, the mean of (U + a·z)³ is U³ + 3U·a²R²/4, and that of cos³(b·z) is about 1 − 3b²R²/8.
    EXPECT_NEAR(cube(rotor_equivalent_speed(
                    [](double z) {
                        return Vec2{0, 10 + 0.02 * (z - 150)};
                    },
                    150, 200)),
                1000 + 30, 1e-9);
    EXPECT_NEAR(cube(rotor_equivalent_speed(
                    [](double z) {
                        return rotated({1, 0}, z / 1000);
                    },
                    150, 200)),
                1 - 0.00375, 2e-5);
}

TEST(YearlyEnergy, OnlyWholeYearsCountAndTheirGapsTakeTheMonthsMean) {
    const auto account = [](int first_day, int end_day, auto megawatts) {
        std::vector<Row> rows;
        for (Time time = new_year_2020 + Time{first_day} * 86400; time < new_year_2020 + Time{end_day} * 86400;
             time += 86400) {
            rows.emplace_back().control.time = time;
            rows.back().coupled.power = 1e6 * megawatts(date_of(time));
        }
        return testing::account_energy(rows).yearly;
    };
    const YearlyEnergy three = account(0, 800, [](Date date) {
        if (date.month == 1) return date.day <= 10 ? missing : 100.0;
        return date.year == 2020 ? 10.0 : date.year == 2021 ? 20 : 1000;
    });
    const double first = 24 * (3100 + 335 * 10);
    const double second = 24 * (3100 + 334 * 20);
    EXPECT_EQ(three.whole_years, 2);
    EXPECT_FALSE(three.years.at(2).whole);
    EXPECT_NEAR(three.mean.net, (first + second) / 2, 1e-6);
    EXPECT_NEAR(three.mean.capacity_factor(100e6), (first + second) / (731 * 2400), 1e-12);
    EXPECT_NEAR(three.spread, std::numbers::sqrt2 * (second / 365 - first / 366) / (second / 365 + first / 366), 1e-12);

    const auto summer = [](Date date) { return date.month == 7 ? 1.0 : 0.0; };
    const YearlyEnergy two_julys = account(182, 600, summer);
    EXPECT_EQ(two_julys.basis, YearlyEnergy::TwelveMonths);
    EXPECT_NEAR(two_julys.mean.net, 744, 1e-9);
    EXPECT_EQ(account(0, 300, summer).basis, YearlyEnergy::None);
}

TEST_F(PointFiles, PublicSeriesHoldWhatAnotherReaderFinds) {
    SKIP_WITHOUT_DATA();
    // The means are by pandas and netCDF4, at 100 m.
    for (const auto& [name, times, heights, speed, latitude, land] :
         {std::tuple{"era5_hornsrev_2003-2005.nc", 26304U, 2U, 9.5259, 55.5, false},
          {"era5_illinois_point.nc", 8760, 8, 6.6124, 40.5, true},
          {"nora3_norfolk_2000.csv", 8784, 7, 9.5911, 53.3237, false},
          {"wtk_galveston_2012.csv", 8760, 9, 7.1141, 29.20546, false}}) {
        Series read = series_at({testing::data_folder() + "/public/series/" + name}, {.near = {7.84, 55.49}});
        EXPECT_EQ(read.times.size(), times) << name;
        EXPECT_EQ(read.all(Measure::Speed).size(), heights) << name;
        EXPECT_NEAR(mean(values_of(read, Measure::Speed, 100)), speed, 1e-3) << name;
        EXPECT_NEAR(read.position.y, latitude, 1e-5) << name;
        Site site;
        ask_questions(read, site, remarks_);
        settle_surface(read, site, false, remarks_);
        EXPECT_EQ(known(site.roughness), land) << name;
    }
}

TEST_F(PointFiles, DirectionsInTensOfDegreesAreRefusedUnlessTheirUnitIsStated) {
    const std::string rows = timed_rows(60, 600, [](int n) { return fmt::format("5,{}", n % 36); });
    EXPECT_REFUSED_AS(series("time,ws80,wd80\n" + rows), "direction-unit");
    EXPECT_EQ(values_of(series("time,ws80,wd80 (deg)\n" + rows), Measure::Direction)[35], 35);
}

TEST_F(PointFiles, AClimateThatLacksSomeOfItsWindsIsRefused) {
    EXPECT_REFUSED_AS(states("a.csv", "height,direction,frequency,A,k\n100,0,40,9,2\n100,180,48,9,2\n"),
                      "incomplete-climate");
    EXPECT_REFUSED_AS(states("a.tab", "Mast\n55 7 100\n2 1 0\n25 75\n5 300 200\n10 400 500\n"), "incomplete-climate");
}

}  // namespace twoscale::point
