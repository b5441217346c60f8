#include <fmt/format.h>

#include <random>

#include "adapters/farm/curves.hpp"
#include "adapters/farm/farm_files.hpp"
#include "adapters/farm/features.hpp"
#include "adapters/farm/geojson.hpp"
#include "adapters/farm/position_table.hpp"
#include "adapters/text/decode.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

using Points = std::vector<Vec2>;

LayoutFile listed(const std::string& text, const FileChoices& choices = {}) {
    FarmFile file{"t", choices};
    LayoutFile layout = text.starts_with('{') ? read_geojson(text, file, false) : read_table(text, file, false);
    file.check_keys_used();
    layout.account = file.account;
    return layout;
}

double area_in(const std::string& text) {
    FarmFile file{"t"};
    return area_of((text.starts_with('{') ? read_geojson(text, file, true) : read_table(text, file, true)).outline);
}

Datasheet curves(const std::string& text, FileChoices choices = {}) {
    choices.key = "curves";
    FarmFile file{"t", choices};
    return read_curves(text, file, 240, missing);
}

std::string warnings_of(const LayoutFile& file) {
    return join(file.account.warnings.all(), "\n");
}

Vec2 placed(LayoutFile file, const std::string& system) {
    to_degrees(file, system, "t");
    return file.points.front();
}

constexpr const char* us_register =
    R"(case_id,t_state,p_name,p_year,p_cap,t_manu,t_model,t_cap,t_hh,t_rd,t_ttlh,xlong,ylat
1,TX,Mesa,2015,3.3,Acme,A-82,1650,80,82,121,-100.10,35.20
2,TX,Mesa,2019,3.3,Acme,,-9999,-9999,-9999,-9999,-100.11,35.20
3,TX,"Plain, East",2020,2.5,Acme,A-127,2500,89,127,152,-101.00,36.00
4,GU,Island,2016,0.3,Acme,A-32,275,,32,71,,
)";

}  // namespace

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
        ASSERT_EQ(listed(decode_text(pick({"", "\xEF\xBB\xBF"}) + text, "t")).points, points) << text;
    }
}

TEST(Tables, AnglesAndThousandsMarksAreReadUnlessAmbiguous) {
    EXPECT_EQ(listed("lat;lon\n54°30′S;1,5° W\n").points.front(), (Vec2{-1.5, -54.5}));
    EXPECT_EQ(listed("x;y\n1.234;5.000,5\n").points.front(), (Vec2{1234, 5000.5}));
    EXPECT_REFUSED_NAMING(listed("x;y\n1,234;5\n"), "ambiguous-number", "t:2: \"1,234\"");
    EXPECT_REFUSED_AS(listed("lat,lon\n54,7,1,8\n"), "row-length");
    EXPECT_REFUSED_AS(listed("lat,lon\n54,\n"), "not-a-number");
    EXPECT_REFUSED_AS(listed("54,1\n55,2\n"), "no-header");
}

TEST(Turbines, PowerUnitsAreReadOrInferredAndNonsenseIsCaught) {
    const Scratch scratch;
    const auto read = [&](const std::string& text) {
        return read_datasheet({scratch.write("t.csv", text), 240, 150}).type;
    };
    for (const char* text : {"ws,power [MW],Ct\n8,6.5,0.8\n25,15,0.05\n", "U,P,C_T\n25,15000,0.05\n8,6500,0.8\n",
                             "speed;Power (W);ct\n8;6.500.000;0,8\n25;15.000.000;0,05\n"}) {
        EXPECT_DOUBLE_EQ(read(text).power_at(8), 6.5e6);
    }
    EXPECT_NEAR(read("ws,power [kW],thrust [kN]\n8,6500,1418.7\n25,15000,800\n").ct_at(8), 0.8, 1e-4);
    EXPECT_REFUSED_AS(read("ws,power [kW],C_T\n8,6500,1418\n25,15000,800\n"), "impossible-thrust");
    EXPECT_REFUSED_AS(read("ws,power [W],C_T\n8,6500,0.8\n25,15000,0.05\n"), "impossible-power-coefficient");
}

