// What a CF file states decides how it is read.

#include "coupler/core/text.hpp"
#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

using At = CfFile::At;

namespace {

class Cf : public ::testing::Test {
protected:
    Frame read(const CfFile& file, const CfOptions& options = {}, std::size_t record = 0) const {
        return read_middle({file.write(scratch)}, options, record);
    }
    std::unique_ptr<WeatherFile> open(const CfFile& file, const CfOptions& options = {}) const {
        return cf_weather(options)({file.write(scratch)});
    }
    std::string notes(const CfFile& file, const CfOptions& options = {}) const { return notes_of(open(file, options)); }
    Scratch scratch;
};

/// (8, 6) east and north, along axes that are turned by 30°.
constexpr double turned_u = 8 * 0.8660254 + 6 * 0.5;

/// Of dry air at 288 K: R·T/g.
constexpr double scale_height = 287 * 288 / 9.81;

CfFile numbered_levels() {
    return CfFile().axis("z", "axis='Z'", {1, 2, 3, 4, 5, 6});
}

}  // namespace

TEST_F(Cf, PackingAndEveryKindOfMissingValue) {
    const auto stored = [&](const std::string& type, const std::string& attributes, double value) {
        const auto constant = [=](const At&) { return value; };
        return read(CfFile().add("u", aloft, "standard_name='eastward_wind'; units='m/s'; " + attributes, constant,
                                 type))
            .u(0, 0);
    };
    EXPECT_NEAR(stored("short", "scale_factor=0.01; add_offset=2.", 600), 8, 1e-6);
    EXPECT_NEAR(stored("short", "scale_factor='0.01'", 800), 8, 1e-6);
    EXPECT_NEAR(stored("byte", "_Unsigned='true'; scale_factor=0.04", -56), 8, 1e-6);
    EXPECT_NEAR(stored("int", "_Unsigned='true'; scale_factor=2e-9", 4e9 - 4294967296), 8, 1e-6);
    EXPECT_NEAR(stored("short", "scale_factor=0.01; valid_range=-50.f,50.f", 800), 8, 1e-6);
    for (const char* attributes :
         {"valid_range=-50.,50.", "valid_min=-50.", "missing_value=-1.,-99.", "missing_value='-99'"})
        EXPECT_FALSE(known(stored("float", attributes, -99))) << attributes;
    EXPECT_FALSE(known(stored("short", "scale_factor=0.01; valid_max=500s", 800)));
    EXPECT_FALSE(known(stored("short", "scale_factor=-0.01; valid_max=5.f", -800)));
}

TEST_F(Cf, UnitsAreConvertedOrRefused) {
    const auto wind = [](const std::string& units) {
        return CfFile().add("u", aloft, "standard_name='eastward_wind'; " + units, 10);
    };
    EXPECT_NEAR(read(wind("units='knots'")).u(0, 0), 18520.0 / 3600, 1e-5);
    EXPECT_NEAR(read(wind("units='ms-1'")).u(0, 0), 10, 1e-6);
    EXPECT_REFUSED_AS(read(wind("")), "no-unit");
    EXPECT_REFUSED_NAMING(read(wind("units='K'")), "wrong-unit", "\"K\"");
    EXPECT_NEAR(read(wind("units='M/S'")).u(0, 0), 10, 1e-6);
    EXPECT_NO_THROW(read(CfFile().add("t", aloft, "standard_name='air_temperature'; units='degrees C'", 15)));
    EXPECT_REFUSED_NAMING(open(CfFile().axis("z", "standard_name='height'; units='m AGL'", {20, 60})), "unknown-unit",
                          "\"m AGL\"");
    EXPECT_REFUSED_AS(read(CfFile().add("rh", aloft, "units='%'", 80), {.variables = {{"humidity", "rh"}}}),
                      "impossible-value");
}

TEST_F(Cf, WindsFollowTheAxesThatTheFileOrTheUserStates) {
    const auto with = [](const std::string& attribute) { return CfFile().turn().describe("u", attribute); };
    EXPECT_NEAR(read(with("")).u(0, 0), turned_u, 0.01);
    EXPECT_NEAR(read(with("GRIB_uvRelativeToGrid=0")).u(0, 0), turned_u, 0.01);
    EXPECT_EQ(read(with("GRIB_uvRelativeToGrid=1")).u(0, 0), 8);
    EXPECT_EQ(read(with(""), {.winds = "grid"}).u(0, 0), 8);
    // cfgrib and cdo write eastward_wind whatever the flag was.
    EXPECT_REFUSED_NAMING(read(with("GRIB_gridType='lambert'")), "unstated-axes", "cf.winds");
    EXPECT_REFUSED_AS(read(with("param='2.2.0'")), "unstated-axes");
    EXPECT_EQ(read(CfFile().describe("u", "param='2.2.0'")).u(0, 0), 8);
    EXPECT_REFUSED_AS(read(CfFile().drop("v")), "missing-component");
    EXPECT_REFUSED_NAMING(read(CfFile().drop("u v")), "no-winds", "ps, t");
}

