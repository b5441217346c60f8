// What a hindcast writes, against the figures of a made-up twin.

#include <nlohmann/json.hpp>

#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/twin.hpp"

namespace twoscale::testing {
namespace {

using Json = nlohmann::json;

class Outputs : public ::testing::Test {
protected:
    void SetUp() override {
        write_twin(scratch);
        scratch.must(add_papers_settings);
    }
    [[nodiscard]] Json summary() const { return Json::parse(scratch.read("out/summary.json")); }

    /// An entry of the summary must hold the energy of just these hours of the twin.
    void expect_energy(const Json& found, const std::vector<int>& hours) const {
        const auto sum = [&](const char* column) {
            double total = 0;
            for (const int hour : hours) total += expected.at(column).at(hour);
            return total;
        };
        const double tolerance = 1e-4 * sum("power_gross");
        EXPECT_EQ(found.at("hours").get<double>(), static_cast<double>(hours.size()));
        for (const auto& [key, value] : {std::pair{"gross_MWh", sum("power_gross")},
                                         {"wake_loss_MWh", sum("power_gross") - sum("power_no_blockage")},
                                         {"blockage_loss_MWh", sum("power_no_blockage") - sum("power")},
                                         {"net_MWh", sum("power")}})
            EXPECT_NEAR(found.at(key).get<double>(), value, tolerance) << key;
        EXPECT_NEAR(found.at("blockage_loss").get<double>(), 1 - sum("power") / sum("power_no_blockage"), 1e-4);
    }

