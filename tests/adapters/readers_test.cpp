#include <fmt/core.h>

#include <cstring>
#include <random>

#include "support/expect.hpp"
#include "support/parsers.hpp"
#include "twoscale/adapters/netcdf/dataset.hpp"
#include "twoscale/adapters/text/decode.hpp"
#include "twoscale/adapters/turbines/curves.hpp"
#include "twoscale/adapters/turbines/geojson.hpp"
#include "twoscale/adapters/turbines/rotor_files.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale::testing {

TEST(Tables, PositionsReadAlikeHoweverTheyWereSaved) {
    std::mt19937 random(7);
    const auto pick = [&](const std::vector<std::string>& choices) { return choices[random() % choices.size()]; };
    for (int trial = 0; trial < 400; ++trial) {
        const std::string separator = pick({",", ";", "\t", "|"});
        const std::string mark = pick({".", ","});
        const std::string quote = separator == mark ? "\"" : pick({"", "\""});
        const std::string end = pick({"", separator + separator}) + pick({"\n", "\r\n", "\r"});
        std::string text = pick({"", "Layout of Ørsted's farm" + end + end, "# as built" + end});
        text +=
            join({"name", pick({"lat", "Latitude", "LAT [deg]", "lat_deg"}), pick({"lon", " Longitude (°E) ", "Long"})},
                 separator) +
            end;
        std::vector<Vec2> points;
        for (int n = 0; n < 4; ++n) {
            const Vec2 point = points.emplace_back(
                Vec2{static_cast<double>(random() % 2880) / 8 - 180, static_cast<double>(random() % 1440) / 8 - 90});
            const auto cell = [&](double value) {
                return quote + replace_all(fmt::format("{}", value), ".", mark) + quote;
            };
            text += join({"T", cell(point.y), cell(point.x)}, separator) + end + pick({"", "", end});
        }
        ASSERT_EQ(parse_position_table(decode_text(pick({"", "\xEF\xBB\xBF"}) + text, "t"), "t").points, points)
            << text;
    }
}

TEST(Tables, EncodingsAnglesAndAmbiguity) {
    EXPECT_EQ(decode_text(std::string("\xFF\xFE\xD8\0r\0\r\0\n\0", 10), "t"), "Ør\n");
    EXPECT_EQ(decode_text("\xD8r", "t"), "Ør");
    EXPECT_EQ(parse_position_table("lat;lon\n54°30′S;1,5° W\n", "t").points.front(), (Vec2{-1.5, -54.5}));
    EXPECT_EQ(parse_position_table("x;y\n1.234;5.000,5\n", "t").points.front(), (Vec2{1234, 5000.5}));
    EXPECT_REFUSED(parse_position_table("x;y\n1,234;5\n", "t"), "t:2: \"1,234\"");
    EXPECT_REFUSED(parse_position_table("lat,lon\n54,7,1,8\n", "t"), "decimal mark");
    EXPECT_REFUSED(parse_position_table("lat,lon\n54,\n", "t"), "not a number");
    EXPECT_REFUSED(parse_position_table("54,1\n55,2\n", "t"), "no header");
}

TEST(Turbines, PowerUnitsAreReadOrInferredAndNonsenseIsCaught) {
    const Scratch scratch;
    const auto read = [&](const std::string& text) { return read_turbine({scratch.write("t.csv", text), 240, 150}); };
    for (const char* text : {"ws,power [MW],Ct\n8,6.5,0.8\n25,15,0.05\n", "U,P,C_T\n25,15000,0.05\n8,6500,0.8\n",
                             "speed;Power (W);ct\n8;6.500.000;0,8\n25;15.000.000;0,05\n"}) {
        EXPECT_DOUBLE_EQ(read(text).power_at(8), 6.5e6);
    }
    EXPECT_NEAR(read("ws,power [kW],thrust [kN]\n8,6500,1418.7\n25,15000,800\n").ct_at(8), 0.8, 1e-4);
    EXPECT_REFUSED(read("ws,power [kW],C_T\n8,6500,1418\n25,15000,800\n"), "thrust in kN");
    EXPECT_REFUSED(read("ws,power [W],C_T\n8,6500,0.8\n25,15000,0.05\n"), "unit");
}

