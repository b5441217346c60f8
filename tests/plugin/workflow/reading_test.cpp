// A run's files together: joins, sums in time, starts, and the physical check.

#include "coupler/budget/periods.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

using At = CfFile::At;

/// With a stress along the wind, whose size `stress` gives for each record.
CfFile with_stress(const std::vector<double>& hours, const std::string& attributes, const std::vector<double>& stress) {
    CfFile file;
    file.axis("time", "units='hours since 2024-03-10'", hours);
    for (const auto& [name, share] : {std::pair{"eastward", 0.8}, {"northward", 0.6}}) {
        file.add(share > 0.7 ? "tx" : "ty", at_surface,
                 std::string("standard_name='surface_downward_") + name + "_stress'; " + attributes,
                 [stress, part = share](At at) { return part * stress.at(at["time"]); });
    }
    return file;
}

CfFile one_time(double hour, double reference) {
    return CfFile()
        .axis("time", "units='hours since 2024-03-10'", {hour})
        .add("reftime", "", "standard_name='forecast_reference_time'; units='hours since 2024-03-10'", reference)
        .add("u", aloft, "standard_name='eastward_wind'; units='m/s'", 8 + 0.1 * hour);
}

}  // namespace

TEST(JoinedFiles, AreMatchedByTimeAndTheCacheFollowsEachOfThem) {
    const Scratch scratch;
    const auto winds = [](double first) {
        return CfFile().axis("time", "units='hours since 2024-03-10'", {first, first + 1}).keep("u v t");
    };
    winds(0).write(scratch, "w0.nc");
    winds(2).write(scratch, "w2.nc");
    // The surface's file starts earlier and runs backward, and the terrain's has a time of its own.
    with_stress({3, 2, 1, 0, -1}, "units='Pa'", {0.13, 0.12, 0.11, 0.10, 0.09}).keep("tx ty ps").write(scratch, "a.nc");
    CfFile()
        .axis("time", "units='days since 1979-01-01'", {0})
        .keep("")
        .add("orog", at_surface, "units='m'", 3)
        .write(scratch, "b.nc");
    CfFile().axis("time", "units='days since 1999-01-01'", {0, 1}).keep("ps").write(scratch, "old.nc");
    const Outcome first = run_case(scratch, "'*.nc'", "", "mpirun -n 3 twoscale hindcast");
    EXPECT_SAYS(first.text, "old.nc, have no winds on levels and none of the winds' times");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.10, 0.11, 0.12, 0.13}), 1e-6);
    EXPECT_SAYS(scratch.must("tr -d '\\n' < out/report.html | sed 's/<[^>]*>/|/g'"),
                "|Terrain||orog in b.nc||m||above sea level||3 m|");
    EXPECT_SAYS(run_case(scratch, "'*.nc'").text, "0 file(s) read, 2 from the cache");

    with_stress({0, 1, 2}, "units='Pa'", {0.2, 0.2, 0.2}).keep("tx ty ps").write(scratch, "a.nc");
    EXPECT_SAYS(run_case(scratch, "'*.nc'").text, "No file has tx at some of the winds' times");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.2, 0.2, 0.2, missing}), 1e-6);
}

TEST(JoinedFiles, MustShareTheGridThoughNotItsNames) {
    const Scratch scratch;
    const std::string winds = CfFile().keep("u").write(scratch, "u.nc");
    CfFile other = CfFile().keep("").drop("x y");
    other.axis("lat", "units='degrees_north'", {54.85, 54.9, 54.95, 55, 55.05, 55.1, 55.15})
        .axis("lon", "units='degrees_east'", {1.7, 1.8, 1.9, 2, 2.1, 2.2, 2.3})
        .add("va", "time, z, lon, lat", "standard_name='northward_wind'; units='m/s'", 5);
    EXPECT_NEAR(read_middle({winds, other.write(scratch)}).v(0, 0), 5, 1e-6);
    const CfFile moved = CfFile().keep("v").axis("x", "units='degrees_east'", {2.7, 2.8, 2.9, 3, 3.1, 3.2, 3.3});
    EXPECT_REFUSED(read_middle({winds, moved.write(scratch)}), "is on another grid than");
    const CfFile higher = CfFile().keep("v").axis("z", "units='m'", {30, 60, 120, 200, 300, 450});
    EXPECT_REFUSED(read_middle({winds, higher.write(scratch)}), "no second wind component");
}

