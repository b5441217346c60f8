// Weather files that leave something unsaid, or that a tool has made to say what is not so.

#include "coupler/core/text.hpp"
#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

class Unstated : public ::testing::Test {
protected:
    using At = CfFile::At;

    Outcome run(const CfFile& file, const std::string& keys, const std::string& then = "true") {
        file.write(scratch_);
        scratch_.must(then);
        return run_case(scratch_, "c.nc", "cache: false\nspin_up: 0\n" + keys);
    }
    std::string said(const CfFile& file, const std::string& keys = "", const std::string& then = "true") {
        const Outcome outcome = run(file, keys, then);
        EXPECT_EQ(outcome.status, 0) << outcome.text;
        return outcome.text;
    }
    std::string refused(const CfFile& file, const std::string& keys = "") {
        const Outcome outcome = run(file, keys);
        return outcome.status == 2 ? outcome.text : "(accepted)";
    }
    std::vector<double> power(const CfFile& file, const std::string& keys = "", const std::string& then = "true") {
        said(file, keys, then);
        return scratch_.table()["power"];
    }
    double heat(const CfFile& file) { return read_middle({file.write(scratch_)}).heat_flux(0, 0); }
    Time first_time(const CfFile& file) { return cf_weather({})({file.write(scratch_)})->times().front(); }

    /// At 288 K throughout, the air of a CfFile is stable.
    static CfFile with_heat(const std::string& name, const std::string& attributes, double flux = -20) {
        return CfFile().add(name, at_surface, attributes, flux);
    }

    static constexpr const char* upward = "standard_name='surface_upward_sensible_heat_flux'; units='W m-2'";
    Scratch scratch_;
};

}  // namespace

TEST_F(Unstated, AHeatFluxsSignMustBeCertainWhereTheLossDependsOnIt) {
    const std::string by_name = "cf: {variables: {heat_flux: h}";
    EXPECT_CODE_NAMING(refused(with_heat("h", "units='W m-2'; long_name='Downward flux'"), by_name + "}"),
                       "unstated-heat-sign", "cf.heat_positive");
    EXPECT_EQ(power(with_heat("h", "units='W m-2'", 20), by_name + ", heat_positive: down}"),
              power(with_heat("h", upward)));
    const std::string fixed = "\nextractability: {zeta: 20}";
    EXPECT_EQ(power(with_heat("h", "units='W m-2'"), by_name + "}" + fixed), power(with_heat("h", upward), fixed));
    // ERA5's sum divided by an hour and perhaps by -1, another centre's GRIB, and cdo's conversion of anyone's.
    for (const CfFile& file :
         {with_heat("sshf", upward), with_heat("shf", "units='W m-2'"),
          with_heat("ishf", "units='W m-2'; GRIB_centre='cwao'"), with_heat("ishf", "units='W m-2'; param='11.0.0'")})
        EXPECT_CODE_NAMING(refused(file), "unstated-heat-sign", "cf.heat_positive");
    EXPECT_EQ(heat(with_heat("ishf", "units='W m-2'; GRIB_centre='ecmf'", 20)), -20);
    // As ICON, NCAR's archive and Google's write theirs.
    EXPECT_EQ(heat(with_heat("shfl_s", "standard_name='shfl_s'; units='W m-2'", 20)), -20);
    EXPECT_EQ(heat(with_heat("ISHF", "short_name='ishf'; units='W m**-2'", 20)), -20);
}

TEST_F(Unstated, AHeatFluxAgainstTheTemperatureIsRefused) {
    const auto air = [](double flux, double lapse_rate) {
        constexpr std::array heights{20, 55, 120, 200, 300, 450};
        return with_heat("h", upward, flux)
            .add("blh", at_surface, "units='m'", 400)
            .axis("z", "standard_name='height'; units='m'", {heights.begin(), heights.end()})
            .add("t", aloft, "standard_name='air_temperature'; units='K'",
                 [=](At at) { return 288 - lapse_rate * heights.at(at["z"]); });
    };
    // Stable, weakly stable and convective air.
    for (const auto& [flux, lapse_rate] : {std::pair{-20.0, 0.0}, {-7.0, 0.0082}, {80.0, 0.013}}) {
        EXPECT_CODE_NAMING(refused(air(-flux, lapse_rate)), "heat-sign-in-doubt", "cf.heat_positive") << flux;
        EXPECT_EQ(power(air(-flux, lapse_rate), "cf: {heat_positive: down}"), power(air(flux, lapse_rate))) << flux;
    }
    EXPECT_CODE_NAMING(said(air(20, 0), "cf: {heat_positive: up}"), "heat-against-gradient", "cf.heat_positive");
    said(air(20, 0), "extractability: {zeta: 20}");
    // Evaporation can make the air buoyant against a weak downward flux.
    said(air(-8, 0.0103));
}