TEST(Positions, ProjectedCoordinatesAndBoundariesOfSeveralParts) {
    Survey survey = parse_position_table("easting,northing\n500000,0\n", "t");
    EXPECT_REFUSED(to_grid_coordinates(survey, {}, true, "t"), "crs");
    to_grid_coordinates(survey, {"EPSG:32631"}, true, "t");
    EXPECT_LT(norm(survey.points[0] - Vec2{3, 0}), 1e-9);
    const char* parts =
        R"({"type": "MultiPolygon", "coordinates": [[[[0,0],[4,0],[4,4],[0,4]], [[1,1],[2,1],[2,2],[1,2]]], [[[5,5],[6,5],[6,6]]]]})";
    EXPECT_DOUBLE_EQ(area_of(parse_geojson(parts, "t").outline), 15.5);
}

TEST(Limits, CyclesBombsAndAbsurdSizesAreRefused) {
    const Scratch scratch;
    scratch.write("b.yaml", "wind_farm: !include a.yaml\n");
    EXPECT_REFUSED(read_positions(scratch.write("a.yaml", "!include b.yaml\n")), "cycle");
    std::string bomb = "a0: &a0 [1, 2]\n";
    for (int n = 1; n < 60; ++n) bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", n, n - 1);
    EXPECT_REFUSED(read_positions(scratch.write("bomb.yaml", bomb + "layouts: [{coordinates: {x: *a59, y: *a59}}]\n")),
                   "single value");
    EXPECT_REFUSED(parse_geojson(std::string(100000, '['), "t"), "64 levels");
    scratch.write("big.cdl",
                  "netcdf big {dimensions: z=9; y=900000; x=900000; variables: float U(z,y,x), V(z,y,x), P(z,y,x), "
                  "PB(z,y,x), PH(z,y,x), PHB(z,y,x), T(z,y,x);}");
    scratch.write("case.yaml", "control: big.nc\nfarms: [{name: a, turbines: t.csv}]\n");
    EXPECT_SAYS(scratch.run("ncgen -k nc4 big.cdl -o big.nc && twoscale check case.yaml").text, "absurd dimensions");
}

TEST(Parsers, DamagedFilesAreReadOrRefusedAndNeverCrash) {
    const Scratch scratch;
    scratch.must("cp $EXAMPLE/*.* .");
    std::mt19937 random(11);
    for (const char* name : {"case.yaml", "turbine.csv", "boundary.geojson", "turbines.csv", "grid_d01.nc"}) {
        const std::string whole = scratch.read(name);
        EXPECT_GE(parse_every_way(whole), 1) << name;
        for (int trial = 0; trial < 150; ++trial) {
            std::string bytes = whole.substr(0, 1 + random() % 900);
            for (int hit = 0; hit < 3; ++hit)
                bytes[random() % bytes.size()] =
                    trial % 2 == 0 ? static_cast<char>(random()) : ",;\"\n.-[*&:"[random() % 10];
            ASSERT_NO_THROW(parse_every_way(bytes)) << bytes;
        }
    }
}

