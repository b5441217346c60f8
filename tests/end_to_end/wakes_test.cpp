// The flow model as a user meets it: farms together, neighbours, the upstream figure and the maps.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/numerics.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/flow_cases.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {

/// A westerly over two farms of 4 × 6 cells, "west" and "east", with four cells between them.
class TwoFarms : public ::testing::Test {
protected:
    static constexpr std::size_t times = 4;

    void SetUp() override {
        weather.frames = times;
        weather.step = 3600;
        weather.write(scratch / "control/wrfout");
        write_layout("west", 4);
        write_layout("east", 12);
    }

    void write_layout(const std::string& name, int first) const {
        std::string text = "lat,lon\n";
        for (int i = 0; i < 6; ++i) {
            for (int j = 0; j < 9; ++j) {
                const Vec2 place = weather.position({first - 0.5 + (i + 0.5) * 2 / 3, 6.5 + (j + 0.5) * 2 / 3});
                text += fmt::format("{:.7f},{:.7f}\n", place.y, place.x);
            }
        }
        scratch.write(name + ".csv", text);
    }

    static std::string farm(const std::string& name, const std::string& more = "") {
        return fmt::format("{{name: {0}, turbines: {0}.csv, {1} turbine: {{curves: '" SOURCE_DIR
                           "/examples/northsea/turbine.csv', diameter: 240, hub_height: 150}}}}",
                           name, more);
    }

    static bool in_west(Vec2 at) { return at.x > 3.5 && at.x < 7.5 && at.y > 6.5 && at.y < 12.5; }
    static bool in_east(Vec2 at) { return in_west(at - Vec2{8, 0}); }

    void write_case(const std::string& farms, const std::string& more) const {
        scratch.write("case.yaml",
                      "control: control/wrfout\nspin_up: 0\nboundary_zone: 0\nfarms: [" + farms + "]\n" + more + "\n");
    }
    std::string hindcast(const std::string& farms, const std::string& more = "") const {
        write_case(farms, more);
        return scratch.must("twoscale hindcast case.yaml");
    }
    [[nodiscard]] std::string refusal_of(const std::string& farms, const std::string& more) const {
        write_case(farms, more);
        const Outcome outcome = scratch.run("twoscale hindcast case.yaml");
        return outcome.status == 2 ? outcome.text : "(not refused)";
    }
    /// A column at the last time of the farm with that number.
    [[nodiscard]] double last(const std::string& column, std::size_t number = 0) const {
        return scratch.table()[column].at((number + 1) * times - 1);
    }
    [[nodiscard]] nlohmann::json summary() const { return nlohmann::json::parse(scratch.read("out/summary.json")); }
    /// A variable of the map at its point nearest to a cell of the model's grid.
    [[nodiscard]] double mapped(const char* name, int i, int j) const {
        Dataset file(scratch / "out/deficit.nc");
        const std::vector<double> columns = file.read_all(*file.find("i"));
        const std::vector<double> rows = file.read_all(*file.find("j"));
        const auto off = [&](std::size_t n) { return value_or(std::hypot(columns[n] - i, rows[n] - j), HUGE_VAL); };
        std::size_t nearest = 0;
        for (std::size_t n = 0; n < rows.size(); ++n) nearest = off(n) < off(nearest) ? n : nearest;
        return file.read_all(*file.find(name)).at(nearest);
    }

    /// A farm run in which the eastern farm, and perhaps the western, is rough and slows the wind by 12%. The wind
    /// 2 km ahead of them is slowed by 3%, and that behind by 8%.
    void write_twin(bool with_west) const {
        SyntheticRun run = weather;
        run.wind = [](Vec2 at, double) {
            const bool in_line = at.y > 6.5 && at.y < 12.5;
            return Vec2{9 * (!in_line || at.x < 3 ? 1 : at.x < 11.6 ? 0.97 : at.x < 15.6 ? 0.88 : 0.92), 0};
        };
        run.friction = [=](Vec2 at, double) { return in_east(at) || (with_west && in_west(at)) ? 0.7 : 0.3; };
        run.write(scratch / "farm/wrfout");
    }

