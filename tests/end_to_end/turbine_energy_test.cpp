// The wake model as a user meets it: each turbine's energy, the spread in direction, and real farms.

#include <fmt/format.h>

#include <array>
#include <numeric>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/flow_cases.hpp"
#include "tests/support/real_farms.hpp"

namespace twoscale::testing {

/// Three rows of four turbines. T1 is in the south-western corner, and T2 east of it.
class ByTurbine : public ::testing::Test {
protected:
    void SetUp() override {
        write_block("ours.csv", 0, 0);
        scratch.write("wind.csv",
                      "time,speed_150m,direction_150m\n2020-01-01 00:00,8,270\n2020-01-01 01:00,9.3,270.5\n"
                      "2020-01-01 02:00,2,269\n2020-01-01 03:00,20,271\n2020-01-01 04:00,11.5,269.5\n");
    }

    void write_block(const std::string& name, int east, int north) const {
        std::string text = "name,WTG,x,y\n";
        for (int n = 0; n < 12; ++n)
            text += fmt::format("Block,T{},{},{}\n", n + 1, east + 1400 * (n % 4), north + 1400 * (n / 4));
        scratch.write(name, text);
    }

    static std::string entry(const std::string& name, const std::string& file) {
        return fmt::format("- {{name: {}, turbines: {}, origin: [55, 2], turbine: {{curves: '" SOURCE_DIR
                           "/examples/northsea/turbine.csv', diameter: 240, hub_height: 150}}}}\n",
                           name, file);
    }

    Sheet hindcast(const std::string& more, const std::string& file = "ours.csv") const {
        scratch.write("case.yaml", "model: series\ncontrol: wind.csv\nfarms:\n" + entry("Ours", file) + more + "\n");
        scratch.must("twoscale hindcast case.yaml");
        return Sheet(scratch / "out/turbine_energy.csv");
    }

