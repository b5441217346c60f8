// Wind climates from tables, WAsP and windIO.

#include "tests/support/point_files.hpp"

namespace twoscale::point {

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

TEST_F(PointFiles, AClimateThatLacksSomeOfItsWindsIsRefused) {
    EXPECT_REFUSED_AS(states("a.csv", "height,direction,frequency,A,k\n100,0,40,9,2\n100,180,48,9,2\n"),
                      "incomplete-climate");
    EXPECT_REFUSED_AS(states("a.tab", "Mast\n55 7 100\n2 1 0\n25 75\n5 300 200\n10 400 500\n"), "incomplete-climate");
}

TEST_F(PointFiles, SectorsWithAHeadingInWindows1252NameTheEncoding) {
    EXPECT_REFUSED_AS(states("a.csv", "H\xF6he;direction;frequency;A;k\n100;0;100;9;2\n"), "not-utf8");
}

TEST_F(PointFiles, AWindIoGridIsPooledOnlyUnderTurbinesThatStandOnIt) {
    const std::string grid =
        "wind_resource:\n  x: [0, 1000]\n  y: [0]\n  wind_direction: [270]\n  sector_probability: [1]\n"
        "  weibull_a: {dims: [x, y], data: [[6], [10]]}\n  weibull_k: 2\n";
    EXPECT_NEAR(share_and_speed(states("a.yaml", grid, {.turbines = {{900, 0}}})).y, 10 * std::tgamma(1.5), 0.002);
    EXPECT_REFUSED_AS(states("a.yaml", grid, {.turbines = {{900, 0}, {9000, 0}}}), "turbines-off-grid");
    EXPECT_REFUSED_AS(states("a.yaml", grid), "turbines-off-grid");
}

TEST_F(PointFiles, AWindIoResourceIsPooledOnlyOverTurbinesAndGrids) {
    const std::string rose =
        "wind_resource:\n  wind_direction: [270]\n  sector_probability: [1]\n  weibull_k: 2\n"
        "  weibull_a: {dims: [@], data: [6, 10]}\n";
    const std::string timed =
        "wind_resource:\n  time: [2020-01-01]\n  wind_direction: [9]\n"
        "  wind_speed: {dims: [time, @], data: [[6, 10]]}\n";
    const auto speed = [&](const std::string& dimension) {
        return values_of(series_at({scratch_.write("a.yaml", replace_all(timed, "@", dimension))}), Measure::Speed)[0];
    };
    EXPECT_EQ(speed("wind_turbine"), 8);
    EXPECT_REFUSED_NAMING(speed("z"), "levels-not-heights", "\"z\"");
    EXPECT_REFUSED_NAMING(states("a.yaml", replace_all(rose, "@", "z")), "levels-not-heights", "\"z\"");
}

TEST_F(PointFiles, ATitleThatHasTheWordsAAndKIsNoHeaderOfSectors) {
    const std::string path = scratch_.write("a.csv", "From a mast on platform K\nws80,wd80\n5,9\n6,9\n");
    EXPECT_EQ(series_at({path}).times.size(), 2U);
}

TEST_F(PointFiles, AClimateNeedsEachFrequencyAndAPossibleHeight) {
    for (const char* text : {"direction,A,k\n0,9,2\n180,9,2\n", "ws,wd,frequency\n5,0,0.5\n,180,0.5\n",
                             "direction,frequency,A,k\n0,0,9,2\n"})
        EXPECT_REFUSED_AS(states("a.csv", text), "incomplete-climate") << text;
    EXPECT_REFUSED_AS(states("a.csv", "height,A,k\n0,9,2\n100,9,2\n"), "impossible-height");
    EXPECT_REFUSED_AS(states("a.tab", "Mast\n55 7 8000\n1 1 0\n100\n8 1000\n"), "impossible-height");
}

}  // namespace twoscale::point