TEST_F(Cf, SpeedAndDirection) {
    // From 233.13° at 10 m/s is (8, 6).
    const auto polar = [](const std::string& attributes, double direction) {
        return CfFile()
            .drop("u v")
            .add("WS", aloft, "standard_name='wind_speed'; units='m/s'", 10)
            .add("WD", aloft, "units='degree'; " + attributes, direction);
    };
    EXPECT_NEAR(read(polar("standard_name='wind_from_direction'", 233.13)).v(0, 0), 6, 1e-4);
    EXPECT_NEAR(read(polar("standard_name='wind_to_direction'", 53.13).turn()).u(0, 0), turned_u, 0.01);
    const std::map<std::string, std::string> names{{"speed", "WS"}, {"direction", "WD"}};
    EXPECT_REFUSED_NAMING(read(polar("", 233.13), {.variables = names}), "unstated-direction", "cf.direction");
    EXPECT_NEAR(read(polar("", 233.13), {.variables = names, .direction = "from"}).u(0, 0), 8, 1e-4);
    EXPECT_REFUSED_AS(read(polar("standard_name='wind_from_direction'", -999)), "impossible-value");
    EXPECT_REFUSED_NAMING(read(polar("", 0)), "unstated-direction", "cf.direction");
    EXPECT_REFUSED_AS(read(polar("", 0).drop("WD")), "missing-component");
}

TEST_F(Cf, HeightsCountFromWhereTheFileOrTheUserSays) {
    const auto on_a_hill = [](const std::string& attributes) {
        return numbered_levels()
            .drop("ps")
            .add("ground", "y, x", "standard_name='surface_altitude'; units='m'", 50)
            .add("height", aloft, "units='m'; " + attributes, [](At at) { return 70 + 100 * at["z"]; });
    };
    EXPECT_EQ(read(on_a_hill("standard_name='height'")).height(0, 0), 70);
    EXPECT_EQ(read(on_a_hill("standard_name='altitude'")).height(0, 0), 20);
    EXPECT_EQ(read(on_a_hill("description='model height - [AGL] (mass grid)'")).height(0, 0), 70);
    EXPECT_EQ(read(on_a_hill("description='model height - [MSL] (mass grid)'")).height(0, 0), 20);
    EXPECT_REFUSED_NAMING(read(on_a_hill("")), "unstated-height-datum", "cf.height_above");
    EXPECT_EQ(read(on_a_hill(""), {.height_above = "surface"}).height(0, 0), 70);
    EXPECT_EQ(read(on_a_hill("").drop("ground")).height(0, 0), 70);
    EXPECT_REFUSED_AS(read(on_a_hill("").drop("height").axis("z", "units='m'", {70, 170, 270, 370, 470, 570})),
                      "unstated-height-datum");
}

TEST_F(Cf, PressureLevelsOverHighGroundNeedTheTerrain) {
    const std::vector<double> levels{950, 925, 900, 875, 850, 825};
    CfFile file;
    file.drop("ground")
        .axis("z", "units='hPa'", levels)
        .add("ps", at_surface, "standard_name='surface_air_pressure'; units='hPa'", 955)
        .add("gh", aloft, "units='gpm'", [=](At at) { return 500 + scale_height * std::log(955 / levels[at["z"]]); });
    EXPECT_REFUSED_AS(read(file), "terrain-needed");
    EXPECT_NEAR(read(file.add("orog", "y, x", "units='m'", 500)).height(0, 0), scale_height * std::log(955.0 / 950),
                0.01);
}

TEST_F(Cf, HeightsThatDisagreeWithThePressuresAreRefused) {
    // The levels are 20 m and more above a hill of 60 m, and their heights count from sea level.
    const auto above_ground = [](At at) { return 20.0 + 100 * at["z"]; };
    CfFile file = numbered_levels();
    file.add("ground", "y, x", "standard_name='surface_altitude'; units='m'", 60)
        .add("h", aloft, "standard_name='height'; units='m'", [=](const At& at) { return 60 + above_ground(at); })
        .add("p", aloft, "standard_name='air_pressure'; units='Pa'",
             [=](const At& at) { return 101300 * std::exp(-above_ground(at) / scale_height); });
    EXPECT_REFUSED_NAMING(read(file), "heights-against-pressure", "cf.height_above");
    EXPECT_EQ(read(file, {.height_above = "sea_level"}).height(0, 0), 20);
    EXPECT_EQ(read(file, {.variables = {{"surface_pressure", "none"}}}).height(0, 0), 80);
}

