// What only the field of the turbines gives: their series, their losses to each farm, and their times in service.

#include <numeric>

#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/numerics.hpp"
#include "tests/support/point_case.hpp"
#include "tests/support/twin.hpp"

namespace twoscale::testing {
namespace {

/// Blocks of 4 × 3 turbines, in westerlies below rated speed. "west" and "north" lie upwind of "ours".
class TurbineResults : public PointCase {
protected:
    static constexpr std::size_t block_size = 12;
    static constexpr std::size_t times = 4;

    void SetUp() override {
        PointCase::SetUp();
        for (const auto& [name, corner] :
             {std::pair{"ours", Vec2{3, 55}}, {"west", {2.85, 55.004}}, {"north", {2.9, 55.05}}}) {
            std::string text = "id,lat,lon\n";
            for (int row = 0; row < 3; ++row) {
                for (int column = 0; column < 4; ++column)
                    text += fmt::format("{}{},{:.4f},{:.4f}\n", name, 4 * row + column + 1, corner.y + 0.0125 * row,
                                        corner.x + 0.022 * column);
            }
            scratch.write(std::string(name) + ".csv", text);
        }
        scratch.write("hours.csv",
                      "time,speed_150m,direction_150m\n2020-01-01 00:00,8,270\n2020-01-01 01:00,9.3,300\n"
                      "2020-01-01 02:00,7,265\n2020-01-01 03:00,10,285\n");
    }

    static std::string block(const std::string& name, const std::string& more = "") {
        return entry(name, name + ".csv" + (more.empty() ? "" : ", " + more));
    }

    [[nodiscard]] Sheet turbines() const { return Sheet(scratch / "out/turbine_energy.csv"); }

    /// A variable of turbine_series.nc, time by time.
    [[nodiscard]] std::vector<double> series(const std::string& name) const {
        Dataset file(scratch / "out/turbine_series.nc");
        return file.read_all(*file.find(name));
    }

    /// The series must sum to each turbine's energy, and to the power of each of the first farms at each time.
    void expect_series_sums(std::size_t farms, const std::vector<double>& hours) const {
        const Sheet energies = turbines();
        Dataset file(scratch / "out/turbine_series.nc");
        EXPECT_EQ(file.read_strings(*file.find("farm")), energies.text("farm"));
        EXPECT_EQ(file.read_strings(*file.find("id")), energies.text("id"));
        const std::vector<double> power = series("power");
        const std::size_t count = farms * block_size;
        ASSERT_EQ(power.size(), hours.size() * count);
        std::vector<double> by_turbine(count);
        std::vector<double> by_farm(farms * hours.size());
        for (std::size_t n = 0; n < power.size(); ++n) {
            by_turbine[n % count] += hours[n / count] * power[n];
            by_farm[n % count / block_size * hours.size() + n / count] += power[n];
        }
        EXPECT_LT(largest_gap(by_turbine, energies["net_MWh"]), 1e-6 * quantile(by_turbine, 1));
        std::vector<double> expected = scratch.table()["power"];
        expected.resize(by_farm.size());
        EXPECT_LT(largest_gap(by_farm, expected), 1e-6 * quantile(by_farm, 1));
    }

