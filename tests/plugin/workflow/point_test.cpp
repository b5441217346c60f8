// Hindcasts from the wind at one point, and the rotor's inflow.

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/time.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

class PointCase : public ::testing::Test {
protected:
    void SetUp() override { scratch.must("cp $EXAMPLE/../series/*.csv . && head -n 27 wind.csv > days.csv"); }

    static std::string entry(const std::string& name, const std::string& layout, int hub_height = 150) {
        return fmt::format(
            "- {{name: {}, turbines: {}, turbine: {{curves: turbine.csv, diameter: 240, hub_height: {}}}}}\n", name,
            layout, hub_height);
    }
    Outcome attempt(const std::string& command, const std::string& opening,
                    const std::string& farms = entry("A", "turbines.csv")) const {
        scratch.write("case.yaml", opening + "\nfarms:\n" + farms);
        return scratch.run("twoscale " + command + " case.yaml");
    }
    nlohmann::json hindcast(const std::string& opening, const std::string& farms = entry("A", "turbines.csv")) {
        const Outcome outcome = attempt("hindcast", opening, farms);
        EXPECT_EQ(outcome.status, 0) << outcome.text;
        printed = outcome.text;
        return summary();
    }
    [[nodiscard]] nlohmann::json summary() const { return nlohmann::json::parse(scratch.read("out/summary.json")); }
    /// The example's 30 turbines at the standard density, MW.
    static double lone_power(double speed) {
        return speed < 3 || speed > 25 ? 0 : 30 * std::min(15.0, 0.489 * 0.5 * 1.225 * pi * 14400 * cube(speed) / 1e6);
    }