TEST_F(Cf, ParametricLevels) {
    // In each the lowest level is at 0.99 of the surface pressure.
    const auto sigma = [](At at) { return 0.99 - 0.01 * at["z"]; };
    const auto formula = [&](const std::string& name, const std::string& terms) {
        return numbered_levels()
            .describe("z", "standard_name='atmosphere_" + name + "_coordinate'; formula_terms='" + terms + "'")
            .add("s", "z", "", sigma)
            .add("half", "z", "", [&](const At& at) { return sigma(at) / 2; })
            .add("log", "z", "", [&](const At& at) { return -std::log(sigma(at)); })
            .add("p0", "", "units='hPa'", 1013);
    };
    for (const auto& [name, terms] : {std::pair{"sigma", "sigma: s ps: ps"},
                                      {"hybrid_sigma_pressure", "a: half b: half p0: p0 ps: ps"},
                                      {"ln_pressure", "p0: p0 lev: log"},
                                      {"hybrid_sigma_ln_pressure", "eta: s b: half ps: ps p0: p0"}})
        EXPECT_NEAR(read(formula(name, terms)).height(0, 0), -scale_height * std::log(0.99), 0.01) << name;
    EXPECT_NEAR(read(formula("hybrid_height", "a: a b: s orog: ground")
                         .add("a", "z", "units='km'", [](At at) { return 0.02 + 0.1 * at["z"]; })
                         .add("ground", "y, x", "units='m'", 100))
                    .height(0, 0),
                19, 1e-6);
    const Frame logarithmic =
        read(formula("hybrid_sigma_ln_pressure", "eta: s b: half ps: ps p0: p0").add("p0", "", "units='hPa'", 1000));
    EXPECT_NEAR(logarithmic.pressure(0, 0), 1e5 * 0.99 * std::pow(1.013, 0.495), 1e-6);
    // 0.01 × 5 km + 0.99 × 80 m + 0.495 × 20 m, over ground at 100 m.
    const Frame sleve = read(formula("sleve", "a: a b1: s b2: half ztop: top zsurf1: large zsurf2: small")
                                 .add("a", "z", "", [](At at) { return 0.01 + 0.02 * at["z"]; })
                                 .add("top", "", "units='km'", 5)
                                 .add("large", "y, x", "units='m'", 80)
                                 .add("small", "y, x", "units='m'", 20));
    EXPECT_NEAR(sleve.height(0, 0), 39.1, 1e-9);
    EXPECT_EQ(sleve.terrain(0, 0), 100);
    // cdo keeps the terms of all of a model's levels, and numbers those that the file holds.
    CfFile some = formula("hybrid_sigma_pressure", "ap: hyam b: hybm ps: ps").dimension("nhym", 9);
    some.add("hyam", "nhym", "units='Pa'", 0).add("hybm", "nhym", "", [](At at) { return 0.91 + 0.01 * at["nhym"]; });
    const auto numbered = [&](const std::vector<double>& numbers) {
        return read(
            some.axis("z", "standard_name='hybrid_sigma_pressure'; formula_terms='ap: hyam b: hybm ps: ps'", numbers));
    };
    EXPECT_NEAR(numbered({3, 4, 5, 7, 8, 9}).pressure(3, 0), 0.95 * 101300, 1e-6);
    EXPECT_NEAR(numbered({9, 8, 7, 6, 5, 4}).pressure(0, 0), 0.99 * 101300, 1e-6);
    EXPECT_REFUSED_AS(numbered({5, 6, 7, 8, 9, 10}), "no-heights");
    EXPECT_REFUSED_AS(read(formula("sleve", "a: s")), "no-heights");
    EXPECT_REFUSED_NAMING(read(formula("other", "a: s")), "no-heights", "atmosphere_other_coordinate");
    EXPECT_REFUSED_AS(read(formula("sigma", "sigma: gone ps: ps")), "no-heights");
    CfFile topped = formula("sigma", "sigma: s ps: ps ptop: top");
    EXPECT_REFUSED_AS(read(topped), "no-heights");
    EXPECT_REFUSED_AS(read(topped.add("top", "", "units='hPa'", missing)), "no-heights");
    EXPECT_NEAR(read(topped.add("top", "", "units='hPa'", 50)).pressure(0, 0), 5000 + 0.99 * 96300, 1e-6);
    CfFile hilly = formula("hybrid_height", "a: a b: s orog: gone").add("a", "z", "units='m'", [](At at) {
        return 20 + 100 * at["z"];
    });
    EXPECT_EQ(read(hilly).height(0, 0), 20);
    EXPECT_REFUSED_NAMING(read(hilly.drop("ground")), "no-heights", "orog");
    EXPECT_REFUSED_NAMING(read(formula("sigma", "sigma: s ps: ps").drop("ps")), "no-heights", "lnsp");
}

TEST_F(Cf, Era5ModelLevelsWithTheSurfaceOnLevelOne) {
    CfFile file;
    const auto on_first = [](double value) { return [=](At at) { return at["level"] == 0 ? value : missing; }; };
    std::vector<double> numbers{1};
    for (int level = 124; level <= 137; ++level) numbers.push_back(level);
    file.keep("").drop("z").axis("level", "long_name='model_level_number'", numbers);
    for (const auto& [name, units, value] : {std::tuple{"u", "m s**-1", 8.0}, {"v", "m s**-1", 6.0}, {"t", "K", 288.0}})
        file.add(name, "time, level, y, x", std::string("units='") + units + "'", value);
    file.add("lnsp", "time, level, y, x", "units='~'", on_first(std::log(101325.0)))
        .add("z", "time, level, y, x", "standard_name='geopotential'; units='m**2 s**-2'", on_first(980.665));
    // ECMWF's table of its levels gives 10.00 m and 30.96 m in the standard atmosphere.
    const Frame frame = read(file, {.surface_z0 = 0.03});
    EXPECT_NEAR(frame.height(0, 0), 10.00, 0.03);
    EXPECT_NEAR(frame.height(1, 0), 30.96, 0.05);
    EXPECT_NEAR(frame.interface(1, 0), -scale_height * std::log(0.9976301), 0.01);
    EXPECT_NEAR(frame.terrain(0, 0), 100, 1e-6);
    numbers.back() = 123;
    EXPECT_REFUSED_AS(read(file.axis("level", "long_name='model_level_number'", numbers)), "no-heights");
}

