// Hindcasts from the wind at one point.

#include <numeric>

#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/numerics.hpp"
#include "tests/support/point_case.hpp"

namespace twoscale::testing {

namespace {

/// A CSV of the wind at some heights in the middle cell of a WRF run, and with `surface` its stress, depth and heat
/// flux.
std::string series_from_wrf(const std::string& path, const std::vector<int>& heights, bool surface) {
    Dataset file(path);
    const std::vector<std::size_t> shape = file.find("P")->shape;
    const std::size_t j = shape[2] / 2;
    const std::size_t i = shape[3] / 2;
    std::string text = "time";
    for (const int height : heights) text += fmt::format(",u{0},v{0}", height);
    text += surface ? ",UST,PBLH,HFX\n" : "\n";
    const std::vector<std::string> times = file.read_strings(*file.find("Times"));
    for (std::size_t time = 0; time < times.size(); ++time) {
        const auto column = [&](const char* name, std::size_t k, std::size_t row, std::size_t cell) {
            return file.read(*file.find(name), {time, k, row, cell}, {1, shape[1], 1, 1});
        };
        const auto middle = [](std::vector<double> a, const std::vector<double>& b) {
            std::transform(a.begin(), a.end(), b.begin(), a.begin(), [](double x, double y) { return (x + y) / 2; });
            return a;
        };
        const auto u = middle(column("U", 0, j, i), column("U", 0, j, i + 1));
        const auto v = middle(column("V", 0, j, i), column("V", 0, j + 1, i));
        const auto potential = middle(middle(column("PH", 0, j, i), column("PH", 1, j, i)),
                                      middle(column("PHB", 0, j, i), column("PHB", 1, j, i)));
        const auto z = collect(potential, [](double half) { return std::log(2 * half / gravity); });
        const auto at_surface = [&](const char* name) {
            return file.read(*file.find(name), {time, j, i}, {1, 1, 1})[0];
        };
        text += times[time];
        for (const int height : heights) {
            const double below =
                std::min(std::log(height) - z[0], 0.0) * at_surface("UST") / von_karman / std::hypot(u[0], v[0]);
            text += fmt::format(",{},{}", (1 + below) * interpolate(z, u, std::log(height)),
                                (1 + below) * interpolate(z, v, std::log(height)));
        }
        text += surface ? fmt::format(",{},{},{}\n", at_surface("UST"), at_surface("PBLH"), at_surface("HFX")) : "\n";
    }
    return text;
}

}  // namespace

TEST_F(PointCase, TheExampleGoesFromASeriesToAReportInTwoCommands) {
    printed = scratch.must("grep '^twoscale ' $EXAMPLE/../series/README.md > commands && sh -e commands");
    EXPECT_EQ(split(trim(scratch.read("commands")), '\n').size(), 2U);
    const Sheet table = scratch.table();
    const std::vector<double> power = table["power"];
    ASSERT_EQ(power.size(), 2U * 2920);
    const double first = 3 * std::accumulate(power.begin(), power.begin() + 2920, 0.0);
    const double second = 3 * std::accumulate(power.begin() + 2920, power.end(), 0.0);
    const nlohmann::json yearly = summary()["farms"][0]["yearly"];
    EXPECT_NEAR(yearly["net_MWh"], (first + second) / 2, 1);
    EXPECT_NEAR(yearly["capacity_factor"], (first + second) / (2 * 8760 * 450), 1e-6);
    EXPECT_NEAR(yearly["spread"], std::numbers::sqrt2 * std::abs(first - second) / (first + second), 1e-6);
    const std::string report = scratch.read("out/report.html");
    for (const std::string& part : {fmt::format("makes a net {:.0f} GWh a year", (first + second) / 2000),
                                    std::string("Between years"), std::string("Stability: from the shear")}) {
        EXPECT_SAYS(printed, part);
        EXPECT_SAYS(report, part);
    }
    EXPECT_SAYS(summary()["assumptions"].dump(), "Air density: none is given");
}

TEST_F(PointCase, AClimateGivesTheIntegralOfThePowerCurve) {
    const nlohmann::json farm = hindcast(
        "model: climate\nclimate: {height: 150, shear: 0, direction_step: 180, sectors: [{frequency: 1, A: 8, k: 2}, "
        "{frequency: 3, A: 11, k: 3}]}")["farms"][0];
    double gross = 0;
    for (int n = 0; n < 3000; ++n) {
        const double speed = (n + 0.5) / 100;
        const auto density = [&](double a, double k) {
            return k / a * std::pow(speed / a, k - 1) * std::exp(-std::pow(speed / a, k));
        };
        gross += 8766 * lone_power(speed) * (0.25 * density(8, 2) + 0.75 * density(11, 3)) / 100;
    }
    EXPECT_NEAR(farm["yearly"]["gross_MWh"], gross, 0.003 * gross);
    const Sheet table = scratch.table();
    const std::vector<double> hours = table["hours"];
    EXPECT_NEAR(farm["yearly"]["net_MWh"], std::inner_product(hours.begin(), hours.end(), table["power"].begin(), 0.0),
                1);
    EXPECT_EQ(table.text("time").back(), "");
    EXPECT_FALSE(farm["energy_by"].contains("month"));
    EXPECT_EQ(scratch.read("out/report.html").find("1970"), std::string::npos);
    EXPECT_SAYS(scratch.must("ncdump -h out/timeseries.nc"), "double power(farm, state)");
    EXPECT_SAYS(scratch.must("twoscale init out/energy_resource.yaml turbines.csv -o next.yaml && cat next.yaml"),
                "# climate:");
}

TEST_F(PointCase, ANeighbourTakesWhatItWouldTakeAsAFarmOnAnyNumberOfRanks) {
    scratch.must(R"(awk -F, -v OFS=, 'NR > 1 {$2 -= 0.1; $3 -= 0.2} 1' turbines.csv > near.csv)");
    const std::string opening = "model: series\ncontrol: days.csv\n";
    const nlohmann::json both =
        hindcast(opening, entry("A", "turbines.csv") + entry("B", "near.csv", 130))["farms"][0]["energy"];
    scratch.must("rm -r out");
    const nlohmann::json beside =
        hindcast(opening + "neighbours:\n" + entry("B", "near.csv", 130))["farms"][0]["energy"];
    EXPECT_GT(std::abs(both["neighbour_loss_MWh"].get<double>()), 1);
    EXPECT_NEAR(beside["neighbour_loss_MWh"].get<double>() / both["neighbour_loss_MWh"].get<double>(), 1, 0.03);
    scratch.must("mv out alone && mpirun -n 3 twoscale hindcast case.yaml && diff -r alone out");
}

TEST_F(PointCase, WhatIsAssumedWidensTheInterval) {
    const auto width = [&](const std::string& columns, const std::string& cells) {
        scratch.write("one.csv", "time,ws100,wd100" + columns + "\n2020-01-01 00:00,8,270" + cells + "\n");
        const nlohmann::json energy = hindcast("model: series\ncontrol: one.csv")["all_farms"];
        return energy["blockage_loss_high"].get<double>() - energy["blockage_loss_low"].get<double>();
    };
    const double bare = width("", "");
    const Sheet table = scratch.table();
    // The same air, now stated.
    EXPECT_GT(bare,
              1.3 * width(",UST,PBLH,RMOL,RHO", fmt::format(",{},500,0,1.243", std::sqrt(table["tau_w0"][0] / 1.225))));
    EXPECT_NEAR(scratch.table()["beta_coupled"][0], table["beta_coupled"][0], 1e-4);
}

TEST_F(PointCase, CheckSaysWhereTheWindIsFromAndWhatIsAssumed) {
    const Outcome far =
        attempt("check", "model: series\ncontrol: days.csv\nseries: {position: [56, 3], surface: land}");
    EXPECT_EQ(far.status, 0);
    for (const char* part : {"24 times from 2021-01-01T00:00:00Z", "Wind speed at 150 m", "104 km",
                             "over a roughness of", "Ready for hindcast."})
        EXPECT_SAYS(far.text, part);
    scratch.write("flat.csv", "x,y\n0,0\n2000,0\n0,2000\n2000,2000\n");
    const Outcome flat = attempt("check", "model: climate\ncontrol: days.csv", entry("A", "flat.csv"));
    EXPECT_EQ(flat.status, 0);
    EXPECT_CODE(flat.text, "part-of-year");
    for (const char* part : {"24 states", "true north, at latitude 55.0°", "on 16.0 km²"}) EXPECT_SAYS(flat.text, part);
}

TEST_F(PointCase, WhatNeedsAWeatherModelOrAnotherKindOfFileIsRefused) {
    scratch.write("rose.csv", "A,k\n9,2\n");
    const std::string series = "model: series\ncontrol: days.csv\n";
    for (const auto& [command, opening, code] : std::vector<std::array<std::string, 3>>{
             {"diagnose", series, "needs-weather-model"},
             {"couple", series, "needs-weather-model"},
             {"run", series, "needs-weather-model"},
             {"status", series, "needs-weather-model"},
             {"hindcast", series + "farm_run: days.csv", "key-without-effect"},
             {"hindcast", series + "climate: {height: 90}", "key-without-effect"},
             {"hindcast", "model: series\ncontrol: rose.csv", "climate-as-series"},
             {"hindcast", "model: climate\ncontrol: rose.csv", "no-wind-height"},
             {"check", "model: climate\ncontrol: rose.csv\nclimate: {keep_stuck: true}", "key-without-effect"},
             {"check", "model: climate\ncontrol: days.csv\nclimate: {columns: [{name: X, holds: u}]}",
              "no-such-column"},
             {"check", series + "series: {columns: [{name: X, holds: flag}]}", "flag-needs-good-values"},
             {"hindcast", "model: climate", "missing-key"}}) {
        const Outcome outcome = attempt(command, opening);
        EXPECT_EQ(outcome.status, 2) << opening;
        EXPECT_CODE(outcome.text, code);
    }
}

TEST_F(PointCase, SeriesCutFromWrfHoldTheWholeRunsLossInTheirIntervals) {
    SKIP_WITHOUT_DATA();
    for (const char* run : {"stable_mynn", "japan"}) {
        scratch.must(
            fmt::format("D='{}/wrf/regimes/{}' && ln -sf \"$D\"/control.nc \"$D\"/square.csv .", data_folder(), run));
        const std::string farm = entry("A", "square.csv");
        const double whole = hindcast("control: control.nc\nspin_up: 2h\ninflow: rotor\ncache: false",
                                      farm)["all_farms"]["blockage_loss"];
        const std::string air =
            fmt::format("\nseries: {{surface: sea, air_density: {}}}", scratch.table()["density"].back());
        for (const auto& [heights, surface] :
             {std::pair{std::vector{10, 100}, false}, {{10, 50, 100, 150, 200, 250, 500}, true}}) {
            scratch.write("cut.csv", series_from_wrf(scratch / "control.nc", heights, surface));
            const nlohmann::json cut =
                hindcast("model: series\ncontrol: cut.csv\nspin_up: 2h" + air, farm)["all_farms"];
            EXPECT_LT(cut["blockage_loss_low"], whole) << run;
            EXPECT_GT(cut["blockage_loss_high"], whole) << run;
        }
    }
}

}  // namespace twoscale::testing
