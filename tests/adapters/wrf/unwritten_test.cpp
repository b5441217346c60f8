// Frames that the model did not finish writing, in the example's real output.

#include "tests/support/expect.hpp"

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
}

}  // namespace twoscale::testing