    Scratch scratch;
    std::string printed;
};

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
    for (const std::string& part : {fmt::format("makes {:.0f} GWh a year", (first + second) / 2000),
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
    for (const auto& [command, opening, remedy] : std::vector<std::array<std::string, 3>>{
             {"diagnose", series, "Run `twoscale hindcast`"},
             {"couple", series, "Run `twoscale hindcast`"},
             {"run", series, "Run `twoscale hindcast`"},
             {"status", series, "Run `twoscale hindcast`"},
             {"hindcast", series + "farm_run: days.csv", mark_of("key-without-effect")},
             {"hindcast", series + "climate: {height: 90}", mark_of("key-without-effect")},
             {"hindcast", "model: series\ncontrol: rose.csv", "Set model to climate"},
             {"hindcast", "model: climate\ncontrol: rose.csv", "Set climate.height"},
             {"check", "model: climate\ncontrol: rose.csv\nclimate: {keep_stuck: true}", "keep_stuck is for a series"},
             {"check", "model: climate\ncontrol: days.csv\nclimate: {columns: [{name: X, holds: u}]}",
              mark_of("no-such-column")},
             {"check", series + "series: {columns: [{name: X, holds: flag}]}", "list of its good values"},
             {"hindcast", "model: climate", mark_of("missing-key")}}) {
        const Outcome outcome = attempt(command, opening);
        EXPECT_EQ(outcome.status, 2) << opening;
        EXPECT_SAYS(outcome.text, remedy);
    }
}

TEST_F(PointCase, ALoopKeepsItsBasisUntilItsInflowChanges) {
    scratch.must(
        "cp -r $EXAMPLE/. . && rm -rf out && ncks -O -3 -d Time,4,12,2 control/* control/* && echo 'loop: {tolerance: "
        "0.1}' >> case.yaml && echo 'inflow: layer' >> case.yaml && twoscale couple case.yaml");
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

class PointChecks : public PointCase {
protected:
    /// `count` rows of a wind at 150 m, `step` seconds apart, each with the same further cells.
    static std::string rows(int count, const std::string& cells, Time start = 0, Time step = 3600) {
        std::string text;
        for (int n = 0; n < count; ++n)
            text += fmt::format("{},{},{},{}\n", iso_time(1577836800 + start + n * step), 8 + n % 3, n % 360, cells);
        return text;
    }
    std::string check(const std::string& control, const std::string& keys = "") {
        const Outcome outcome = attempt("check", "model: series\ncontrol: " + control + "\n" + keys);
        EXPECT_EQ(outcome.status, 0) << outcome.text;
        return outcome.text;
    }
    std::string refused(const std::string& control, const std::string& keys = "") {
        const Outcome outcome = attempt("check", "model: series\ncontrol: " + control + "\n" + keys);
        EXPECT_EQ(outcome.status, 2) << outcome.text;
        return outcome.text;
    }
    std::string check_beside(const std::string& headings, const std::string& cells, const std::string& keys = "") {
        scratch.write("a.csv", "time,ws150,wd150," + headings + "\n" + rows(4, cells));
        return check("a.csv", keys);
    }
};

TEST_F(PointChecks, AColumnThatTheResultDependsOnIsAskedAboutIfItIsUnclear) {
    for (const auto& [heading, cell, code] : {std::tuple{"Luftdruck [hPa]", "1000", "unclear-column"},
                                              {"Dichte (kg/m³)", "1.2", "unclear-column"},
                                              {"Ch5_Analog_30m_Avg_C", "10", "unclear-column"},
                                              {"temperature_10m", "34", "no-unit"},
                                              {"pressure", "760", "no-unit"},
                                              {"heat_flux", "20", "heat-flux-sign"},
                                              {"blh (furlongs/s)", "3", "wrong-unit"}}) {
        scratch.write("a.csv", fmt::format("time,ws150,wd150,{}\n{}", heading, rows(4, cell)));
        const std::string message = refused("a.csv");
        EXPECT_CODE(message, code) << heading;
        EXPECT_SAYS(message, "series.columns") << heading;
        check("a.csv", fmt::format("series: {{columns: [{{name: '{}', holds: none}}]}}", heading));
    }
    check_beside("Luftdruck [hPa]", "1000", "series: {air_density: 1.2}");
    check_beside("temperature,rho,heat_flux,RMOL", "34,1.2,20,0");
    check_beside("dew point (C),SST (K),speed_150m_A,speed_150m_C", "5,280,9,9");
    check_beside("T2MDEW (K),T2MWET (K)", "275,277");
    EXPECT_SAYS(check_beside("TempF", "51"), "283.7 K");
}

TEST_F(PointChecks, AHeatFluxCountsInItsOwnSense) {
    const auto loss = [&](const std::string& heading, const std::string& cell) {
        scratch.write("a.csv", "time,ws150,wd150," + heading + "\n" + rows(3, cell));
        return hindcast("model: series\ncontrol: a.csv")["all_farms"]["blockage_loss"].get<double>();
    };
    const double stable = loss("HFX", "-20");
    EXPECT_GT(stable, loss("HFX", "20"));
    EXPECT_EQ(loss("ishf", "20"), stable);
    EXPECT_EQ(loss("downward heat flux (W/m2)", "20"), stable);
    EXPECT_NEAR(loss("sshf", "72000"), stable, 1e-9);
    scratch.write("a.csv", "time,u10,v10,sshf\n2020-01-01,3,4,72000\n");
    EXPECT_CODE(refused("a.csv"), "summed-heat-flux");
}

TEST_F(PointChecks, TheSeaIsNotAssumedWhereTheFilesSayLand) {
    // A layout with no place on the map goes with the wind of any point.
    scratch.write("turbines.csv", "x,y\n0,0\n2000,0\n0,2000\n2000,2000\n");
    for (const auto& [title, heading, cell] :
         std::vector<std::array<std::string, 3>>{{"", "pressure", "880"},
                                                 {"", "rho", "1.0"},
                                                 {"", "lsm", "1"},
                                                 {"", "HGT", "300"},
                                                 {"", "XLAND", "1"},
                                                 {"", "zpd", "12"},
                                                 {"", "lat,lon", "50.75,10.25"},
                                                 {"# Latitude: 41.6, longitude: 253.9\n", "note", "x"},
                                                 {"# Displacement height: 12 m\n", "note", "x"},
                                                 {"# Mast at an elevation of 420 m\n", "note", "x"},
                                                 {"", "DISPH", "12"},
                                                 {"", "ws20", "5"},
                                                 {"# Elevation: 420 m\n", "note", "x"},
                                                 {"# Roughness length about 0.3 m\n", "note", "x"}}) {
        scratch.write("a.csv", title + "time,ws150,wd150," + heading + "\n" + rows(4, cell));
        EXPECT_SAYS(refused("a.csv"), "surface_z0") << title << heading;
        EXPECT_SAYS(check("a.csv", "surface_z0: 0.03"), "a roughness of 0.03 m");
    }
    EXPECT_SAYS(check_beside("pressure", "880", "series: {surface: sea}"), "over the sea");
    EXPECT_SAYS(check_beside("pressure,pressure_750m,lsm,HGT", "965,900,0,9"), "over the sea");
    EXPECT_SAYS(check_beside("XLAND,HGT", "2,9"), "over the sea");
    // Horns Rev, Galveston, the Taiwan Strait and the Bass Strait.
    for (const char* place : {"55.5,7.8", "29.2,-94.6", "24.1,120.2", "-38.8,147"})
        EXPECT_SAYS(check_beside("lat,lon", place), "over the sea") << place;
    scratch.write("a.tab", "Mast\n50.75 10.25 150\n1 1 0\n100\n4 500\n8 500\n");
    scratch.write("a.lib", "Atlas\n2 1 1\n0 0.03\n150\n100\n9\n2\n100\n7\n2\n");
    scratch.write("a.csv", "height,A,k\n50,6,2\n150,8,2\n");
    for (const std::string climate :
         {"model: climate\ncontrol: a.lib", "model: climate\ncontrol: a.csv", "model: climate\ncontrol: a.tab"}) {
        EXPECT_SAYS(attempt("check", climate).text, "climate.surface");
        EXPECT_EQ(attempt("check", climate + "\nclimate: {surface: sea}").status, 0);
    }
}

TEST_F(PointChecks, LandsShearGivesTheRoughnessInSixtyDaysOfWhichHalfHaveValues) {
    // 5 m/s at 20 m under 8 to 10 at 150 m is the shear of a roughness over 0.5 m.
    const std::string head = "time,ws150,wd150,ws20\n";
    scratch.write("a.csv", head + rows(200, "5", 0, 10800) + rows(200, "5", Time{50} * 86400, 10800));
    EXPECT_CODE(check("a.csv", "series: {keep_stuck: true}"), "land-from-shear");
    for (const std::string& thin :
         {rows(440, "5", 0, 10800), rows(40, "5", 0, 10800) + rows(40, "5", Time{400} * 86400, 10800)}) {
        scratch.write("a.csv", head + thin);
        EXPECT_CODE(refused("a.csv", "series: {keep_stuck: true}"), "unclear-surface");
    }
}

TEST_F(PointChecks, MerrasLowWindsCountFromItsDisplacementHeight) {
    const auto law = [](double height) { return 1.2 * std::log(height / 0.5); };
    scratch.write("a.csv", fmt::format("time,DISPH,U2M,V2M,U10M,V10M,U50M,V50M\n2020-01-01,20,{},0,{},0,{},0\n", law(2),
                                       law(10), law(30)));
    hindcast("model: series\ncontrol: a.csv\nsurface_z0: 0.5");
    double cubes = 0;
    for (int n = 0; n < 1000; ++n) {
        const double part = (n + 0.5) / 500 - 1;
        cubes += std::sqrt(1 - part * part) * cube(law(130 + 120 * part)) / (250 * pi);
    }
    EXPECT_NEAR(scratch.table()["U_rotor0"][0], std::cbrt(cubes), 0.01);
    EXPECT_NEAR(scratch.table()["tau_w0"][0], 1.225 * square(0.4 * 1.2), 0.001);
}

TEST_F(PointChecks, AFrictionVelocityThatNoSurfaceGivesIsRefused) {
    for (const auto& [headings, cells] : {std::pair{"ustar,z0", "1.8,0.004"}, {"ustar", "1.8"}}) {
        scratch.write("a.csv", fmt::format("time,ws150,wd150,{}\n{}", headings, rows(4, cells)));
        EXPECT_CODE(refused("a.csv"), "friction-velocity-misfit");
    }
}

TEST_F(PointChecks, AFrictionVelocityMustFitTheShearAndTheWind) {
    for (const auto& [headings, cells] : {std::pair{"ustar,ws10", "1.4,7.5"}, {"ustar", "0.03"}}) {
        scratch.write("a.csv", fmt::format("time,ws150,wd150,{}\n{}", headings, rows(4, cells)));
        EXPECT_CODE(refused("a.csv"), "friction-velocity-misfit") << cells;
    }
}

TEST_F(PointChecks, AMastsHeightsCountFromTheGround) {
    EXPECT_SAYS(check_beside("ws10,d0", "4,3", "surface_z0: 0.3"), "from the wind at 10, 150 m");
}

TEST_F(PointChecks, ANetcdfFilesAttributesMayShowLand) {
    for (const auto& [variables, data] :
         {std::pair{":elevation = 400.;", ""},
          {R"(float x; x:long_name = "Zero plane displacement height"; x:units = "m";)", "x = 15;"}}) {
        scratch.write("a.cdl", fmt::format(R"(netcdf a {{dimensions: time = 1; variables: int time(time);
            time:units = "hours since 2020-01-01"; float ws150(time); float wd150(time); {}
            data: time = 0; ws150 = 8; wd150 = 9; {}}})",
                                           variables, data));
        scratch.must("ncgen -o a.nc a.cdl");
        EXPECT_CODE(refused("a.nc"), "no-roughness") << variables;
    }
}

