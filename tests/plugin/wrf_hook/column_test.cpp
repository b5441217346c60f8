// The hook's own Fortran, on stand-ins for WRF: a column of 50 m layers with a wind of 8 m/s and a bare u* of 0.3 m/s.

#include <fmt/format.h>

#include <numeric>

#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {

class HookColumn : public ::testing::Test {
protected:
    void SetUp() override {
        if (!std::filesystem::exists(BIN_DIR "/hook_column")) GTEST_SKIP() << "built without Fortran";
    }
    Outcome attempt(const std::string& settings) const {
        scratch.write("column.nml", "&column " + settings + " /\n");
        return scratch.run(program);
    }
    /// Each printed line's numbers, by its first word.
    std::map<std::string, std::vector<double>> step(const std::string& settings) const {
        const Outcome outcome = attempt(settings);
        EXPECT_EQ(outcome.status, 0) << outcome.text;
        return numbers_by_label(outcome.text);
    }
    /// u*² over a roughness, by the log law at 25 m.
    static double stress(double z0) {
        return 0.09 + 64 * (square(0.4 / std::log(1 + 25 / z0)) - square(0.4 / std::log(125001.0)));
    }
    using Values = std::vector<double>;
    Scratch scratch;
    std::string program = "hook_column";
};

TEST_F(HookColumn, TheSchemeSeesAStressAndAStabilityThatAgree) {
    auto lines = step("z0=1, steps=3");
    const Values& seen = lines["seen"];
    EXPECT_NEAR(square(seen.at(0)), stress(1), 1e-5);
    EXPECT_EQ(seen.at(2), 8);
    // z/L is Ri·fm²/fh, and at one heat flux it goes as 1/u*³.
    EXPECT_NEAR(square(seen.at(3)) / seen.at(4) / (144.0 / 11), cube(0.3 / seen.at(0)), 1e-6);
    EXPECT_LT(largest_gap(lines["bare"], {0.3, 2e-4, 0.3}), 1e-6);
    EXPECT_LT(largest_gap(lines["left"], {seen.at(0), 1, 9, 12, 11, 0.01}), 1e-6);
    EXPECT_LT(largest_gap(lines["outside"], {0.3, 12, 0}), 1e-6);
    EXPECT_NEAR(step("z0=1, z0_rate=0.001, steps=10")["seen"].at(1), std::exp(0.2), 1e-5);
}

TEST_F(HookColumn, MyjGetsTheSameStressThroughItsExchangeVelocity) {
    auto lines = step("z0=1, steps=2, settings%bl_pbl_physics=2, settings%sf_sfclay_physics=2, grid%uz0=400*2.");
    EXPECT_NEAR((lines["seen"].at(5) - 0.01) * (8 - 2), stress(1) - 0.09, 1e-5);
    EXPECT_NEAR(lines["left"].at(5), 0.01, 1e-8);
}

TEST_F(HookColumn, MynnBefore45ReadsAnObukhovLengthThatAgreesToo) {
    auto lines = step("z0=1, steps=3, settings%bl_pbl_physics=5");
    EXPECT_NEAR(lines["more"].at(0), 0.01 * cube(0.3) / std::pow(stress(1), 1.5), 1e-8);
    EXPECT_NEAR(lines["restored"].at(0), 0.01, 1e-8);
}

TEST_F(HookColumn, MyjUnderAMultiLayerUrbanSchemeGetsTheStressAsADragRate) {
    for (const std::string urban : {"2", "3"}) {
        auto lines = step(
            "z0=1, steps=3, settings%bl_pbl_physics=2, settings%sf_sfclay_physics=2, "
            "settings%sf_urban_physics=" +
            urban);
        for (const int axis : {1, 2}) {
            EXPECT_NEAR(-lines["more"].at(axis) * 8 * 50, stress(1), 1e-5);
            EXPECT_NEAR(lines["restored"].at(axis), -2.25e-4, 1e-9);
        }
    }
}