TEST(Positions, ProjectedCoordinatesNeedTheirSystem) {
    LayoutFile file = listed("easting,northing\n500000,0\n");
    EXPECT_REFUSED_AS(to_degrees(file, {}, "t"), "no-system");
    to_degrees(file, "EPSG:32631", "t");
    EXPECT_LT(norm(file.points[0] - Vec2{3, 0}), 1e-9);
}

TEST(Boundaries, AMultiPolygonKeepsItsPartsAndHoles) {
    const char* parts =
        R"({"type": "MultiPolygon", "coordinates": [[[[0,0],[4,0],[4,4],[0,4]], [[1,1],[2,1],[2,2],[1,2]]], [[[5,5],[6,5],[6,6]]]]})";
    EXPECT_DOUBLE_EQ(area_in(parts), 15.5);
}

TEST(Tables, Windows1252GivesTheCleanPositionsOrNamesTheEncoding) {
    const auto saved = [](const char* bytes) { return listed(decode_text(bytes, "t")); };
    const LayoutFile degrees = saved(
        "Layout of \xD8rsted\nlat (\xB0N);lon (\xB0W)\n54\xB0"
        "30';1,5\n");
    EXPECT_EQ(degrees.points, (Points{{-1.5, 54.5}}));
    EXPECT_EQ(warnings_of(degrees), "");
    const LayoutFile named = saved("name,lat,lon\nS\xF8r 1,54,1\n");
    EXPECT_EQ(named.points, (Points{{1, 54}}));
    EXPECT_CODE(named.account.warnings, "not-utf8");
    EXPECT_REFUSED_NAMING(saved("lat,lon,Nabenh\xF6he\n54,1,90\n"), "not-utf8", "t:1");
}

TEST(Tables, HeadingsAsProgramsWriteThem) {
    for (const char* text :
         {"# x y\n10 20\n", "#x y\n10 20\n", "% x y z\n10 20 0\n", "# x y\n1 10 20\n", "x [m] y [m]\n10 20\n",
          "Turbine ID x y hub height\nT1 10 20 150\n", "FID,POINT_Y,POINT_X\n0,20,10\n", "Rechtswert;Hochwert\n10;20\n",
          "Koordinate: Längengrad (WGS84);Koordinate: Breitengrad (WGS84)\n10,0;20,0\n", "x [km],y\n0.01,0.02\n"})
        EXPECT_EQ(listed(text).points, (Points{{10, 20}})) << text;
    EXPECT_EQ(listed("lat,N/S,lon,E/W\n54,N,1,W\n55,S,2,E\n").points, (Points{{-1, 54}, {2, -55}}));
    EXPECT_EQ(listed("lon,lat,type\n1,54,S\n2,55,S\n").points, (Points{{1, 54}, {2, 55}}));
    EXPECT_REFUSED_AS(listed("Wind mill x y z\nT1 10 20 150\n"), "unclear-headings");
    EXPECT_REFUSED_NAMING(listed("x (UTM32),x (UTM33),y\n1,2,3\n"), "several-columns", "columns: {x: ...}");
    EXPECT_REFUSED_NAMING(listed("x [D],y [D]\n1,2\n"), "wrong-unit", "units: {x: ...}");
    EXPECT_REFUSED_AS(listed("lat [rad],lon [rad]\n1,2\n"), "wrong-unit");
    EXPECT_REFUSED_AS(listed("lat,other\n1,2\n"), "missing-column");
    EXPECT_REFUSED_AS(listed(" \n"), "empty-file");
    EXPECT_REFUSED_NAMING(listed("x,y,easting,northing\n1,2,500001,2\n"), "several-columns", "\"x\" and \"easting\"");
}

TEST(Tables, AUnitOfLengthCountsHoweverItIsSpelled) {
    const auto x_under = [](const std::string& heading) { return listed(heading + ",y\n3937,0\n").points[0].x; };
    for (const char* heading : {"X (US file feet)", "x [ftUS]", "Easting US ft NAD83"})
        EXPECT_NEAR(x_under(heading), 1200, 1e-9) << heading;
    for (const char* heading : {"EastingFt", "X (foot)", "X (NM Central; feet)"})
        EXPECT_NEAR(x_under(heading), 3937 * 0.3048, 1e-9) << heading;
    EXPECT_EQ(x_under("Easting (kilometres)"), 3937e3);
    EXPECT_EQ(x_under("Easting (NM Central)"), 3937);
    EXPECT_REFUSED_NAMING(x_under("X (rotor diameters)"), "wrong-unit", "units: {x: ...}");
    EXPECT_REFUSED_AS(x_under("X (m) from feet"), "wrong-unit");
    EXPECT_NEAR(listed("x,y,Hub height ft AGL\n0,0,250\n").sizes[0].hub_height, 76.2, 1e-9);
}