    /// A farm run in which both are rough, and each takes 8% of the wind.
    void write_twin_of_both() const {
        SyntheticRun run = weather;
        run.wind = [](Vec2 at, double) { return Vec2{9 * (at.x < 3 ? 1 : at.x < 11 ? 0.92 : 0.84), 0}; };
        run.friction = [](Vec2 at, double) { return in_west(at) || in_east(at) ? 0.7 : 0.3; };
        run.write(scratch / "farm/wrfout");
    }

    /// The papers' balance, with the flow model's ζ.
    const std::string papers = "internal: {model: layout_factor}\n";
    Scratch scratch;
    SyntheticRun weather;
};

TEST_F(TwoFarms, AFarmInAnothersWakeLosesToItAndAloneIsAsInItsOwnCase) {
    hindcast(farm("east"));
    const double alone = last("power");
    EXPECT_EQ(last("power_alone"), alone);
    EXPECT_EQ(scratch.table().text("zeta_source").back(), "flow");

    const std::string said = hindcast(farm("west") + ", " + farm("east"));
    EXPECT_NEAR(last("power_alone", 1) / alone, 1, 1e-3);
    EXPECT_LT(last("power", 1), 0.9 * alone);
    EXPECT_GT(last("power", 0), 0.97 * last("power_alone", 0));
    EXPECT_SAYS(said, "Of the gross\n  west  ");
    EXPECT_SAYS(scratch.read("out/report.html"), "Of the gross</th></tr>\n<tr><td>west</td>");

    // The reported ζ closes the balance, as a twin's does.
    const double beta = last("beta_coupled", 1);
    const nlohmann::json east = summary()["farms"][1];
    const double demand =
        (last("C_T_star", 1) * east["array_density"].get<double>() / last("C_f0", 1) + 1) * beta * beta;
    EXPECT_NEAR(demand, 1 + last("zeta_used", 1) * (1 - beta), 1e-4);
    const double lost = times * (last("power_alone", 1) - last("power", 1));
    EXPECT_NEAR(east["energy"]["neighbour_loss_MWh"], lost, 0.01);
    EXPECT_EQ(east["taken_by"][0]["name"], "west");
    EXPECT_NEAR(east["taken_by"][0]["energy_MWh"], lost, 0.01);

    const double together = last("power", 1);
    hindcast(farm("east") + ", " + farm("west"));
    EXPECT_NEAR(last("power", 0) / together, 1, 1e-6);
    hindcast(farm("east"), "neighbours: [" + farm("west") + "]");
    EXPECT_EQ(scratch.table().rows(), times);
    EXPECT_NEAR(last("power") / together, 1, 2e-3);
}

TEST_F(TwoFarms, TwoHalvesMakeWhatTheWholeFarmDoes) {
    write_layout("east", 8);
    hindcast(farm("west") + ", " + farm("east"), "clusters: [{name: both, farms: [west, east]}]");
    EXPECT_NEAR((last("power", 0) + last("power", 1)) / last("power", 2), 1, 0.025);
    EXPECT_EQ(last("power", 2), last("power_alone", 2));
    EXPECT_GT(last("power_alone", 0) + last("power_alone", 1), 1.08 * last("power", 2));
}

TEST_F(TwoFarms, NeighboursOffTheGridFadeWithDistanceAndTheirSharesAddUp) {
    write_layout("near", -6);
    write_layout("far", -40);
    scratch.must("sed 's/,/,1/; s/,1-/,-1/; s/,1lon/,lon/' west.csv > lost.csv");
    const std::string said =
        hindcast(farm("east"), "neighbours: [" + farm("far") + ", " + farm("near") + ", " + farm("lost") + "]");
    EXPECT_CODE(said, "neighbour-outside-output");
    EXPECT_CODE(said, "neighbour-too-far");
    const nlohmann::json east = summary()["farms"][0];
    ASSERT_EQ(east["taken_by"].size(), 2);
    EXPECT_EQ(east["taken_by"][0]["name"], "near");
    const double near = east["taken_by"][0]["energy_MWh"];
    const double far = east["taken_by"][1]["energy_MWh"];
    EXPECT_GT(near, 2 * std::abs(far));
    EXPECT_NEAR(near + far, east["energy"]["neighbour_loss_MWh"], 1e-3);
    EXPECT_GT(mapped("deficit", -4, 10), 0.05);
}