TEST_F(Cf, TheValidTimeIsTheTime) {
    const auto forecast = [] {
        return CfFile().describe("time", "standard_name='forecast_reference_time'").add("step", "", "units='hours'", 6);
    };
    EXPECT_EQ(open(forecast())->times().front(), march_10 + 6 * 3600);
    const auto valid = [](At at) { return 6.0 + at["time"]; };
    const Frame frame = read(forecast().add("valid_time", "time", "units='hours since 2024-03-10'", valid), {}, 1);
    EXPECT_EQ(frame.time, march_10 + 7 * 3600);
    EXPECT_EQ(frame.start, march_10 + 3600);

    CfFile both =
        forecast().axis("time", "units='days since 2024-03-10'", {0, 1}).axis("step", "units='min'", {0, 30, 60});
    const auto stamp = [](At at) { return 10.0 * at["time"] + at["step"]; };
    both.keep("")
        .add("u", "time, step, z, y, x", "units='m/s'", stamp)
        .add("v", "step, time, z, y, x", "units='m/s'", stamp);
    const Frame fifth = read(both, {}, 4);
    EXPECT_EQ(fifth.time, march_10 + 86400 + 1800);
    EXPECT_EQ(fifth.wind(0, 0), (Vec2{11, 11}));
}

TEST_F(Cf, TimesThatAreNotRealOnesAreRefused) {
    const auto timed = [](const std::string& attributes, double first = 0) {
        return CfFile().axis("time", attributes, {first, first + 0.25, first + 0.5, first + 0.75});
    };
    EXPECT_EQ(open(timed("units='day as %Y%m%d.%f'", 20240310))->times()[1], march_10 + 6 * 3600);
    EXPECT_EQ(open(timed("units='hours since 2024-03-10 02:00:00 +02:00'"))->times()[0], march_10);
    for (const auto& [units, minutes] : {std::pair{"hours since 2024-03-10 00:00:00 -00:30", 30},
                                         {"hours since 2024-03-10T00:00:00-0030", 30},
                                         {"hours since 2024-3-10 0:0:0+3", -180},
                                         {"hours since 2024-03-10 +02:00", -120},
                                         {"Hours Since 2024-03-10 00:00:00", 0},
                                         {"HOURS after 2024-03-10", 0}})
        EXPECT_EQ(open(timed(std::string("units='") + units + "'"))->times()[0], march_10 + 60 * minutes) << units;
    EXPECT_REFUSED_AS(open(timed("units='days since 2024-01-01'; month_lengths=30,30")), "unreal-calendar");
    EXPECT_REFUSED_AS(open(timed("units='day as %Y%m%d.%f'", 20241340)), "impossible-time");
    EXPECT_REFUSED_AS(open(timed("units='months since 2024-01-01'")), "inexact-time-unit");
    EXPECT_REFUSED_AS(open(timed("units='days since 2024-01-01'; calendar='360_day'")), "unreal-calendar");
    EXPECT_REFUSED_AS(open(timed("units='days since 2024-01-01'; climatology='b'")), "unreal-calendar");
    EXPECT_REFUSED_AS(open(timed("")), "no-times");
}

TEST_F(Cf, WhatIsNotTheWeatherOnAGridIsRefusedOrNoted) {
    for (const auto& fault : {std::pair{"cell_methods='time: mean within years time: mean over years'", "not-weather"},
                              {"cell_methods='time: mean time: maximum'", "not-weather"},
                              {"cell_methods='time: anomaly_wrt norm'", "not-weather"},
                              {"mesh='m'", "not-a-grid"},
                              {"aggregated_dimensions='time'", "aggregated-file"}})
        EXPECT_REFUSED_AS(open(CfFile().describe("u", fault.first)), fault.second);
    EXPECT_REFUSED_AS(open(CfFile().describe("x", "compress='lat lon'")), "not-a-grid");
    EXPECT_REFUSED_AS(open(CfFile().describe("t", "units_metadata='temperature: difference'")), "not-weather");
    EXPECT_REFUSED_AS(open(CfFile().add("e", aloft, "standard_name='x_wind standard_error'; units='m/s'", 1),
                           {.variables = {{"u", "e"}, {"v", "v"}}}),
                      "not-weather");
    EXPECT_REFUSED_AS(open(CfFile().add("h", aloft, "standard_name='height_above_reference_ellipsoid'; units='m'", 1)),
                      "ellipsoid-heights");
    CfFile months = CfFile().dimension("two", 2).describe("time", "bounds='edges'");
    EXPECT_REFUSED_AS(open(months.add("edges", "time, two", "", [](At at) { return 720.0 * at["two"] - 360; })),
                      "mean-winds");
    const std::string noted = notes(CfFile()
                                        .describe("tx", "cell_methods='area: mean where land'")
                                        .describe("v", "cell_methods='realization: mean'")
                                        .describe("u", "ancillary_variables='qc'")
                                        .add("qc", aloft, "flag_meanings='good bad'", 0));
    for (const char* code : {"partial-cell", "ensemble-mean", "flags-not-applied"}) EXPECT_CODE(noted, code);
}