TEST_F(PointChecks, ARoseIsReadFromRowsAndHasEachSectorOnce) {
    const auto energy = [&](const std::string& name, const std::string& text) {
        scratch.write(name, text);
        return hindcast("model: climate\nclimate: {height: 150, direction_step: 60}\ncontrol: " +
                        name)["farms"][0]["yearly"]["net_MWh"]
            .get<double>();
    };
    const double table =
        energy("a.yaml",
               "wind_resource:\n  wind_direction: [0, 180]\n  wind_speed: [6, 9]\n"
               "  probability: {dims: [wind_direction, wind_speed], data: [[0.1, 0.2], [0.3, 0.4]]}\n");
    EXPECT_NEAR(energy("a.csv", "ws,wd,freq_val\n6,0,0.1\n6,180,0.3\n9,0,0.2\n9,180,0.4\n"), table, 1e-6 * table);
    scratch.write("a.yaml",
                  "wind_resource:\n  wind_direction: [0, 180, 360]\n  sector_probability: [0.4, 0.6, 0.4]\n"
                  "  weibull_a: [9, 8, 9]\n  weibull_k: [2, 2, 2]\n");
    EXPECT_CODE(attempt("check", "model: climate\ncontrol: a.yaml").text, "repeated-sector");
}

TEST_F(PointChecks, NetcdfMayGiveItsDatesAsText) {
    for (const char* type : {"string time(time)", "char time(time, letters)"}) {
        scratch.write(
            "a.cdl",
            fmt::format(R"(netcdf a {{dimensions: time = 2; letters = 20; variables: {}; float wind_speed(time);
            float wind_direction(time); data: time = "2020-01-01 00:00", "2020-01-01 01:00"; wind_speed = 8, 9; wind_direction = 9, 8;}})",
                        type));
        scratch.must("ncgen -k nc4 -o a.nc a.cdl");
        scratch.write("a.yaml", "wind_resource: !include a.nc\n");
        for (const char* control : {"a.nc", "a.yaml"})
            EXPECT_SAYS(check(control, "series: {height: 150}"), "2 times from 2020-01-01T00:00:00Z");
    }
}