TEST_F(TwoFarms, ANeighbourThatTheControlHoldsIsNotCountedAgain) {
    const std::string neighbour = "neighbours: [" + farm("west") + "]";
    const auto counted = [&] { return last("power") < last("power_alone"); };
    hindcast(farm("east"), "neighbours: [" + farm("west", "held_by: control,") + "]");
    EXPECT_FALSE(counted());

    scratch.must("cp control/wrfout bare && ncap2 -O -s 'POWER=UST*0;POWER(:,7:12,4:7)=1e7' bare control/wrfout");
    EXPECT_CODE_NAMING(hindcast(farm("east"), neighbour), "neighbour-in-control", "already holds neighbour \"west\"");
    EXPECT_FALSE(counted());
    EXPECT_EQ(summary()["neighbours"][0]["held_by"], "control");

    // Beyond the output, only the run's list of turbines can tell.
    write_layout("near", -6);
    const std::string beyond = "neighbours: [" + farm("near") + "]";
    EXPECT_CODE(refusal_of(farm("east"), beyond), "neighbour-may-be-held");
    scratch.must("cp $EXAMPLE/turbine.csv . && tail -n +2 near.csv | sed 's/,/ /; s/$/ 1/' > control/windturbines.txt");
    scratch.write("control/wind-turbine-1.tbl", "2\n150. 240. 0.1 15.\n4. 0.8 500.\n25. 0.1 15000.\n");
    hindcast(farm("east"), beyond);
    EXPECT_FALSE(counted());

    weather.friction = [](Vec2 at, double) { return in_west(at) ? 0.7 : 0.3; };
    weather.write(scratch / "control/wrfout");
    hindcast(farm("east"), neighbour);
    EXPECT_FALSE(counted());
    hindcast(farm("east"), "neighbours: [" + farm("west", "held_by: none,") + "]");
    EXPECT_TRUE(counted());
}

TEST_F(TwoFarms, TheRoughnessOfLandIsNotTakenForANeighbour) {
    const std::string neighbour = "neighbours: [" + farm("west") + "]\n";
    const auto woods = [](Vec2 at, double) { return at.x < 7.5 ? 1.0 : 0.6; };
    weather.friction = woods;
    weather.write(scratch / "control/wrfout");
    hindcast(farm("east"), neighbour);
    EXPECT_EQ(summary()["neighbours"][0]["held_by"], "none");

    SyntheticRun run = weather;
    run.wind = [](Vec2 at, double) { return Vec2{in_east(at) ? 8.2 : 9, 0}; };
    run.friction = [=](Vec2 at, double time) { return in_east(at) ? 1.1 : woods(at, time); };
    run.write(scratch / "farm/wrfout");
    hindcast(farm("east"), neighbour + "farm_run: farm/wrfout");
    EXPECT_EQ(summary()["neighbours"][0]["held_by"], "none");
    scratch.must("twoscale couple case.yaml");

    // A rough patch on land may be a forest as well.
    weather.friction = [](Vec2 at, double) { return in_west(at) ? 1.1 : 0.65; };
    weather.write(scratch / "control/wrfout");
    EXPECT_CODE(refusal_of(farm("east"), neighbour), "neighbour-may-be-held");

    // A rough farm beside a coast looks just like the land itself.
    weather.friction = [](Vec2 at, double) { return at.x < 7.5 ? 0.7 : 0.3; };
    weather.write(scratch / "control/wrfout");
    EXPECT_CODE(refusal_of(farm("east"), neighbour), "neighbour-may-be-held");
    hindcast(farm("east"), "neighbours: [" + farm("west", "held_by: none,") + "]");
    EXPECT_LT(last("power"), last("power_alone"));
}

