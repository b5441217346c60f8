// Records that are longer than a rank holds.

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "adapters/files/staging.hpp"
#include "adapters/netcdf/dataset.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/twin.hpp"

namespace twoscale::testing {
namespace {

double middle_value(std::vector<double> values) {
    std::erase_if(values, [](double value) { return std::isnan(value); });
    std::sort(values.begin(), values.end());
    return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

/// Two small farms, one behind the other, in the first 3-hourly times of the example's series.
class LongSeries : public ::testing::Test {
protected:
    void SetUp() override {
        scratch.must("cp $EXAMPLE/../series/*.csv .");
        scratch.write("a.csv", "lon,lat\n3,55\n3.03,55\n3,55.02\n3.03,55.02\n");
        scratch.write("b.csv", "lon,lat\n3.1,55\n3.13,55\n3.1,55.02\n3.13,55.02\n");
        const std::string turbine = "turbine: {curves: turbine.csv, diameter: 240, hub_height: 150}}\n";
        scratch.write(
            "case.yaml",
            "model: series\ncontrol: part.csv\ninternal: {model: wake}\nfarms:\n- {name: A, turbines: a.csv, " +
                turbine + "- {name: B, turbines: b.csv, " + turbine);
    }
    void take(int times) const { scratch.must(fmt::format("head -n {} wind.csv > part.csv", times + 3)); }
    Scratch scratch;
};

}  // namespace

TEST_F(LongSeries, GivesTheSameBytesOnAnyRanksAndItsStatisticsAreThoseOfItsTable) {
    take(660);
    scratch.must(
        "mpirun -n 3 twoscale hindcast case.yaml && mv out three && twoscale hindcast case.yaml && diff -r out three");

    const Sheet table = scratch.table();
    ASSERT_EQ(table.rows(), 2 * 660);
    const auto summary = nlohmann::json::parse(scratch.read("out/summary.json"));
    Dataset file(scratch / "out/timeseries.nc");
    for (const std::size_t farm : {0, 1}) {
        const auto own = [&](const std::vector<double>& all) {
            return std::vector(&all[660 * farm], &all[660 * farm] + 660);
        };
        const std::vector<double> power = own(table["power"]);
        const auto& stated = summary["farms"][farm];
        EXPECT_EQ(stated["times"], 660);
        EXPECT_EQ(table.text("farm")[660 * farm + 659], farm == 0 ? "A" : "B");
        EXPECT_NEAR(stated["energy"]["net_MWh"].get<double>() / (3 * std::accumulate(power.begin(), power.end(), 0.0)),
                    1, 1e-7);
        EXPECT_NEAR(stated["beta_coupled"].get<double>(), middle_value(own(table["beta_coupled"])), 1e-7);
        EXPECT_LT(largest_gap(own(file.read_all(*file.find("power"))), power), 1e-5);
    }
    EXPECT_TRUE(std::is_sorted(table.text("time").begin(), table.text("time").begin() + 660));
    EXPECT_SAYS(scratch.read("out/report.html"), "as means over 16 h");
    EXPECT_EQ(scratch.must("sed -n '/^  time:/,/]/p' out/energy_resource_2.yaml | grep -o \"Z'\" | wc -l"), "660\n");
}

TEST_F(LongSeries, TheTerminalHasATableOfFarmsAndSaysWhatEachFlagMeans) {
    take(300);
    const std::string printed = scratch.must("twoscale hindcast case.yaml");
    for (const char* part : {"300 time(s) solved", "Total loss  To other farms", "\n  All farms  ", "\n  calm: The"})
        EXPECT_SAYS(printed, part);
}

TEST_F(LongSeries, NoFileOfAnEarlierCaseIsLeftAmongTheResults) {
    take(20);
    const auto resources = [&] { return scratch.must("twoscale hindcast case.yaml >log && cd out && echo energy_*"); };
    scratch.must("mkdir out && touch out/energy_resource_mine.yaml");
    EXPECT_EQ(resources(), "energy_resource_1.yaml energy_resource_2.yaml energy_resource_mine.yaml\n");
    scratch.must("cp case.yaml both.yaml && sed -i '/name: B/d' case.yaml");
    EXPECT_EQ(resources(), "energy_resource.yaml energy_resource_mine.yaml\n");
    scratch.must("cp both.yaml case.yaml");
    EXPECT_EQ(resources(), "energy_resource_1.yaml energy_resource_2.yaml energy_resource_mine.yaml\n");
    scratch.must("echo 'name: a site of our own' > out/energy_resource.yaml");
    EXPECT_SAYS(resources(), "energy_resource.yaml ");
}

TEST_F(LongSeries, WithNoResultThereIsNoJointLoss) {
    take(20);
    const std::string printed = scratch.must("echo 'spin_up: 100h' >> case.yaml && twoscale hindcast case.yaml");
    EXPECT_NEVER_SAYS(printed, "together make");
}

TEST_F(LongSeries, TheWorkOfAJobThatRunsForDaysIsLeftAlone) {
    take(20);
    const Staging here(scratch / "out/cache");
    scratch.must(
        "cd out/cache && mkdir -p .staging-busy/work .staging-killed/work && touch .staging-busy/work/rows "
        ".staging-killed/work/rows .staging-busy/other.lock .staging-killed/other.lock && "
        "find .staging-* ! -path '*busy/work/rows' -exec touch -d '3 days ago' {} +");
    scratch.must("twoscale hindcast case.yaml");
    EXPECT_EQ(scratch.must("cd out/cache && ls -d .staging-* | wc -l && ls -d .staging-busy"), "2\n.staging-busy\n");
}

TEST(LongTwin, IsTakenInBlocksWithNoSeamBetweenThem) {
    const Scratch scratch;
    const auto speed = [](double seconds) { return 9 + 2 * std::sin(seconds / 9000); };
    SyntheticRun run;
    run.frames = 140;
    run.step = 3600;
    run.wind = [&](Vec2, double t) { return Vec2{speed(t), 0}; };
    run.write(scratch / "control/wrfout_d01_a");
    run.write_case(scratch / "");
    run.frames = 100;
    run.wind = [&](Vec2 at, double t) { return Vec2{(SyntheticRun::in_farm(at) ? 0.9 : 1) * speed(t), 0}; };
    run.friction = [](Vec2 at, double) { return SyntheticRun::in_farm(at) ? 0.6 : 0.3; };
    run.write(scratch / "farm/wrfout_d01_a");
    scratch.must("echo 'farm_run: farm/wrfout_d01_a' >> case.yaml && twoscale hindcast case.yaml && mv out alone");
    scratch.must("echo 'cache: false' >> case.yaml && mpirun -n 3 twoscale hindcast case.yaml");
    scratch.must("cd out && for f in *.csv *.yaml *.json deficit.nc; do cmp $f ../alone/$f || exit 1; done");
    EXPECT_EQ(scratch.must("ls -A out | grep -c -v '^.twoscale-files$\\|^[a-z_]*\\.[a-z]*$'", 1), "0\n");

    const std::vector<double> unsteady = scratch.table()["X_uns0"];
    ASSERT_EQ(unsteady.size(), 140);
    for (int hour = 1; hour < 139; ++hour) {
        const double change = (speed(3600.0 * (hour + 1)) - speed(3600.0 * (hour - 1))) / 7200;
        EXPECT_NEAR(unsteady[hour], -1.225 * 375 * change, 2e-4) << hour;
    }
    const auto farm = nlohmann::json::parse(scratch.read("out/summary.json"))["farms"][0];
    EXPECT_NEAR(farm["zeta"].get<double>(), (4 - 1) / (1 - 0.9), 1e-2);
    EXPECT_EQ(farm["times"], 140);
}

}  // namespace twoscale::testing