TEST_F(PointChecks, OneFaultAtManyHeightsIsOneWarning) {
    scratch.write("a.csv", "time,ws150,wd150,ws140,wd140,ws130,wd130\n" + rows(3, "9,1,9,1") +
                               "2020-01-01 03:00,9999,9999,9999,9999,9999,9999\n");
    EXPECT_EQ((Outcome{0, check("a.csv")}.count(mark_of("impossible-values"))), 1);
}

TEST_F(PointChecks, ASeriesPaddedWithZerosIsRefusedInLittleMemory) {
    scratch.write("a.csv", "time,ws150,wd150,note\n" + rows(4, "x"));
    check("a.csv");
    EXPECT_CODE(scratch.must("truncate -s 900M a.csv && ulimit -v 2000000 && twoscale check case.yaml", 2), "not-text");
}

TEST_F(PointChecks, AFileMayHoldTheAirAlone) {
    scratch.write("s_air.csv", "time,temp (C),B\n2020-01-01 00:00,10,1000\n2020-01-01 01:00,12,1002\n");
    scratch.write("s_wind.csv", "time,ws150,wd150,note\n" + rows(2, "x"));
    EXPECT_SAYS(check("s_*.csv", "series: {columns: [{name: B, holds: pressure}]}"), "100100 Pa");
    const Outcome misspelt =
        attempt("check", "model: series\ncontrol: s_*.csv\nseries: {columns: [{name: BB, holds: none}]}");
    EXPECT_EQ(misspelt.status, 2);
    EXPECT_CODE(misspelt.text, "no-such-column");
    EXPECT_SAYS(misspelt.text, "\"B\"");
    scratch.write("s_air.csv", "time,temp (C)\n2020-01-01 00:00,10\n2020-01-01 00:30,30\n2020-01-01 01:00,11.7\n");
    const std::string finer = check("s_*.csv");
    for (const char* part : {"2 times", "284 K"}) EXPECT_SAYS(finer, part);
    EXPECT_CODE(finer, "times-without-wind");
    scratch.must("twoscale init 's_*.csv' turbines.csv --output made.yaml");
    EXPECT_SAYS(scratch.read("made.yaml"), "s_air.csv");
}