TEST(JoinedFiles, OverlappingForecastsKeepTheirOwnVariables) {
    const Scratch scratch;
    const auto surface = [&](double reference, double stress, const std::string& name) {
        return one_time(6, reference)
            .keep("ty")
            .add("tx", at_surface, "standard_name='surface_downward_eastward_stress'; units='Pa'", stress)
            .write(scratch, name);
    };
    const FileGroup files{one_time(6, 3).keep("u v").write(scratch), surface(0, 0.1, "a.nc"), surface(3, 0.2, "b.nc")};
    EXPECT_NEAR(read_middle(files).stress_x(0, 0), 0.2, 1e-6);
}

TEST(SummedStress, TheKeyDecidesWhateverTheUnit) {
    const Scratch scratch;
    with_stress({0, 1, 2, 3}, "units='N/m^2'", {0, 540, 1080, 1620}).write(scratch);
    for (const char* command : {"twoscale check", "twoscale hindcast"}) {
        const Outcome outcome = run_case(scratch, "c.nc", "", command);
        EXPECT_EQ(outcome.status, 2);
        EXPECT_SAYS(outcome.text, "set cf.accumulation to since_start");
    }
    run_case(scratch, "c.nc", "cf: {accumulation: since_start}");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], std::vector(4, 0.15)), 1e-6);
    with_stress({0, 1, 2, 3}, "units='Pa s'", std::vector(4, 0.15)).write(scratch);
    EXPECT_SAYS(run_case(scratch, "c.nc").text, "does not say over what period");
    run_case(scratch, "c.nc", "cf: {accumulation: instant}");
    EXPECT_NEAR(scratch.table()["tau_w0"][1], 0.15, 1e-6);
    EXPECT_SAYS(run_case(scratch, "c.nc", "cf: {accumulation: per_step}").text, "set cf.accumulation to instant");
}

TEST(SummedStress, BoundsGiveThePeriods) {
    // A stress of 0.1 + 0.01·t, as means that start again every two hours.
    const Scratch scratch;
    with_stress({1, 2, 3, 4}, "units='Pa'; cell_methods='time: mean'", {0.105, 0.11, 0.125, 0.13})
        .dimension("two", 2)
        .describe("time", "bounds='time_bnds'")
        .add("time_bnds", "time, two", "", [](At at) { return at["two"] == 1 ? at["time"] + 1 : at["time"] / 2 * 2; })
        .write(scratch);
    run_case(scratch, "c.nc");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.11, 0.12, 0.13, 0.135}), 1e-6);
}

TEST(SummedStress, MeansAtTheMiddlesOfTheirPeriodsJoinTheWindsAtTheirEnds) {
    // A stress of 0.1 + 0.01·t, as CORDEX and the Unified Model write fluxes.
    const Scratch scratch;
    CfFile().drop("tx ty").write(scratch, "w.nc");
    with_stress({0.5, 1.5, 2.5}, "units='Pa'; cell_methods='time: mean'", {0.105, 0.115, 0.125})
        .keep("tx ty")
        .dimension("two", 2)
        .describe("time", "bounds='time_bnds'")
        .add("time_bnds", "time, two", "", [](At at) { return at["time"] + at["two"]; })
        .write(scratch, "s.nc");
    run_case(scratch, "'?.nc'");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.105, 0.11, 0.12, 0.125}), 1e-6);
}

