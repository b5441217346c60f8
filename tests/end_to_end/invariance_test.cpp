// Under default settings the energy depends on the turbines and the weather, and on no line that a user draws.

#include "coupler/core/numerics.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/example_case.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/point_case.hpp"

namespace twoscale::testing {
namespace {

/// A ring of (longitude, latitude) with sides along the axes.
std::string box_text(Vec2 low, Vec2 high) {
    return fmt::format(
        R"({{"type": "Polygon", "coordinates": [[[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}], [{0}, {1}]]]}})",
        low.x, low.y, high.x, high.y);
}

}  // namespace

/// Irregular farms in 60 hours of wind below rated speed, from every side, in stable, neutral and convective air.
class Invariance : public PointCase, public ::testing::WithParamInterface<int> {
protected:
    void SetUp() override {
        PointCase::SetUp();
        std::string wind = "time,speed_150m,direction_150m,obukhov_length\n";
        for (int hour = 0; hour < 60; ++hour)
            wind += fmt::format("2021-03-{:02} {:02}:00,{},{},{}\n", 1 + hour / 24, hour % 24, draw(5, 11),
                                draw(0, 360), std::array{150.0, 1e5, -150.0}.at(hour % 3));
        scratch.write("wind.csv", wind);
        for (int n = 0; n < 48; ++n) {
            const int row = n / 8;
            places.push_back({3 + 0.022 * (n % 8 + draw(-0.2, 0.2)), 55 + 0.012 * (row + draw(-0.2, 0.2))});
        }
        write_layout("all.csv", places);
    }
    void write_layout(const std::string& name, const std::vector<Vec2>& some) const {
        std::string text = "lat,lon\n";
        for (const Vec2 place : some) text += fmt::format("{:.8f},{:.8f}\n", place.y, place.x);
        scratch.write(name, text);
    }
    /// The energy of all the case's own turbines.
    nlohmann::json energy(const std::string& farms, const std::string& more = "") {
        return hindcast("control: wind.csv\ncache: false\n" + more, farms)["all_farms"];
    }
    double net(const std::string& farms, const std::string& more = "") { return energy(farms, more)["net_MWh"]; }
    [[nodiscard]] std::vector<double> turbines() const { return Sheet(scratch / "out/turbine_energy.csv")["net_MWh"]; }