    Scratch scratch;
    const Columns expected = coupled_by_hand(twin_by_hand(), example_turbines(36, 144e6));
};

}  // namespace

TEST_F(Outputs, TheStressRatioIsLabelledAsThatOfTheFarmLayer) {
    EXPECT_SAYS(scratch.must("twoscale diagnose case.yaml && ncdump -h out/timeseries.nc"),
                "stress_ratio:long_name = \"undisturbed stress at the top of the farm layer");
}

TEST_F(Outputs, TheSummaryHoldsTheFarmItsEnergyAndEachBreakdown) {
    scratch.must("twoscale hindcast case.yaml");
    const Json farm = summary().at("farms").at(0);
    EXPECT_EQ(farm.at("name").get<std::string>(), "Test");
    EXPECT_EQ(farm.at("flags").dump(), R"({"ok":11,"spin_up":2})");
    for (const auto& [key, value] : {std::pair{"turbines", 36.0},
                                     {"times", 13},
                                     {"area_km2", 144},
                                     {"array_density", pi * 0.0036},
                                     {"farm_layer_m", 375},
                                     {"period_hours", 11},
                                     {"beta", 0.899},
                                     {"M", 1 + 27 * 0.101}})
        EXPECT_NEAR(farm.at(key).get<double>() / value, 1, 2e-4) << key;
    EXPECT_NEAR(farm.at("zeta").get<double>(), 26.8, 0.1);  // the geometric mean of 22 to 32
    expect_energy(farm.at("energy"), {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12});

    using Bins = std::map<std::string, std::vector<int>>;
    Bins by_hour;
    Bins by_speed;
    for (int hour = 2; hour < 13; ++hour) {
        by_hour[std::to_string(100 + (18 + hour) % 24).substr(1)] = {hour};
        by_speed[std::to_string(std::lround(expected.at("U_F0")[hour]))].push_back(hour);
    }
    const std::map<std::string, Bins> breakdowns{
        {"month", {{"Jan", {2, 3, 4, 5}}, {"Feb", {6, 7, 8, 9, 10, 11, 12}}}},
        {"direction", {{"330", {2, 3, 4}}, {"0", {5, 6}}, {"30", {7, 8, 9}}, {"60", {10, 11, 12}}}},
        {"hour", by_hour},
        {"speed", by_speed}};
    for (const auto& [name, bins] : breakdowns) {
        SCOPED_TRACE(name);
        EXPECT_EQ(farm.at("energy_by").at(name).size(), bins.size());
        for (const auto& [label, hours] : bins) expect_energy(farm.at("energy_by").at(name).at(label), hours);
    }

    const Sheet table = scratch.table();
    double gain = 0;
    for (std::size_t n = 2; n < 13; ++n) gain += table["power_optimal"][n] - table["power"][n];
    EXPECT_GT(gain, 1);
    EXPECT_NEAR(farm.at("energy").at("optimal_gain_MWh").get<double>(), gain, 1e-2);
}

TEST_F(Outputs, DiagnoseGivesNoEnergyAndNeedsATwin) {
    EXPECT_SAYS(scratch.must("twoscale diagnose case.yaml"),
                "by 10.1% (median), and the atmosphere supplies 3.73 times");
    EXPECT_EQ(summary().at("command").get<std::string>(), "diagnose");
    EXPECT_FALSE(summary().at("farms").at(0).contains("energy"));
    EXPECT_FALSE(contains(scratch.read("out/timeseries.csv"), "beta_coupled"));
    const Outcome alone = scratch.run("sed -i /^farm_run/d case.yaml && twoscale diagnose case.yaml");
    EXPECT_EQ(alone.status, 2);
    EXPECT_CODE_NAMING(alone.text, "no-farm-run", "has no farm_run");
}

TEST_F(Outputs, WithAllTimesInSpinUpNoLossIsGiven) {
    EXPECT_SAYS(scratch.must("sed -i s/2h/20h/ case.yaml && twoscale hindcast case.yaml"), "no loss to give");
    EXPECT_TRUE(summary().at("farms").at(0).at("energy").at("blockage_loss").is_null());
    EXPECT_SAYS(summary().at("warnings").dump(), "Every time lies within spin_up");
}

TEST_F(Outputs, TheTotalIsOfTheFarmsAndNotOfTheirCluster) {
    scratch.must("head -n 13 turbines.csv > a.csv && sed 2,13d turbines.csv > b.csv && cp $EXAMPLE/turbine.csv .");
    scratch.write(
        "case.yaml",
        "control: control/w*\nextractability: {model: height}\nclusters: [{name: Both, farms: [A, B]}]\nfarms:\n"
        "- {name: A, turbines: a.csv, turbine: &t {curves: turbine.csv, diameter: 240, hub_height: 150}}\n"
        "- {name: B, turbines: b.csv, turbine: *t}\n");
    scratch.must("twoscale hindcast case.yaml");
    const Json all = summary();
    const auto energy = [&](int farm, const char* key) {
        return all.at("farms").at(farm).at("energy").at(key).get<double>();
    };
    EXPECT_TRUE(all.at("farms").at(2).at("cluster").get<bool>());
    EXPECT_NEAR(energy(1, "gross_MWh") / energy(0, "gross_MWh"), 2, 1e-6);
    EXPECT_NEAR(all.at("all_farms").at("gross_MWh").get<double>(), energy(2, "gross_MWh"), 1e-3);
    EXPECT_NEAR(all.at("all_farms").at("net_MWh").get<double>(), energy(0, "net_MWh") + energy(1, "net_MWh"), 1e-6);
    EXPECT_GT(energy(2, "blockage_loss"), energy(1, "blockage_loss"));

    Dataset file(scratch / "out/timeseries.nc");
    EXPECT_EQ(file.read_strings(*file.find("farm_name")), (std::vector<std::string>{"A", "B", "Both"}));
    EXPECT_LT(largest_gap(file.read_all(*file.find("power")), scratch.table()["power"]), 1e-3);
}

TEST_F(Outputs, TheNetcdfFileIsTheTableWithItsUnitsAndProvenance) {
    scratch.must("twoscale hindcast case.yaml");
    const Sheet table = scratch.table();
    Dataset file(scratch / "out/timeseries.nc");
    const auto values = [&](const std::string& name) { return file.read_all(*file.find(name)); };
    for (const auto& [name, column] : expected) {
        const double size = *std::max_element(column.begin(), column.end());
        EXPECT_LT(largest_gap(values(name), column), 2e-4 * size) << name;
    }
    for (const std::string& name : split(split(scratch.read("out/timeseries.csv"), '\n').front(), ',')) {
        if (name == "time" || name == "farm") continue;
        const Variable* variable = file.find(name);
        const bool empty = table.text(name) == std::vector<std::string>(table.rows());
        ASSERT_EQ(variable == nullptr, empty) << name;
        if (empty) continue;
        const auto labels = words(file.text(variable, "flag_meanings"));
        const std::vector<double> stored = values(name);
        for (std::size_t n = 0; n < 13; ++n) {
            const std::string& cell = table.text(name)[n];
            if (!labels.empty()) {
                EXPECT_EQ(labels.at(std::lround(stored.at(n))), cell) << name;
            } else if (cell.empty()) {
                EXPECT_FALSE(known(stored.at(n))) << name;
            } else {
                EXPECT_NEAR(stored.at(n), std::stod(cell), 1e-6 * std::abs(stored[n])) << name;
            }
        }
    }
    for (const auto& [name, units] : {std::pair{"U_F0", "m s-1"},
                                      {"X_adv0", "Pa"},
                                      {"power", "MW"},
                                      {"beta", "1"},
                                      {"time", "seconds since 1970-01-01 00:00:00"}})
        EXPECT_EQ(file.text(file.find(name), "units"), units);
    EXPECT_EQ(table.text("time").back(), "2024-02-01T06:00:00Z");
    EXPECT_EQ(values("time").back(), 1706767200);
    EXPECT_NEAR(values("lat").at(0), 55, 0.02);
    EXPECT_NEAR(values("lon").at(0), 2, 0.02);
    EXPECT_EQ(file.text(nullptr, "featureType"), "timeSeries");
    EXPECT_EQ(trim(file.text(nullptr, "case")), trim(scratch.read("case.yaml")));
    EXPECT_CODE_NAMING(file.text(nullptr, "warnings"), "no-humidity", "QVAPOR");
}

TEST_F(Outputs, TheEnergyResourceHoldsTheCorrectedInflowAfterSpinUp) {
    scratch.must("twoscale hindcast case.yaml");
    const std::string text = scratch.read("out/energy_resource.yaml");
    const auto series = [&](const std::string& name) {
        const std::size_t from = text.find("data: [", text.find(name + ":")) + 6;
        std::vector<double> values{missing, missing};
        for (const Json& value : Json::parse(text.substr(from, text.find(']', from) + 1 - from)))
            values.push_back(value.get<double>());
        return values;
    };
    EXPECT_SAYS(text, "time: ['2024-01-31T20:00:00Z', ");
    EXPECT_LT(largest_gap(series("wind_direction"), expected.at("direction0"), 2), 0.02);
    const std::vector<double> speeds = series("wind_speed");
    EXPECT_LT(largest_gap(speeds, scratch.table()["U_corrected"], 2), 1e-4);
    // It must make up for the wakes, and no more.
    for (std::size_t n = 2; n < 13; ++n) {
        EXPECT_GT(speeds[n], expected.at("beta_coupled")[n] * expected.at("U_F0")[n]);
        EXPECT_LT(speeds[n], expected.at("U_F0")[n]);
    }
}

}  // namespace twoscale::testing