TEST_F(Cf, LayersEndAtTheirStatedBounds) {
    const std::vector<double> faces{0, 25, 100, 150, 280, 350, 600};
    const auto face = [&](At at) { return faces.at(at["z"] + at["two"]); };
    const auto expect_faces = [&](const CfFile& file, double tolerance) {
        const Frame frame = read(file);
        for (int k = 0; k < 7; ++k) EXPECT_NEAR(frame.interface(k, 0), faces[k], tolerance) << k;
    };
    CfFile plain = CfFile().dimension("two", 2).describe("z", "bounds='b'");
    expect_faces(plain.add("b", "z, two", "", face), 1e-9);
    expect_faces(plain.add("b", "time, two, z", "", face), 1e-9);
    expect_faces(CfFile()
                     .axis("z", "standard_name='height'; units='km'; bounds='b'", {0.45, 0.3, 0.2, 0.12, 0.06, 0.02})
                     .axis("b", "", {0.6, 0.35, 0.28, 0.15, 0.1, 0.025, 0}),
                 1e-9);
    const auto level = [](At at) { return std::vector<double>{20, 60, 120, 200, 300, 450}.at(at["z"]); };
    const auto sigma = [](const CfFile::Values& height) {
        return [=](const At& at) { return std::exp(-height(at) / scale_height); };
    };
    CfFile field = numbered_levels().dimension("two", 2);
    field.add("f", aloft, "standard_name='height'; units='m'; bounds='b'", level);
    expect_faces(field.add("b", "time, z, y, x, two", "", face), 1e-9);
    const auto pressure = [&](const CfFile::Values& height) {
        return [=](const At& at) { return 1013 * sigma(height)(at); };
    };
    field.add("f", aloft, "standard_name='air_pressure'; units='hPa'; bounds='b'", pressure(level));
    expect_faces(field.add("b", "time, z, y, x, two", "", pressure(face)), 1e-3);
    CfFile hybrid =
        numbered_levels().dimension("two", 2).add("s", "z", "", sigma(level)).add("sb", "z, two", "", sigma(face));
    hybrid.describe("z", "standard_name='atmosphere_sigma_coordinate'; formula_terms='sigma: s ps: ps'");
    expect_faces(CfFile(hybrid).describe("s", "bounds='sb'"), 1e-3);
    expect_faces(hybrid.describe("z", "bounds='b'").add("b", "z, two", "formula_terms='sigma: sb ps: ps'", 0), 1e-3);

    // Layers that leave gaps share them.
    EXPECT_EQ(read(plain.add("b", "z, two", "", [&](At at) { return level(at) + 10 * at["two"]; })).interface(1, 0),
              45);
    EXPECT_REFUSED_AS(read(plain.add("b", "z, two", "", [&](const At& at) { return face(at) + 30; })),
                      "wrong-level-bounds");
    EXPECT_REFUSED_AS(read(plain.add("b", "z, two", "", [&](At at) { return 600.0 * at["two"]; })),
                      "wrong-level-bounds");
    EXPECT_CODE(notes(plain.add("b", "z", "", 1)), "level-bounds-not-used");
    EXPECT_CODE(notes(hybrid.add("b", "z, two", "", 0)), "level-bounds-not-used");
    EXPECT_REFUSED_AS(read(field.add("b", "z, two", "", face)), "wrong-level-bounds");
}

TEST_F(Cf, PointsAreMovedToTheMiddlesOfTheirCells) {
    const auto with_x = [](const std::vector<double>& faces) {
        return CfFile().dimension("two", 2).describe("x", "bounds='b'").add("b", "x, two", "", [=](At at) {
            return faces.at(at["x"] + at["two"]);
        });
    };
    EXPECT_EQ(open(with_x({1.65, 1.75, 1.85, 1.95, 2.05, 2.15, 2.25, 2.3}))->grid().centre[27], (Vec2{2.3, 55}));
    EXPECT_NEAR(open(with_x({1.7, 1.8, 1.9, 2, 2.1, 2.2, 2.3, 2.4}))->grid().centre[27].x, 2.35, 1e-9);

    // Each point is the first of its cell's four corners.
    const auto north = [](At at) { return 55 + 0.1 * (at["y"] + (at["corner"] > 1 ? 1 : 0)); };
    const auto east = [](At at) { return 2 + 0.2 * (at["x"] + (at["corner"] % 3 > 0 ? 1 : 0)); };
    CfFile curved = CfFile().drop("x y").dimension("corner", 4);
    curved.add("lat", "y, x", "units='degrees_north'; bounds='n'", north).add("n", "y, x, corner", "", north);
    curved.add("lon", "y, x", "units='degrees_east'; bounds='e'", east).add("e", "y, x, corner", "", east);
    EXPECT_LT(norm(open(curved)->grid().centre[8] - Vec2{2.3, 55.15}), 1e-9);
    // Bounds of x do not say how far the latitudes and longitudes are to move.
    EXPECT_REFUSED_AS(open(with_x({0, 1, 2, 3, 4, 5, 6, 7}).turn().axis("x", "bounds='b'", {0, 1, 2, 3, 4, 5, 6})),
                      "off-centre-points");
    curved.add("n", "y, x, corner", "", [&](const At& at) { return north(at) - 0.05; });
    curved.add("e", "y, x, corner", "", [&](const At& at) { return east(at) - 0.1; });
    EXPECT_LT(norm(open(curved)->grid().centre[8] - Vec2{2.2, 55.1}), 1e-9);
}

