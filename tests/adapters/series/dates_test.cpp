#include "adapters/series/dates.hpp"

#include "tests/support/point_files.hpp"

namespace twoscale::point {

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
                             "2020-01-31 12:30 pm -01:00",
                             "2020-02-01 12:30 am +11:00",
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
    // No zone file lists the changes of the clocks this late, and 02:30 comes twice on the second date.
    EXPECT_EQ(first("# Time zone: Europe/Oslo\ntime", "2040-07-01 02:00") % 1440, 0);
    EXPECT_EQ(first("# Time zone: Europe/Oslo\ntime", "2040-10-28 02:30") % 1440, 30);
    EXPECT_EQ(first("Time (local)", "2020-01-01 00:00+01:00"), -60);
    EXPECT_EQ(join(remarks_.warnings.all()), "");
    EXPECT_REFUSED_NAMING(first("# Time zone: CET/CEST\ntime"), "unknown-time-zone", "series.utc_offset");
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

}  // namespace twoscale::point
