#include <fmt/format.h>

#include "adapters/farm/farm_files.hpp"
#include "adapters/files/module.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

/// Two farms, in files that GDAL's own command writes.
class Gis : public ::testing::Test {
protected:
    void SetUp() override {
        if (!Module{"gdal", "GDAL", "libgdal-dev"}.built() || scratch_.run("command -v ogr2ogr").status != 0)
            GTEST_SKIP() << "no GDAL";
        scratch_.write("t.geojson", R"({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {"farm": "Sør", "t_model": "A", "hub_height": 120.5}, "geometry": {"type": "Point", "coordinates": [10, 52]}},
            {"type": "Feature", "properties": {"farm": "Sør", "t_model": "B", "hub_height": null}, "geometry": {"type": "Point", "coordinates": [10.125, 52.25]}},
            {"type": "Feature", "properties": {"farm": "Nord", "t_model": "A", "hub_height": 90}, "geometry": {"type": "Point", "coordinates": [11, 53]}}]})");
        scratch_.write(
            "b.geojson",
            R"({"type": "Polygon", "coordinates": [[[9,51],[11,51],[11,53],[9,53],[9,51]], [[9.5,51.5],[10,51.5],[10,52],[9.5,51.5]]]})");
    }

    void expect_southern_farm(const std::string& name, FileChoices choices = {}) const {
        choices.select = {{"farm", {"Sør"}}};
        LayoutFile file = read_positions(scratch_ / name, choices);
        to_degrees(file, {}, name);
        ASSERT_EQ(file.points.size(), 2U) << name;
        EXPECT_LT(norm(file.points[1] - Vec2{10.125, 52.25}), 1e-7) << name;
        EXPECT_EQ(file.labels, (Names{"A", "B"})) << name;
        EXPECT_EQ(file.sizes.at(0).hub_height, 120.5) << name;
    }

    Scratch scratch_;
};

std::string kml(const std::string& body) {
    return R"(<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>)" + body +
           "</Document></kml>";
}

constexpr const char* placemark = "<Placemark><Point><coordinates>1,54,0</coordinates></Point></Placemark>";

}  // namespace

TEST_F(Gis, EachFormatKeepsItsOwnSystemAndItsColumns) {
    // EPSG:3035 and 4258 put the northing first, and the third system is in feet.
    scratch_.must(
        "ogr2ogr -t_srs EPSG:3035 -lco ENCODING=UTF-8 t.shp t.geojson && ogr2ogr -t_srs EPSG:4258 t.gpkg t.geojson && "
        "ogr2ogr -t_srs '+proj=tmerc +lon_0=9 +datum=WGS84 +units=us-ft' feet.shp.zip t.geojson && ogr2ogr -f LIBKML "
        "t.kmz t.geojson");
    for (const char* name : {"t.shp", "t.gpkg", "feet.shp.zip", "t.kmz"}) expect_southern_farm(name);
    EXPECT_REFUSED_AS(read_positions(scratch_ / "t.shp"), "several-farms");
    scratch_.must("rm t.prj");
    EXPECT_REFUSED_AS(expect_southern_farm("t.shp"), "no-system");
    expect_southern_farm("t.shp", {.crs = "EPSG:3035"});
    scratch_.must("truncate -s -10 t.shp");
    EXPECT_REFUSED_AS(expect_southern_farm("t.shp"), "damaged-file");
    scratch_.must("rm t.shx");
    EXPECT_REFUSED_NAMING(expect_southern_farm("t.shp"), "incomplete-shapefile", "t.shx");
}

TEST_F(Gis, OneFileServesTurbinesAndBoundaryAndAsksBetweenLayers) {
    scratch_.must("ogr2ogr -nln built p.gpkg t.geojson && ogr2ogr -update -nln lease p.gpkg b.geojson");
    expect_southern_farm("p.gpkg");
    EXPECT_DOUBLE_EQ(area_of(read_boundary(scratch_ / "p.gpkg").outline), 4 - 0.125);
    scratch_.must("ogr2ogr -update -nln planned -t_srs EPSG:32632 -where \"farm = 'Nord'\" p.gpkg t.geojson");
    EXPECT_REFUSED_NAMING(expect_southern_farm("p.gpkg"), "several-layers", "\"built\", \"planned\"");
    EXPECT_REFUSED_NAMING(expect_southern_farm("p.gpkg", {.layer = {"lease"}}), "no-features", "\"lease\"");
    EXPECT_REFUSED_NAMING(expect_southern_farm("p.gpkg", {.layer = {"old"}}), "no-such-layer", "\"old\"");
    expect_southern_farm("p.gpkg", {.layer = {"built"}});
    EXPECT_REFUSED_AS(read_positions(scratch_ / "p.gpkg", {.layer = {"*"}}), "two-systems");
    scratch_.must("ogr2ogr -overwrite -nln planned -where \"farm = 'Nord'\" p.gpkg t.geojson");
    const LayoutFile both = read_positions(scratch_ / "p.gpkg", {.layer = {"*"}, .select = {{"layer", {"planned"}}}});
    EXPECT_LT(norm(both.points.at(0) - Vec2{11, 53}), 1e-7);
}