TEST_F(Cf, WindsAt10And100MetresJoinPressureLevels) {
    // The levels are at 40, 250 and 500 m.
    std::vector<double> levels;
    for (const double height : {40, 250, 500}) levels.push_back(101300 * std::exp(-height / scale_height));
    CfFile era5 = CfFile().axis("z", "units='Pa'", levels);
    for (const auto& [name, value] :
         {std::pair{"u10", 5}, {"v10", 4}, {"u100", 9}, {"v100", 7}, {"u200", 40}, {"v200", 40}})
        era5.add(name, at_surface, "units='m s**-1'", value);
    const Frame frame = read(era5);
    ASSERT_EQ(frame.levels(), 5);
    EXPECT_EQ(frame.u.values, (std::vector<double>{5, 8, 9, 8, 8}));
    EXPECT_EQ(frame.v(2, 0), 7);
    EXPECT_NEAR(frame.interface(2, 0), 70, 1e-6);
    EXPECT_NEAR(frame.pressure(0, 0), 101300 * std::exp(-10 / scale_height), 1e-6);
    EXPECT_NEAR(frame.density(2, 0), 101300 * std::exp(-100 / scale_height) / (287 * 288), 1e-9);
    era5.drop("u10 v10 u100 v100").add("h", "", "standard_name='height'; units='m'", 50);
    era5.add("uas", at_surface, "standard_name='eastward_wind'; units='m/s'; coordinates='h'", 3);
    era5.add("vas", at_surface, "standard_name='northward_wind'; units='m/s'; coordinates='h'", 2);
    EXPECT_EQ(read(era5).v.values, (std::vector<double>{6, 2, 6, 6}));
    EXPECT_EQ(read(CfFile().add("u10", at_surface, "units='m/s'", 5).add("v10", at_surface, "units='m/s'", 5)).u(0, 0),
              8);
}

TEST_F(Cf, AWindThatWasTurnedSaysNothingOfTheAxesOfOtherVectors) {
    const auto with = [](const std::string& attributes) {
        return CfFile()
            .turn()
            .axis("z", "units='hPa'", {1000, 975, 950})
            .add("U10", at_surface, "units='m s-1'; " + attributes, 4)
            .add("V10", at_surface, "units='m s-1'", 3);
    };
    const Frame wrf = read(with("description='U at 10 M'"));
    EXPECT_EQ(wrf.u(0, 0), 4);
    EXPECT_NEAR(wrf.u(1, 0), turned_u, 0.01);
    EXPECT_NEAR(read(with("standard_name='eastward_wind'")).u(0, 0), turned_u / 2, 0.01);
    EXPECT_REFUSED_NAMING(read(with("")), "unstated-axes", "U10");
    EXPECT_NEAR(read(with(""), {.winds = "earth"}).u(0, 0), turned_u / 2, 0.01);
    EXPECT_EQ(read(with("").describe("u", "GRIB_uvRelativeToGrid=1")).u(0, 0), 4);
    EXPECT_REFUSED_AS(
        read(CfFile().turn().add("a", at_surface, "units='Pa'", 0.1).add("b", at_surface, "units='Pa'", 0.1),
             {.variables = {{"stress_u", "a"}, {"stress_v", "b"}}}),
        "unstated-axes");
}

TEST_F(Cf, KinematicFluxesAreMultipliedByTheDensity) {
    const Frame frame =
        read(CfFile()
                 .add("uw", at_surface, "units='m2 s-2'", 0.08)
                 .add("vw", at_surface, "units='m2 s-2'", 0.06)
                 .add("wt", at_surface, "units='K m s-1'", 0.1),
             {.variables = {{"stress_u", "uw"}, {"stress_v", "vw"}, {"heat_flux", "wt"}}, .heat_positive = "up"});
    const double density = 101300 * std::exp(-20 / scale_height) / (287 * 288);
    EXPECT_NEAR(frame.stress_y(0, 0), 0.06 * density, 1e-9);
    EXPECT_NEAR(frame.heat_flux(0, 0), 0.1 * 1004.5 * density, 1e-6);
}

TEST_F(Cf, CellMethods) {
    EXPECT_REFUSED_AS(open(CfFile().describe("u", "cell_methods='area: mean time: maximum (interval: 1 h)'")),
                      "not-weather");
    EXPECT_NO_THROW(open(CfFile().describe("u", "cell_methods='x: y: mean (comment: time: none) time: point'")));
    EXPECT_REFUSED_AS(open(CfFile().describe("u", "cell_methods='realization: maximum time: point'")), "not-weather");
    CfFile means = CfFile().describe("u", "cell_methods='time: mean'");
    EXPECT_EQ(notes(means), "");
    EXPECT_REFUSED_AS(open(CfFile(means).axis("time", "units='hours since 2024-03-10'", {0, 3, 6})), "mean-winds");
    EXPECT_REFUSED_AS(open(CfFile(means).axis("time", "units='hours since 2024-03-10'", {0})), "mean-winds");
    EXPECT_REFUSED_NAMING(open(CfFile(means).axis("time", "units='days since 2024-03-10'", {0, 1, 2})), "mean-winds",
                          "24 hours");
    means.dimension("two", 2).describe("time", "bounds='edges'");
    EXPECT_REFUSED_NAMING(open(means.add("edges", "time, two", "", [](At at) { return 720.0 * at["two"]; })),
                          "mean-winds", "720 hours");
}

TEST_F(Cf, BoundsAloneMayShowThatWindsAreMeans) {
    const auto bounded = [](double step, auto from) {
        return CfFile()
            .axis("time", "units='hours since 2024-03-10'; bounds='edges'", {240, 240 + step, 240 + 2 * step})
            .dimension("two", 2)
            .add("edges", "time, two", "", [=](At at) {
                const double time = 240 + step * at["time"];
                return at["two"] == 1 ? time : from(time);
            });
    };
    // A mean daily cycle, as cdo's dhourmean writes it.
    CfFile cycle = bounded(1, [](double time) { return time - 216; });
    EXPECT_REFUSED_NAMING(open(cycle), "mean-winds", "216 hours");
    EXPECT_NO_THROW(open(cycle.describe("u", "cell_methods='time: point'")));
    EXPECT_REFUSED_NAMING(open(bounded(6, [](double time) { return time - 6; })), "mean-winds", "time: point");
    // Those of sums since a forecast's start.
    EXPECT_NO_THROW(open(bounded(1, [](double) { return 0.0; })));
}

