#include "tests/support/point_files.hpp"

namespace twoscale::point {

TEST_F(PointFiles, AVaneInCompassPointsIsNotStuck) {
    const Series read = series("time,ws80,wd80\n" + timed_rows(100, 3600, [](int n) {
                                   return fmt::format("{},{}", 5 + n / 100.0, n < 40 ? "WSW" : n % 2 == 0 ? "W" : "SW");
                               }));
    EXPECT_EQ(gaps(values_of(read, Measure::Direction)), 0);
    EXPECT_NO_CODE(said(), "stuck-sensor");
}

TEST_F(PointFiles, AVaneInTensOfDegreesIsNotStuckInASteadyWind) {
    const Series read = series("time,ws80,wd80\n" + timed_rows(150, 3600, [](int n) {
                                   return fmt::format("{},{}", 5 + n / 100.0, n < 40 ? 270 : n % 37 * 10);
                               }));
    EXPECT_EQ(gaps(values_of(read, Measure::Direction)), 0);
}

TEST_F(PointFiles, AVaneThatIsCoarseForAWhileIsStuckOnlyWhereItIsFine) {
    const Series read =
        series("time,ws80,wd80\n" + timed_rows(600, 3600, [](int n) {
                   const double direction = 200 + 30 * std::sin(n >= 500 && n < 520 ? 1 : n / 15.0);
                   return fmt::format("{},{}", 5 + n / 100.0, n < 300 ? 10 * std::round(direction / 10) : direction);
               }));
    EXPECT_EQ(gaps(values_of(read, Measure::Direction)), 20);
}

TEST_F(PointFiles, FilesAreJoinedInTimeIfTheyAreOfOnePlace) {
    const std::string late = scratch_.write(
        "b.csv", "lat: 55, lon: 7\ntime,ws80,wd80\n2020-01-01 02:00,7,9\n2020-01-01 01:00,6,9\n2020-01-01 02:00,1,9\n");
    const std::string early = scratch_.write("a.csv", "time,wd80,ws80\n2020-01-01 00:00,9,5\n2020-01-01 01:00,9,6\n");
    EXPECT_EQ(values_of(series_at({late, early}), Measure::Speed), (std::vector<double>{5, 6, 7}));

    EXPECT_CODE(said(), "conflicting-times");
    EXPECT_CODE_NAMING(said(), "conflicting-times", "2020-01-01T02:00:00Z");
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

}  // namespace twoscale::point
