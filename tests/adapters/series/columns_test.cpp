// Which of a file's columns are read, which mark others, and what is said of the rest.

#include <fmt/format.h>

#include "adapters/series/files.hpp"
#include "coupler/core/text.hpp"
#include "coupler/series/screening.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::point {

class PointColumns : public ::testing::Test {
protected:
    Series read_at(const std::string& path, const Choices& choices = {}, bool climate = false) {
        remarks = {};
        return screened({std::get<Series>(read_wind(path, choices, {.climate = climate}, remarks))}, {}, remarks);
    }
    /// A wind at 80 m at two times, with more headings and their cells.
    Series beside_wind(const std::string& headings, const std::string& first, const std::string& second,
                       const Choices& choices = {}) {
        return table(fmt::format("time,ws80,wd80,{}\n2020-01-01 00:00,5,9,{}\n2020-01-01 01:00,6,9,{}\n", headings,
                                 first, second),
                     choices);
    }
    Series table(const std::string& text, const Choices& choices = {}, bool climate = false) {
        return read_at(scratch.write("a.csv", text), choices, climate);
    }
    Series netcdf(const std::string& variables, const std::string& data) {
        scratch.write("a.cdl", R"(netcdf a {dimensions: time = 3; variables: int time(time);
            time:units = "hours since 2020-01-01";)" +
                                   variables + "data: time = 0, 1, 2;" + data + "}");
        scratch.must("ncgen -o a.nc a.cdl");
        return read_at(scratch / "a.nc");
    }
    /// The first value, and the height.
    static Vec2 first(const Series& series, Measure measure, double height = 0) {
        const Channel* channel = series.nearest(measure, height);
        return channel == nullptr ? missing_vector : Vec2{channel->values.at(0), channel->height};
    }
    static std::string speeds(const Series& series) {
        std::string text;
        for (const double value : series.all(Measure::Speed).at(0)->values) text += known(value) ? 'x' : '-';
        return text;
    }
    [[nodiscard]] std::string warned() const { return join(remarks.warnings.all()); }
    [[nodiscard]] std::string noted() const { return join(remarks.assumed.all()); }

    testing::Scratch scratch;
    Remarks remarks;
};

TEST_F(PointColumns, AShortNameHoldsIfItsUnitAgrees) {
    const Series vortex = table(
        "Lat=40 Lon=3 Hub-Height=120 Timezone=00.0\n\nYYYYMMDD HHMM M(m/s) D(deg) T(C) De(k/m3) PRE(hPa)\n"
        "20200101 0000 5 9 10 1.05 850\n");
    EXPECT_EQ(first(vortex, Measure::Density), (Vec2{1.05, 120}));
    EXPECT_EQ(first(vortex, Measure::Pressure), (Vec2{85000, 120}));
    EXPECT_EQ(first(vortex, Measure::Temperature).y, 120);
    EXPECT_EQ(beside_wind("PRE (mm),De,tmp", "900,1,4", "901,1,4").channels.size(), 2U);
    EXPECT_TRUE(remarks.questions.empty());
    EXPECT_EQ(beside_wind("PRE (hPa) max,CR1000 Temp [deg C]", "900,30", "901,31").channels.size(), 2U);
    EXPECT_EQ(netcdf(R"(float ws80(time); float wd80(time); float tmp(time); tmp:units = "degC";
        tmp:long_name = "Water temperature";)",
                     "ws80 = 5, 6, 7; wd80 = 9, 9, 9; tmp = 4, 5, 6;")
                  .channels.size(),
              2U);
    EXPECT_DOUBLE_EQ(first(beside_wind("Dry-bulb (C),Dew-point (C)", "10,2", "11,2"), Measure::Temperature).x, 283.15);
    const Series logger = table("time,ws80,wd80,T2m,P2m\nTS,m/s,Deg,Celcius,Millibars\n2020-01-01,5,9,10,950\n");
    EXPECT_DOUBLE_EQ(first(logger, Measure::Temperature).x, 283.15);
    EXPECT_EQ(first(logger, Measure::Pressure).x, 95000);
}

TEST_F(PointColumns, EveryColumnIsInOneList) {
    std::string headings = "ws120";
    std::string cells = "N/A";
    for (int n = 0; n < 30; ++n) {
        headings += fmt::format(",other{}", n);
        cells += ",1";
    }
    beside_wind(headings, cells, cells);
    EXPECT_SAYS(noted(), "\"other29\"");
    EXPECT_SAYS(noted(), "\"ws120\"");
}