// In 120 s the lowest wind falls from 8 to 7.4 m/s, and in twice that to 6.8.
TEST_F(HookColumn, WhatAnImplicitSchemeLeavesOfTheStressInALongStepIsTakenToo) {
    for (const std::string pace : {"grid%dt=120", "settings%bldt=2"}) {
        for (const auto& [scheme, left] : {std::pair{1, 6.8}, {11, 6.8}, {5, 7.4}, {2, 7.4}, {7, 8.0}}) {
            const Values tendency =
                step(fmt::format("z0=1, slowing=-0.005, {}, settings%bl_pbl_physics={}, settings%sf_sfclay_physics={}",
                                 pace, scheme, scheme == 2 ? 2 : 1))["tendency"];
            EXPECT_NEAR(-50 * (std::accumulate(tendency.begin(), tendency.end(), 0.0) + 0.005),
                        stress(1) * (1 - left / 8), 1e-5)
                << scheme;
        }
    }
}

TEST_F(HookColumn, AnEighthOfTheWorkAgainstTheThrustBecomesTurbulentEnergy) {
    const double energy = 0.01 * 0.5 * 64 * 8 / 8 * 20 / 50;  // summed over the layers, in one step
    const auto added = [&](const std::string& settings) { return step("drag=0.01, settings%" + settings)["energy"]; };
    EXPECT_LT(largest_gap(added("bl_pbl_physics=5"), {2 * energy, 0, 0}), 1e-6);
    EXPECT_LT(largest_gap(added("bl_pbl_physics=5, settings%bl_mynn_tkeadvect=.true."), {2 * energy, 2 * energy, 0}),
              1e-6);
    EXPECT_LT(largest_gap(added("bl_pbl_physics=2"), {0, 0, energy}), 1e-6);
    EXPECT_EQ(added("bl_pbl_physics=11"), Values(3));
    EXPECT_NEAR(step("z0=1, settings%bl_pbl_physics=5")["energy"].at(0), 2 * (stress(1) - 0.09) * 20 / 50, 1e-5);
}

// The tips are at 250 m, so the turbines mix 750 m of neutral air. The step is too short to be felt.
TEST_F(HookColumn, TheAirOverAFarmMixesAtLeastAsItsThrustDemands) {
    const auto diffusivity = [](double z, double depth) {
        return 0.4 * std::sqrt(stress(1) - 0.09) * z * square(1 - z / depth);
    };
    const std::string rough = "z0=1, shear=0.5, grid%dt=0.01, ";
    for (const double own : {0.0, 10.0}) {
        const Values tendency = step(rough + fmt::format("own_mixing={}", own))["tendency"];
        EXPECT_NEAR(tendency.at(0), (diffusivity(50, 750) - own) * 0.5 / 2500, 1e-6);
        EXPECT_NEAR(tendency.at(4), (diffusivity(250, 750) - diffusivity(200, 750)) * 0.5 / 2500, 1e-6);
        EXPECT_NEAR(std::accumulate(tendency.begin(), tendency.end(), 0.0), 0, 1e-7);
    }
    EXPECT_EQ(step(rough + "own_mixing=60, settings%bl_pbl_physics=5")["tendency"], Values(13));
    EXPECT_NEAR(step(rough + "own_mixing=60")["tendency"].at(0), diffusivity(50, 750) / 4 * 0.5 / 2500, 1e-6);

    // Under 10 K more from 300 m up, the Richardson number passes a quarter between the levels at 275 and 325 m.
    const std::string capped = rough + "own_mixing=0, warming(7:)=7*10.";
    auto lines = step(capped + ", settings%bl_pbl_physics=5");
    const double depth = 275 + 50 * 0.25 / (9.81 / 30 * 300 / (9 + 100 * (stress(1) - 0.09)));
    EXPECT_NEAR(lines["tendency"].at(0), diffusivity(50, depth) * 0.5 / 2500, 1e-6);
    EXPECT_EQ(lines["heating"], Values(13));
    EXPECT_NEAR(step(capped)["tendency"].at(5), -diffusivity(250, 750) * (1 - std::pow(250 / depth, 4)) * 0.5 / 2500,
                1e-6);
}

TEST_F(HookColumn, TheAddedMixingKeepsHeatAndMoistureAndIsStableInALongStep) {
    auto lines = step("z0=1, own_mixing=0, warming(3:)=11*0.5, grid%dt=600");
    const Values& heating = lines["heating"];
    EXPECT_GT(heating.at(1), 1e-4);
    EXPECT_NEAR(std::accumulate(heating.begin(), heating.end(), 0.0), 0, 1e-8);
    for (std::size_t k = 1; k < 12; ++k) {
        EXPECT_GE(600 * (heating[k] - heating[k - 1]) + (k == 2 ? 0.5 : 0), -1e-6) << k;
        EXPECT_NEAR(lines["moistening"].at(k), -heating[k] / 1000, 1e-9);
    }
}