TEST_F(TwoFarms, ATwinsZetaGetsOnlyTheWakesThatItsRunLacks) {
    const std::string neighbour = "neighbours: [" + farm("west") + "]";
    for (const std::string& models : {papers, std::string()}) {
        SCOPED_TRACE(models);
        const std::string twin = models + "farm_run: farm/wrfout\n";
        write_twin(true);
        hindcast(farm("east"), twin);
        const double as_run = last("power");
        const double beta = last("beta_coupled");
        hindcast(farm("east"), twin + neighbour);
        EXPECT_NEAR(last("power") / as_run, 1, models.empty() ? 0.005 : 0);
        EXPECT_NEAR(last("beta_coupled"), beta, 0.01);
        EXPECT_GT(last("power_alone"), 1.05 * as_run);
        EXPECT_EQ(summary()["neighbours"][0]["held_by"], "farm_run");

        write_twin(false);
        hindcast(farm("east"), twin + neighbour);
        EXPECT_NEAR(last("power_alone") / as_run, 1, 1e-3);
        EXPECT_LT(last("power"), 0.95 * as_run);
        EXPECT_CODE(scratch.must("twoscale couple case.yaml"), "neighbour-outside-loop");
        EXPECT_NEAR(last("power") / as_run, 1, 1e-3);
        scratch.must("rm -r out");
    }
}

TEST_F(TwoFarms, ANeighbourStandsInItsOwnWindAsAFarmDoes) {
    weather.wind = [](Vec2 at, double) { return Vec2{11.5 - 0.2 * at.x, 1 - 0.08 * at.x}; };
    weather.write(scratch / "control/wrfout");
    hindcast(farm("east") + ", " + farm("west"));
    const double as_farm = last("power");
    hindcast(farm("east"), "neighbours: [" + farm("west") + "]");
    EXPECT_NEAR(last("power") / as_farm, 1, 1e-4);
}

TEST_F(TwoFarms, ASmallFarmOfMixedRotorsIsSoundInTheControlAlone) {
    const auto at = [&](Vec2 index) {
        return fmt::format("{:.6f},{:.6f}", weather.position(index).y, weather.position(index).x);
    };
    scratch.write("east.csv", fmt::format("lat,lon,hub_height\n{},125\n{},125\n{},125\n{},125\n{},290\n", at({12, 9}),
                                          at({12.5, 9}), at({12, 9.5}), at({12.5, 9.5}), at({12.25, 10})));
    const std::string small = "{name: east, turbines: east.csv, turbine: {curves: '" SOURCE_DIR
                              "/examples/northsea/turbine.csv', diameter: 240}}";
    EXPECT_NO_CODE(hindcast(small), "few-cells");
    write_twin(false);
    const std::string said = hindcast(small, "farm_run: farm/wrfout");
    EXPECT_CODE(said, "few-cells");
    EXPECT_CODE(said, "unnamed-wake");
}

TEST_F(TwoFarms, InATwinItHardlyMattersWhetherTheOtherIsAFarmOrANeighbour) {
    // With another layer the twin is measured over gauges.
    std::string twin = "farm_run: farm/wrfout\nfarm_layer: 300\n";
    const auto power = [&](const std::string& farms, const std::string& neighbours) {
        hindcast(farms, twin + (neighbours.empty() ? "" : "neighbours: [" + neighbours + "]"));
        return last("power");
    };
    write_twin_of_both();
    const double beside = power(farm("east"), farm("west"));
    EXPECT_NEAR(power(farm("east") + ", " + farm("west"), "") / beside, 1, 0.003);

    // A third farm is in neither run, and so still adds its wake.
    write_layout("far", -8);
    const double behind_far = power(farm("east"), farm("far") + ", " + farm("west"));
    EXPECT_LT(behind_far, 0.99 * beside);
    // It takes the direction of the nearest farm's wind, which tells in one steady wind. The twin adds nothing to that.
    const double change = power(farm("east") + ", " + farm("west"), farm("far")) / behind_far;
    twin.clear();
    EXPECT_NEAR(
        change,
        power(farm("east") + ", " + farm("west"), farm("far")) / power(farm("east"), farm("far") + ", " + farm("west")),
        0.003);
}

