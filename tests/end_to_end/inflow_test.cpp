// The wind at which the turbines' curves are read.

#include "tests/support/point_case.hpp"

namespace twoscale::testing {

TEST_F(PointCase, TheCurvesAreReadAtTheRotorsWindUnlessTheCaseSaysOtherwise) {
    scratch.write("one.csv", "time,ws150,wd150,T150 (C),P150\n2020-01-01 00:00,8,270,15,1013.25\n");
    // For a power law, the layer's mean is U·2.5^α/(1 + α), and the disc's mean cube U³·(1 + 3α(3α − 1)/8·(R/z)² + …).
    const double layer = 8 * std::pow(2.5, 0.3) / 1.3;
    const double rotor = 8 * std::cbrt(1 - 0.09 / 8 * 0.64 - 0.0009);
    const std::string opening = "model: series\ncontrol: one.csv\nseries: {shear: 0.3}\n";
    hindcast(opening + "internal: {model: actuator_disc}");
    const Sheet table = scratch.table();
    EXPECT_NEAR(table["U_F0"][0], layer, 0.005);
    EXPECT_NEAR(table["U_rotor0"][0], rotor, 0.002);
    EXPECT_NEAR(table["power_gross"][0], lone_power(rotor), 0.003 * lone_power(rotor));
    EXPECT_NEAR(table["power"][0], lone_power(rotor * table["beta_coupled"][0]), 0.005 * table["power"][0]);
    EXPECT_NEAR(table["C_T_star"][0], 0.8 * square(rotor / layer), 0.001);
    EXPECT_TRUE(summary()["farms"][0]["yearly"].is_null());
    EXPECT_SAYS(printed, "so there is no yearly energy");
    hindcast(opening + "inflow: layer");
    EXPECT_NEAR(scratch.table()["power_gross"][0], lone_power(layer), 0.004 * lone_power(layer));
    EXPECT_NEAR(hindcast(opening + "farm_layer: profile")["farms"][0]["farm_layer_m"],
                150 * std::pow(1.3 * 0.98, 1 / 0.3), 12);
    EXPECT_EQ(hindcast(replace_all(opening, "0.3", "0") + "farm_layer: profile")["farms"][0]["farm_layer_m"], 375);
}

TEST_F(PointCase, ALoopKeepsItsBasisUntilItsInflowChanges) {
    scratch.must(
        "cp -r $EXAMPLE/. . && rm -rf out && ncks -O -3 -d Time,4,12,2 control/* control/* && echo 'loop: {tolerance: "
        "0.1}' >> case.yaml && printf 'extractability: {model: height}\\ninflow: layer\\n' >> case.yaml && twoscale "
        "couple case.yaml");
    const Sheet layer = scratch.table();
    EXPECT_FALSE(nlohmann::json::parse(scratch.read("out/loop.json"))["basis"].contains("inflow"));
    const Outcome changed =
        scratch.run("twoscale status case.yaml && sed -i /^inflow/d case.yaml && twoscale status case.yaml");
    EXPECT_EQ(changed.status, 3);
    EXPECT_SAYS(changed.text, "inflow changed");
    scratch.must("twoscale couple case.yaml && twoscale status case.yaml");
    const Sheet rotor = scratch.table();
    EXPECT_EQ(rotor.text("zeta"), layer.text("zeta"));
    EXPECT_NEAR(rotor["C_T_star"][0] / layer["C_T_star"][0], square(layer["U_rotor0"][0] / layer["U_F0"][0]), 1e-5);
    // Any name that only the stored basis has counts as a change.
    nlohmann::json state = nlohmann::json::parse(scratch.read("out/loop.json"));
    state["basis"]["other"] = "0";
    scratch.write("out/loop.json", state.dump());
    EXPECT_SAYS(scratch.must("echo 'inflow: layer' >> case.yaml && twoscale status case.yaml", 3),
                "inflow and other changed");
}

}  // namespace twoscale::testing