TEST(Tables, SidesOfTheEarthInHeadingsAndCells) {
    for (const char* text :
         {"Latitude (North),Longitude (West)\n54.5,1.5\n", "Latitude North,Longitude West\n54.5,1.5\n",
          "lat,lon (°W)\n54.5,1.5 W\n", "lat,Longitude (west negative)\n54.5,-1.5\n",
          "lat,Longitude (east/west)\n54.5,-1.5\n", "lat,lon\n54 30.0 N,001 30 00 W\n", "UTM_E,UTM_N\n-1.5,54.5\n"})
        EXPECT_EQ(listed(text).points, (Points{{-1.5, 54.5}})) << text;
}

TEST(Tables, TheUserNamesOrNumbersWhatTheFileDoesNot) {
    EXPECT_REFUSED_NAMING(listed("id,経度,緯度\nA,140,36\n"), "missing-column", "\"id\", \"経度\", \"緯度\"");
    EXPECT_EQ(listed("id,経度,緯度\nA,140,36\n", {.columns = {{"lon", "経度"}, {"lat", "緯度"}}}).points,
              (Points{{140, 36}}));
    EXPECT_REFUSED_NAMING(listed("10 20 150\n30 40 160\n"), "no-header", "columns: {x: 1, y: 2}");
    const FileChoices numbered{.columns = {{"x", "2"}, {"y", "1"}, {"hub_height", "3"}},
                               .units = {{"hub_height", "ft"}}};
    for (const char* text :
         {"10 20 500\n30 40 400\n", "a,b,c\n10,20,500\n30,40,400\n", "# my farm, as built\n10;20;500\n30;40;400\n"}) {
        const LayoutFile file = listed(text, numbered);
        EXPECT_EQ(file.points, (Points{{20, 10}, {40, 30}})) << text;
        EXPECT_DOUBLE_EQ(file.sizes.at(0).hub_height, 152.4);
    }
    EXPECT_REFUSED_NAMING(listed("1o,20,x\n30,40,400\n", numbered), "not-a-number", "t:1: \"1o\"");
    EXPECT_EQ(listed("lat,lon,E,N\n1,2,3,4\n", {.columns = {{"x", "E"}, {"y", "N"}}}).points, (Points{{3, 4}}));
    EXPECT_REFUSED_NAMING(listed("x,y,Modell\n1,2,A\n", {.columns = {{"type", "Model"}}}), "no-such-column",
                          "\"Modell\"");
}

TEST(Registers, AFarmIsChosenByAColumnsValueWithItsSizesAndTypes) {
    EXPECT_REFUSED_NAMING(listed(us_register), "several-farms", "select: {\"p_name\": VALUE}");
    EXPECT_REFUSED_NAMING(listed(us_register, {.select = {{"p_name", {"Plain"}}}}), "no-such-value", "\"Plain, East\"");
    EXPECT_REFUSED_AS(listed(us_register, {.select = {{"p_name", {"Mesa"}}, {"t_state", {"GU"}}}}), "nothing-selected");
    const LayoutFile mesa = listed(us_register, {.select = {{"p_name", {"mesa"}}}});
    EXPECT_EQ(mesa.points, (Points{{-100.10, 35.2}, {-100.11, 35.2}}));
    EXPECT_EQ(mesa.labels, (Names{"A-82", ""}));
    EXPECT_EQ(mesa.sizes.at(0).rated_power, 1.65e6);
    EXPECT_EQ(mesa.sizes.at(0).diameter, 82);
    EXPECT_FALSE(known(mesa.sizes.at(1).hub_height));
    EXPECT_EQ(warnings_of(mesa), "");
    EXPECT_EQ(listed(us_register, {.select = {{"p_name", {"*"}}}, .exclude = {{"xlong", {""}}}}).points.size(), 3U);
    EXPECT_REFUSED_AS(listed(us_register, {.select = {{"p_year", {"2019..2030"}}}}), "several-farms");
}