TEST_F(TwoFarms, ATwinGivesDistantBlocksTheSameEnergyAsOneFarmOrAsTwo) {
    write_twin_of_both();
    scratch.must("(cat west.csv; tail -n +2 east.csv) > both.csv");
    hindcast(farm("both"), "farm_run: farm/wrfout");
    const double one = last("power");
    hindcast(farm("west") + ", " + farm("east"), "farm_run: farm/wrfout");
    EXPECT_NEAR((last("power") + last("power", 1)) / one, 1, 0.003);
}

TEST_F(TwoFarms, AFewTurbinesBehindAFarmMeetTheWakeThatTheTwinShows) {
    // Four turbines on one cell, whose own slowdown is small beside the 12% that the run has there.
    scratch.must("awk 'NR == 1 || NR == 24 || NR == 25 || NR == 33 || NR == 34' east.csv > few.csv");
    SyntheticRun run = weather;
    run.wind = [](Vec2 at, double) { return Vec2{9 * (at.x < 3 ? 1 : 0.88), 0}; };
    run.friction = [](Vec2 at, double) { return in_west(at) ? 0.7 : norm(at - Vec2{13.5, 9.2}) < 1 ? 0.45 : 0.3; };
    run.write(scratch / "farm/wrfout");
    hindcast(farm("few"));
    const double unwaked = last("power");
    hindcast(farm("few"), "farm_run: farm/wrfout\nneighbours: [" + farm("west") + "]");
    // Below the rated speed, the power goes with the cube of the wind.
    EXPECT_NEAR(std::cbrt(last("power") / unwaked), 0.88, 0.025);
}

TEST_F(TwoFarms, TheTwinAndTheModelEachGiveAnUpstreamFigureAndAMap) {
    write_twin(false);
    EXPECT_SAYS(hindcast(farm("east"), "farm_run: farm/wrfout"), "% in the twin");
    EXPECT_NEAR(last("upstream_slowdown_twin"), 0.03, 0.002);
    EXPECT_NEAR(mapped("deficit_twin", 13, 10), 0.12, 1e-6);
    EXPECT_NEAR(mapped("deficit_twin", 19, 10), 0.08, 1e-6);
    EXPECT_NEAR(mapped("deficit_twin", 13, 1), 0, 1e-6);
    EXPECT_FALSE(mapped("deficit_twin", 25, 10) < 1);
    const auto position = [&](int i, int j) { return weather.position({mapped("i", i, j), mapped("j", i, j)}); };
    EXPECT_NEAR(mapped("lat", 13, 10), position(13, 10).y, 1e-4);
    EXPECT_NEAR(mapped("lon", 30, 10), position(30, 10).x, 1e-3);

    // Under the default models the map shows the turbines' field, but β is that of an even drag on the model's cells.
    for (const auto& [models, tolerance] : {std::pair{papers, 0.03}, {"", 0.1}}) {
        SCOPED_TRACE(models);
        hindcast(farm("east"), models);
        std::vector<double> within;
        std::vector<double> ahead;
        for (int j = 7; j <= 12; ++j) {
            for (int i = 12; i <= 15; ++i) within.push_back(mapped("deficit", i, j));
            ahead.push_back((mapped("deficit", 10, j) + mapped("deficit", 11, j)) / 2);
        }
        EXPECT_NEAR(mean(within) / (1 - last("beta_coupled")), 1, tolerance);
        EXPECT_NEAR(mean(ahead) / summary()["farms"][0]["upstream_slowdown"].get<double>(), 1, 0.15);
        EXPECT_GT(mapped("deficit", 22, 10), 3 * mapped("deficit", 5, 10));
    }

    hindcast(farm("east"), "extractability: {model: height}");
    EXPECT_FALSE(std::filesystem::exists(scratch / "out/deficit.nc"));
}

