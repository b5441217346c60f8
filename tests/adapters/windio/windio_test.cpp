#include "adapters/windio/windio.hpp"

#include <fmt/format.h>

#include "adapters/farm/farm_files.hpp"
#include "adapters/windio/document.hpp"
#include "adapters/windio/resource.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

/// A rotor of 100 m with these lines in its performance.
std::string turbine(const std::string& performance, const std::string& name = "T") {
    return fmt::format(
        "{{name: {}, hub_height: 90, rotor_diameter: 100, performance: {{{}, Ct_curve: {{Ct_wind_speeds: [0, 10, 30], "
        "Ct_values: [0.8, 0.8, 0.1]}}}}}}",
        name, performance);
}

std::string rated(double megawatts) {
    return turbine(
        fmt::format("rated_power: {}e6, rated_wind_speed: 12, cutin_wind_speed: 4, cutout_wind_speed: 25", megawatts));
}

class WindIo : public ::testing::Test {
protected:
    Datasheet sheet(const std::string& text, FileChoices choices = {}) {
        return read_datasheet({.path = scratch_.write("t.yaml", text), .choices = std::move(choices)});
    }
    LayoutFile farm(const std::string& text, const FileChoices& choices = {}) {
        return read_positions(scratch_.write("f.yaml", text), choices);
    }
    LayoutFile site(const std::string& text) { return read_boundary(scratch_.write("s.yaml", text)); }

    Scratch scratch_;
};

}  // namespace

TEST(Limits, CyclesBombsAndAbsurdSizesAreRefused) {
    const Scratch scratch;
    scratch.write("b.yaml", "wind_farm: !include a.yaml\n");
    EXPECT_REFUSED_AS(read_positions(scratch.write("a.yaml", "!include b.yaml\n")), "include-cycle");
    std::string bomb = "a0: &a0 [1, 2]\n";
    for (int n = 1; n < 60; ++n) bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", n, n - 1);
    EXPECT_REFUSED_AS(
        read_positions(scratch.write("bomb.yaml", bomb + "layouts: [{coordinates: {x: *a59, y: *a59}}]\n")),
        "not-one-value");
    EXPECT_REFUSED_AS(read_positions(scratch.write("t.json", "{\"a\": " + std::string(100000, '['))), "too-deep");
}

TEST_F(WindIo, IncludedFilesAreLimitedByTheirTotalAndEachCountsOnce) {
    const std::string layout = "coordinates: {x: [1], y: [2]}\n#" + std::string(1000000, '-');
    std::string six = "layouts:\n";
    std::string repeated = six;
    for (int n = 0; n < 6; ++n) {
        six += "- !include " + scratch_.write(fmt::format("{}.yaml", n), layout) + "\n";
        repeated += "- !include 0.yaml\n";
    }
    EXPECT_REFUSED_NAMING(farm(six, {.layer = {"1"}}), "too-large", "f.yaml");
    EXPECT_EQ(farm(repeated, {.layer = {"1"}}).points.size(), 1U);
}

TEST_F(WindIo, RatedPowerAndTheCutSpeedsBoundTheCurves) {
    const std::string cp =
        "Cp_curve: {Cp_wind_speeds: [0, 8, 30], Cp_values: [0.45, 0.45, 0.45]}, generator_efficiency: 0.9, ";
    const TurbineType type = sheet(turbine(cp + "rated_power: 3e6, cutin_wind_speed: 3.5, cutout_wind_speed: 22")).type;
    EXPECT_NEAR(type.power_at(8), 0.9 * 0.45 * 0.6125 * pi * 2500 * 512, 1);
    EXPECT_EQ(type.rated_power(), 3e6);
    EXPECT_EQ(type.power_at(22), 3e6);
    EXPECT_EQ(type.power_at(22.01) + type.ct_at(22.01) + type.power_at(3.49), 0);
    EXPECT_CODE(sheet(turbine(cp.substr(0, cp.find(", gen")))).account.warnings, "no-generator-efficiency");
    EXPECT_REFUSED_AS(sheet(turbine(cp + "rated_power: 3000")), "impossible-rated-power");
    EXPECT_REFUSED_AS(sheet(turbine(cp + "cutin_wind_speed: 25, cutout_wind_speed: 3")), "cut-speeds");

    const std::string power = "power_curve: {power_wind_speeds: [4, 12, 20], power_values: [1e5, 3e6, 3e6]}, ";
    const Datasheet longer = sheet(turbine(power + "cutout_wind_speed: 25"));
    EXPECT_EQ(longer.type.power_at(25), 3e6);
    EXPECT_CODE(longer.account.warnings, "curves-extended");
    EXPECT_CODE(sheet(turbine(power + "rated_power: 4e6")).account.warnings, "rated-power-differs");
    EXPECT_EQ(
        sheet(turbine("power_curve: {power_wind_speeds: [4, 12, 25, 25, 30], power_values: [1e5, 3e6, 3e6, 0, 0]}"))
            .type.power_at(25),
        3e6);
    EXPECT_CODE(sheet(replace_all(rated(3), "[0, 10, 30]", "[0, 10, 12]")).account.warnings, "thrust-curve-extended");
    EXPECT_REFUSED_AS(sheet("{rotor_diameter: 100, performance: {rated_power: 3e6}}"), "no-thrust-curve");
    EXPECT_REFUSED_AS(sheet("{name: a, components: {blade: {}}}"), "turbine-design");
}