TEST_F(Unstated, AStressIsNotEstimatedFromAHighLevelInStableAir) {
    constexpr std::array heights{50, 75, 100, 150, 200, 250, 500};
    CfFile high = with_heat("h", upward, -1).drop("tx ty");
    high.axis("z", "standard_name='height'; units='m'", {heights.begin(), heights.end()});
    EXPECT_CODE_NAMING(refused(high), "high-lowest-level", "cf.variables.friction_velocity");
    said(CfFile(high).add("u10", at_surface, "units='m/s'", 5).add("v10", at_surface, "units='m/s'", 4));
    said(high.add("t", aloft, "standard_name='air_temperature'; units='K'",
                  [=](At at) { return 288 - 0.0098 * heights.at(at["z"]); }));
}

TEST_F(Unstated, ECMWFsSumOfHeatIsNotTakenForAnHoursInSilence) {
    const auto sums = [](const std::vector<double>& fluxes, const std::string& more = "") {
        return CfFile().add("sshf", at_surface, "units='J m**-2'" + more,
                            [=](At at) { return 3600 * fluxes.at(at["time"]); });
    };
    const std::vector<double> hourly = power(CfFile().add("h", at_surface, upward, [](At at) {
        return -std::array{10, 10, 30, 20}.at(at["time"]);
    }));
    // The record begins after the forecast does.
    const CfFile forecast = sums({55, 65, 95, 115});
    EXPECT_CODE_NAMING(refused(forecast), "unstated-period", "cf.heat_accumulation");
    EXPECT_LT(largest_gap(power(forecast, "cf: {heat_accumulation: since_start}"), hourly), 1e-6);
    EXPECT_LT(largest_gap(power(sums({10, 10, 30, 20}).add("expver", "", "", 1)), hourly), 1e-6);
    EXPECT_CODE(refused(sums({0, 10, 40, 60}).add("expver", "", "", 1)), "running-sum");
    // CERRA comes from the same store as ERA5, and sums over its forecasts.
    EXPECT_CODE(refused(sums({10, 10, 30, 20}, "; GRIB_gridType='lambert'").add("expver", "", "", 1)),
                "unstated-period");
}

TEST_F(Unstated, ASumThatBeginsAnewUnannouncedIsRefused) {
    const auto hours = [] {
        return CfFile()
            .axis("time", "units='hours since 2024-03-10'", {1, 2, 3, 4, 5, 6, 7, 8})
            .add("reftime", "", "standard_name='forecast_reference_time'; units='hours since 2024-03-10'", 0);
    };
    const auto sum = [](double rate, int cycle) {
        return [=](At at) { return rate * 3600 * (1 + at["time"] % cycle); };
    };
    const auto stress = [&](int cycle, double sign = 1) {
        return hours()
            .add("tx", at_surface, "standard_name='surface_downward_eastward_stress'; units='Pa s'",
                 sum(sign * 0.12, cycle))
            .add("ty", at_surface, "standard_name='surface_downward_northward_stress'; units='Pa s'",
                 sum(sign * 0.09, cycle));
    };
    const std::string key = "cf: {accumulation: since_start";
    const std::vector<double> clean = power(hours());
    EXPECT_CODE_NAMING(refused(stress(4), key + "}"), "sum-restarts", "2024-03-10T05:00");
    EXPECT_CODE_NAMING(refused(stress(4, -1), key + "}"), "sum-restarts", "cf.accumulation_period");
    EXPECT_LT(largest_gap(power(stress(8, -1), key + "}"), clean), 1e-6);
    EXPECT_LT(largest_gap(power(stress(4), key + ", accumulation_period: 4h}"), clean), 1e-6);
    const auto heat_sum = [&](int cycle) {
        return hours().add("h", at_surface, "standard_name='surface_upward_sensible_heat_flux'; units='J m-2'",
                           sum(-20, cycle));
    };
    EXPECT_CODE_NAMING(refused(heat_sum(4), "cf: {heat_accumulation: since_start}"), "sum-restarts", "heat flux");
    EXPECT_LT(largest_gap(power(heat_sum(8), "cf: {heat_accumulation: since_start}"),
                          power(hours().add("h", at_surface, upward, -20))),
              1e-6);
}