TEST_F(TwoFarms, ACalibrationBringsTheModelToItsTwinAndAnOldOneKeepsToItsOwnModels) {
    write_twin(false);
    hindcast(farm("east"), "farm_run: farm/wrfout");
    const double twin = last("power");
    scratch.must("cp out/calibration.json new.json");
    hindcast(farm("east"), "extractability: {calibration: new.json}");
    EXPECT_EQ(scratch.table().text("zeta_source").back(), "flow_calibrated");
    EXPECT_NEAR(last("power") / twin, 1, 1e-4);

    nlohmann::json old = nlohmann::json::parse(scratch.read("new.json"));
    old["farms"]["east"].erase("flow");
    scratch.write("old.json", old.dump());
    hindcast(farm("east"), "extractability: {calibration: old.json}");
    EXPECT_EQ(scratch.table().text("zeta_source").back(), "height_calibrated");
    EXPECT_CODE(hindcast(farm("east"), "extractability: {calibration: old.json, model: flow}"), "no-flow-fit");
    EXPECT_CODE(refusal_of(farm("east"), "extractability: {calibration: old.json}\nneighbours: [" + farm("west") + "]"),
                "needs-flow-fit");
}

TEST_F(TwoFarms, WhatIsAssumedOrLackingIsSaid) {
    const std::string said = hindcast(farm("east"));
    for (const char* code : {"no-upper-air", "no-heat-flux"}) EXPECT_CODE(said, code);
    EXPECT_NO_CODE(said, "uncalibrated");
    EXPECT_SAYS(said, "95% interval");
    EXPECT_CODE(hindcast(farm("east"), papers), "uncalibrated");

    // These temperatures show no top to the boundary layer. The defaults take 0.15 u*/f, but at least 500 m.
    scratch.must("ncap2 -O -s 'PBLH=PBLH*0+500' control/wrfout control/wrfout");
    hindcast(farm("east"));
    const double expected = last("power");
    scratch.must("ncks -O -C -x -v PBLH control/wrfout control/wrfout");
    EXPECT_CODE_NAMING(hindcast(farm("east")), "no-boundary-layer-height", "0.15 u*/f");
    EXPECT_NEAR(last("power") / expected, 1, 1e-6);
    EXPECT_CODE_NAMING(hindcast(farm("east"), papers), "no-flow-result", "At 4 time(s) the flow model has no result");
    EXPECT_EQ(scratch.table().text("flag").back(), "no_zeta");
}

TEST_F(TwoFarms, ANeighbourIsShownAsItWasRead) {
    hindcast(farm("east"), "neighbours: [" + farm("west") + "]");
    const std::string checked = scratch.must("twoscale check case.yaml");
    EXPECT_SAYS(checked, "Neighbour \"west\": 54 turbines, 810 MW");
    EXPECT_SAYS(checked, "west.csv: ");
    const std::string report = scratch.read("out/report.html");
    EXPECT_SAYS(report, "<h2>Neighbour west</h2>");
    EXPECT_SAYS(report, ">west.csv</th>");
}

TEST_F(TwoFarms, TheTableGivesTheSummarysIntervalForAllFarms) {
    const std::string printed = hindcast(farm("west") + "," + farm("east"));
    const nlohmann::json all = summary()["all_farms"];
    const std::size_t line = printed.find("\n  All farms") + 1;
    EXPECT_SAYS(printed.substr(line, printed.find('\n', line) - line),
                fmt::format("{:.2f} GWh to {:.2f} GWh", all["net_low_MWh"].get<double>() / 1000,
                            all["net_high_MWh"].get<double>() / 1000));
}

TEST_F(TwoFarms, TurbinesThatTwoFarmsBothListAreCounted) {
    scratch.must("tail -n 9 west.csv | cat east.csv - > more.csv");
    write_case(farm("west") + "," + farm("more"), "");
    EXPECT_CODE_NAMING(scratch.must("twoscale check case.yaml"), "turbines-listed-twice",
                       "\"more\" and \"west\" have 9 turbine(s) in the same places");
}

