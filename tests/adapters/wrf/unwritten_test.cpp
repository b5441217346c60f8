// Frames that the model did not finish writing.

#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {

TEST(HalfWrittenFrames, AreMissingDataInEitherRunAndTheNextRunKeepsItsFarm) {
    const Scratch scratch;
    scratch.must("cp -r $EXAMPLE/. . && rm -rf out && twoscale couple case.yaml");
    const Sheet whole = scratch.table();
    scratch.must(
        "ncap2 -O -s 'U(6,:,:,:)=0.f;V(8,3:,:,:)=0.f;U(10,3,:,:)=0.f;T(12,:,:,:)=0.f;P(13,:,:,:)=0.f;PBLH(14,:,:)=0.f;"
        "T(15,:,:,:)=9.969209968386869e36f' control/* control/* && "
        "ncap2 -O -s 'U(18,:,:,:)=0.f;V(18,:,:,:)=0.f;U(20,0:1,:,:)=0.f;UST(22,10:,:)=0.f;ZNT(24,:,:)=0.f;"
        "PH(26,:,:,:)=0.f' farm/* farm/* && rm -r out && twoscale couple case.yaml");
    const Sheet damaged = scratch.table();
    std::vector<std::string> flags = whole.text("flag");
    for (const int row : {6, 8, 10, 12, 13, 14, 15, 18, 20, 22, 24, 26}) {
        EXPECT_EQ(std::exchange(flags.at(row), "missing_data"), "ok");
        EXPECT_NEAR(std::log(damaged["z0_next"][row] / whole["z0_next"][row]), 0, std::log(3)) << row;
    }
    EXPECT_EQ(damaged.text("flag"), flags);
    // Where only the farm run is damaged, the control still gives the demand and the other times its roughness.
    for (const int row : {18, 20, 22, 24, 26})
        EXPECT_NEAR(std::log(damaged["z0_next"][row] / whole["z0_next"][row]), 0, std::log(1.5)) << row;
}

TEST(HalfWrittenFrames, AreMissingDataInUniformAirToo) {
    const Scratch scratch;
    SyntheticRun run;
    run.frames = 11;
    run.wind = [](Vec2, double) { return Vec2{9, 3}; };
    run.write(scratch / "whole");
    run.write_case(scratch / "");
    // Some levels of V are lost, then all of U, and then the whole wind with its tendencies.
    scratch.must(
        "mkdir control && ncap2 -s 'RUBLTEN=0*P-1e-4f;RUBLTEN(9,:,:,:)=0.f;RVBLTEN=RUBLTEN;"
        "U(9,:,:,:)=0.f;V(9,:,:,:)=0.f;"
        "V(5,2:,:,:)=0.f;U(7,:,:,:)=0.f' whole control/wrfout_d01_a && twoscale hindcast case.yaml");
    const std::vector<std::string> flags = scratch.table().text("flag");
    for (std::size_t row = 0; row < flags.size(); ++row)
        EXPECT_EQ(flags[row] == "missing_data", row == 5 || row == 7 || row == 9) << row;
}

TEST(HalfWrittenFrames, AreRefusedIfThereIsNoOther) {
    const Scratch scratch;
    scratch.must("cp -r $EXAMPLE/. . && ncap2 -O -s 'V*=0' control/* control/*");
    for (const std::string command : {"check", "hindcast"})
        EXPECT_CODE(scratch.must("twoscale " + command + " case.yaml", 2), "no-wind");
}

TEST(HalfWrittenFrames, AFlowAlongOneAxisIsWhole) {
    const Scratch scratch;
    SyntheticRun run;
    run.frames = 3;
    run.wind = [](Vec2, double) { return Vec2{0, 9}; };
    run.write(scratch / "control/wrfout_d01_a");
    run.write_case(scratch / "");
    scratch.must("twoscale hindcast case.yaml");
    EXPECT_NEAR(scratch.table()["U_F0"][2], 9, 1e-3);
}

}  // namespace twoscale::testing