TEST_F(Cf, SignsOfStressAndHeatFlux) {
    CfFile file;
    file.add("tx", at_surface, "standard_name='surface_upward_eastward_stress'; units='Pa'", -0.12)
        .add("ty", at_surface, "standard_name='surface_upward_northward_stress'; units='Pa'", -0.09)
        .add("sshf", at_surface, "standard_name='surface_upward_sensible_heat_flux'; units='J m**-2'", -180000)
        .add("expver", "", "", 1);
    // ERA5's sum over an hour is positive downward, whatever it is called.
    EXPECT_NEAR(read(file).heat_flux(0, 0), 50, 1e-9);
    EXPECT_NEAR(read(file).stress_x(0, 0), 0.12, 1e-6);
    const CfFile flux = CfFile().add("ishf", at_surface, "units='W m**-2'", 30);
    EXPECT_EQ(read(flux).heat_flux(0, 0), -30);
    EXPECT_EQ(read(CfFile(flux).describe("ishf", "GRIB_centre='kwbc'")).heat_flux(0, 0), 30);
    EXPECT_EQ(
        read(CfFile().add("h", at_surface, "units='W m-2'; positive='down'", 30), {.variables = {{"heat_flux", "h"}}})
            .heat_flux(0, 0),
        -30);
    // cdo writes GFS's means as it does the values of one time.
    const CfFile converted = CfFile()
                                 .drop("tx ty")
                                 .add("uflx", at_surface, "units='N m**-2'; param='17.2.0'", -0.12)
                                 .add("vflx", at_surface, "units='N m**-2'; param='18.2.0'", -0.09)
                                 .add("shtfl", at_surface, "units='W m**-2'; param='11.0.0'", 30);
    EXPECT_REFUSED_NAMING(open(converted), "unstated-period", "cf.accumulation");
    EXPECT_REFUSED_NAMING(open(converted, {.accumulation = "instant"}), "unstated-period", "cf.heat_accumulation");
    EXPECT_EQ(read(converted, {.accumulation = "instant", .heat_accumulation = "instant"}).heat_flux(0, 0), 30);
    EXPECT_EQ(read(CfFile().add("SHFL_S", at_surface, "units='W m-2'", 30)).heat_flux(0, 0), -30);
    EXPECT_REFUSED_AS(read(file.drop("ty")), "missing-component");
    const Frame frame =
        read(CfFile().add("us", at_surface, "units='m/s'", 0.5), {.variables = {{"friction_velocity", "us"}}});
    EXPECT_NEAR(frame.stress_x(0, 0) / frame.density(0, 0), 0.25 * 0.8, 1e-6);
}

TEST_F(Cf, ExtraDimensions) {
    const auto versions = [](At at) { return at["expver"] == at["time"] / 2 ? 8.0 + at["expver"] : missing; };
    const CfFile era5 = CfFile()
                            .axis("expver", "", {1, 5})
                            .add("u", "time, expver, z, y, x", "standard_name='eastward_wind'; units='m/s'", versions);
    EXPECT_NEAR(read(era5, {}, 0).u(0, 0), 8, 1e-6);
    EXPECT_NEAR(read(era5, {}, 3).u(0, 0), 9, 1e-6);
    const auto along = [](const std::string& name) {
        return CfFile()
            .axis(name, "", {3, 4})
            .add("u", name + ", time, z, y, x", "standard_name='eastward_wind'; units='m/s'",
                 [=](At at) { return at[name]; });
    };
    EXPECT_NEAR(read(along("number"), {.member = 4}).u(0, 0), 1, 1e-6);
    EXPECT_REFUSED_NAMING(read(along("number")), "ensemble-member", "cf.member");
    EXPECT_REFUSED_AS(read(CfFile().add("number", "", "", 3), {.member = 4}), "ensemble-member");
    EXPECT_REFUSED_NAMING(read(along("quantile")), "unknown-dimension", "quantile");
}