TEST(Registers, TurbinesThatAreGoneOrPlannedAreAskedAbout) {
    const std::string german =
        "Name des Windparks;Betriebs-Status;Koordinate: Breitengrad (WGS84);Koordinate: Längengrad (WGS84);"
        "Nabenhöhe der Windenergieanlage;Rotordurchmesser der Windenergieanlage;Nettonennleistung der "
        "Einheit;Typenbezeichnung\n"
        "Watt;In Betrieb;54,1;8,1;91,5;117;3.450;A117\nWatt;In Planung;54,2;8,1;125;150;5.600;A150\n";
    const LayoutFile both = listed(german, {.select = {{"Betriebs-Status", {"*"}}}});
    EXPECT_EQ(both.sizes.at(0).hub_height, 91.5);
    EXPECT_EQ(both.sizes.at(0).rated_power, 3.45e6);
    EXPECT_REFUSED_NAMING(listed(german), "mixed-status", "select: {\"Betriebs-Status\": ");
    EXPECT_EQ(listed(german, {.select = {{"Betriebs-Status", {"In Betrieb"}}}}).labels, Names{"A117"});

    const std::string danish =
        "Stamdata;;\nMøllenummer (GSRN);Dato for afmeldning;Kapacitet (kW);Rotor-diameter (m);Navhøjde "
        "(m);Typebetegnelse;"
        "\"X (øst) koordinat \nUTM 32 Euref89\";\"Y (nord) koordinat \nUTM 32 Euref89\"\n"
        "570715000000000011;;2000;80;70;A80;500000;6150000\n570715000000000012;2019-05-01;600;44;40;A44;500500;"
        "6150000\n";
    EXPECT_REFUSED_NAMING(listed(danish), "mixed-status", "select: {\"Dato for afmeldning\": ");
    EXPECT_EQ(listed(danish, {.select = {{"Møllenummer (GSRN)", {"570715000000000012"}}}}).labels, Names{"A44"});
    const LayoutFile standing = listed(danish, {.select = {{"Dato for afmeldning", {""}}}});
    EXPECT_EQ(standing.sizes.at(0).hub_height, 70);
    EXPECT_NEAR(placed(standing, "").x, 9, 1e-9);  // zone 32's central meridian
}

TEST(Tables, AJoinedFileThatIsTooLongIsRefusedAndNotCut) {
    std::string text;
    for (int part = 0; part < 201; ++part) {
        text += "x\ty\n";
        for (int row = 0; row < 1000; ++row) text += "1\n";
    }
    EXPECT_REFUSED_AS(listed(text), "too-large");
}

TEST(Positions, AStatedUnitHoldsWhateverTheSystemsOwn) {
    const std::string in_feet = "+proj=aeqd +lon_0=0 +lat_0=0 +R=6370000 +units=ft";
    const double degrees_a_metre = 1 / (6370000 * degree);
    EXPECT_NEAR(placed(listed("x,y\n1000,0\n"), in_feet).x, 304.8 * degrees_a_metre, 1e-10);
    EXPECT_NEAR(placed(listed("x [m],y [m]\n1000,0\n"), in_feet).x, 1000 * degrees_a_metre, 1e-10);
    EXPECT_NEAR(placed(listed("x [ft],y [ft]\n1640419.948,0\n"), "32631").x, 3, 1e-7);
    EXPECT_NEAR(placed(listed("x,y,epsg\n500000,0,32632\n"), "EPSG:32631").x, 9, 1e-9);
    EXPECT_NEAR(placed(listed("Easting (EPSG:32633),Northing\n500000,0\n"), "").x, 15, 1e-9);
    EXPECT_REFUSED_NAMING(placed(listed("x,y\n1.8,54.7\n1.9,54.7\n"), "EPSG:32631"), "degrees-as-lengths", "EPSG:4326");
    EXPECT_REFUSED_AS(placed(listed("lat,lon\n54,1\n55,2\n109,3\n"), "EPSG:32631"), "no-place-on-earth");
    EXPECT_REFUSED_AS(placed(listed("x [m],y [m]\n10,20\n"), "EPSG:4326"), "lengths-in-degrees");
    EXPECT_REFUSED_AS(placed(listed("x,y\n10,20\n"), "Amersfoort"), "unknown-crs");
}