TEST_F(PointColumns, APositionOfZerosIsUnset) {
    const std::string rows = "\ntime,ws80,wd80\n2020-01-01,5,9\n";
    EXPECT_FALSE(known(table("Latitude = N 0.000\nLongitude = E 0.000" + rows).position));
    EXPECT_EQ(table("Latitude = N 51.5\nLongitude = E 0.000" + rows).position, (Vec2{0, 51.5}));
    EXPECT_FALSE(known(beside_wind("lat,lon", "0,0", "0,0").position));
}

TEST_F(PointColumns, AWaspFilesTitleIsNoHeader) {
    const std::string title = "Mast | Speed 80m | Direction 80m | 31/01/2020\n";
    for (const std::string& path : {scratch.write("a.tab", title + "55 7 80\n2 1 0\n25 75\n4 20000 0\n8 0 60000\n"),
                                    scratch.write("a.lib", title + "1 1 1\n0\n80\n100\n9\n2\n")}) {
        EXPECT_EQ(kind_of(path), Kind::Climate) << path;
        EXPECT_TRUE(std::holds_alternative<Climate>(read_wind(path, {}, {}, remarks))) << path;
    }
    EXPECT_EQ(kind_of(scratch.write("b.tab", "time\tws80\twd80\n1577836800\t5\t9\n1577840400\t5\t9\n")), Kind::Series);
}

TEST_F(PointColumns, ACfFlagSaysWhatItMarksAndWhatIsGood) {
    const auto flagged = [&](const std::string& flag, const std::string& attributes, const std::string& codes) {
        return speeds(netcdf(fmt::format("float ws80(time); float wd80(time); float other(time); int {}(time); {};",
                                         flag, replace_all(attributes, "@", flag)),
                             fmt::format("ws80 = 5, 6, 7; wd80 = 9, 9, 9; other = 1, 2, 3; {} = {};", flag, codes)));
    };
    EXPECT_EQ(flagged("qc_availability", "@:flag_masks = 1, 2", "0, 0, 0"), "xxx");
    EXPECT_EQ(flagged("qc", "@:flag_masks = 1, 2", "0, 2, 0"), "x-x");
    EXPECT_EQ(flagged("qc", R"(@:flag_values = 4, 1; @:flag_meanings = "bad_data good_data")", "1, 1, 4"), "xx-");
    const auto listed = [&](const std::string& name) {
        return speeds(
            netcdf(replace_all(R"(float ws80(time); float wd80(time); byte @(time); ws80:ancillary_variables = "@";
            @:flag_values = 1, 4; @:flag_meanings = "pass fail";)",
                               "@", name),
                   "ws80 = 5, 6, 7; wd80 = 1, 2, 3; " + name + " = 1, 4, 1;"));
    };
    for (const char* name : {"gross_range_test", "ws80_qartod"}) {
        EXPECT_EQ(listed(name), "x-x") << name;
        EXPECT_NO_CODE(warned(), "possible-statistic");
    }
    EXPECT_EQ(flagged("qc_other", R"(other:ancillary_variables = "@")", "0, 1, 0"), "xxx");
    EXPECT_REFUSED_NAMING(flagged("qc", "@:flag_masks = 1, 2", "2, 2, 2"), "no-wind-values", "holds: none");
    EXPECT_REFUSED_AS(flagged("qc", R"(@:flag_masks = 1, 2; @:flag_meanings = "valid heated")", "0, 1, 3"),
                      "unclear-flag");
    EXPECT_REFUSED_AS(flagged("qc", R"(@:flag_values = 0, 1; @:flag_meanings = "low high")", "0, 1, 0"),
                      "unclear-flag");
}

TEST_F(PointColumns, NumberedAvailabilitiesNeedTheirHeights) {
    EXPECT_REFUSED_AS(beside_wind("Avail.1,Avail.2", "100,100", "100,10"), "flag-height");
    const Choices gates{{{"Avail.1", "availability", 80}, {"Avail.2", "none"}}};
    EXPECT_EQ(speeds(beside_wind("Avail.1,Avail.2", "100,10", "10,100", gates)), "x-");
}

