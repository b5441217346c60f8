#include "tests/support/point_files.hpp"

namespace twoscale::point {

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
    EXPECT_REFUSED_NAMING(read("1577836800."), "impossible-time", "holds 1577836800 \"days since 1970-01-01\"");
    EXPECT_REFUSED_AS(read("_"), "missing-time");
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

}  // namespace twoscale::point