TEST(Boundaries, ATableMayHoldSeveralRings) {
    EXPECT_DOUBLE_EQ(area_in("x,y\n0,0\n4,0\n4,4\n0,4\n0,0\n1,1\n2,1\n2,2\n1,2\n1,1\n5,0\n7,0\n7,2\n"), 16 - 1 + 2);
    // An island, the lake round it, and the land round that.
    EXPECT_DOUBLE_EQ(area_in("x,y\n3,3\n4,3\n4,4\n3,4\n3,3\n2,2\n5,2\n5,5\n2,5\n2,2\n0,0\n8,0\n8,8\n0,8\n"),
                     64 - 9 + 1);
    EXPECT_DOUBLE_EQ(area_in("part,x,y\na,0,0\na,2,0\na,2,2\nb,5,0\nb,7,0\nb,7,2\n"), 4);
}

TEST(GeoJson, PropertiesSystemsAndOtherFeaturesAreAccountedFor) {
    const std::string features = R"("features": [
        {"type": "Feature", "properties": {"model": "A", "hub_height": 120}, "geometry": {"type": "MultiPoint", "coordinates": [[4321000, 3210000], [4322000, 3210000]]}},
        {"type": "Feature", "properties": {"model": "B"}, "geometry": null},
        {"type": "Feature", "properties": null, "geometry": {"type": "LineString", "coordinates": [[0,0],[2000,0],[2000,2000],[0,0]]}}]})";
    const auto layer = [&](const std::string& crs) {
        return R"({"type": "FeatureCollection", "crs": )" + crs + ", " + features;
    };
    for (const char* crs : {R"({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3035"}})",
                            R"({"type": "EPSG", "properties": {"code": 3035}})"}) {
        const LayoutFile file = listed(layer(crs), {.exclude = {{"geometry", {"none"}}}});
        // That system puts its northing first, and has its false origin at 52°N 10°E.
        EXPECT_LT(norm(placed(file, "") - Vec2{10, 52}), 1e-8);
        EXPECT_EQ(file.labels, (Names{"A", "A"}));
        EXPECT_EQ(file.sizes.at(1).hub_height, 120);
        EXPECT_SAYS(join(file.account.notes), "feature(s) of another geometry");
    }
    EXPECT_DOUBLE_EQ(area_in(layer("null")), 2e6);
    EXPECT_REFUSED_AS(listed(layer(R"({"type": "link", "properties": {"href": "a.prj"}})")), "unknown-system");
    EXPECT_REFUSED_AS(listed(R"({"features": []})"), "invalid-geojson");
    EXPECT_REFUSED_AS(area_in(R"({"type": "Point", "coordinates": [1, 2]})"), "no-features");
}

TEST(Turbines, ARefusalNamesWhatIsMissing) {
    EXPECT_REFUSED_AS(curves("Wind Speed [m/s],Power [kW],Cp [-]\n4,250,0.4\n6,1200,0.4\n"), "missing-column");
    EXPECT_REFUSED_AS(curves("ws,ct\n4,0.8\n6,0.8\n"), "missing-column");
    EXPECT_REFUSED_AS(curves("4,250,0.8\n6,1200,0.8\n"), "no-header");
    EXPECT_REFUSED_AS(curves("ws,power,thrust\n4,250,0.8\n6,1200,0.8\n"), "no-unit");
    EXPECT_EQ(
        curves("8 0.8 6.5\n25 0.05 15\n", {.columns = {{"speed", "1"}, {"ct", "2"}, {"power", "3"}}}).type.power_at(8),
        6.5e6);
}

TEST(Turbines, OneOfSeveralCurvesIsChosenAndItsDensityHonoured) {
    const char* modes = "mode,ws,power,ct\n0,8,6500,0.8\n0,25,15000,0.05\n1,8,6000,0.7\n1,25,14000,0.05\n";
    EXPECT_REFUSED_NAMING(curves(modes), "several-curves", "select: {COLUMN: VALUE}");
    EXPECT_EQ(curves(modes, {.select = {{"mode", {"1"}}}}).type.power_at(8), 6e6);
    EXPECT_REFUSED_AS(curves("rho,ws,power,ct\n1.1,8,6500,0.8\n1.2,25,15000,0.05\n"), "several-values");
    for (const char* text : {"Air density: 1,1 kg/m3\nws;cp;ct\n8;0,45;0,8\n25;0,05;0,05\n",
                             "ws,cp,ct,air density\n8,0.45,0.8,1.1\n25,0.05,0.05,1.1\n"}) {
        Datasheet sheet = curves(text);
        sheet.type.hub_height = 150;
        FarmFile file{"t"};
        sheet.finish(file);
        const TurbineType& type = sheet.type;
        EXPECT_NEAR(type.power_at(density_corrected(8, 1.1)), 0.5 * 1.1 * pi * 120 * 120 * 512 * 0.45, 1) << text;
    }
}