TEST_F(Gis, AWorkbookIsReadAsItsTablesAre) {
    scratch_.write("notes.csv", "About,this\nmade by,Acme\n");
    scratch_.write("farm.csv",
                   "Layout,of,the,two,farms\nfarm,model,Hub height "
                   "[m],Latitude,Longitude\nSør,A,120.5,52,10\nSør,B,,52.25,10.125\nNord,A,90,53,oops\n");
    scratch_.write("curves.csv", "ws,power [kW],Ct\n8,6500.125,0.8\n25,15000,0.05\n");
    scratch_.must(
        "for s in notes farm curves; do ogr2ogr -append -oo AUTODETECT_TYPE=YES b.xlsx $s.csv; done; ogr2ogr b.ods "
        "farm.csv");
    expect_southern_farm("b.xlsx");
    expect_southern_farm("b.ods");
    EXPECT_EQ(read_datasheet({scratch_ / "b.xlsx", 240, 150}).type.power_at(8), 6500125);
    scratch_.must("ogr2ogr -nln 'rho 1.10' thin.xlsx curves.csv; ogr2ogr -nln 1.10 bare.xlsx curves.csv");
    scratch_.write("info.csv", "Item,Value\nAir density,1.10\n");
    scratch_.must("for s in info curves; do ogr2ogr -append noted.xlsx $s.csv; done");
    for (const char* name : {"thin.xlsx", "bare.xlsx", "noted.xlsx"})
        EXPECT_REFUSED_NAMING(read_datasheet({scratch_ / name, 240, 150}), "density-in-text", "air_density") << name;
    EXPECT_REFUSED_NAMING(read_positions(scratch_ / "b.xlsx", {.select = {{"farm", {"Nord"}}}}), "not-a-number",
                          "b.xlsx[farm]:5: \"oops\"");
    const bool reads_xls = scratch_.run("ogrinfo --format XLS").status == 0;
    EXPECT_REFUSED_AS(read_positions(scratch_.write("text.xls", "lat,lon\n1,2\n")),
                      reads_xls ? "damaged-file" : "no-driver");
}

TEST_F(Gis, OnlyTheNamedFileIsOpenedAndOnlyAsItsOwnFormat) {
    const std::string vrt = fmt::format(
        R"(<OGRVRTDataSource><OGRVRTLayer name="t"><SrcDataSource>{}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>)",
        scratch_ / "t.geojson");
    EXPECT_REFUSED_AS(read_positions(scratch_.write("v.vrt", vrt)), "wrong-format");
    for (const char* name : {"v.gpkg", "v.kml"})
        EXPECT_REFUSED_AS(read_positions(scratch_.write(name, vrt)), "damaged-file");
    EXPECT_REFUSED_AS(read_positions(scratch_.write("v.zip", vrt)), "damaged-file");

    scratch_.must("ogr2ogr t.shp.zip t.geojson");
    EXPECT_REFUSED_AS(read_positions("/vsizip/" + scratch_ / "t.shp.zip/t.shp"), "cannot-read");

    const std::string link =
        "<NetworkLink><Link><href>" + scratch_.write("other.kml", kml(placemark)) + "</href></Link></NetworkLink>";
    EXPECT_REFUSED_AS(read_positions(scratch_.write("link.kml", kml(link))), "network-links");
    const LayoutFile file = read_positions(scratch_.write("both.kml", kml(link + placemark)));
    EXPECT_EQ(file.points.size(), 1U);
    EXPECT_CODE(file.account.warnings, "network-links");
}

TEST_F(Gis, AnArchiveIsLimitedByItsUnpackedSize) {
    scratch_.write(
        "big.geojson",
        fmt::format(
            R"({{"type": "Feature", "properties": {{"a": "{}"}}, "geometry": {{"type": "Point", "coordinates": [1, 2]}}}})",
            std::string(table_limit, 'a')));
    scratch_.must("ogr2ogr -f LIBKML big.kmz big.geojson");
    EXPECT_LT(std::filesystem::file_size(scratch_ / "big.kmz"), 100000U);
    EXPECT_REFUSED_NAMING(read_positions(scratch_ / "big.kmz"), "too-large", "16 MB");
}