TEST_F(PointColumns, AStandardNameMayHoldTheHeight) {
    const auto read = [&](const std::string& east) {
        return netcdf(R"(float U50M(time); float V50M(time); V50M:standard_name = "northward_wind_at_50_meters";
            U50M:standard_name = ")" +
                          east + "\";",
                      "U50M = 3, 3, 3; V50M = 4, 4, 4;");
    };
    for (const char* east : {"eastward_wind_at_50_meters", "50-meter_eastward_wind"})
        EXPECT_EQ(first(read(east), Measure::Speed), (Vec2{5, 50}));
    EXPECT_REFUSED_NAMING(read("grid_eastward_wind"), "no-wind-column", "\"U50M\"");
}

TEST_F(PointColumns, AWindWithNoValuesIsRefusedWithItsCause) {
    EXPECT_REFUSED_NAMING(beside_wind("avail", "10", "20"), "no-wind-values", "\"ws80\"");
    EXPECT_REFUSED_NAMING(beside_wind("avail", "10", "20"), "no-wind-values", "series.min_availability");
    EXPECT_REFUSED_NAMING(beside_wind("qc", "1", "2", {{{"qc", "flag", missing, "", {"0"}}}}), "no-wind-values",
                          "series.columns");
    EXPECT_REFUSED_NAMING(table("time,ws80,wd80\n2020-01-01,-999,9\n"), "no-wind-values", "[impossible-values]");
    EXPECT_REFUSED_NAMING(table("time,ws80,wd80\n2020-01-01,5,\n"), "no-wind-values", "\"wd80\"");
}

TEST_F(PointColumns, SamsRowOfHeightsIsNoWind) {
    const std::string text =
        "1,town,TX,USA,2012,35,-101,900,1,2\nMade up\nPressure,Speed,Direction,Speed,Direction\n"
        "atm,m/s,degrees,m/s,degrees\n40,40,40,60,60\n0.9,5,10,6,20\n0.9,7,10,8,20\n";
    for (const char* name : {"a.srw", "a.csv"}) {
        const Series read = read_at(scratch.write(name, text), {}, true);
        EXPECT_EQ(read.times.size(), 2U);
        EXPECT_EQ(first(read, Measure::Speed, 40), (Vec2{5, 40}));
        EXPECT_EQ(first(read, Measure::Direction, 60), (Vec2{20, 60}));
        EXPECT_EQ(first(read, Measure::Pressure).y, 40);
    }
    EXPECT_EQ(table(text, {{{"Speed 40m", "none"}}}, true).all(Measure::Speed).size(), 1U);
    EXPECT_EQ(table(text, {}, true).position, (Vec2{-101, 35}));
    EXPECT_EQ(table("Mast\nMade up\nws80,wd80\nm/s,deg\n10,10\n6,9\n", {}, true).times.size(), 2U);
}

TEST_F(PointColumns, ARefusalOfTheDatesNamesItsCause) {
    EXPECT_FALSE(
        table("Year,DOY,MST,Rel Humidity [%],ws80,wd80\n2020,31,0,50,5,9\n2020,31,1,50,6,9\n", {}, true).dated);
    EXPECT_CODE(warned(), "few-undated-rows");
    for (const std::string heading : {"part [%]", "count", "hours"})
        EXPECT_REFUSED_AS(table("ws80,wd80," + heading + "\n5,9,100\n", {}, true), "unclear-frequency");
    EXPECT_REFUSED_NAMING(table("time,ws80,wd80\n2020-01-01,5,9\n\nws80: wind speed (m/s)\n"), "not-a-date",
                          "a.csv:4: \"ws80: wind speed (m/s)\"");
}

TEST_F(PointColumns, OnlyTheWindsFlagsAreRefusedAndAllAtOnce) {
    EXPECT_EQ(speeds(beside_wind("Wspd source,Pressure source,Wdir uncert (code)", "E,E,9", "A,A,7")), "xx");
    EXPECT_EQ(speeds(beside_wind("qc_conductivity,Turbu. Quality 80m", "0,10", "1,20")), "xx");
    EXPECT_EQ(speeds(beside_wind("temp (C),temp_flag", "10,0", "11,1")), "xx");
    EXPECT_CODE(warned(), "flag-not-applied");
    EXPECT_CODE_NAMING(warned(), "flag-not-applied", "temp_flag");
    EXPECT_REFUSED_NAMING(beside_wind("ws80_qc,status,wd80_qc", "0,0,0", "1,0,1"), "unclear-flag",
                          "\"ws80_qc\", \"wd80_qc\"");
}

}  // namespace twoscale::point
