// The availabilities and flags of a mast or a lidar.

#include "tests/support/point_files.hpp"

namespace twoscale::point {

TEST_F(PointFiles, AnAvailabilityMakesGapsOfTheWindsAtItsHeight) {
    const std::string lidar = "time,ws80,wd80,ws120,80m Availability (%),status,battery flag\n" +
                              timed_rows(5, 600, [](int n) { return fmt::format("5,9,6,{},0,{}", 70 + 5 * n, n); });
    const Series read = series(lidar);
    EXPECT_EQ(gaps(values_of(read, Measure::Speed, 80)), 2);
    EXPECT_EQ(gaps(values_of(read, Measure::Direction)), 2);
    EXPECT_EQ(gaps(values_of(read, Measure::Speed, 120)), 0);
    EXPECT_CODE(said(), "flagged-values");
    EXPECT_CODE_NAMING(said(), "flagged-values", "\"ws80\", \"wd80\"");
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

}  // namespace twoscale::point
