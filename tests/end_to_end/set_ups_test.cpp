// Settings and set-ups that must not change the loss, or must be spoken of when they do.

#include "tests/support/example_case.hpp"

namespace twoscale::testing {

using SetUps = ExampleCase;

TEST_F(SetUps, TheControlVolumeTouchesTheBudgetOnly) {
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

TEST_F(SetUps, AShallowLayerIsFlaggedWhateverModelGivesZeta) {
    scratch.must("ncap2 -O -s 'PBLH=PBLH*0+200' control/* control/*");
    for (const std::string model : {"auto", "stress_ratio", "height"}) {
        alone("extractability: {model: " + model + "}");
        EXPECT_EQ(flagged("shallow_layer"), 27) << model;
    }
}

TEST_F(SetUps, SpinUpCountsFromALateNestOrABranchButNotFromARestart) {
    const std::string earlier = "ncatted -a SIMULATION_START_DATE,global,o,c,2024-03-09_00:00:00 ";
    scratch.must("twoscale diagnose case.yaml && mv out plain && " + earlier + "control/* && " + earlier + "farm/*");
    EXPECT_CODE_NAMING(scratch.must("twoscale hindcast case.yaml"), "late-farm",
                       "shows no farm before 2024-03-10T00:00:00Z");
    EXPECT_EQ(scratch.table().text("flag"), scratch.table("plain").text("flag"));
    alone("");
    EXPECT_EQ(flagged("spin_up"), 0);
    scratch.must("ncatted -a GRID_ID,global,o,i,2 control/*");
    EXPECT_CODE_NAMING(alone(""), "late-nest", "nest begins at 2024-03-10T00:00:00Z");
    EXPECT_EQ(flagged("spin_up"), 4);

    scratch.must(
        "for d in control farm; do f=$(ls $d/*) && ncks -d Time,11,30 $f $d/wrfout_d01_b && ncks -O -d Time,0,10 $f $f "
        "&& "
        "ncatted -a START_DATE,global,o,c,2024-03-10_05:00:00 $d/wrfout_d01_b; done && twoscale diagnose case.yaml");
    for (const char* column : {"flag", "zeta", "X_uns", "X_uns0"})
        EXPECT_EQ(scratch.table().text(column), scratch.table("plain").text(column)) << column;
}

}  // namespace twoscale::testing