TEST_F(Unstated, AMeanWithoutAPeriodIsRefused) {
    for (const char* attribute : {"long_name='u-momentum flux, mean since model start'", "cell_methods='time: mean'"})
        EXPECT_CODE_NAMING(refused(CfFile().describe("tx", attribute)), "unstated-period", "cf.accumulation");
    EXPECT_CODE_NAMING(refused(with_heat("ashfl_s", "units='W m-2'")), "unstated-period", "cf.heat_accumulation");
    EXPECT_CODE_NAMING(refused(with_heat("SHTFL_surface", "units='W/m^2'"),
                               "cf: {variables: {heat_flux: SHTFL_surface}, heat_positive: up}"),
                       "unstated-period", "cf.heat_accumulation");
    // ncrcat 5.1.4 marks every variable so.
    EXPECT_EQ(power(CfFile().describe("u", "cell_methods='time: mean'").describe("tx", "cell_methods='time: mean'")),
              power(CfFile()));
}

TEST_F(Unstated, AKeyThatTheFilesCannotUseIsRefused) {
    for (const char* key :
         {"heat_positive: up", "heat_accumulation: per_step", "accumulation_period: 1h", "member: 1", "direction: to"})
        EXPECT_CODE_NAMING(refused(CfFile(), std::string("cf: {") + key + "}"), "unused-key",
                           "cf." + split(key, ':').front());
}

TEST_F(Unstated, AQuantityIsUsedUnderAnOrdinaryNameOrAskedAbout) {
    const auto with = [](const std::string& friction, const std::string& depth, const std::string& flux) {
        return CfFile()
            .drop("tx ty")
            .add(friction, at_surface, "units='m/s'", 0.25)
            .add(depth, at_surface, "units='m'", 300)
            .add(flux, at_surface, "units='W m-2'", -15);
    };
    const std::vector<double> clean = power(with("UST", "PBLH", "HFX"));
    EXPECT_EQ(power(with("u_star", "pblh", "hfss")), clean);
    EXPECT_EQ(power(with("frictionVelocity", "Boundary_Layer_Height", "SHFLX")), clean);
    EXPECT_CODE_NAMING(refused(with("a", "PBLH", "HFX").describe("a", "long_name='Friction velocity'")),
                       "unnamed-variable", "cf.variables.friction_velocity");
    EXPECT_CODE_NAMING(refused(with("UST", "PBLH", "Sensible_heat_net_flux")), "unnamed-variable",
                       "cf.variables.heat_flux");
    EXPECT_CODE_NAMING(
        refused(with("FRICV_surface", "PBLH", "HFX").describe("FRICV_surface", "long_name='Frictional Velocity'")),
        "unnamed-variable", "cf.variables.friction_velocity");
    EXPECT_CODE_NAMING(refused(with("UST", "PBLH", "SH")), "unstated-heat-sign", "cf.heat_positive");
    EXPECT_CODE_NAMING(refused(with("UST", "PBLH", "hfx_mean")), "unnamed-variable", "cf.variables.heat_flux");
    EXPECT_CODE_NAMING(refused(with("UST", "mixing_depth", "HFX")), "unnamed-variable",
                       "cf.variables.boundary_layer_height");
    EXPECT_CODE_NAMING(refused(CfFile().drop("tx ty").add("utau", at_surface, "units='N m-2'", 0.1)),
                       "unnamed-variable", "cf.variables.stress_u");
    const CfFile unclear = with("UST", "pbl_depth", "HFX");
    EXPECT_CODE_NAMING(refused(unclear), "unnamed-variable", "cf.variables.boundary_layer_height");
    EXPECT_EQ(power(unclear, "cf: {variables: {boundary_layer_height: pbl_depth}}"), clean);
    EXPECT_EQ(power(unclear, "cf: {variables: {boundary_layer_height: none}}"),
              power(CfFile(unclear).drop("pbl_depth")));
    EXPECT_CODE_NAMING(refused(CfFile().add("t", aloft, "units='K'; long_name='Potential temperature'", 288)),
                       "unstated-temperature", "cf.variables.potential_temperature");
}