TEST(SummedHeatFlux, GivesThePowerOfEachHoursOwnFlux) {
    const Scratch scratch;
    const auto power = [&](const std::string& attributes, const std::vector<double>& flux, bool bounds,
                           const std::string& keys = "") {
        CfFile file;
        file.axis("time", "units='hours since 2024-03-10'", {1, 2, 3, 4})
            .add("reftime", "", "standard_name='forecast_reference_time'; units='hours since 2024-03-10'", 0)
            .add("h", at_surface, "standard_name='surface_upward_sensible_heat_flux'; " + attributes,
                 [&](At at) { return flux.at(at["time"]); });
        if (contains(keys, "{accumulation") && contains(keys, "heat_")) {
            file.add("tx", at_surface, "standard_name='surface_downward_eastward_stress'; units='Pa s'", 432)
                .add("ty", at_surface, "standard_name='surface_downward_northward_stress'; units='Pa s'", 324);
        } else if (contains(keys, "{accumulation")) {
            file.drop("tx ty");
        }
        if (bounds) {
            file.dimension("two", 2).describe("time", "bounds='edges'");
            file.add("edges", "time, two", "", [](At at) { return at["two"] * (at["time"] + 1); });
        }
        file.write(scratch);
        EXPECT_EQ(run_case(scratch, "c.nc", keys).status, 0);
        return scratch.table()["power"];
    };
    const std::string mean = "units='W m-2'; cell_methods='time: mean'";
    const std::vector<double> hourly = power("units='W m-2'", {90, 30, -15, -25}, false);
    EXPECT_LT(largest_gap(power(mean, {90, 60, 35, 20}, true), hourly), 1e-6);
    EXPECT_LT(largest_gap(power("units='J m-2'", {324e3, 432e3, 378e3, 288e3}, true), hourly), 1e-6);
    for (const auto& [attributes, flux, key] :
         {std::tuple<std::string, std::vector<double>, std::string>{mean, {90, 60, 35, 20}, "mean_since_start"},
          {mean, {90, 60, -15, -20}, "mean_since_start, accumulation_period: 2h"},
          {"units='J m-2'", {324e3, 432e3, 378e3, 288e3}, "since_start"},
          {"units='J m-2'", {324e3, 432e3, -54e3, -144e3}, "since_start, accumulation_period: 2h"},
          {"units='J m-2'", {324e3, 108e3, -54e3, -90e3}, "per_step"}}) {
        EXPECT_LT(largest_gap(power(attributes, flux, false, "cf: {heat_accumulation: " + key + "}"), hourly), 1e-6)
            << key;
        EXPECT_LT(largest_gap(power(attributes, flux, false, "cf: {accumulation: " + key + "}"),
                              power("units='W m-2'", {90, 30, -15, -25}, false, "cf: {accumulation: auto}")),
                  1e-6)
            << key;
    }
    // The period is the stress's, if that is summed in another way.
    EXPECT_LT(
        largest_gap(power("units='J m-2'", {324e3, 432e3, 378e3, 288e3}, false,
                          "cf: {accumulation: per_step, accumulation_period: 1h, heat_accumulation: since_start}"),
                    hourly),
        1e-6);
}

TEST(SummedHeatFlux, AForecastThatTakesOverLateHasTheFluxOfItsNextStep) {
    std::vector<Sample> samples(2);
    for (const int n : {0, 1}) {
        samples[n].time = 3600L * (12 + n);
        samples[n].conditions.heat_period = 3600.0 * (12 + n);
        samples[n].conditions.heat_flux = 10 + n;
    }
    undo_heat_means(samples, {});
    for (const Sample& sample : samples) EXPECT_NEAR(sample.conditions.heat_flux, 13 * 11 - 12 * 10, 1e-9);
}

