#include "coupler/series/surface.hpp"
#include "tests/support/point_files.hpp"

namespace twoscale::point {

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

}  // namespace twoscale::point