    Draws draw{static_cast<std::uint64_t>(GetParam())};
    std::vector<Vec2> places;
    const std::string whole = entry("A", "all.csv");
};

TEST_P(Invariance, TheFarmLayerMovesNoEnergy) {
    const double usual = net(whole);
    for (const char* layer : {"280", "600", "profile"})
        EXPECT_NEAR(net(whole, std::string("farm_layer: ") + layer) / usual, 1, 0.003) << layer;
}

TEST_P(Invariance, TheBoundaryMovesNoEnergyThoughItMovesBeta) {
    const double usual = net(whole);
    const double beta = summary()["farms"][0]["beta_coupled"];
    scratch.write("lease.geojson", box_text({2.9 - draw(0, 0.2), 54.95}, {3.25, 55.1 + draw(0, 0.1)}));
    EXPECT_NEAR(net("- {boundary: lease.geojson, " + whole.substr(3)) / usual, 1, 0.003);
    EXPECT_GT(summary()["farms"][0]["beta_coupled"], beta + 0.02);
}

TEST_P(Invariance, HowTurbinesAreDividedIntoFarmsAndNeighboursMovesNoEnergy) {
    net(whole);
    const std::vector<double> usual = turbines();
    for (const bool mingled : {false, true}) {
        std::array<std::vector<Vec2>, 2> parts;
        std::array<double, 2> sums{};
        for (std::size_t n = 0; n < places.size(); ++n) {
            const std::size_t part = (mingled ? draw(0, 1) < 0.5 : n % 8 < 3) ? 0 : 1;
            parts.at(part).push_back(places[n]);
            sums.at(part) += usual[n];
        }
        write_layout("a.csv", parts[0]);
        write_layout("b.csv", parts[1]);
        EXPECT_NEAR(net(entry("A", "a.csv") + entry("B", "b.csv")) / (sums[0] + sums[1]), 1, 0.003);
        EXPECT_NEAR(net(entry("A", "a.csv") + "neighbours:\n" + entry("B", "b.csv")) / sums[0], 1, 0.003);
        EXPECT_NEAR(net(entry("B", "b.csv") + "neighbours:\n" + entry("A", "a.csv")) / sums[1], 1, 0.003);
    }
}

TEST_P(Invariance, NorDoesItWhereTheHubsDifferAndTheWindVeers) {
    std::string wind = "time,speed_100m,speed_200m,direction_100m,direction_200m\n";
    for (int hour = 0; hour < 24; ++hour) {
        const double speed = draw(5, 9);
        const double direction = 90 * (hour % 4) + draw(0, 10);  // near the rows, where a few degrees matter most
        wind += fmt::format("2021-03-01 {:02}:00,{},{},{},{}\n", hour, speed, speed * draw(1.01, 1.08), direction,
                            direction + draw(5, 20));
    }
    scratch.write("wind.csv", wind);
    write_layout("a.csv", {places.begin(), places.begin() + 24});
    write_layout("b.csv", {places.begin() + 24, places.end()});
    const std::string low = entry("A", "a.csv", 130);
    const std::string high = entry("B", "b.csv", 180);
    const double both = net(low + high);
    EXPECT_NEAR(net(high + low) / both, 1, 1e-4);
    EXPECT_NEAR((net(low + "neighbours:\n" + high) + net(high + "neighbours:\n" + low)) / both, 1, 0.003);
    scratch.must(R"(awk '{print $0 "," (NR == 1 ? "type" : NR <= 25 ? "low" : "high")}' all.csv > mixed.csv)");
    EXPECT_NEAR(net("- {name: A, turbines: mixed.csv, turbine_types: [{name: low, curves: turbine.csv, diameter: 240, "
                    "hub_height: 130}, {name: high, curves: turbine.csv, diameter: 240, hub_height: 180}]}\n") /
                    both,
                1, 0.003);
}

TEST_P(Invariance, AClimateOfSeveralHeightsGivesEachHubItsOwnWind) {
    scratch.write(
        "wind.csv",
        "height,direction,frequency,A,k\n100,0,40,7,2.4\n100,180,60,8,2.3\n300,0,40,9.5,2\n300,180,60,10,2\n");
    write_layout("a.csv", {places.begin(), places.begin() + 3});
    write_layout("b.csv", {places.begin() + 24, places.end()});
    const std::string climate = "model: climate\nclimate: {surface: sea, direction_step: 20}";
    const double apart = net(entry("A", "a.csv", 130) + "neighbours:\n" + entry("B", "b.csv", 250), climate);
    net(entry("A", "a.csv", 130) + entry("B", "b.csv", 250), climate);
    EXPECT_NEAR(summary()["farms"][0]["energy"]["net_MWh"].get<double>() / apart, 1, 0.003);
}

TEST_P(Invariance, ALoneTurbineLosesNothing) {
    write_layout("one.csv", {places[0]});
    const nlohmann::json lone = energy(entry("A", "one.csv"));
    EXPECT_NEAR(lone["net_MWh"].get<double>() / lone["gross_MWh"].get<double>(), 1, 1e-9);
    EXPECT_NEAR(lone["net_low_MWh"].get<double>() / lone["gross_MWh"].get<double>(), 1, 1e-9);
}

TEST_P(Invariance, AnAddedTurbineAddsNoMoreThanItsGrossEnergy) {
    const nlohmann::json usual = energy(whole);
    for (const double apart : {0.0, 0.07, 0.15, 0.25, 0.6}) {  // degrees of latitude from the middle
        const Vec2 way = rotated({apart, 0}, draw(0, 2 * pi));
        std::vector<Vec2> more = places;
        more.push_back({3.077 + 1.75 * way.x, 55.03 + way.y});
        write_layout("more.csv", more);
        const double added =
            (net(entry("A", "more.csv")) - usual["net_MWh"].get<double>()) / (usual["gross_MWh"].get<double>() / 48);
        EXPECT_LT(added, 1.02) << apart;
        EXPECT_GT(added, apart < 0.1 ? 0 : 0.7) << apart;
    }
}

INSTANTIATE_TEST_SUITE_P(Seeded, Invariance, ::testing::Values(1, 2));

class TwinInvariance : public ExampleCase {
protected:
    double net(const std::string& command) {
        scratch.must(command + " > other.yaml && twoscale hindcast other.yaml");
        return energy()["net_MWh"];
    }
};

TEST_F(TwinInvariance, TheFarmLayerMovesNoEnergyOfATwin) {
    const double usual = net("cat case.yaml");
    for (const int layer : {300, 500})
        EXPECT_NEAR(net(fmt::format("(cat case.yaml; echo farm_layer: {})", layer)) / usual, 1, 0.003) << layer;
}

TEST_F(TwinInvariance, NorDoesDividingItsRoughFarmThoughSharedGroundCannotBeCoupled) {
    const double usual = net("grep -v boundary: case.yaml");
    const std::string two =
        "(grep -v boundary: case.yaml | sed s/turbines.csv/a.csv/; echo '  - {name: B, turbines: b.csv, turbine: "
        "{curves: turbine.csv, diameter: 240, hub_height: 150}}')";
    for (const char* first : {"NR <= 73", "NR % 2"}) {
        scratch.must(fmt::format(
            "awk 'NR == 1 || {0}' turbines.csv > a.csv && awk 'NR == 1 || !({0})' turbines.csv > b.csv", first));
        const double part = net(two);
        EXPECT_NEAR(
            (part +
             nlohmann::json::parse(scratch.read("out/summary.json"))["farms"][1]["energy"]["net_MWh"].get<double>()) /
                usual,
            1, 0.003)
            << first;
    }
    EXPECT_CODE(scratch.must("twoscale hindcast other.yaml"), "shared-ground");
    EXPECT_CODE(scratch.run("twoscale couple other.yaml").text, "shared-ground");
    EXPECT_FALSE(std::filesystem::exists(scratch / "out/loop.json"));
}

TEST_F(TwinInvariance, NeitherTheLayerNorTheBoundaryMovesThatOfAControlRun) {
    const double usual = net("grep -v ^farm_run case.yaml");
    for (const int layer : {300, 500})
        EXPECT_NEAR(net(fmt::format("(grep -v ^farm_run case.yaml; echo farm_layer: {})", layer)) / usual, 1, 0.003)
            << layer;
    EXPECT_NEAR(net("grep -v -e ^farm_run -e boundary: case.yaml") / usual, 1, 0.003);
}

TEST_F(TwinInvariance, NorDoesALeaseRoundFitchTurbinesOrCallingHalfOfThemANeighbour) {
    SKIP_WITHOUT_DATA();
    scratch.must(fmt::format("rm -r control && ln -s {0}/control {0}/fitch .", data_folder() + "/wrf/northsea"));
    scratch.write("lease.geojson", box_text({1.7, 54.68}, {2.1, 54.92}));
    scratch.must("sed -i '/^grid/d; s/^farm_run: farm/farm_run: fitch/' case.yaml");
    const double usual = net("cat case.yaml");
    const std::vector<double> turbines = Sheet(scratch / "out/turbine_energy.csv")["net_MWh"];
    EXPECT_NEAR(net("sed s/boundary.geojson/lease.geojson/ case.yaml") / usual, 1, 0.003);

    // Every other turbine, so that the two share their ground.
    scratch.must(
        "awk 'NR == 1 || NR % 2' turbines.csv > theirs.csv && awk 'NR == 1 || NR % 2 == 0' turbines.csv > ours.csv");
    double ours = 0;
    for (std::size_t n = 0; n < turbines.size(); n += 2) ours += turbines[n];
    EXPECT_NEAR(net("(sed s/turbines.csv/ours.csv/ case.yaml; echo 'neighbours: [{name: B, turbines: theirs.csv, "
                    "turbine: {curves: turbine.csv, diameter: 240, hub_height: 150}}]')") /
                    ours,
                1, 0.003);
}

}  // namespace twoscale::testing