TEST(SummedStress, TheKeysGiveMeansAndSumsThatBeginAnew) {
    // A stress of 0.1 + 0.01·t.
    const Scratch scratch;
    for (const auto& [key, values] : {std::pair{"mean_since_start", std::vector{0.105, 0.11, 0.125, 0.13}},
                                      {"since_start", {378, 792, 450, 936}}}) {
        with_stress({1, 2, 3, 4}, "units='Pa'", values).write(scratch);
        run_case(scratch, "c.nc", std::string("cf: {accumulation_period: 2h, accumulation: ") + key + "}");
        EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.11, 0.12, 0.13, 0.135}), 1e-6) << key;
    }
    with_stress({1, 2, 3, 4}, "units='Pa'; cell_methods='time: point'", {0.1, 0.1, 0.1, 0.1}).write(scratch);
    EXPECT_SAYS(run_case(scratch, "c.nc", "cf: {accumulation: mean_since_start}").text, "overrules");
}

TEST(SummedStress, ASumMayHaveLostItsFirstHoursAndItsReferenceTime) {
    const Scratch scratch;
    with_stress({6, 7, 8, 9}, "units='Pa s'", {2160, 2520, 2880, 3240}).write(scratch);
    run_case(scratch, "c.nc", "cf: {accumulation: since_start}");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], std::vector(4, 0.1)), 1e-6);
    // Means of 0.1 + 0.01·t, whose bounds give their start.
    with_stress({6, 7, 8, 9}, "units='Pa'; cell_methods='time: mean'", {0.13, 0.135, 0.14, 0.145})
        .dimension("two", 2)
        .describe("time", "bounds='edges'")
        .add("edges", "time, two", "", [](At at) { return at["two"] * (at["time"] + 6); })
        .write(scratch);
    EXPECT_EQ(run_case(scratch, "c.nc", "cf: {accumulation: mean_since_start}").count("reference time"), 0);
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.165, 0.17, 0.18, 0.185}), 1e-6);
}

TEST(SummedStress, APeriodThatTheValuesContradictIsRefused) {
    const Scratch scratch;
    const std::vector<double> hours{1, 2, 3, 4, 5, 6, 7, 8};
    with_stress(hours, "units='Pa s'", {360, 720, 1080, 1440, 1800, 2160, 2520, 2880}).write(scratch);
    for (const char* keys : {"accumulation: per_step", "accumulation: since_start, accumulation_period: 1h"})
        EXPECT_SAYS(run_case(scratch, "c.nc", std::string("cf: {") + keys + "}").text,
                    "grows as a sum since the start");
    // A stress that grows with the wind is no sum since the start.
    with_stress(hours, "units='Pa s'", {50, 100, 150, 200, 250, 300, 350, 400})
        .add("u", aloft, "standard_name='eastward_wind'; units='m/s'",
             [](At at) { return 3.2 * std::sqrt(1 + at["time"]); })
        .add("v", aloft, "standard_name='northward_wind'; units='m/s'",
             [](At at) { return 2.4 * std::sqrt(1 + at["time"]); })
        .write(scratch);
    EXPECT_EQ(run_case(scratch, "c.nc", "cf: {accumulation: per_step}").status, 0);
}

TEST(SummedStress, AKeyThatOverrulesTheFilesPeriodsIsWarnedOf) {
    const Scratch scratch;
    // As GFS's means, but begun anew every two hours.
    with_stress({1, 2, 3, 4}, "units='Pa'; cell_methods='time: mean'", {0.105, 0.11, 0.125, 0.13})
        .add("reftime", "", "standard_name='forecast_reference_time'; units='hours since 2024-03-10'", 0)
        .add("h", at_surface,
             "standard_name='surface_upward_sensible_heat_flux'; units='W m-2'; cell_methods='time: mean'", -30)
        .dimension("two", 2)
        .describe("time", "bounds='edges'")
        .add("edges", "time, two", "", [](At at) { return at["two"] > 0 ? at["time"] + 1 : at["time"] / 2 * 2; })
        .write(scratch);
    for (const char* keys : {"accumulation_period: 2h", "accumulation_period: 2h, accumulation: mean_since_start"}) {
        EXPECT_EQ(run_case(scratch, "c.nc", std::string("cf: {") + keys + "}").count("overrules"), 0) << keys;
        EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.11, 0.12, 0.13, 0.135}), 1e-6) << keys;
    }
    for (const char* keys :
         {"accumulation: mean_since_start", "accumulation: mean_since_start, accumulation_period: 3h",
          "heat_accumulation: mean_since_start", "heat_accumulation: since_start, accumulation_period: 2h"})
        EXPECT_SAYS(run_case(scratch, "c.nc", std::string("cf: {") + keys + "}").text, "overrules");
}