TEST_F(TwoFarms, ANeighbourThatWouldCountTwiceOrNotAtAllIsRefused) {
    scratch.must("cp east.csv copy.csv");
    EXPECT_CODE_NAMING(refusal_of(farm("east"), "neighbours: [" + farm("copy") + "]"), "neighbour-repeats-farm",
                       "in the same places as \"east\"");
    EXPECT_CODE(refusal_of(farm("east"), "neighbours: [" + farm("east") + "]"), "name-used-twice");
    EXPECT_CODE(refusal_of(farm("east"), "extractability: {zeta: 30}\nneighbours: [" + farm("west") + "]"),
                "neighbours-need-flow");
}

TEST_F(TwoFarms, WhatLiesOutsideTheModelsRangeIsSaidAndGetsNoFigure) {
    scratch.must("head -n 10 west.csv > row.csv");
    EXPECT_CODE(hindcast(farm("row"), papers), "small-farm");
    EXPECT_TRUE(summary()["all_farms"]["blockage_loss_low"].is_null());
    EXPECT_NO_CODE(hindcast(farm("row")), "small-farm");
    EXPECT_FALSE(summary()["all_farms"]["net_low_MWh"].is_null());

    hindcast(farm("west") + "," + farm("east"), "extractability: {model: height}");
    EXPECT_TRUE(summary()["farms"][1]["energy"]["neighbour_loss_MWh"].is_null());

    // A farm of 720 km², with turbines four diameters apart.
    std::string huge = "lat,lon\n";
    for (int n = 0; n < 28 * 28; ++n) {
        const Vec2 place = weather.position({3 + 0.48 * (n % 28), 3 + 0.48 * std::floor(n / 28.0)});
        huge += fmt::format("{:.7f},{:.7f}\n", place.y, place.x);
    }
    scratch.write("huge.csv", huge);
    EXPECT_CODE_NAMING(hindcast(farm("huge"), papers), "deep-slowdown", "slowed by over 30%");
    EXPECT_TRUE(summary()["all_farms"]["blockage_loss_low"].is_null());
}

TEST_F(TwoFarms, RanksAndTheControlVolumeChangeNothing) {
    scratch.must("cp -r $EXAMPLE/. example && cd example && grep -v ^farm_run case.yaml > alone.yaml");
    scratch.must(
        "cd example && twoscale hindcast alone.yaml && mv out one && mpirun -n 3 twoscale hindcast alone.yaml");
    scratch.must("cd example && for f in timeseries.csv deficit.nc summary.json; do cmp one/$f out/$f || exit; done");
    scratch.must("cd example && echo 'control_volume: 450' >> alone.yaml && twoscale hindcast alone.yaml");
    EXPECT_EQ(scratch.table("example/out").text("power"), scratch.table("example/one").text("power"));
}

TEST(FlowValidation, UncalibratedItGivesTheTwinsEnergyAndDeficit) {
    SKIP_WITHOUT_DATA();
    const std::vector<TwinCheck> checks = regime_checks(data_folder(), ZetaSource::Flow);
    ASSERT_EQ(checks.size(), 8);
    for (const TwinCheck& check : checks) {
        EXPECT_LT(std::abs(check.error), 0.05) << check.name;
        EXPECT_TRUE(check.covered) << check.name;
        EXPECT_LT(check.map_error, 0.5 * check.map_size) << check.name;
    }
    EXPECT_LT(mean(collect(checks, [](const TwinCheck& check) { return std::abs(check.error); })), 0.025);
}

TEST(FlowValidation, FromTheirInflowItGivesTheSimulationsEfficiency) {
    SKIP_WITHOUT_DATA();
    const auto errors =
        collect(inflow_checks(data_folder()), [](const InflowCheck& one) { return std::abs(one.error()); });
    ASSERT_EQ(errors.size(), 27);
    EXPECT_LT(mean(errors), 0.04);
    EXPECT_LT(quantile(errors, 1), 0.1);
}

}  // namespace twoscale::testing