TEST_F(Unstated, LandWithoutAStressOrARoughnessIsNotTakenForSea) {
    const auto bare = [](double terrain) {
        return CfFile().drop("tx ty").add("ground", "y, x", "standard_name='surface_altitude'; units='m'", terrain);
    };
    for (const CfFile& land :
         {bare(60), bare(0).add("lsm", at_surface, "units='(0 - 1)'", 1), bare(0).add("sftlf", "y, x", "units='%'", 80),
          bare(0).add("LANDFRAC", "y, x", "units='fraction'", 1), bare(0).add("XLAND", at_surface, "", 1),
          bare(0).add("sea", "y, x", "standard_name='sea_area_fraction'; units='1'", 0),
          bare(0).drop("ground").add("ps", at_surface, "units='hPa'", 782)})
        EXPECT_CODE_NAMING(refused(land), "land-without-roughness", "surface_z0");
    EXPECT_EQ(power(bare(60).add("XLAND", "y, x", "", 2)), power(bare(0)));
    EXPECT_EQ(power(bare(60).add("sftof", "y, x", "units='%'", 100)), power(bare(0)));
    EXPECT_EQ(power(bare(60).add("LANDMASK", "y, x", "", 0)), power(bare(0)));
    EXPECT_LT(largest_gap(power(bare(60), "surface_z0: 0.1"), power(bare(60).add("z0", at_surface, "units='m'", 0.1))),
              1e-6);
}

TEST_F(Unstated, ASoundFileGetsNoWarningFromItsReader) {
    EXPECT_EQ(notes_of(cf_weather({})({CfFile().drop("ground").write(scratch_)})), "");
}

TEST_F(Unstated, ALeadTimeUnderAnyUsualNameIsAddedToItsStart) {
    const auto ahead = [](const std::string& lead) { return CfFile().add(lead, "", "units='hours'", 6); };
    const std::string initial = "long_name='initial time of forecast'";
    EXPECT_EQ(first_time(ahead("prediction_timedelta")), march_10 + 6 * 3600);
    EXPECT_EQ(first_time(ahead("lead_time").describe("time", initial)), march_10 + 6 * 3600);
    EXPECT_EQ(first_time(ahead("lead_time").describe("time", "standard_name='time'")), march_10);
    EXPECT_NO_CODE(said(ahead("lead_time").describe("time", "standard_name='time'")), "unclear-times");
    EXPECT_CODE(said(ahead("lead_time")), "unclear-times");
    // cdo drops cfgrib's step and valid_time.
    const CfFile cut = CfFile().describe("time", "standard_name='time'; " + initial);
    EXPECT_CODE(said(cut), "unclear-times");
    EXPECT_NO_CODE(said(CfFile(cut).describe("u", "GRIB_dataType='an'")), "unclear-times");
    ahead("lead_time").write(scratch_, "a.nc");
    scratch_.must("ncdump a.nc | sed 's/\\btime\\b/init_time/g' | ncgen -k nc4 -o b.nc");
    EXPECT_EQ(cf_weather({})({scratch_ / "b.nc"})->times().front(), march_10 + 6 * 3600);
}

TEST_F(Unstated, AHighLowestLevelTakesTheWindAtTenMetres) {
    CfFile high;
    high.axis("z", "standard_name='height'; units='m'", {50, 75, 100, 150, 200, 250, 500});
    const auto with_low = [](CfFile file) {
        for (const auto& [name, side, speed] : {std::tuple{"u10", "eastward", 4},
                                                {"v10", "northward", 3},
                                                {"u100", "eastward", 1},
                                                {"v100", "northward", 1}})
            file.add(name, at_surface, std::string("standard_name='") + side + "_wind'; units='m/s'", speed);
        return file;
    };
    Frame frame = read_middle({with_low(high).write(scratch_)});
    EXPECT_EQ(frame.height(0, 0), 10);
    EXPECT_NEAR(frame.u(0, 0), 4, 1e-6);
    EXPECT_NEAR(frame.u(3, 0), 8, 1e-6);
    EXPECT_EQ(read_middle({with_low(CfFile()).write(scratch_)}).height(0, 0), 20);
    // On levels of any kind, and under any usual name.
    CfFile field = CfFile().axis("z", "axis='Z'", {1, 2, 3, 4, 5, 6});
    field.add("zg", aloft, "units='m'", [](At at) { return 45 + 90 * at["z"]; });
    for (const auto& [u, v] : {std::pair{"U_10M", "V_10M"}, {"x_wind_10m", "y_wind_10m"}}) {
        frame = read_middle(
            {CfFile(field).add(u, at_surface, "units='m/s'", 4).add(v, at_surface, "units='m/s'", 3).write(scratch_)});
        EXPECT_EQ(frame.wind(0, 0), (Vec2{4, 3})) << u;
    }
    // As NEWA names them.
    high.drop("u v").add("WS", aloft, "units='m/s'", 10).add("WD", aloft, "units='degrees'", 270);
    high.add("WS10", at_surface, "units='m/s'", 5).add("WD10", at_surface, "units='degrees'", 180);
    frame = read_middle({high.write(scratch_)}, {.direction = "from"});
    EXPECT_NEAR(frame.v(0, 0), 5, 1e-6);
    EXPECT_NEAR(frame.u(1, 0), 10, 1e-6);
    high.drop("WD").add("wdir", aloft, "units='degrees'; long_name='Wind direction (towards)'", 270);
    EXPECT_REFUSED_AS(read_middle({high.write(scratch_)}), "unstated-direction");
}