TEST_F(HookColumn, EverySchemeGetsThatMixingFromRotorDrag) {
    const std::string dragged = "drag=0.01, own_mixing=0, warming(2:)=12*0.01, grid%dt=0.01, settings%bl_pbl_physics=";
    const double heating = 0.4 * std::sqrt(0.01 * 0.5 * 64) * 50 * square(1 - 50.0 / 750) * 0.01 / 2500;
    for (const char* scheme : {"2", "5"}) EXPECT_NEAR(step(dragged + scheme)["heating"].at(0), heating, 2e-7);
    for (const char* scheme : {"1", "7", "11"})
        EXPECT_NEAR(step(dragged + scheme)["heating"].at(0), std::sqrt(2.0 / 3) * heating, 2e-7);
}

TEST_F(HookColumn, RotorDragComesFromTheSweptLayersAndLeavesTheSurfaceAlone) {
    auto lines = step("drag=0.01, settings%bl_pbl_physics=8");
    const double thrust = 0.01 * 0.5 * 1.2 * 64;
    EXPECT_LT(largest_gap(lines["thrust"], {thrust, 0}), 1e-6);
    const double cap = 1.0 / 3 - std::sqrt(3.0) / (4 * pi);  // of a disc, beyond half its radius
    Values expected(13);
    expected[1] = expected[4] = -cap * thrust / 60;
    expected[2] = expected[3] = -(0.5 - cap) * thrust / 60;
    EXPECT_LT(largest_gap(lines["tendency"], expected), 1e-8);
    EXPECT_LT(largest_gap(lines["seen"], {0.3, 2e-4, 9, 12, 11, 0.01}), 1e-6);

    // Seven whole layers and half of the eighth lie in the farm layer.
    lines = step("drag=0.008, drag_rate=1e-5, steps=10, shear=0.5");
    const double sheared = 0.01 * 0.5 * 1.2 * square(8 + 0.5 * (21 + 3.5) / 7.5);
    EXPECT_NEAR(lines["thrust"].at(0), sheared, 1e-5);
    EXPECT_NEAR(std::accumulate(lines["tendency"].begin(), lines["tendency"].end(), 0.0), -sheared / 60, 1e-7);
}

TEST_F(HookColumn, ASchemeThatSitsStepsOutKeepsTheDragOnce) {
    for (const char* steps : {"3", "4"})
        EXPECT_EQ(step(std::string("drag=0.01, settings%bldt=1, scheme_every=3, steps=") + steps)["tendency"],
                  step("drag=0.01, settings%bldt=1")["tendency"]);
}

TEST_F(HookColumn, ADigitalFilterRunsWithoutTheFarm) {
    EXPECT_EQ(step("z0=1, drag=0.01, grid%dfi_opt=3, grid%dfi_stage=2"), step(""));
    EXPECT_EQ(step("z0=1, drag=0.01, grid%dfi_opt=3, grid%dfi_stage=3"), step("z0=1, drag=0.01"));
}

TEST_F(HookColumn, SetUpsThatWouldLoseOrScaleTheDragStop) {
    for (const auto& [settings, message] : std::vector<std::pair<std::string, std::string>>{
             {"z0=1, settings%bl_pbl_physics=8", "Set representation: drag"},
             {"z0=1, settings%sf_sfclay_physics=2", "Set representation: drag"},
             {"z0=1, settings%topo_wind=1, grid%ctopo=400*2.", "topo_wind"},
             {"drag=0.01, settings%bl_pbl_physics=0", "needs a boundary-layer scheme"},
             {"z0=1, settings%bl_pbl_physics=0", "needs a boundary-layer scheme"},
             {"seek=5400", "no record for 2024-03-10_01:30:00"}}) {
        const Outcome outcome = attempt(settings);
        EXPECT_EQ(outcome.status, 2) << settings;
        EXPECT_SAYS(outcome.text, message);
    }
    EXPECT_EQ(step("z0=1, settings%topo_wind=1"), step("z0=1"));
}