TEST(SummedStress, AForecastsFirstFileMayLackTheFluxesOrHaveEmptySums) {
    const Scratch scratch;
    for (const bool as_gfs : {true, false}) {
        for (const double hour : {0, 1, 2, 3}) {
            CfFile file = one_time(hour, 0).dimension("two", 2).describe("time", "bounds='edges'");
            file.add("edges", "time, two", "", [=](At at) { return at["two"] * hour; }).drop("tx ty");
            if (hour > 0 || !as_gfs) {
                file.add("tx", at_surface, "standard_name='surface_downward_eastward_stress'; units='Pa s'", 432 * hour)
                    .add("ty", at_surface, "standard_name='surface_downward_northward_stress'; units='Pa s'",
                         324 * hour)
                    .add("h", at_surface, "standard_name='surface_upward_sensible_heat_flux'; units='J m-2'",
                         -9e4 * hour);
            }
            file.write(scratch, "f" + std::to_string(static_cast<int>(hour)) + ".nc");
        }
        EXPECT_EQ(run_case(scratch, "'f?.nc'", "", "twoscale check").status, 0);
        const Outcome outcome = run_case(scratch, "'f?.nc'");
        ASSERT_EQ(outcome.status, 0) << outcome.text;
        EXPECT_LT(largest_gap(scratch.table()["tau_w0"], std::vector(as_gfs ? 3 : 4, 0.15)),
                  1e-4);  // the wind turns a little
        EXPECT_EQ(outcome.count("f0.nc, are of a forecast's start"), as_gfs ? 1 : 0);
        EXPECT_EQ(outcome.count("heat flux") + outcome.count("no surface stress"), 0) << outcome.text;
    }
}

TEST(SummedStress, Era5IsSummedOverAnHourAtAnyOutputStep) {
    const Scratch scratch;
    CfFile file = CfFile().drop("tx ty").axis("time", "units='hours since 2024-03-10'", {0, 6, 12});
    const auto rising = [](double share) { return [=](At at) { return share * 360 * (1 + at["time"]); }; };
    file.add("ewss", at_surface, "units='N m**-2 s'", rising(0.8))
        .add("nsss", at_surface, "units='N m**-2 s'", rising(0.6));
    file.write(scratch);
    EXPECT_SAYS(run_case(scratch, "c.nc").text, "Set cf.accumulation");
    run_case(scratch, "c.nc", "cf: {accumulation_period: 2h}");
    EXPECT_NEAR(scratch.table()["tau_w0"][1], 0.1, 1e-6);
    for (const CfFile& marked :
         {CfFile(file).describe("u", "GRIB_dataType='an'"), CfFile(file).add("expver", "time", "", 1),
          CfFile(file).axis("time", "units='hours since 1900-01-01 00:00:00.0'", {1e6, 1e6 + 6, 1e6 + 12})}) {
        marked.write(scratch);
        ASSERT_EQ(run_case(scratch, "c.nc").status, 0);
        EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.1, 0.2, 0.3}), 1e-6);
    }
}