TEST_F(Unstated, AHighLowestLevelGivesTheLossOfTheWholeProfile) {
    // The surface layer of Businger and Dyer, with u* = 0.25 m/s and z0 = 0.1 mm, in stable and in convective air.
    for (const double length : {100.0, -100.0}) {
        const auto loss = [&](const std::vector<double>& heights) {
            const auto speed = [&](At at) {
                const double z = std::min(heights.at(at["z"]), 200.0);
                const double x = std::pow(1 - 16 * z / std::min(length, -1.0), 0.25);
                const double unstable = std::log(square(1 + x) * (1 + x * x) / 8) - 2 * std::atan(x) + pi / 2;
                return 0.25 / 0.4 * (std::log(z / 1e-4) + (length > 0 ? 5 * std::min(z, 80.0) / length : -unstable));
            };
            CfFile file = with_heat("h", upward, -1.22 * 1004.5 * 288 * cube(0.25) / (0.4 * 9.81 * length));
            file.drop("tx ty").axis("z", "standard_name='height'; units='m'", heights);
            file.add("u", aloft, "standard_name='eastward_wind'; units='m/s'", speed)
                .add("v", aloft, "standard_name='northward_wind'; units='m/s'", 0);
            file.add("ust", at_surface, "units='m/s'", 0.25)
                .add("blh", at_surface, "units='m'", length > 0 ? 250 : 900)
                .write(scratch_);
            scratch_.must("cp $EXAMPLE/turbine*.csv .");
            scratch_.write(
                "case.yaml",
                "cf: {heat_positive: up}\n"
                "model: cf\ncontrol: c.nc\ncache: false\nspin_up: 0\ninflow: rotor\nfarms: [{name: a, turbines: t.csv, "
                "turbine: {curves: turbine.csv, diameter: 240, hub_height: 150}}]\n");
            std::string layout = "lat,lon\n";
            for (int n = 0; n < 64; ++n)
                layout += std::to_string(54.95 + 0.014 * std::floor(n / 8.0)) + "," +
                          std::to_string(1.91 + 0.025 * (n % 8)) + "\n";
            scratch_.write("t.csv", layout);
            scratch_.must("twoscale hindcast case.yaml");
            return 1 - scratch_.table()["power"][1] / scratch_.table()["power_no_blockage"][1];
        };
        EXPECT_NEAR(loss({50, 75, 100, 150, 200, 250, 500}), loss({10, 25, 50, 75, 100, 150, 200, 250, 500}), 0.01)
            << length;
    }
}

TEST_F(Unstated, TwinsOnDifferentLevelsAreRefused) {
    const auto against = [&](const std::vector<double>& heights, double fifth = 300) {
        CfFile()
            .axis("z", "standard_name='height'; units='m'", heights)
            .add("u", aloft, "standard_name='eastward_wind'; units='m s-1'", 7.9)
            .add("tx", at_surface, "standard_name='surface_downward_eastward_stress'; units='Pa'", 0.2)
            .write(scratch_, "f.nc");
        return refused(CfFile().axis("z", "standard_name='height'; units='m'", {20, 60, 120, 200, fifth, 450}),
                       "farm_run: f.nc");
    };
    EXPECT_CODE(against({60, 120, 200, 300, 450}), "twin-levels-differ");
    EXPECT_CODE(against({10, 60, 120, 200, 300, 450}), "twin-levels-differ");
    EXPECT_CODE(against({20, 120, 200, 300, 450}), "twin-levels-differ");
    EXPECT_CODE(against({20, 120, 200, 300, 350, 450}), "twin-levels-differ");
    EXPECT_EQ(against({20.5, 61, 121, 201, 301, 451}), "(accepted)");
    // The farm lifts one level over the top of the farm layer.
    EXPECT_EQ(against({20, 60, 120, 200, 375.5, 450}, 374.5), "(accepted)");
}

