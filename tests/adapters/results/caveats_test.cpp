// What a hindcast says where its loss is weak.

#include <numeric>

#include "tests/support/example_case.hpp"

namespace twoscale::testing {

using Caveats = ExampleCase;

TEST_F(Caveats, ThrustThatCannotGiveThePowerIsSpokenOf) {
    EXPECT_CODE(alone("internal: {model: constant, ct_star: 0.3}"), "held-to-ideal-power");
    scratch.write("table.csv", "direction,speed,C_T_star,power [MW]\n0,5,0.2,400\n0,15,0.2,2160\n");
    EXPECT_CODE(alone("internal: {model: table, table: table.csv}"), "above-ideal-power");
    EXPECT_NO_CODE(alone("internal: {model: actuator_disc, ct_prime: 0.5}"), "above-ideal-power");
    for (const double efficiency : scratch.table()["eta_rot"]) EXPECT_FALSE(efficiency > 0.95);
}

TEST_F(Caveats, ACalibrationKnowsTheWeatherThatItsTwinSaw) {
    scratch.must("twoscale hindcast case.yaml && mv out twin");
    const std::string calibrated = "extractability: {model: height, calibration: twin/calibration.json}";
    EXPECT_NO_CODE(alone(calibrated), "unseen-weather");
    EXPECT_EQ(energy()["unseen_weather_share"], 0);
    scratch.must("ncap2 -O -s 'PBLH(18:30,:,:)=1500' control/* control/*");
    EXPECT_CODE(alone(calibrated), "unseen-weather");
    const std::vector<double> power = scratch.table()["power"];
    EXPECT_NEAR(
        energy()["unseen_weather_share"],
        std::accumulate(power.begin() + 18, power.end(), 0.0) / std::accumulate(power.begin() + 4, power.end(), 0.0),
        1e-5);
}

}  // namespace twoscale::testing