TEST_F(WindIo, AListOfFarmsIsChosenFromOrTakenWhole) {
    scratch_.write("three.yaml", rated(3));
    const std::string text =
        "wind_farm:\n- {name: North, layouts: [{coordinates: {x: [0, 1], y: [5, 5]}, turbine_types: [1, 0], "
        "turbine_identifiers: [N1, N2]}],\n"
        "   turbine_types: {0: !include three.yaml, 1: " +
        rated(3.5) +
        "}}\n"
        "- {name: South, layouts: {coordinates: {x: [2], y: [0], z: [40]}, turbine_types: [0]}, turbine_types: {0: " +
        rated(2.5) + "}}\n";
    const auto megawatts = [](const LayoutFile& file) {
        std::vector<double> result;
        for (const std::string& label : file.labels) {
            for (const TurbineType& type : file.types) {
                if (type.name == label) result.push_back(type.rated_power() / 1e6);
            }
        }
        return result;
    };
    EXPECT_REFUSED_NAMING(farm(text), "several-farms", "select: {\"name\": VALUE}");
    EXPECT_EQ(megawatts(farm(text, {.select = {{"name", {"North"}}}})), (std::vector{3.5, 3.0}));
    EXPECT_EQ(megawatts(farm(text, {.select = {{"name", {"North"}}}, .exclude = {{"id", {"N1"}}}})), std::vector{3.0});
    const LayoutFile all = farm(text, {.select = {{"name", {"*"}}}});
    EXPECT_EQ(megawatts(all), (std::vector{3.5, 3.0, 2.5}));
    EXPECT_SAYS(join(all.account.notes), "not used: z");
    EXPECT_EQ(sheet(text, {.layer = {"1"}, .select = {{"name", {"North"}}}}).type.rated_power(), 3.5e6);
    EXPECT_REFUSED_AS(sheet(text, {.select = {{"name", {"North"}}}}), "several-layers");
}

TEST_F(WindIo, EveryFormOfLayouts) {
    const std::string one = "{coordinates: {x: [1], y: [2]}}";
    const std::string other = "{coordinates: {x: [3], y: [4]}}";
    for (const std::string& text :
         {"layouts: " + one, "---\nlayouts: [" + one + "]\n---\n", "layouts: {initial_layout: " + one + "}",
          "- layouts: [" + one + "]", "base: &b " + one + "\nlayouts: {<<: *b}\nturbines: null"})
        EXPECT_EQ(farm(text).points, (std::vector<Vec2>{{1, 2}})) << text;
    const std::string two = "layouts: [" + one + ", " + other + "]\nturbine_types: {7: " + rated(3) + "}";
    EXPECT_REFUSED_NAMING(farm(two), "several-layers", "layer: \"1\"");
    EXPECT_EQ(farm(two, {.layer = {"2"}}).points.at(0), (Vec2{3, 4}));
    EXPECT_EQ(farm(two, {.layer = {"*"}}).types.size(), 1U);
    EXPECT_REFUSED_NAMING(farm("layouts: {best: " + other + ", initial_layout: " + one + "}"), "several-layers",
                          "layer: \"best\"");
    EXPECT_REFUSED_AS(farm("layouts: " + one + "\nlayouts: " + other), "repeated-key");
    EXPECT_REFUSED_AS(farm("layouts: " + one + "\n---\nlayouts: " + other), "several-documents");
    EXPECT_REFUSED_AS(farm("layouts: &a {<<: *a}"), "too-deep");
    EXPECT_REFUSED_AS(farm("layouts: {coordinates: {x: [1], y: [2]}, turbine_types: [0, 1]}"), "lengths-differ");
}