TEST(Turbines, GenericCurvesFollowTheActuatorDisc) {
    const TurbineType type = generic_turbine(200, 10e6);
    EXPECT_NEAR(type.power_at(8), 0.45 * 0.6125 * pi * 1e4 * 512, 1);
    EXPECT_EQ(type.power_at(20), 10e6);
    const auto disc = [](double ct) {
        const double a = (1 - std::sqrt(1 - ct)) / 2;
        return 4 * a * square(1 - a);
    };
    EXPECT_NEAR(disc(type.ct_at(20)) / disc(0.8), 10e6 / (0.45 * 0.6125 * pi * 1e4 * 8000), 1e-6);
}

TEST(Tables, UnknownHeadingsBetweenTabsAreNotCutAtTheirSpaces) {
    EXPECT_REFUSED_NAMING(listed("Name\tLat GPS fix\tLong GPS fix\nA\t55\t3\nB\t55.1\t3\n"), "missing-column",
                          "\"Lat GPS fix\"");
}

TEST(Tables, ASpreadsheetsErrorOpensNoComment) {
    for (const std::string error : {"#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NV", "#WERT!"}) {
        EXPECT_EQ(listed("name,lat,lon\nA,55,3\n" + error + ",56,3\n#B,57,3\n").points.size(), 2U) << error;
        EXPECT_REFUSED_AS(listed("lat,lon\n55,3\n" + error + ",3\n"), "not-a-number");
    }
}

TEST(Tables, AWholeRowBehindAHashIsNotDroppedInSilence) {
    EXPECT_CODE_NAMING(warnings_of(listed("name,lat,lon\nA3,55,3\n#A4,56,3\n#A5,57,3\n")), "commented-rows", "t:3: 2 ");
    EXPECT_EQ(warnings_of(listed("name,lat,lon\nA3,55,3\n# as built, 2019\nA4,56,3\n")), "");
    EXPECT_EQ(warnings_of(listed("lat lon\n55 3\n# built 2019 to 2021\n56 3\n")), "");
    for (const char* text :
         {"lat,lon\n55,3\n#56,3\n", "lat,lon\n55,3\n## 56,3\n", "lat;lon\n55,1;3,1\n#56,1;3,1\n",
          "lat lon\n55 3\n# 56 3\n", "name,lat,lon\nA,55,3\n# B,56,3 # dropped\n",
          "name,lat,lon\nA,55,3\n# B,56,3, dropped\n", "name,lat,lon,remark\nA,55,3\n#B,56,3\n",
          "id,lat,lon\n1,55,3\n#,56,3\n", "id,lat,lon\n#1,56,3\n2,55,3\n", "lat,lon\n#56,3\n55,3\n"}) {
        const LayoutFile file = listed(text);
        EXPECT_EQ(file.points.size(), 1U) << text;
        EXPECT_CODE(warnings_of(file), "commented-rows") << text;
    }
}

TEST(Tables, ASheetsNoteNeedsNoHeading) {
    EXPECT_EQ(listed("lat\tlon\t\t\t\n55\t3\t\tas built\t\n56\t3\t\t\t\n").points.size(), 2U);
    EXPECT_REFUSED_AS(listed("lat,lon,\n55,5,3,\n"), "row-length");
}

TEST(Tables, ARangeWithDecimalCommasIsToldToUsePoints) {
    EXPECT_REFUSED_AS(listed("lat;lon;mw\n55;3;3,6\n", {.select = {{"mw", {"3,5..4,0"}}}}), "no-such-value");
}