TEST(Dataset, DirectReadsGiveTheLibrarysBytesAndInflateEachChunkOnce) {
    const Scratch scratch;
    scratch.must(
        "cp $EXAMPLE/control/* in.nc; for k in 1 2 5; do nccopy -k $k in.nc $k.nc; done; ncpdq -O -v U in.nc "
        "packed.nc; ncks -4 -L 0 in.nc plain.nc;"
        "ncks -4 -L 2 --cnk_plc=all --cnk_dmn Time,1 --cnk_dmn bottom_top,12 --cnk_dmn south_north,8 --cnk_dmn "
        "west_east_stag,9 in.nc chunked.nc");
    for (const std::string name : {"in.nc", "1.nc", "2.nc", "5.nc", "packed.nc", "plain.nc", "chunked.nc"}) {
        Dataset direct(scratch / name);
        Dataset library(scratch / name, false);
        std::vector<double> first(5 * 9 * 11);
        std::vector<double> second(12 * 16 * 17);
        direct.read(*direct.find("U"), std::vector<Slab>{{{30, 2, 3, 4}, {1, 5, 9, 11}, first.data()},
                                                         {{30}, {1, 12, 16, 17}, second.data()}});
        EXPECT_EQ(first, library.read(*library.find("U"), {30, 2, 3, 4}, {1, 5, 9, 11})) << name;
        EXPECT_EQ(second, library.read(*library.find("U"), {30}, {1, 12, 16, 17})) << name;
        EXPECT_TRUE(name != "chunked.nc" || direct.chunks_inflated() == 4) << direct.chunks_inflated();
    }
    scratch.must("truncate -s -8 1.nc 2.nc 5.nc chunked.nc");
    for (const char* name : {"1.nc", "2.nc", "5.nc", "chunked.nc"})
        EXPECT_REFUSED(Dataset(scratch / name), "cut short");
}

TEST(PublicFiles, TurbinesLayoutsAndPolarsHoldWhatTheirTextSays) {
    SKIP_WITHOUT_DATA();
    const std::string folder = data_folder() + "/public/turbines/";
    for (const auto& [name, diameter, speed, watts, ct] :
         {std::tuple{"DTU_Reference_v1_10MW_178", 178, 5, 799.1e3, 0.919},
          {"dtu10", 178, 5, 799.1e3, 0.919},
          {"IEA_Reference_10MW_198", 198, 4, 440.49e3, 0.926},
          {"IEA_Reference_15MW_240", 240, 4, 595088.475, 0.808268424},
          {"NREL_Reference_5MW_126", 126, 3, 40.52e3, 1.132034888}}) {
        const TurbineType type = read_turbine({folder + "curves/" + name + ".csv", 1.0 * diameter, 150});
        EXPECT_DOUBLE_EQ(type.power_at(speed), watts);
        EXPECT_DOUBLE_EQ(type.ct_at(speed), ct);
    }
    for (const auto& [name, count] : {std::pair{"Anholt", 111U},
                                      {"Dogger_Bank_A", 95U},
                                      {"Horns_Rev_1", 80U},
                                      {"Horns_Rev_2", 91U},
                                      {"Horns_Rev_3", 49U},
                                      {"Hornsea_One", 174U}}) {
        EXPECT_EQ(read_positions(folder + "layouts/" + name + ".csv").points.size(), count);
    }
    for (const auto& [study, count, rated] : {std::tuple{"1_2", 16U, 3.35e6}, {"3", 25U, 10e6}, {"4", 81U, 10e6}}) {
        const std::string path =
            fmt::format("{}windio/wind_energy_system/IEA37_case_study_{}_wind_energy_system.yaml", folder, study);
        const Survey farm = read_positions(path);
        EXPECT_EQ(farm.points.size(), count);
        EXPECT_DOUBLE_EQ(farm.types.at(0).power_at(15), rated);
        EXPECT_EQ(read_boundary(path).outline.size(), count == 81 ? 5U : 1U);
    }
    EXPECT_NEAR(read_turbine({folder + "windio/plant_energy_turbine/IEA37_15MW_turbine.yaml"}).power_at(4),
                0.359305118 * 0.6125 * pi * 14400 * 64, 1);
    for (const char* version : {"14", "15"}) {
        const Polar polar = read_polar(folder + "airfoil/S809_Outboard_aerodyn" + version + ".dat");
        EXPECT_EQ(polar.angle.size(), 63U);
        EXPECT_DOUBLE_EQ(polar.drag_at(-160), 0.3172);
    }
}

}  // namespace twoscale::testing