    const std::string hours = "control: hours.csv\n";
    const std::string with_series = "turbine_series: true\n";
};

}  // namespace

TEST_F(TurbineResults, TheSeriesSumsToBothTablesWithFarmsAndAClusterOnAnyRanks) {
    scratch.must("head -n 603 wind.csv > long.csv");
    hindcast("control: long.csv\nclusters: [{name: both, farms: [ours, west]}]\n" + with_series,
             block("ours") + block("west") + "neighbours:\n" + block("north"));
    const std::vector<double> stamps = series("time");
    ASSERT_EQ(stamps.size(), 600U);
    EXPECT_EQ(static_cast<Time>(stamps.back()), parse_date(scratch.table().text("time").back()));
    expect_series_sums(2, std::vector(stamps.size(), (stamps[1] - stamps[0]) / 3600));
    scratch.must("mv out one && mpirun -n 2 twoscale hindcast case.yaml");
    scratch.must(
        "for f in turbine_series.nc turbine_energy.csv turbine_losses.csv; do cmp one/$f out/$f || exit; done");
}

TEST_F(TurbineResults, TheSeriesOfAClimateHasARowForEachState) {
    hindcast(
        "model: climate\nclimate: {height: 150, surface: sea, direction_step: 45, speed_step: 1, sectors: [{A: 10, k: "
        "2}]}\n" +
            with_series,
        block("ours"));
    expect_series_sums(1, scratch.table()["hours"]);
}

TEST_F(TurbineResults, TheSeriesIsWrittenOnlyOnRequestAndRefusedUnderOtherModels) {
    hindcast(hours + with_series);
    hindcast(hours);
    EXPECT_FALSE(std::filesystem::exists(scratch / "out/turbine_series.nc"));
    for (const char* other :
         {"internal: {model: layout_factor}", "extractability: {model: height}", "extractability: {zeta: 20}"})
        EXPECT_CODE_NAMING(attempt("hindcast", hours + with_series + other).text, "key-without-effect",
                           "turbine_series");
}

TEST_F(TurbineResults, TheLossesSumToWhatEachFarmTakesAndToWhatEachTurbineLoses) {
    const nlohmann::json found = hindcast(hours, block("ours") + block("west") + "neighbours:\n" + block("north"));
    const Sheet losses(scratch / "out/turbine_losses.csv");
    ASSERT_EQ(losses.rows(), 2 * block_size * 2);
    std::map<std::string, double> sums;
    const std::vector<double> lost = losses["energy_MWh"];
    for (std::size_t n = 0; n < losses.rows(); ++n) {
        sums[losses.text("id")[n]] += lost[n];
        sums[losses.text("farm")[n] + " to " + losses.text("taken_by")[n]] += lost[n];
    }
    for (const nlohmann::json& farm : found["farms"]) {
        ASSERT_EQ(farm["taken_by"].size(), 2U);
        for (const nlohmann::json& taker : farm["taken_by"])
            EXPECT_NEAR(sums.at(farm["name"].get<std::string>() + " to " + taker["name"].get<std::string>()),
                        taker["energy_MWh"], 1e-5);
    }
    const Sheet energies = turbines();
    for (std::size_t n = 0; n < energies.rows(); ++n)
        EXPECT_NEAR(sums.at(energies.text("id")[n]), energies["net_alone_MWh"][n] - energies["net_MWh"][n], 1e-4) << n;
    EXPECT_GT(sums.at("ours to west"), std::abs(sums.at("west to ours")));

    hindcast(hours, block("ours"));
    EXPECT_FALSE(std::filesystem::exists(scratch / "out/turbine_losses.csv"));
}

TEST_F(TurbineResults, BothSplitsAddUpToTheTotalLossAndTheIntervalHoldsTheNetEnergy) {
    const nlohmann::json found = hindcast(hours, block("ours") + block("west") + "neighbours:\n" + block("north"));
    for (const nlohmann::json& energy :
         {found["farms"][0]["energy"], found["farms"][1]["energy"], found["all_farms"]}) {
        const auto at = [&](const std::string& name) { return energy[name + "_MWh"].get<double>(); };
        EXPECT_NEAR(at("total_loss"), at("gross") - at("net"), 1e-5);
        EXPECT_NEAR(at("own_wake_loss") + at("global_blockage_loss") + at("neighbour_loss"), at("total_loss"), 1e-5);
        EXPECT_NEAR(at("wake_loss") + at("blockage_loss"), at("total_loss"), 1e-5);
        EXPECT_GT(at("global_blockage_loss"), 0);
        EXPECT_GT(at("own_wake_loss"), at("global_blockage_loss"));
        EXPECT_LT(at("net_low"), at("net"));
        EXPECT_GT(at("net_high"), at("net"));
    }
    const std::vector<double> wakes_only = scratch.table()["power_wakes_only"];
    const nlohmann::json& all = found["all_farms"];
    EXPECT_NEAR(std::accumulate(wakes_only.begin(), wakes_only.end(), 0.0),
                all["gross_MWh"].get<double>() - all["own_wake_loss_MWh"].get<double>(), 1e-3);

    const nlohmann::json papers = hindcast(hours + "extractability: {model: height}")["all_farms"];
    EXPECT_TRUE(papers["own_wake_loss_MWh"].is_null());
    EXPECT_TRUE(papers["global_blockage_loss_MWh"].is_null());
    EXPECT_GT(papers["total_loss_MWh"], 0);
}

TEST_F(TurbineResults, ATurbineOutOfServiceIsAsIfItWereNotThere) {
    hindcast(hours + with_series, block("ours"));
    const std::vector<double> with = series("power");
    scratch.must("sed -i.all 2d ours.csv");
    hindcast(hours + with_series, block("ours"));
    const std::vector<double> without = series("power");
    scratch.must(R"(sed '1s/$/,commissioned/; 2s/$/,2020-01-01 02:00/; 3,$s/$/,2019/' ours.csv.all > ours.csv)");
    hindcast(hours + with_series, block("ours"));

    std::vector<double> expected = with;
    for (const std::size_t time : {0U, 1U}) {
        for (std::size_t n = 0; n < block_size; ++n)
            expected[time * block_size + n] = n == 0 ? 0 : without[time * (block_size - 1) + n - 1];
        EXPECT_EQ(series("wind")[time * block_size], 0);
    }
    EXPECT_GT(expected[1], 1.1 * with[1]);
    EXPECT_LT(largest_gap(series("power"), expected), 1e-3 * quantile(expected, 1));
}

TEST_F(TurbineResults, AnIdleFarmOrNeighbourMakesNothingAndTakesNothing) {
    hindcast(hours, block("ours"));
    const std::vector<double> alone = scratch.table()["power"];
    for (const std::string list : {"neighbours:\n", ""}) {
        hindcast(hours, block("ours") + list + block("west"));
        std::vector<double> expected = scratch.table()["power"];
        ASSERT_LT(expected[2], 0.95 * alone[2]);
        for (const std::size_t time : {2U, 3U}) {
            expected[time] = alone[time];
            if (list.empty()) expected[times + time] = 0;
        }
        hindcast(hours, block("ours") + list + block("west", "in_service: {until: 2020-01-01 02:00}"));
        EXPECT_LT(largest_gap(scratch.table()["power"], expected), 1e-3 * alone[0]) << list;
    }
    for (const char* column : {"power_gross", "C_T_star"}) EXPECT_EQ(scratch.table()[column].back(), 0) << column;
}

TEST_F(TurbineResults, ARegisterAsOneEntryTakesWhatItsFarmsDoAsEntriesOfTheirOwn) {
    const auto taken = [&](const std::string& neighbours) {
        std::map<std::string, double> energies;
        const nlohmann::json found = hindcast(hours, block("ours") + "neighbours:\n" + neighbours);
        for (const nlohmann::json& taker : found["farms"][0]["taken_by"]) energies[taker["name"]] = taker["energy_MWh"];
        return energies;
    };
    const std::map<std::string, double> apart = taken(block("west") + block("north"));
    const std::vector<double> net = turbines()["net_MWh"];
    scratch.must(
        "echo id,lat,lon,wind_farm > all.csv && for f in north ours west; do sed \"1d; s/$/,$f/\" $f.csv; done >> "
        "all.csv");
    const std::map<std::string, double> together = taken(entry("All", "all.csv"));
    ASSERT_EQ(together.size(), 2U);
    for (const auto& [name, energy] : apart) EXPECT_NEAR(together.at(name) / energy, 1, 1e-3) << name;
    EXPECT_LT(largest_gap(turbines()["net_MWh"], net), 1e-4 * net[0]);
}

TEST_F(TurbineResults, HigherMeasuredTurbulenceLowersTheWakeLossAtItsOwnTime) {
    scratch.write("hours.csv",
                  "time,speed_150m,direction_150m,TI_150m\n2020-01-01 00:00,8,270,0.04\n2020-01-01 01:00,8,270,0.08\n"
                  "2020-01-01 02:00,8,270,0.16\n2020-01-01 03:00,8,270,0.04\n");
    hindcast(hours, block("ours"));
    const Sheet table = scratch.table();
    EXPECT_EQ(table["power_gross"][2], table["power_gross"][0]);
    EXPECT_SAYS(scratch.read("out/energy_resource.yaml"), "0.0400, 0.0800, 0.1600");
    for (const char* column : {"power", "power_wakes_only"}) {
        const std::vector<double> power = table[column];
        EXPECT_GT(power[1], 1.02 * power[0]) << column;
        EXPECT_GT(power[2], 1.02 * power[1]) << column;
        EXPECT_NEAR(power[3] / power[0], 1, 1e-3) << column;
    }
}

TEST_F(TurbineResults, InModelOutputEachTurbineHasTheWindOfItsOwnPlace) {
    const auto speed = [](Vec2 at) { return 8 + 0.2 * (at.y - 9.5) + 0.05 * (at.x - 9.5); };
    SyntheticRun run;
    run.frames = 2;
    run.step = 3600;
    run.wind = [&](Vec2 at, double) { return Vec2{speed(at), 0}; };
    run.write(scratch / "control");
    std::string layout = "lat,lon\n";
    std::vector<double> expected;
    for (const Vec2 at : {Vec2{7, 7}, {12.3, 7.4}, {9.5, 9.5}, {7.2, 11.8}, {12, 12}}) {
        layout += fmt::format("{:.7f},{:.7f}\n", run.position(at).y, run.position(at).x);
        expected.push_back(speed(at));
    }
    scratch.write("five.csv", layout);
    hindcast("control: control\nspin_up: 0\n" + with_series, block("five"));
    const std::vector<double> winds = series("wind");
    const std::vector<double> gross = turbines()["gross_MWh"];
    for (std::size_t n = 0; n < expected.size(); ++n) {
        EXPECT_NEAR(winds[n], expected[n], 0.005) << n;
        EXPECT_NEAR(gross[n] / (2 * lone_power(expected[n]) / 30), 1, 0.005) << n;
    }
}

TEST_F(TurbineResults, ACalibrationWithNoFitOfTheFlowModelIsRefusedForThem) {
    write_twin(scratch);
    scratch.must("twoscale hindcast case.yaml");
    nlohmann::json old = nlohmann::json::parse(scratch.read("out/calibration.json"));
    old["farms"]["Test"].erase("flow");
    scratch.write("old.json", old.dump());
    const std::string calibrated = "control: control/w*\nspin_up: 2h\nextractability: {calibration: old.json}\n";
    const std::string farm = entry("Test", "turbines.csv");
    const std::string stops = entry("Test", "turbines.csv, in_service: {until: 2024-02-01}");
    hindcast(calibrated, farm);
    for (const Outcome& outcome :
         {attempt("hindcast", calibrated, stops), attempt("hindcast", calibrated + with_series, farm)}) {
        EXPECT_EQ(outcome.status, 2);
        EXPECT_CODE_NAMING(outcome.text, "needs-flow-fit", "old.json");
    }
    hindcast(replace_all(calibrated, "old.json", "old.json, model: flow"), stops);
    EXPECT_EQ(scratch.table()["power"].back(), 0);
}

}  // namespace twoscale::testing