TEST_F(HookColumn, CheckAndCoupleStopOnTheSameSchemesAsTheHook) {
    const SyntheticRun run;
    run.write(scratch / "control/wrfout_d01_a");
    run.write_case(scratch / "");
    scratch.must("mv case.yaml z0.yaml");
    scratch.write("drag.yaml", scratch.read("z0.yaml") + "    representation: drag\n");
    for (const auto& [farm, layer, surface] : std::vector<std::tuple<std::string, int, int>>{{"z0", 0, 1},
                                                                                             {"z0", 1, 1},
                                                                                             {"z0", 1, 91},
                                                                                             {"z0", 2, 1},
                                                                                             {"z0", 2, 2},
                                                                                             {"z0", 5, 2},
                                                                                             {"z0", 5, 5},
                                                                                             {"z0", 7, 1},
                                                                                             {"z0", 7, 7},
                                                                                             {"z0", 8, 1},
                                                                                             {"z0", 11, 1},
                                                                                             {"drag", 0, 1},
                                                                                             {"drag", 8, 2}}) {
        const std::string settings =
            fmt::format("{}=0.01, settings%bl_pbl_physics={}, settings%sf_sfclay_physics={}", farm, layer, surface);
        SCOPED_TRACE(settings);
        const std::string checked = scratch.must(
            fmt::format("rm -rf out && ncatted -a BL_PBL_PHYSICS,global,o,l,{} -a SF_SFCLAY_PHYSICS,global,o,l,{} "
                        "control/* && twoscale check {}.yaml",
                        layer, surface, farm));
        const Outcome coupled = scratch.run("twoscale couple " + farm + ".yaml");
        EXPECT_EQ(coupled.status, attempt(settings).status) << coupled.text;
        EXPECT_EQ(contains(checked, "couple's first guess"), coupled.status == 0);
        if (coupled.status == 0) continue;
        for (const std::string& text : {checked, coupled.text}) {
            EXPECT_CODE_NAMING(text, "unsupported-schemes", "control/wrfout_d01_a");
            EXPECT_EQ(contains(text, "representation: drag"), layer != 0);
        }
    }
}

TEST_F(HookColumn, TheStreamTakesTheLastRecordThatIsDue) {
    EXPECT_SAYS(attempt("seek=4200").text, "01:10:00");
    EXPECT_SAYS(attempt("seek=4217").text, "01:10:00");
    EXPECT_SAYS(attempt("seek=4199").text, "01:00:00");
    EXPECT_SAYS(attempt("seek=1000, grid%dfi_opt=3, grid%dfi_stage=1").text, "none");
}

TEST_F(HookColumn, InLineTheThrustIsTheTurbinesOwnInAnyShearAndVeer) {
    const SyntheticRun run;
    run.write(scratch / "control/wrfout_d01_a");
    run.write_case(scratch / "");
    scratch.must("printf '    representation: drag\\ninternal: {model: constant, ct_star: 0.75}\\n' >> case.yaml");
    const std::string coupled = "settings%twoscale_case='case.yaml', shear=0.2, veer=0.3, steps=2";
    const auto corner = [&](int cell) {
        const Vec2 place = run.position({cell - 1.0, cell - 1.0});
        return fmt::format(", grid%xlat({0},{0})={1:.6f}, grid%xlong({0},{0})={2:.6f}", cell, place.y, place.x);
    };
    EXPECT_CODE(attempt(coupled + corner(1)).text, "host-cell-misplaced");
    EXPECT_CODE_NAMING(attempt(coupled + corner(1) + corner(20)).text, "no-humidity",
                       "twoscale: warning: The output has no QVAPOR");
    auto lines = step(coupled + corner(1) + corner(20));
    const Vec2 hub{8 + 0.2 * 2.5, 0.3 * 2.5};
    const Vec2 along = hub / norm(hub);
    const double speed = dot(Vec2{8, 0} + 24.5 / 7.5 * Vec2{0.2, 0.3}, along);
    const double expected = 0.75 * pi * square(120.0 / 2000) * 0.5 * 1.2 * square(speed);
    EXPECT_NEAR(dot({lines["thrust"].at(0), lines["thrust"].at(1)}, along), expected, 1e-3 * expected);
    EXPECT_NEAR(lines["left"].at(0), 0.3, 1e-6);
    program = "hook_column_double";
    EXPECT_LT(largest_gap(step(coupled + corner(1) + corner(20))["thrust"], lines["thrust"]), 1e-5);
}

}  // namespace twoscale::testing