TEST_F(PointChecks, AWindFarBelowTheHubsIsRefusedOnLand) {
    const auto status = [&](const std::string& headings, const std::string& cells, const std::string& keys) {
        scratch.write("a.csv", "time," + headings + "\n" + rows(4, cells));
        const Outcome outcome = attempt("check", "model: series\ncontrol: a.csv\n" + keys);
        printed = outcome.text;
        return outcome.status;
    };
    const std::string land = "surface_z0: 0.1\n";
    // The last has a wind at the hubs in its heading only.
    for (const auto& [headings, cells] : {std::pair{"ws10,wd10,note", "x"},
                                          {"ws10,wd10,HFX", "-20"},
                                          {"ws20,wd20,ws10", "7"},
                                          {"ws10,wd10,ws150", ""}}) {
        EXPECT_EQ(status(headings, cells, land), 2) << headings;
        EXPECT_CODE(printed, "wind-too-low");
        EXPECT_SAYS(printed, "series.shear");
    }
    EXPECT_EQ(status("ws10,wd10,note", "x", land + "series: {shear: 0.25}"), 0);
    EXPECT_EQ(status("ws50,wd50,note", "x", land), 0);
    EXPECT_EQ(status("ws10,wd10,note", "x", ""), 0);
    EXPECT_CODE(printed, "wind-far-from-hubs");
}

TEST_F(PointChecks, APointFarFromTheFarmIsRefusedUnlessTheCaseStatesIt) {
    scratch.write("a.csv", "time,ws150,wd150,lat,lon\n" + rows(4, "56,3"));
    const std::string far = refused("a.csv");
    EXPECT_CODE(far, "far-from-farm");
    EXPECT_SAYS(far, "series.position");
    EXPECT_CODE(check("a.csv", "series: {position: [56, 3]}"), "far-from-farm");
    EXPECT_CODE(check_beside("lat,lon", "55.4,3"), "far-from-farm");
    EXPECT_NO_CODE(check_beside("lat,lon", "55.1,3"), "far-from-farm");
}

}  // namespace twoscale::testing