TEST(Starts, AnAnalysisIsNoColdStart) {
    const Scratch scratch;
    const auto flags = [&](const std::vector<double>& references) {
        for (std::size_t hour = 0; hour < references.size(); ++hour)
            one_time(static_cast<double>(hour), references[hour]).write(scratch, std::to_string(hour) + ".nc");
        run_case(scratch, "'?.nc'", "spin_up: 1h\nextractability: {zeta: 20}");
        return scratch.table().text("flag");
    };
    using Flags = std::vector<std::string>;
    // The storage is ρ·H_F·du/dt along the wind, with ρ near 1.2 kg/m³.
    const double storage = -1.2 * 375 * 0.1 / 3600 * 0.807;
    EXPECT_EQ(flags({0, 1, 2, 3}), (Flags{"spin_up", "ok", "ok", "ok"}));
    EXPECT_NEAR(scratch.table()["X_uns0"][2], storage, 1e-4);
    EXPECT_EQ(flags({-6, -5, -4, -3}), Flags(4, "ok"));
    EXPECT_NEAR(scratch.table()["X_uns0"][2], storage, 1e-4);
    EXPECT_EQ(flags({0, 0, 2, 2}), (Flags{"spin_up", "ok", "spin_up", "ok"}));
}

TEST(PhysicalCheck, RefusesTheImpossibleInCheckToo) {
    const Scratch scratch;
    const auto levels = [](const std::vector<double>& heights) {
        return CfFile().axis("z", "standard_name='height'; units='m'", heights);
    };
    for (const auto& [file, cause] : std::vector<std::pair<CfFile, std::string>>{
             {CfFile().add("t", aloft, "standard_name='air_temperature'; units='K'", 15), "the air's density is"},
             {CfFile().add("ps", at_surface, "standard_name='surface_air_pressure'; units='Pa'", 1013),
              "the pressure is"},
             {CfFile().add("v", aloft, "standard_name='northward_wind'; units='m/s'",
                           [](At at) { return at["time"] == 2 && at["x"] == 3 ? -999 : 6; }),
              "02:00:00Z a wind component is -999"},
             {CfFile().add("blh", at_surface, "units='km'", 700), "boundary layer's height is 7e+05"},
             {with_stress({0, 1, 2}, "units='Pa'", {0.1, 9999, 0.1}), "stress is 9999 Pa"},
             {levels({20, 120, 60, 200, 300, 450}), "do not rise"},
             {levels({400, 600, 800}), "no level lies in the farm layer"},
             {levels({24000, 31000}), "lowest level is 24000 m"}}) {
        file.write(scratch);
        const Outcome outcome = run_case(scratch, "c.nc", "", "twoscale check");
        EXPECT_EQ(outcome.status, 2) << cause;
        EXPECT_SAYS(outcome.text, cause);
    }
}

TEST(PhysicalCheck, WarnsOfTheUnlikelyAndCheckShowsWhatWasRead) {
    const Scratch scratch;
    CfFile().write(scratch);
    EXPECT_EQ(run_case(scratch, "c.nc").count("unlikely"), 0);
    with_stress({0, 720, 1440}, "units='Pa'", {9, 9, 9})
        .axis("time", "units='hours since 2224-03-10'", {0, 720, 1440})
        .add("blh", at_surface, "units='m'", 0.7)
        .add("gust", at_surface, "units='m/s'", 12)
        .write(scratch);
    run_case(scratch, "c.nc", "", "true");
    const std::string text = scratch.must("twoscale check case.yaml 2>&1 | tr -s ' '");
    for (const char* part : {"Wind, u u m s-1 8 m/s east and north", "Not used gust", "friction coefficient of 0.15",
                             "height is typically 0.7 m", "times run from 2224", "30 days apart"})
        EXPECT_SAYS(text, part);
}

TEST(Init, FindsNetcdfByItsContentsAndSaysWhatToUnpack) {
    const Scratch scratch;
    run_case(scratch, "none", "", "mkdir run; touch run/download.zip; true");
    const std::string init =
        "twoscale init run t.csv --curves $EXAMPLE/turbine.csv --diameter 240 --hub-height 150 -o new.yaml";
    EXPECT_SAYS(scratch.must(init, 2), "Unpack run/download.zip");
    CfFile().keep("u v t").write(scratch, "run/levels.nc");
    CfFile().keep("tx ty ps").write(scratch, "run/download");
    EXPECT_SAYS(scratch.must(init + " && twoscale check new.yaml"), "tx in download");
    EXPECT_SAYS(scratch.read("new.yaml"), "run/download");
}

}  // namespace twoscale::testing