TEST_F(WindIo, EveryFormOfBoundaries) {
    const auto less = [&](const std::string& exclusions) {
        return site(
            "{boundaries: {polygons: [{x: [0, 2, 2], y: [0, 0, 2]}, x: [5, 7, 7], y: [0, 0, 2]]}, exclusions: " +
            exclusions + "}");
    };
    EXPECT_DOUBLE_EQ(area_of(less("{}").outline), 4);
    EXPECT_NEAR(area_of(less("{circle: {center: {x: 1.5, y: 0.5}, radius: 0.4}}").outline), 4 - pi * 0.16, 1e-4);
    EXPECT_DOUBLE_EQ(area_of(less("{polygons: [{x: [1, 6, 6, 1], y: [-1, -1, 3, 3]}]}").outline), 2);
    EXPECT_REFUSED_AS(less("{circle: {center: {x: 0, y: 0}, radius: 50}}"), "nothing-left");
    EXPECT_REFUSED_AS(less("{circle: {center: {x: 1, y: 0, crs: 'EPSG:32631'}, radius: 1}}"), "two-systems");
    EXPECT_REFUSED_NAMING(less("{polygon: []}"), "unknown-exclusion", "\"polygon\"");
    // A circle of 1,113 m on the equator is one of 0.01°, on a sphere.
    const LayoutFile mapped = site(
        "{boundaries: {polygons: [{x: [2, 4, 4, 2], y: [-1, -1, 1, 1], crs: 'EPSG:4326'}]}, exclusions: {circle: "
        "{center: {x: 3, y: 0}, radius: 1113.2}}}");
    EXPECT_NEAR(4 - area_of(mapped.outline), pi * 1e-4, 3e-6);
    for (const char* centre : {"x: 3, y: 0, crs: '+proj=longlat +datum=WGS84'",
                               "x: 0, y: 0, crs: '+proj=tmerc +lon_0=3 +datum=WGS84 +units=ft'"}) {
        LayoutFile circle =
            site(fmt::format("site: {{boundaries: {{circle: {{center: {{{}}}, radius: 1113.195}}}}}}", centre));
        to_degrees(circle, {}, "t");
        EXPECT_NEAR(bounds_of(circle.outline).high.x, 3.01, 1e-6) << centre;  // a degree of the equator is 111.3195 km
    }
    EXPECT_REFUSED_AS(site("boundaries: {polygons: [{x: [5e5, 5e5, 6e5], y: [0, 9, 0], crs: 'EPSG:32631'}, {x: [5e5, "
                           "5e5, 6e5], y: [0, 9, "
                           "0], crs: 'EPSG:32632'}]}"),
                      "two-systems");
}

TEST_F(WindIo, TheResourceHasATurbulenceIntensityForEachTime) {
    FarmResult result{.typical = {.turbulence = 0.096}};
    result.farm.footprint.hub_height = 150;
    std::vector<Diagnosis> rows(4);
    for (Diagnosis& row : rows) {
        row.control.speed = 10;
        row.control.conditions.density = 1.2;
        row.control.tau_w = 1.2 * square(0.5);  // u* = 0.5 m/s
    }
    rows[1].control.conditions.boundary_layer_height = 150 / 0.36;
    rows[2].control.conditions.boundary_layer_height = 100;
    rows[3].control.tau_w = missing;
    write_energy_resource(scratch_ / "r.yaml", result, [&](const auto& take) {
        for (const Diagnosis& row : rows) take(std::array{inflow_state(row, {.free_stream = 9}, result.farm).value()});
    });
    const Document resource = Document::load(scratch_ / "r.yaml");
    EXPECT_EQ(resource["wind_resource"]["turbulence_intensity"]["data"].numbers(),
              (std::vector{0.12, 0.096, 0.06, 0.096}));
}

}  // namespace twoscale::testing
