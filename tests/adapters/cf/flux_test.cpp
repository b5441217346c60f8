// Fluxes that are summed or averaged in time.

#include "coupler/core/text.hpp"
#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

using At = CfFile::At;

TEST(SummedStress, TheKeyDecidesWhateverTheUnit) {
    const Scratch scratch;
    with_stress({0, 1, 2, 3}, "units='N/m^2'", {0, 540, 1080, 1620}).write(scratch);
    for (const char* command : {"twoscale check", "twoscale hindcast"}) {
        const Outcome outcome = run_case(scratch, "c.nc", "", command);
        EXPECT_EQ(outcome.status, 2);
        EXPECT_CODE_NAMING(outcome.text, "stress-too-large", "cf.accumulation");
    }
    run_case(scratch, "c.nc", "cf: {accumulation: since_start}");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], std::vector(4, 0.15)), 1e-6);
    with_stress({0, 1, 2, 3}, "units='Pa s'", std::vector(4, 0.15)).write(scratch);
    EXPECT_CODE(run_case(scratch, "c.nc").text, "unstated-period");
    run_case(scratch, "c.nc", "cf: {accumulation: instant}");
    EXPECT_NEAR(scratch.table()["tau_w0"][1], 0.15, 1e-6);
    EXPECT_CODE(run_case(scratch, "c.nc", "cf: {accumulation: per_step}").text, "stress-too-small");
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
    EXPECT_CODE(run_case(scratch, "c.nc", "cf: {accumulation: mean_since_start}").text, "period-overruled");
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
    EXPECT_NO_CODE(run_case(scratch, "c.nc", "cf: {accumulation: mean_since_start}").text, "assumed-start");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.165, 0.17, 0.18, 0.185}), 1e-6);
}

TEST(SummedStress, APeriodThatTheValuesContradictIsRefused) {
    const Scratch scratch;
    const std::vector<double> hours{1, 2, 3, 4, 5, 6, 7, 8};
    with_stress(hours, "units='Pa s'", {360, 720, 1080, 1440, 1800, 2160, 2520, 2880}).write(scratch);
    for (const char* keys : {"accumulation: per_step", "accumulation: since_start, accumulation_period: 1h"})
        EXPECT_CODE(run_case(scratch, "c.nc", std::string("cf: {") + keys + "}").text, "running-sum");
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
        EXPECT_NO_CODE(run_case(scratch, "c.nc", std::string("cf: {") + keys + "}").text, "period-overruled") << keys;
        EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.11, 0.12, 0.13, 0.135}), 1e-6) << keys;
    }
    for (const char* keys :
         {"accumulation: mean_since_start", "accumulation: mean_since_start, accumulation_period: 3h",
          "heat_accumulation: mean_since_start", "heat_accumulation: since_start, accumulation_period: 2h"})
        EXPECT_CODE(run_case(scratch, "c.nc", std::string("cf: {") + keys + "}").text, "period-overruled");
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
        EXPECT_EQ(outcome.count("f0.nc"), as_gfs ? 1 : 0);
        EXPECT_NO_CODE(outcome.text, "no-stress");
    }
}

TEST(SummedStress, Era5IsSummedOverAnHourAtAnyOutputStep) {
    const Scratch scratch;
    CfFile file = CfFile().drop("tx ty").axis("time", "units='hours since 2024-03-10'", {0, 6, 12});
    const auto rising = [](double share) { return [=](At at) { return share * 360 * (1 + at["time"]); }; };
    file.add("ewss", at_surface, "units='N m**-2 s'", rising(0.8))
        .add("nsss", at_surface, "units='N m**-2 s'", rising(0.6));
    file.write(scratch);
    EXPECT_CODE_NAMING(run_case(scratch, "c.nc").text, "unstated-period", "cf.accumulation");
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

TEST(SummedHeatFlux, OneThatStatesNothingBesideAMeanStressNeedsItsOwnKey) {
    const Scratch scratch;
    const FileGroup files{CfFile().add("HFX", at_surface, "units='W m-2'", -20).write(scratch)};
    EXPECT_REFUSED_NAMING(read_middle(files, {.accumulation = "mean_since_start"}), "unstated-period",
                          "cf.heat_accumulation");
    EXPECT_EQ(read_middle(files, {.accumulation = "mean_since_start", .heat_accumulation = "instant"}).heat_flux(0, 0),
              -20);
}

}  // namespace twoscale::testing