TEST_F(Cf, WhatXwrfAndWrfPythonWrite) {
    CfFile xwrf = numbered_levels().turn();
    xwrf.drop("u v t")
        .dimension("x_stag", 8)
        .dimension("y_stag", 8)
        .dimension("z_stag", 7)
        .add("U", "time, z, y, x_stag", "units='m s-1'; description='x-wind component'",
             [](At at) { return at["x_stag"]; })
        .add("V", "time, z, y_stag, x", "units='m s-1'; description='y-wind component'", 6)
        .add("gz", "time, z_stag, y, x", "standard_name='geopotential_height'; units='m'",
             [](At at) { return 80 * at["z_stag"] + 10 * square(at["z_stag"]); })
        .add("HFX", at_surface, "standard_name='surface_upward_heat_flux_in_air'; units='W m-2'", 30)
        .add("theta", aloft, "units='K'", 288);
    const Frame frame = read(xwrf);
    EXPECT_EQ(frame.u(0, 0), 3.5);
    EXPECT_EQ(frame.height(0, 0), 45);
    EXPECT_EQ(frame.interface(2, 0), 200);
    EXPECT_EQ(frame.heat_flux.values, std::vector{30.0});
    const double pressure = frame.pressure(0, 0);
    EXPECT_NEAR(frame.density(0, 0), pressure / (287 * 288 * std::pow(pressure / 1e5, 2.0 / 7)), 1e-4);
    CfFile python = CfFile().turn().drop("u v").dimension("u_v", 2);
    python.add("uvmet", "u_v, time, z, y, x", "units='m s-1'", [](At at) { return 8 - 2 * at["u_v"]; });
    EXPECT_NEAR(read(python).u(0, 0), turned_u, 0.01);
    // From 233.13° at 10 m/s is (8, 6), from true north or from the grid's.
    const auto polar = [](At at) { return at["wspd_wdir"] == 0 ? 10 : 233.13; };
    const char* axes = "wspd_wdir, time, z, y, x";
    python.drop("uvmet").dimension("wspd_wdir", 2);
    EXPECT_NEAR(
        read(CfFile(python).add("uvmet_wspd_wdir", axes, "units='m s-1'; description='earth rotated wspd,wdir'", polar))
            .u(0, 0),
        turned_u, 0.01);
    python.add("wspd", aloft, "units='m s-1'; description='wspd,wdir in projection space'", 10);
    EXPECT_NEAR(
        read(python.add("wdir", aloft, "units='m s-1'; description='wspd,wdir in projection space'", 233.13)).u(0, 0),
        8, 1e-3);
    CfFile levels = CfFile().turn().keep("lat lon").drop("z").axis("level", "", {30, 200, 400});
    for (const char* name : {"ua_interp", "va_interp"})
        levels.add(name, "time, level, y, x", "units='m s-1'; vert_units='m'", 8);
    EXPECT_EQ(read(levels).height(1, 0), 200);
}

TEST_F(Cf, GridMappingsAndTheirUnits) {
    // The false origin, in the unit of x and y, is the projection's centre.
    CfFile file;
    file.axis("x", "units='km'", {494, 496, 498, 500, 502, 504, 506})
        .axis("y", "units='km'", {94, 96, 98, 100, 102, 104, 106})
        .describe("u", "grid_mapping='map'")
        .add("map", "",
             "grid_mapping_name='lambert_conformal_conic'; standard_parallel=55.; false_easting=500.; "
             "false_northing=100.; longitude_of_central_meridian=2.; latitude_of_projection_origin=55.",
             0);
    EXPECT_LT(norm(open(file)->grid().centre[24] - Vec2{2, 55}), 1e-6);
    EXPECT_CODE(notes(file), "unstated-earth");
    // A datum whose centre is 100 m along the axis is 100 m × cos 55° north, or 0.000515°.
    CfFile shifted = CfFile(file)
                         .describe("map", "towgs84=0.,0.,100.")
                         .add("other", "", "grid_mapping_name='latitude_longitude'", 0);
    shifted.add("u", aloft, "standard_name='eastward_wind'; units='m/s'; grid_mapping='other: lat lon map: x y'", 8);
    EXPECT_NEAR(open(shifted)->grid().centre[24].y, 55.000515, 2e-6);
    EXPECT_REFUSED_NAMING(open(file.add("map", "", "grid_mapping_name='healpix'", 0))->grid(), "unknown-grid-mapping",
                          "healpix");
    CfFile radians = CfFile().turn();
    radians.add("lat", "y, x", "standard_name='latitude'; units='radian'", [](At at) { return 0.9 + 1e-3 * at["y"]; });
    EXPECT_NEAR(open(radians)->grid().centre[0].y, 51.5662, 1e-4);
    EXPECT_REFUSED_AS(open(CfFile().axis("x", "units='degrees_east'", {0, 0.1, 0.2, 0.3, 359.7, 359.8, 359.9}))->grid(),
                      "irregular-axis");
    EXPECT_REFUSED_AS(open(CfFile().axis("y", "units='degrees_north'", {95, 96, 97, 98, 99, 100, 101}))->grid(),
                      "impossible-coordinates");
}

TEST_F(Cf, ARefusalSaysWhatAFileIs) {
    using namespace std::string_literals;
    for (const auto& [bytes, kind] :
         std::vector<std::pair<std::string, std::string>>{{"", "it is empty"},
                                                          {"time,u,v\n1,2,3\n", "text that begins \"time,u,v\""},
                                                          {"\n<!DOCTYPE html><title>403</title>", "web page"},
                                                          {"{\"error\": \"no licence\"}", "no licence"},
                                                          {"PK\3\4....", "an archive"},
                                                          {"\x1f\x8b\x08", "Unpack it"},
                                                          {std::string(600, '\0'), "unknown binary"},
                                                          {"II*\0\1\2"s, "unknown binary"}}) {
        const std::string path = scratch.write("a.nc", bytes);
        EXPECT_REFUSED_NAMING(cf_weather({})({path}), "not-netcdf", kind);
    }
    EXPECT_REFUSED_AS(cf_weather({})({scratch.write("a.nc", "\x89HDF\r\n\x1a\n")}), "damaged-file");
    EXPECT_REFUSED_NAMING(Dataset(scratch.write("a", "GRIB\0\0\0\2...."s)), "not-netcdf", "model: cf");
}

}  // namespace twoscale::testing