    static double sum(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

    /// Each time stands for an hour.
    void expect_sums(const Sheet& turbines) const {
        const Sheet times = scratch.table();
        for (const auto& [energy, power] :
             {std::pair{"gross_MWh", "power_gross"}, {"net_MWh", "power"}, {"net_alone_MWh", "power_alone"}})
            EXPECT_NEAR(sum(turbines[energy]) / sum(times[power]), 1, 1e-6) << energy;
    }

    Scratch scratch;
};

TEST_F(ByTurbine, TheEnergiesSumToTheFarmsAndTheFrontRowMakesMost) {
    const Sheet turbines = hindcast("");
    expect_sums(turbines);
    const std::vector<double> net = turbines["net_MWh"];
    ASSERT_EQ(net.size(), 12U);
    EXPECT_EQ(turbines.text("id")[4], "T5");
    EXPECT_GT(net[4], 1.1 * net[5]);
    EXPECT_LE(quantile(turbines["efficiency"], 1), 1.001);
    EXPECT_NEAR(turbines["capacity_factor"][4], net[4] / (5 * 15), 1e-6);
    EXPECT_EQ(turbines.text("net_MWh_per_year")[4], "");
    EXPECT_NEAR(turbines["lat"][0], 55, 1e-6);
}

TEST_F(ByTurbine, UnderThePapersBalanceEachHasItsFarmsEfficiency) {
    write_block("theirs.csv", -7000, 2800);
    for (const std::string& models :
         {"internal: {model: layout_factor}\nneighbours:\n" + entry("Theirs", "theirs.csv"),
          std::string("extractability: {model: height}"),
          std::string("internal: {model: constant, ct_star: 0.7}\nextractability: {zeta: 30}")}) {
        SCOPED_TRACE(models);
        const Sheet turbines = hindcast(models);
        expect_sums(turbines);
        const double efficiency = sum(scratch.table()["power"]) / sum(scratch.table()["power_gross"]);
        EXPECT_LT(largest_gap(turbines["efficiency"], std::vector(12, efficiency)), 1e-6);
        EXPECT_SAYS(scratch.read("out/report.html"), "every turbine has its efficiency");
    }
}

TEST_F(ByTurbine, ANeighboursWakeFallsOnTheTurbinesBehindItInAnyOrder) {
    write_block("theirs.csv", -7000, 2800);
    const std::string theirs = "internal: {model: wake}\nneighbours:\n" + entry("Theirs", "theirs.csv");
    const Sheet turbines = hindcast(theirs);
    expect_sums(turbines);
    const auto loss = [&](int n) { return 1 - turbines["net_MWh"][n] / turbines["net_alone_MWh"][n]; };
    EXPECT_GT(loss(8), 0.03);
    EXPECT_LT(loss(0), loss(8) / 3);
    EXPECT_SAYS(scratch.read("out/report.html"), "without the other farms");

    scratch.must("(head -n 1 ours.csv && tail -n +2 ours.csv | tac) > reversed.csv");
    const Sheet reversed = hindcast(theirs, "reversed.csv");
    EXPECT_EQ(reversed.text("id")[3], "T9");
    EXPECT_NEAR(reversed["net_MWh"][3], turbines["net_MWh"][8], 1e-3);
}

TEST_F(ByTurbine, InAClimateTheyAreYearlyAndEachSizeHasItsOwnGross) {
    scratch.write("two.csv", "x,y,diameter,hub_height,rated_power [MW]\n0,0,200,130,10\n0,1500,140,130,4.9\n");
    scratch.write("case.yaml",
                  "model: climate\nclimate: {height: 130, shear: 0, direction_step: 90, speed_step: 1, sectors: [{A: "
                  "10, k: 2}]}\n"
                  "farms: [{name: A, turbines: two.csv, turbine: {curves: generic}}]\n");
    // The generic types' names hold commas, so they are quoted.
    scratch.must(R"(twoscale hindcast case.yaml && sed -i 's/"[^"]*"/generic/' out/turbine_energy.csv)");
    const Sheet turbines(scratch / "out/turbine_energy.csv");
    const Sheet states = scratch.table();
    const std::vector<double> hours = states["hours"];
    const double year = std::inner_product(hours.begin(), hours.end(), states["power"].begin(), 0.0);
    EXPECT_NEAR(sum(turbines["net_MWh_per_year"]) / year, 1, 1e-5);
    EXPECT_NEAR(turbines["gross_MWh"][1] / turbines["gross_MWh"][0], 0.49, 1e-3);  // the same power per area
    EXPECT_EQ(turbines["y"][1], 1500);
}

TEST_F(ByTurbine, EachHeightReadsItsCurvesInItsOwnWindOrElseAWarningSaysSo) {
    // The power is 3 kW times the cube of the wind, which grows with the cube root of the height. So a rotor's mean
    // cube is that at its hub, and its power is in proportion to its height.
    std::string curves = "speed,power [kW],ct\n";
    for (int n = 30; n <= 160; ++n) curves += fmt::format("{},{},0.75\n", n / 10.0, 3 * cube(n / 10.0));
    scratch.write("cubic.csv", curves + "16.1,0,0\n");
    scratch.write("two.csv", "x,y,diameter,hub_height\n0,0,120,80\n0,3000,120,160\n");
    scratch.write("wind.csv", "time,speed_120m,direction_120m\n2020-01-01 00:00,7,270\n2020-01-01 01:00,8,271\n");
    scratch.write("case.yaml",
                  "model: series\ncontrol: wind.csv\nseries: {shear: 0.333333}\n"
                  "farms: [{name: A, turbines: two.csv, turbine: {curves: cubic.csv}}]\n");
    EXPECT_NO_CODE(scratch.must("twoscale hindcast case.yaml"), "mixed-hubs");
    const Sheet turbines(scratch / "out/turbine_energy.csv");
    expect_sums(turbines);
    // The standard atmosphere is 0.77% thinner at the higher hub.
    for (const char* energy : {"gross_MWh", "net_MWh"})
        EXPECT_NEAR(turbines[energy][1] / turbines[energy][0], 2 * 0.9923, 0.02) << energy;
    EXPECT_NEAR(turbines["gross_MWh"][0] / (0.003 * (343 + 512) * 80 / 120), 1, 0.01);
    EXPECT_NEAR(turbines["efficiency"][0], 1, 0.005);

    EXPECT_CODE_NAMING(scratch.must("echo 'extractability: {zeta: 1000}' >> case.yaml && twoscale hindcast case.yaml"),
                       "mixed-hubs", "80 to 160 m");
    for (const double gross : Sheet(scratch / "out/turbine_energy.csv")["gross_MWh"])
        EXPECT_NEAR(gross / (0.003 * (343 + 512)), 1, 0.01);
}

TEST_F(ByTurbine, AFarmRoundAnotherMakesWithItWhatTheyWouldAsOne) {
    std::array<std::string, 2> parts{"x,y\n", "x,y\n"};
    for (int n = 0; n < 64; ++n) {
        const int column = n % 8;
        const int row = n / 8;
        parts.at(std::min(column, row) >= 2 && std::max(column, row) < 6 ? 0 : 1) +=
            fmt::format("{},{}\n", 1400 * column, 1400 * row);
    }
    scratch.write("core.csv", parts[0]);
    scratch.write("ring.csv", parts[1]);
    scratch.write("all.csv", parts[0] + parts[1].substr(4));
    scratch.write("wind.csv", "time,speed_150m,direction_150m\n2020-01-01 00:00,8,250\n");
    const double as_one = sum(hindcast("", "all.csv")["net_MWh"]);
    const std::vector<double> apart = hindcast(entry("Ring", "ring.csv"), "core.csv")["net_MWh"];
    EXPECT_NEAR(sum(apart) / as_one, 1, 3e-3);
    // Either may be the neighbour.
    EXPECT_NEAR(sum(hindcast("neighbours:\n" + entry("Ring", "ring.csv"), "core.csv")["net_MWh"]) /
                    sum({apart.begin(), apart.begin() + 16}),
                1, 2e-3);
    EXPECT_NEAR(sum(hindcast("neighbours:\n" + entry("Core", "core.csv"), "ring.csv")["net_MWh"]) /
                    sum({apart.begin() + 16, apart.end()}),
                1, 2e-3);
}

TEST_F(ByTurbine, NamesStayTextAndAClusterIsNotListedAgain) {
    scratch.write("odd.csv", "id,x,y\n=1+1,0,0\n<b>,1400,0\n,2800,0\n");
    write_block("theirs.csv", 0, 9000);
    const Sheet turbines =
        hindcast(entry("Theirs", "theirs.csv") + "clusters: [{name: Both, farms: [Ours, Theirs]}]", "odd.csv");
    ASSERT_EQ(turbines.rows(), 15U);
    EXPECT_EQ(join({turbines.text("id").begin(), turbines.text("id").begin() + 4}), "'=1+1, <b>, 3, T1");
    EXPECT_SAYS(scratch.read("out/report.html"), "<title>&lt;b&gt;: ");
    EXPECT_FALSE(contains(scratch.read("out/report.html"), "<b>"));
}

TEST_F(ByTurbine, ASpreadInDirectionEasesTheWakesOfAnAlignedWind) {
    const auto second = [&](const char* spread) {
        return hindcast(fmt::format("internal: {{model: wake, direction_spread: {}}}", spread))["net_MWh"][5];
    };
    EXPECT_GT(second("8"), 1.05 * second("0"));
    scratch.must("sed -i 's/model: wake/model: layout_factor/' case.yaml && sed -i 's/spread: 0/spread: 8/' case.yaml");
    const Outcome refused = scratch.run("twoscale check case.yaml");
    EXPECT_EQ(refused.status, 2);
    EXPECT_CODE_NAMING(refused.text, "key-without-effect", "direction_spread has no effect");
}

TEST(WakeLoop, AVerdictFallsWithTheWakeModelAndNoOtherLoopNoticesIt) {
    const Scratch scratch;
    scratch.must(
        "cp -r $EXAMPLE/. . && rm -rf out && sed -i '2~2d' turbines.csv && ncks -O -d Time,0,,3 farm/* farm/* && "
        "printf 'loop: {tolerance: 0.3}\\ninternal: {model: layout_factor}' >> case.yaml && twoscale couple case.yaml");
    // What loops have stored of `internal` since before the spread.
    const auto earlier = [](const std::string& model, const char* spread = "") {
        return fmt::format("{:016x}", fingerprint(model + " 2 0.14 nan nan    0.01067 nan 0 nan" + spread));
    };
    EXPECT_SAYS(scratch.read("out/loop.json"), earlier("layout_factor"));
    scratch.must("sed -i s/layout_factor/wake/ case.yaml && twoscale couple case.yaml && twoscale status case.yaml");
    EXPECT_FALSE(contains(scratch.read("out/loop.json"), earlier("wake")));
    // Nor does a verdict stand from when these keys chose the papers' balance.
    EXPECT_FALSE(contains(scratch.read("out/loop.json"), earlier("wake", " 3")));
    const Outcome changed =
        scratch.run("sed -i 's/wake}/wake, direction_spread: 5}/' case.yaml && twoscale status case.yaml");
    EXPECT_EQ(changed.status, 3);
    EXPECT_SAYS(changed.text, "internal changed");
}

TEST(RealFarms, EfficiencyByDirectionIsWithinItsTargets) {
    SKIP_WITHOUT_DATA();
    const auto error = [](const SteadyFarm& farm, const std::string& file) {
        return mean_gap(efficiencies(data_folder(), farm, reference_column(data_folder(), file, 0)),
                        reference_column(data_folder(), file, 1));
    };
    EXPECT_LT(error(lillgrund, "Lillgrund_WFdata_WFeff.dat"), 0.04);
    EXPECT_LT(error(simulated_horns_rev, "Hornsrev1_LES_WFeff.dat"), 0.03);
}

TEST(RealFarms, TheRowsFollowTheMeasurements) {
    SKIP_WITHOUT_DATA();
    EXPECT_LT(mean(collect(lillgrund_rows(data_folder()), &RowCheck::error)), 0.08);
    EXPECT_LT(horns_rev_rows(data_folder()).error(), 0.1);
}

TEST_F(ByTurbine, NearCutOutNoTurbinePassesItsRatingAndNoWakeModelStopsThemEarly) {
    scratch.write("wind.csv",
                  "time,speed_150m,direction_150m\n2020-01-01 00:00,25.1,270\n2020-01-01 01:00,25.15,270\n");
    hindcast("internal: {model: wake}");
    for (const double power : scratch.table()["power_no_blockage"]) EXPECT_NEAR(power, 12 * 15, 0.1);

    scratch.write("wind.csv",
                  "time,speed_150m,direction_150m\n2020-01-01 00:00,20.15,270\n2020-01-01 01:00,20.2,270\n");
    scratch.must("cp $EXAMPLE/turbine.csv late.csv && awk -F, 'NR == 1 || $1 + 0 <= 20' late.csv > early.csv");
    scratch.must("awk '{print $0 \",\" (NR == 1 ? \"type\" : NR % 2 ? \"early\" : \"late\")}' ours.csv > mixed.csv");
    scratch.write("case.yaml",
                  "model: series\ncontrol: wind.csv\nfarms:\n- {name: A, turbines: mixed.csv, origin: [55, 2], "
                  "turbine_types: [{name: early, curves: early.csv, diameter: 240, hub_height: 150}, {name: late, "
                  "curves: late.csv, diameter: 240, hub_height: 150}]}\n");
    scratch.must("twoscale hindcast case.yaml");
    ASSERT_GT(scratch.table()["power"][0], 6.5 * 15);  // the slowed wind keeps some of the early ones running
    const Sheet turbines(scratch / "out/turbine_energy.csv");
    for (const double factor : turbines["capacity_factor"]) EXPECT_LE(factor, 1.001);
    EXPECT_NEAR(sum(turbines["net_MWh"]), sum(scratch.table()["power"]), 1e-3);
}

TEST_F(ByTurbine, WhatThePapersBalanceCannotShowIsSaidOnlyUnderIt) {
    scratch.must("head -n 5 ours.csv > row.csv");
    const auto said = [&](const std::string& models) {
        hindcast("farm_layer: 600\n" + models, "row.csv");
        return scratch.must("twoscale hindcast case.yaml");
    };
    const std::string papers = said("extractability: {model: height}");
    EXPECT_CODE_NAMING(papers, "unusual-farm-layer", "4.0 hub heights");
    EXPECT_CODE(papers, "narrow-farm");
    const std::string usual = said("");
    for (const char* code : {"unusual-farm-layer", "narrow-farm"}) EXPECT_NO_CODE(usual, code);
}

}  // namespace twoscale::testing