TEST(Tables, JoinedLayersShareAHeadingHoweverItIsWritten) {
    const std::vector<Layer> layers{{"a", "", true, {"hub_height"}, {{{"140"}, {{{3, 55}}}}}},
                                    {"b", "", true, {"HubHeight"}, {{{"170"}, {{{3, 55.1}}}}}}};
    FarmFile both{"t", {.layer = {"a", "b"}}};
    const LayoutFile file = read_map(layers, both, false);
    EXPECT_EQ(file.sizes.at(0).hub_height, 140);
    EXPECT_EQ(file.sizes.at(1).hub_height, 170);
}

TEST(Tables, OpenStreetMapsPowerTagIsNoRating) {
    const LayoutFile file = listed("@lat,@lon,power,generator:output:electricity\n55,3,generator,15 MW\n");
    EXPECT_EQ(file.sizes.at(0).rated_power, 15e6);
    EXPECT_EQ(warnings_of(file), "");
    EXPECT_FALSE(known(listed("@lat,@lon,power\n55,3,generator\n").sizes.at(0).rated_power));
}

TEST(Tables, OpenStreetMapsTagsLeaveOutWhatIsNoWindTurbine) {
    for (const Names& row : std::vector<Names>{{"generator:source", "wind", "solar"},
                                               {"generator:method", "wind_turbine", "photovoltaic"},
                                               {"power", "generator", "substation"}}) {
        const std::string text = fmt::format("lat,lon,{0}\n55,3,{2}\n55,4,{1}\n55,5,{2}\n", row[0], row[1], row[2]);
        EXPECT_EQ(listed(text).points, (Points{{4, 55}})) << text;
        EXPECT_SAYS(join(listed(text).account.notes), "2 row(s) of other kinds were left out");
        EXPECT_EQ(listed(text, {.select = {{row[0], {"*"}}}}).points.size(), 3U) << text;
    }
    EXPECT_REFUSED_AS(listed("lat,lon,generator:source\n55,3,solar\n"), "no-turbines");
}

TEST(Tables, AColumnOfSystemsHoldsACodeOrAUtmZoneWithItsDatum) {
    const auto named = [](const std::string& cell) { return listed("x,y,crs\n500000,0," + cell + "\n").system; };
    for (const auto& [cell, system] : {std::pair{"ETRS89 / UTM zone 32N", "EPSG:25832"},
                                       {"WGS 84 / UTM zone 1N", "EPSG:32601"},
                                       {"WGS 84 / UTM zone 33S", "EPSG:32733"},
                                       {"NAD83 / UTM zone 14N", "EPSG:26914"},
                                       {"EPSG 27700", "EPSG:27700"}})
        EXPECT_EQ(named(cell), system);
    for (const char* cell : {"Amersfoort", "ETRS89 / UTM zone 32N (zE-N)"})
        EXPECT_REFUSED_AS(named(cell), "unknown-system");
    EXPECT_REFUSED_AS(listed("x,y,utm zone\n1,2,32\n3,4,33\n"), "several-values");
}

TEST(Registers, ARangeTakesNumbersAndYearsAndRefusesWhatItCannotRead) {
    const auto since = [](const std::string& cell, const Names& wanted) {
        return listed("lat;lon;since\n55,5;3;2021\n56,5;3;" + cell + "\n", {.select = {{"since", wanted}}})
            .points.size();
    };
    for (const char* cell : {"2016", "2016.0", "1.3.2016", "2016-03", "2016-03-01T10:00", "20161231", "1 Mar 2016"}) {
        EXPECT_EQ(since(cell, {"2021.."}), 1U) << cell;
        EXPECT_EQ(since(cell, {"2016..2021"}), 2U) << cell;
    }
    for (const char* cell : {"Mar-16", "42735", "-9999", "2000/2001"}) {
        EXPECT_REFUSED_AS(since(cell, {"2000..2021"}), "unclear-range") << cell;
        EXPECT_EQ(since(cell, {"2000..2021", cell}), 2U) << cell;
    }
    EXPECT_REFUSED_AS(since("2016", {"2016-01-01..2016-06-30"}), "no-such-value");
    const std::string german = "lat;lon;kw\n55,5;3;850\n56,5;3;2.300\n57,5;3;3.600\n";
    EXPECT_EQ(listed(german, {.select = {{"kw", {"800..3000"}}}}).points, (Points{{3, 55.5}, {3, 56.5}}));
}

}  // namespace twoscale::testing
