// What release 0.1 stored. The files in format1/ are its own, for the example with a tolerance of 0.1.

#include <nlohmann/json.hpp>

#include "tests/support/by_hand.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

class Released : public ::testing::Test {
protected:
    void SetUp() override {
        scratch.must("cp -r $EXAMPLE/. . && rm -rf out && cp -r '" SOURCE_DIR "/tests/adapters/state/format1' out");
        scratch.must(add_papers_settings);
    }
    [[nodiscard]] nlohmann::json json(const std::string& name) const {
        return nlohmann::json::parse(scratch.read(name));
    }
    Scratch scratch;
};

TEST_F(Released, AVerdictStandsOnceItsFarmRunIsJudgedAgain) {
    const std::string text = scratch.must("echo 'loop: {tolerance: 0.1}' >> case.yaml && twoscale status case.yaml", 3);
    EXPECT_SAYS(text, "Farm run 1, North Sea: 27 converged");
    EXPECT_SAYS(text, "does not say what its verdict rested on");
    EXPECT_SAYS(scratch.must("twoscale couple case.yaml && twoscale status case.yaml"), "First guess written.");
}

TEST_F(Released, AHistoryCarriesOn) {
    const nlohmann::json before = json("out/loop.json");
    scratch.must("twoscale couple case.yaml");
    EXPECT_EQ(json("out/summary.json")["loop"]["farm_runs"], 1);
    scratch.must("ncks -O -d Time,0,,2 farm/* farm/* && twoscale couple case.yaml");
    EXPECT_EQ(json("out/summary.json")["loop"]["farm_runs"], 2);
    const nlohmann::json first_guess = json("out/loop.json")["iterations"][0]["farms"][0];
    for (const auto& [key, value] : before["iterations"][0]["farms"][0].items())
        EXPECT_EQ(first_guess[key], value) << key;
}

TEST_F(Released, ACalibrationGivesTheLossThatItGave) {
    EXPECT_CODE(
        scratch.must("sed -i /^farm_run/d case.yaml && echo 'extractability: {calibration: out/calibration.json}' >> "
                     "case.yaml && twoscale hindcast case.yaml"),
        "calibration-without-weather");
    EXPECT_NEAR(json("out/summary.json")["farms"][0]["energy"]["blockage_loss"], 0.32700496,
                1e-7);  // as 0.1 printed it
}

TEST_F(Released, AFitThatMadeUpForAControlVolumeIsSetAside) {
    EXPECT_CODE_NAMING(
        scratch.must("sed -i /^farm_run/d case.yaml && printf 'extractability: {calibration: out/calibration.json}\\n"
                     "control_volume: 450\\n' >> case.yaml && twoscale hindcast case.yaml"),
        "fit-set-aside", "depend on its twin's control_volume");
    EXPECT_EQ(scratch.table().text("zeta_source").at(10), "height_calibrated");
}

TEST_F(Released, AFinishedRunOfFormatOneIsNotMadeAgain) {
    scratch.must("rm -r ./* && standin setup . && echo 'loop: {command: standin farm}' >> case.yaml");
    scratch.must("twoscale run case.yaml --step start", 3);
    scratch.must("twoscale run case.yaml --step model", 3);
    nlohmann::json state = json("out/loop.json");
    state["format"] = 1;
    state.erase("basis");
    state["iterations"][0].erase("inputs");
    scratch.write("out/loop.json", state.dump());
    scratch.write("out/iterations/001/model.done", "");
    const std::string text = scratch.must("twoscale run case.yaml");
    EXPECT_EQ(text.find("Farm run 1: starting"), std::string::npos);
    EXPECT_SAYS(text, "Farm run 2: starting");
}

TEST_F(Released, EachReleasesNorthSeaFolderGoesOnUnderTodaysDefaults) {
    SKIP_WITHOUT_DATA();
    for (const std::string release : {"0.1", "e1b7f7e"}) {
        SCOPED_TRACE(release);
        scratch.must("rm -r ./* && D='" + data_folder() +
                     "' && ln -s \"$D\"/wrf/northsea/* . && rm case.yaml && cp -r --no-preserve=mode \"$D\"/released/" +
                     release + " out && sed s/z050/loop2/ \"$D\"/wrf/northsea/case.yaml > case.yaml");
        const nlohmann::json before = json("out/loop.json");
        scratch.must(
            "sed '/^farm_run/d; s/^output.*/extractability: {calibration: out\\/calibration.json}\\noutput: long/' "
            "case.yaml > long.yaml && twoscale hindcast long.yaml");
        EXPECT_TRUE(scratch.table("long").text("zeta_source").at(50).ends_with("_calibrated"));
        EXPECT_SAYS(scratch.must("twoscale couple case.yaml && twoscale status case.yaml", 3), "Farm run 2, North Sea");
        const nlohmann::json first_run = json("out/loop.json")["iterations"][1]["farms"][0];
        for (const auto& [key, value] : before["iterations"][1]["farms"][0].items())
            EXPECT_EQ(first_run[key], value) << key;
    }
}

TEST_F(Released, TheTwoOldSettingsKeepAStoredVerdictAndItsEnergy) {
    SKIP_WITHOUT_DATA();
    scratch.must("rm -r ./* && D='" + data_folder() +
                 "' && ln -s \"$D\"/wrf/northsea/* . && rm case.yaml && cp -r --no-preserve=mode "
                 "\"$D\"/released/e1b7f7e out && cat \"$D\"/wrf/northsea/case.yaml > case.yaml");
    const double net = json("out/summary.json")["all_farms"]["net_MWh"];
    EXPECT_SAYS(scratch.must("twoscale status case.yaml", 3), "inflow and internal changed");
    EXPECT_SAYS(scratch.must(add_papers_settings + " && twoscale status case.yaml", 3), "run the model again");
    scratch.must("twoscale couple case.yaml");
    EXPECT_NEAR(json("out/summary.json")["all_farms"]["net_MWh"], net, 1e-6 * net);
}

}  // namespace twoscale::testing
