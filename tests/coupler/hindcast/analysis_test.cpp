// A whole hindcast from values in memory. No file is read or written.

#include <numeric>

#include "coupler/farm/ground.hpp"
#include "coupler/internal/wake_model.hpp"
#include "coupler/weather/series_source.hpp"
#include "tests/support/by_hand.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"
#include "tests/support/records.hpp"

namespace twoscale::testing {
namespace {

/// 8 × 4 turbines, 1 km apart, in westerly winds that stay below rated speed.
class InMemory : public ::testing::Test {
protected:
    static constexpr std::size_t hours = 2 * block_length + 45;

    InMemory() {
        Warnings warnings;
        Farm& farm = set.farms.emplace_back(farm_of("Ours", array_of(8, 4, {1000, 1000}), false, "the farm", warnings));
        farm.footprint.mean_coriolis = coriolis_at(55);
        series.channels = {{point::Measure::Speed, 150}, {point::Measure::Direction, 150}};
        for (std::size_t hour = 0; hour < hours; ++hour) {
            series.times.push_back(1704067200 + 3600 * static_cast<Time>(hour));
            series.channels[0].values.push_back(8 + 1.5 * std::sin(0.1 * static_cast<double>(hour)));
            series.channels[1].values.push_back(270 + 10 * std::sin(0.37 * static_cast<double>(hour)));
        }
    }

    Analysis hindcast(const HindcastOptions& options) {
        Communicator alone;
        return run_hindcast(alone, SeriesSource(series, {.density = 1.225}, set.farms, {}), set, options, writer);
    }

    FarmSet set{.geographic = false};
    point::Series series;
    MemoryWriter writer;
};

}  // namespace

TEST_F(InMemory, AHindcastOfASeriesGivesTheEnergyWorkedOutByHand) {
    HindcastOptions options = options_with("actuator_disc", ZetaSource::None);
    options.zeta.given = 30;
    const FarmResult result = hindcast(options).farms.at(0);

    double gross = 0;
    double net = 0;
    ASSERT_EQ(writer.diagnoses().at(0).size(), hours);
    for (const Diagnosis& hour : writer.diagnoses()[0]) {
        const double power = 32 * 0.489 * 0.5 * 1.225 * pi * 120 * 120 * cube(hour.control.speed) / 1e6;
        gross += power;
        net += power * cube(beta_by_hand(0.8 * pi * 120 * 120 / 1e6 / hour.cf0, 30));
    }
    EXPECT_EQ(result.energy.total.hours, hours);
    EXPECT_NEAR(result.energy.total.gross / gross, 1, 2e-4);
    EXPECT_NEAR(result.energy.total.net / net, 1, 2e-4);
}

TEST_F(InMemory, TheDefaultModelsGiveEachTurbineItsEnergyAndTheWakeItsMap) {
    const Analysis analysis = hindcast(options_with("wake"));
    const FarmResult& result = analysis.farms.at(0);
    const std::vector<double> nets = collect(result.turbines, &TurbineEnergy::net);
    ASSERT_EQ(nets.size(), 32U);
    EXPECT_NEAR(std::accumulate(nets.begin(), nets.end(), 0.0) / result.energy.total.net, 1, 1e-9);
    const auto [west, east] =
        std::minmax_element(result.farm.local.turbines.begin(), result.farm.local.turbines.end(),
                            [](const Turbine& a, const Turbine& b) { return a.position.x < b.position.x; });
    EXPECT_GT(nets.at(west - result.farm.local.turbines.begin()),
              1.1 * nets.at(east - result.farm.local.turbines.begin()));
    const auto deepest = std::max_element(analysis.map.model.begin(), analysis.map.model.end());
    EXPECT_LT(norm(analysis.map.position.at(deepest - analysis.map.model.begin()) - Vec2{7000, 1500}), 5000);
}

TEST_F(InMemory, AWakeModelInTheCorrectedInflowHasTheCoupledWind) {
    HindcastOptions options = options_with("wake", ZetaSource::Height);
    options.internal.direction_spread = 0;
    const double cf0 = hindcast(options).farms.at(0).typical.cf0;
    const RunState& air = writer.diagnoses()[0][0].control;
    const Solution& solution = writer.solutions()[0][0];
    EXPECT_NEAR(WakeModel(set.farms[0].local, cf0, 0).solve(solution.free_stream, air.direction).layer_speed,
                solution.beta * air.speed, 5e-3);
}

TEST_F(InMemory, TheTypicalFrictionIsTheMedianOfAllBlocks) {
    const double cf0 = hindcast(options_with("actuator_disc", ZetaSource::Height)).farms.at(0).typical.cf0;
    std::vector<double> all = collect(writer.diagnoses()[0], &Diagnosis::cf0);
    std::sort(all.begin(), all.end());
    EXPECT_EQ(cf0, all[hours / 2]);
}

}  // namespace twoscale::testing