TEST_F(Unstated, ADatumThatTheDescriptionContradictsIsAskedAbout) {
    for (const std::string attributes : {"standard_name='height'; long_name='height above mean sea level'",
                                         "standard_name='altitude'; long_name='height above ground'"}) {
        CfFile file;
        file.axis("z", attributes + "; units='m'", {60, 100, 160, 240, 340, 490})
            .add("ground", "y, x", "standard_name='surface_altitude'; units='m'", 40);
        EXPECT_REFUSED_AS(read_middle({file.write(scratch_)}), "unstated-height-datum");
        EXPECT_EQ(read_middle({scratch_ / "c.nc"}, {.height_above = "sea_level"}).height(0, 0), 20);
    }
    const CfFile raised = CfFile().axis("z", "standard_name='height'; units='m'", {420, 460, 520, 600});
    raised.write(scratch_);
    EXPECT_CODE_NAMING(run_case(scratch_, "c.nc").text, "no-low-level", "cf.height_above");
}

TEST_F(Unstated, WindsAlongAGridMayHaveBeenRemappedToLatitudeAndLongitude) {
    const std::vector<double> clean = power(CfFile());
    CfFile along_grid;
    along_grid.add("u", aloft, "standard_name='x_wind'; units='m/s'", 8)
        .add("v", aloft, "standard_name='y_wind'; units='m/s'", 6);
    EXPECT_CODE_NAMING(refused(along_grid), "remapped-winds", "cf.winds");
    EXPECT_CODE_NAMING(refused(CfFile().describe("u", "GRIB_gridType='lambert'; GRIB_uvRelativeToGrid=1")),
                       "remapped-winds", "cf.winds");
    EXPECT_EQ(power(along_grid, "cf: {winds: earth}"), clean);
    // Some tools give such a grid's latitude and longitude both dimensions. Mercator's rows are not evenly spaced.
    const auto listed = [&](double stretch) {
        return CfFile(along_grid)
            .drop("x y")
            .add("lon", "y, x", "units='degrees_east'", [](At at) { return 1.7 + 0.1 * at["x"]; })
            .add("lat", "y, x", "units='degrees_north'",
                 [=](At at) { return 54.85 + 0.05 * at["y"] - stretch * square(at["y"]); });
    };
    EXPECT_CODE_NAMING(refused(listed(0)), "remapped-winds", "cf.winds");
    said(listed(3e-5));
    EXPECT_EQ(power(CfFile().describe("u", "GRIB_gridType='lambert'; GRIB_uvRelativeToGrid=0")), clean);
    along_grid.describe("u", "grid_mapping='map'").add("map", "", "grid_mapping_name='latitude_longitude'", 0);
    const std::string remapped = "ncatted -h -a history,global,o,c,'cdo remapbil,g a.nc c.nc' c.nc";
    said(along_grid, "", remapped);
    EXPECT_LT(largest_gap(scratch_.table()["power"], clean), 1e-6);
}

TEST_F(Unstated, AStandardNameOfSeveralWordsIsAStatisticOnlyByCfsModifiers) {
    const auto terrain = [&](const std::string& name) {
        const CfFile file =
            CfFile().drop("ground").add("PHIS", "y, x", "standard_name='" + name + "'; units='m2 s-2'", 98.0665);
        return read_middle({file.write(scratch_)}, {.variables = {{"terrain", "PHIS"}}}).terrain(0, 0);
    };
    EXPECT_NEAR(terrain("surface geopotential height"), 10, 1e-6);
    EXPECT_REFUSED_AS(terrain("surface_geopotential standard_error"), "not-weather");
    const CfFile other = CfFile().keep("v").axis("z", "units='m'", {450, 300, 200, 120, 60, 20});
    EXPECT_REFUSED_AS(read_middle({CfFile().keep("u").write(scratch_, "u.nc"), other.write(scratch_)}),
                      "missing-component");
}

}  // namespace twoscale::testing
