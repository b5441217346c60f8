// Output in those of WRF's forms that are not read.

#include "tests/support/expect.hpp"
#include "tests/support/twin.hpp"

namespace twoscale::testing {

TEST(IoForms, OneFileForEachRankMustBeJoined) {
    for (const std::string axis : {"west_east WEST-EAST", "south_north SOUTH-NORTH"}) {
        const Scratch scratch;
        write_twin(scratch);
        // Only a patch at the domain's far edge has the last staggered point.
        const std::string split = "set -- " + axis + R"( && cd control && f=wrfout_d01_a &&
            ncks -d $1,0,9 -d $1_stag,0,9 $f ${f}_0000 && ncks -d $1,10, -d $1_stag,10, $f ${f}_0001 && mv $f ../whole)";
        scratch.must(split);
        EXPECT_CODE(scratch.must("twoscale check case.yaml", 2), "uneven-cut");
        const std::string mark =
            "set -- " + axis + " && ncatted -a $2_PATCH_END_UNSTAG,global,c,l,10 -a $2_PATCH_END_STAG,global,c,l,10 ";
        scratch.must(mark + "control/*_0000");
        EXPECT_CODE_NAMING(scratch.must("twoscale check case.yaml", 2), "split-output", "wrfout_d01_a_0000");
        // A joined file may keep the attributes of its first patch.
        scratch.must("rm control/* && " + mark + "whole control/wrfout_d01_a && twoscale check case.yaml");
    }
}

TEST(IoForms, AFolderOfAdios2MustBeConverted) {
    const Scratch scratch;
    write_twin(scratch);
    scratch.must("cd control && rm * && mkdir wrfout_d01_a && cd w* && touch data.0 md.0 md.idx");
    for (const std::string command : {"check case.yaml", "init control/wrfout_d01_a turbines.csv -o new.yaml"})
        EXPECT_CODE_NAMING(scratch.must("twoscale " + command, 2), "adios2-output", "control/wrfout_d01_a");
}

}  // namespace twoscale::testing
