#include <fmt/format.h>

#include "tests/support/farm_files.hpp"

namespace twoscale::testing {

namespace {

/// A table of a 100 m rotor that gives `kilowatts` at 8 m/s.
std::string wtg_table(double density, int kilowatts, const std::string& strategy = "") {
    return fmt::format(R"(<PerformanceTable AirDensity="{}" StationaryThrustCoEfficient="0.05">{}<DataTable>
        <DataPoint WindSpeed="3.5" PowerOutput="0" ThrustCoEfficient="0.9"/><DataPoint WindSpeed="8" PowerOutput="{}000" ThrustCoEfficient="0.8"/>
        <DataPoint WindSpeed="13" PowerOutput="3e6" ThrustCoEfficient="0.4"/><DataPoint WindSpeed="30" PowerOutput="3e6" ThrustCoEfficient="0.05"/>
        </DataTable></PerformanceTable>)",
                       density, strategy, kilowatts);
}

std::string wtg(const std::string& tables, const std::string& heights = "<Height>90</Height>") {
    return R"(<?xml version="1.0"?><WindTurbineGenerator Description="A &amp; B" RotorDiameter="100"><SuggestedHeights>)" +
           heights + "</SuggestedHeights>" + tables + "</WindTurbineGenerator>";
}

}  // namespace

TEST_F(FarmFiles, AWaspTurbineTakesTheTableNearestStandardAir) {
    const std::string limits = R"(<StartStopStrategy LowSpeedCutIn="4" HighSpeedCutIn="22" HighSpeedCutOut="25"/>)";
    const std::string three = wtg(wtg_table(1, 900) + wtg_table(1.225, 1100, limits) + wtg_table(1.3, 1150));
    const TurbineType type = sheet("t.wtg", three).type;
    EXPECT_EQ(type.name, "A & B");
    EXPECT_EQ(type.power_at(8), 1.1e6);
    EXPECT_EQ(type.speed.front(), 4);
    EXPECT_EQ(type.speed.back(), 25);
    EXPECT_EQ(type.standing_ct, 0.05);
    EXPECT_EQ(type.hub_height, 90);
    // In the table's own air, the turbine gives the table's own power.
    EXPECT_NEAR(sheet("t.wtg", three, {.choices = {.layer = {"1"}}}).type.power_at(density_corrected(8, 1)), 9e5, 1e-3);
    EXPECT_REFUSED_AS(sheet("t.wtg", three, {.choices = {.layer = {"4"}}}), "no-such-layer");
    EXPECT_REFUSED_NAMING(sheet("t.wtg", three, {.air_density = 1.1}), "densities-differ", "air_density");
    EXPECT_REFUSED_AS(sheet("t.wtg", wtg(wtg_table(1.225, 1100) + wtg_table(1.225, 1000))), "several-layers");
    const std::string towers = wtg(wtg_table(1.225, 1100), "<Height>84</Height><Height>119</Height>");
    EXPECT_REFUSED_NAMING(sheet("t.wtg", towers), "no-hub-height", "119 m");
    EXPECT_EQ(sheet("t.wtg", towers, {.listed = {.hub_height = 119}}).type.hub_height, 119);
    EXPECT_REFUSED_AS(sheet("t.wtg", replace_all(three, "ThrustCoEfficient", "Other")), "incomplete-curves");
    EXPECT_REFUSED_NAMING(sheet("t.wtg", three.substr(0, 300)), "invalid-xml", "t.wtg:2");
    EXPECT_REFUSED_NAMING(sheet("t.wtg", three, {.diameter = 120}), "diameters-differ", "100 m");
}

}  // namespace twoscale::testing
