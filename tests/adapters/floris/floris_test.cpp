#include <fmt/format.h>

#include "tests/support/farm_files.hpp"

namespace twoscale::testing {

constexpr const char* floris_4 =
    "{turbine_type: four, hub_height: 90, rotor_diameter: 100, generator_efficiency: 0.9, power_thrust_table: "
    "{ref_air_density: 1.225, wind_speed: [0, 2.9, 3, 8, 13, 25, 25.1, 50], power: [0, 0, 30, 1100, 3000, 3000, 0, 0], "
    "thrust_coefficient: [0, 0, 0.9, 0.8, 0.4, 0.05, 0, 0]}}";

TEST_F(FarmFiles, FlorisGivesPowerInVersion4AndItsCoefficientInVersion3) {
    const TurbineType four = sheet("t.yaml", floris_4).type;
    EXPECT_EQ(four.power_at(8), 1.1e6);
    EXPECT_EQ(four.speed.back(), 25);
    const std::string three =
        "{hub_height: 90, rotor_diameter: 100, generator_efficiency: 0.9, ref_density_cp_ct: 1.1, "
        "power_thrust_table: {wind_speed: [4, 8, 25], power: [0.4, 0.5, 0.04], thrust: [0.9, 0.8, 0.05]}}";
    EXPECT_NEAR(sheet("t.yaml", three).type.power_at(density_corrected(8, 1.1)), 0.9 * 0.5 * 0.55 * pi * 2500 * 512,
                1e-3);
    EXPECT_REFUSED_AS(sheet("t.yaml", replace_all(floris_4, "thrust_coefficient", "thrust")), "floris-version");
    EXPECT_REFUSED_AS(
        sheet("t.yaml", replace_all(floris_4, "generator_efficiency: 0.9", "multi_dimensional_cp_ct: True")),
        "several-curves");
    EXPECT_CODE(sheet("t.yaml", replace_all(floris_4, "generator_efficiency: 0.9", "operation_model: peak-shaving"))
                    .account.warnings,
                "operation-model");
}

TEST_F(FarmFiles, AFlorisInputGivesPositionsAndTheTypesThatItSpellsOut) {
    EXPECT_REFUSED_AS(positions("t.yaml", floris_4), "no-turbines");
    const LayoutFile farm = positions(
        "f.yaml",
        fmt::format("farm: {{layout_x: [0, 600], layout_y: [1, 2], turbine_type: [nrel_5MW, {}]}}", floris_4));
    EXPECT_EQ(farm.points.at(1), (Vec2{600, 2}));
    EXPECT_EQ(farm.labels, (Names{"nrel_5MW", "four"}));
    EXPECT_EQ(farm.types.at(0).rated_power(), 3e6);
}

}  // namespace twoscale::testing
