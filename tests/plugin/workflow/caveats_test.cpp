// Settings and set-ups that must not change the loss, or must be spoken of when they do.

#include "plugin/workflow/caveats.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "adapters/state/stored.hpp"
#include "plugin/workflow/analysis.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/whole_record.hpp"

namespace twoscale::testing {

class Caveats : public ::testing::Test {
protected:
    void SetUp() override { scratch.must("cp -r $EXAMPLE/. . && rm -rf out"); }
    /// Hindcasts the example's control run alone, with more lines in its case.
    std::string alone(const std::string& lines, const std::string& output = "out") const {
        scratch.write("more", lines + "\noutput: " + output + "\n");
        return scratch.must(
            "grep -v -e ^farm_run -e ^output case.yaml | cat - more > alone.yaml && twoscale hindcast alone.yaml");
    }
    [[nodiscard]] nlohmann::json energy() const {
        return nlohmann::json::parse(scratch.read("out/summary.json"))["farms"][0]["energy"];
    }
    [[nodiscard]] std::ptrdiff_t flagged(const std::string& flag) const {
        const std::vector<std::string> flags = scratch.table().text("flag");
        return std::count(flags.begin(), flags.end(), flag);
    }
    Scratch scratch;
};

TEST(LongRecordCaveats, ACollapseOutsideTheRowsAtHandIsCountedWithNoWindGiven) {
    FarmResult result;
    result.overview.flags.at(static_cast<std::size_t>(Flag::Collapsed)) = 3;
    Warnings warnings;
    warn_of_twin(result, {}, warnings);
    EXPECT_SAYS(warnings.all().at(0), "at 3 time(s): it mixes too little");
}

TEST_F(Caveats, TheControlVolumeTouchesTheBudgetOnly) {
    for (const char* cut : {"true", "for f in control/*; do ncks -O -C -x -v RUBLTEN,RVBLTEN $f $f; done"}) {
        scratch.must(cut);
        alone("extractability: {model: stress_ratio}", "plain");
        for (const char* height : {"300", "450"}) {
            alone(std::string("extractability: {model: stress_ratio}\ncontrol_volume: ") + height);
            for (const char* column : {"stress_ratio", "zeta_used", "power"})
                EXPECT_EQ(scratch.table().text(column), scratch.table("plain").text(column)) << column;
            EXPECT_GT(largest_gap(scratch.table()["X_pgf0"], scratch.table("plain")["X_pgf0"]), 0.01);
        }
    }
}

TEST_F(Caveats, AShallowLayerIsFlaggedWhateverModelGivesZeta) {
    scratch.must("ncap2 -O -s 'PBLH=PBLH*0+200' control/* control/*");
    for (const std::string model : {"auto", "stress_ratio", "height"}) {
        alone("extractability: {model: " + model + "}");
        EXPECT_EQ(flagged("shallow_layer"), 27) << model;
    }
}

TEST_F(Caveats, AnOverlapIsSeenInEitherOrder) {
    // Four turbines in a gap between the large farm's, on ground that holds none of those.
    scratch.write("small.csv", "lat,lon\n54.7975,1.8955\n54.7975,1.9045\n54.8025,1.8955\n54.8025,1.9045\n");
    const auto farm = [](const std::string& name) {
        return fmt::format(
            "{{name: {0}, turbines: {0}.csv, turbine: {{curves: turbine.csv, diameter: 240, hub_height: 150}}}}", name);
    };
    for (const std::string& farms : {farm("turbines") + "," + farm("small"), farm("small") + "," + farm("turbines")}) {
        scratch.write("two.yaml", "control: control/*\nfarms: [" + farms + "]\n");
        EXPECT_SAYS(scratch.must("twoscale check two.yaml"), "\"turbines\" and another farm share ground");
    }
}

TEST_F(Caveats, SpinUpCountsFromALateNestOrABranchButNotFromARestart) {
    const std::string earlier = "ncatted -a SIMULATION_START_DATE,global,o,c,2024-03-09_00:00:00 ";
    scratch.must("twoscale diagnose case.yaml && mv out plain && " + earlier + "control/* && " + earlier + "farm/*");
    EXPECT_SAYS(scratch.must("twoscale hindcast case.yaml"), "shows no farm before 2024-03-10T00:00:00Z");
    EXPECT_EQ(scratch.table().text("flag"), scratch.table("plain").text("flag"));
    alone("");
    EXPECT_EQ(flagged("spin_up"), 0);
    scratch.must("ncatted -a GRID_ID,global,o,i,2 control/*");
    EXPECT_SAYS(alone(""), "nest begins at 2024-03-10T00:00:00Z");
    EXPECT_EQ(flagged("spin_up"), 4);

    scratch.must(
        "for d in control farm; do f=$(ls $d/*) && ncks -d Time,11,30 $f $d/wrfout_d01_b && ncks -O -d Time,0,10 $f $f "
        "&& "
        "ncatted -a START_DATE,global,o,c,2024-03-10_05:00:00 $d/wrfout_d01_b; done && twoscale diagnose case.yaml");
    for (const char* column : {"flag", "zeta", "X_uns", "X_uns0"})
        EXPECT_EQ(scratch.table().text(column), scratch.table("plain").text(column)) << column;
}

TEST_F(Caveats, ThrustThatCannotGiveThePowerIsSpokenOf) {
    EXPECT_SAYS(alone("internal: {model: constant, ct_star: 0.3}"), "too low for the power");
    scratch.write("table.csv", "direction,speed,C_T_star,power [MW]\n0,5,0.2,400\n0,15,0.2,2160\n");
    EXPECT_SAYS(alone("internal: {model: table, table: table.csv}"), "more power than ideal discs");
    EXPECT_EQ(alone("internal: {model: actuator_disc, ct_prime: 0.5}").find("ideal discs"), std::string::npos);
    for (const double efficiency : scratch.table()["eta_rot"]) EXPECT_FALSE(efficiency > 0.95);
}

TEST_F(Caveats, ACalibrationKnowsTheWeatherThatItsTwinSaw) {
    scratch.must("twoscale hindcast case.yaml && mv out twin");
    const std::string calibrated = "extractability: {model: height, calibration: twin/calibration.json}";
    EXPECT_EQ(alone(calibrated).find("outside the weather"), std::string::npos);
    EXPECT_EQ(energy()["unseen_weather_share"], 0);
    scratch.must("ncap2 -O -s 'PBLH(18:30,:,:)=1500' control/* control/*");
    EXPECT_SAYS(alone(calibrated), "outside the weather that the calibrating twin saw");
    const std::vector<double> power = scratch.table()["power"];
    EXPECT_NEAR(
        energy()["unseen_weather_share"],
        std::accumulate(power.begin() + 18, power.end(), 0.0) / std::accumulate(power.begin() + 4, power.end(), 0.0),
        1e-5);
}

namespace {

struct Regime {
    std::string folder;
    std::string farm;
    [[nodiscard]] std::string path(const char* ending) const {
        return data_folder() + "/wrf/regimes/" + folder + "/" + farm + ending;
    }
};

Study control_study(Communicator& comm, const Regime& regime, const Scratch& scratch) {
    Case settings = load_case(comm, regime.path(".yaml"));
    settings.farm_run.clear();
    settings.output = scratch / "out";
    // The twins' powers are for these two.
    settings.internal.model = "layout_factor";
    settings.inflow = "layer";
    return open_study(comm, settings);
}

}  // namespace

TEST(Regimes, ACalibrationFromOtherWeatherCoversTheTwinsLoss) {
    SKIP_WITHOUT_DATA();
    const std::vector<Regime> regimes{{"japan", "square"},
                                      {"neutral_mynn", "square"},
                                      {"neutral_mynn", "east"},
                                      {"stable_mynn", "square"},
                                      {"stable_mynn", "strip"}};
    const Scratch scratch;
    Communicator comm;
    std::vector<Study> studies;
    std::vector<Results> controls;
    std::vector<double> losses;
    for (const Regime& regime : regimes) {
        controls.push_back(
            diagnose_study(comm, studies.emplace_back(control_study(comm, regime, scratch)), Stage::Hindcast, true));
        Results twin = controls.back();
        const Sheet sheet(regime.path("_twin.csv"));
        double power = 0;
        double no_blockage = 0;
        for (std::size_t n = 0; n < sheet.rows(); ++n) {
            Row& row = twin.farms[0].rows.at(n);
            ASSERT_EQ(iso_time(row.time()), sheet.text("time")[n]);
            if (row.flag == Flag::SpinUp) continue;
            row.beta = sheet["beta"][n];
            row.m = sheet["M"][n];
            row.zeta = sheet["zeta"][n];
            power += sheet["power"][n];
            no_blockage += sheet["power_no_blockage"][n];
        }
        losses.push_back(1 - power / no_blockage);
        hindcast_study(studies.back(), twin);
        scratch.write(regime.folder + regime.farm, calibrations_json({{regime.farm, twin.farms[0].fitted}}));
    }
    for (std::size_t n = 0; n < regimes.size(); ++n) {
        for (const Regime& source : regimes) {
            if (source.folder == regimes[n].folder) continue;
            for (const char* model : {"auto", "stress_ratio", "height", "rossby"}) {
                studies[n].settings.extractability.model = model;
                studies[n].settings.extractability.calibration = scratch / (source.folder + source.farm);
                Results results = controls[n];
                hindcast_study(studies[n], results);
                const Energy& energy = results.farms[0].energy.total;
                const std::string pair = fmt::format(
                    "{} from {}/{} on {}/{}: {:.3f} ({:.3f} to {:.3f}) against {:.3f}, {:.2f} unseen", model,
                    source.folder, source.farm, regimes[n].folder, regimes[n].farm, energy.blockage_share(),
                    energy.share_low(), energy.share_high(), losses[n], energy.unseen_weather / energy.net);
                EXPECT_TRUE(energy.share_low() < losses[n] && losses[n] < energy.share_high()) << pair;
            }
        }
    }
}

}  // namespace twoscale::testing