TEST_F(Gis, AKmlFolderIncludesItsSubfolders) {
    const auto folder = [](const std::string& name, const std::string& body) {
        return "<Folder><name>" + name + "</name>" + body + "</Folder>";
    };
    const auto at = [](int east) { return replace_all(placemark, "1,54", std::to_string(east) + ",54"); };
    const std::string path = scratch_.write(
        "f.kml", kml("<name>All</name>" + at(1) + folder("Old", folder("A &amp; B", at(2))) +
                     folder("Turbines", at(3) + folder("A &amp; B", at(4) + "<Folder>" + at(5) + "</Folder>")) +
                     folder("Ports", at(6))));
    const LayoutFile file = read_positions(path, {.layer = {"Turbines"}});
    EXPECT_EQ(file.points.size(), 3U);
    EXPECT_CODE(file.account.warnings, "folders-joined");
    EXPECT_CODE(file.account.warnings, "folders-joined");
    for (const auto& [name, count] : {std::pair{"Old", 1U}, {"Ports", 1U}, {"All", 6U}})
        EXPECT_EQ(read_positions(path, {.layer = {name}}).points.size(), count) << name;
    EXPECT_EQ(read_positions(path, {.layer = {"Turbines"}, .select = {{"layer", {"Turbines"}}}}).points.size(), 1U);
}

TEST_F(Gis, KmlFoldersOfOneNameAreJoined) {
    const auto phase = [](const std::string& name, const std::string& east) {
        return "<Folder><name>" + name + "</name><Folder><name>Turbines</name>" +
               replace_all(placemark, "1,54", east + ",54") + "</Folder></Folder>";
    };
    const std::string path = scratch_.write("f.kml", kml(phase("North", "1") + phase("South", "2")));
    for (const char* name : {"Turbines", "*bines"}) {
        const LayoutFile file = read_positions(path, {.layer = {name}});
        EXPECT_EQ(file.points.size(), 2U) << name;
        EXPECT_CODE(file.account.warnings, "folders-joined");
        EXPECT_CODE_NAMING(file.account.warnings, "folders-joined", "Turbines (#2)");
    }
    EXPECT_EQ(read_positions(path, {.layer = {"North"}}).points, (std::vector<Vec2>{{1, 54}}));
    EXPECT_EQ(read_positions(path, {.layer = {"Turbines (#2)"}}).points, (std::vector<Vec2>{{2, 54}}));
    EXPECT_EQ(read_positions(path, {.layer = {"Turbines"}, .exclude = {{"layer", {"Turbines (#2)"}}}}).points,
              (std::vector<Vec2>{{1, 54}}));
    EXPECT_REFUSED_NAMING(read_positions(path), "several-layers", "layer: \"*\"");
    EXPECT_EQ(read_positions(path, {.layer = {"*"}}).points.size(), 2U);
}

TEST_F(Gis, NoSheetOfNumbersIsPassedOverInSilence) {
    scratch_.write("Old.csv", "lat,lon\n55,3\n55.1,3\n");
    scratch_.write("Rev2.csv", "WTG,Ost,Nord\nT1,500000,6094791\nT2,501000,6094791\n");
    scratch_.write("Notes.csv", "About,this\nrevision,2\n");
    scratch_.write("Curves.csv", "ws,power [kW],Ct\n8,6500,0.8\n25,15000,0.05\n");
    scratch_.must("for s in Old Rev2 Notes Curves; do ogr2ogr -append b.xlsx $s.csv; done");
    const std::string path = scratch_ / "b.xlsx";
    EXPECT_REFUSED_NAMING(read_positions(path), "several-layers", "\"Old\", \"Rev2\"");
    EXPECT_REFUSED_AS(read_positions(path, {.layer = {"*"}}), "no-single-layer");
    EXPECT_REFUSED_NAMING(read_positions(path, {.layer = {"R*"}}), "missing-column", "b.xlsx[Rev2]");
    for (const char* name : {"Old", "O*"})
        EXPECT_EQ(join(read_positions(path, {.layer = {name}}).account.warnings.all()), "");
}

TEST_F(Gis, AWorkbookIsLimitedByTheCellsThatItsSheetsSpan) {
    std::string excel;
    std::string open_document;
    for (int row = 1; row <= 1100; ++row) {
        excel += fmt::format(R"(<row r="{0}"><c r="BXA{0}"><v>1</v></c></row>)", row);
        open_document += R"(<table:table-row><table:table-cell table:number-columns-repeated="1976"/>)"
                         R"(<table:table-cell office:value="1"/></table:table-row>)";
    }
    for (const auto& [name, rows] : {std::pair{"wide.xlsx", excel}, {"wide.ods", open_document}}) {
        scratch_.write("sheet.xml", rows);
        scratch_.must(fmt::format("cmake -E tar cf {} --format=zip sheet.xml", name));
        const std::string path = scratch_ / name;
        EXPECT_REFUSED_NAMING(read_positions(path), "too-large", "2174700");
    }
}

}  // namespace twoscale::testing
