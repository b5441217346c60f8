// How `init` finds model output in a folder, and what it makes of a register.

#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

TEST(Init, FindsNetcdfByItsContentsAndSaysWhatToUnpack) {
    const Scratch scratch;
    run_case(scratch, "none", "", "mkdir run; touch run/download.zip; true");
    const std::string init =
        "twoscale init run t.csv --curves $EXAMPLE/turbine.csv --diameter 240 --hub-height 150 -o new.yaml";
    EXPECT_CODE_NAMING(scratch.must(init, 2), "no-weather-files", "Unpack run/download.zip");
    CfFile().keep("u v t").write(scratch, "run/levels.nc");
    CfFile().keep("tx ty ps").write(scratch, "run/download");
    EXPECT_SAYS(scratch.must(init + " && twoscale check new.yaml"), "tx in download");
    EXPECT_SAYS(scratch.read("new.yaml"), "run/download");
}

TEST(Init, OffersTheRestOfARegisterAsNeighbours) {
    const Scratch scratch;
    scratch.write("all.csv",
                  "farm,lat,lon,diameter,rated_power (MW),hub_height\nOurs,55,3,240,15,150\nOurs,55.02,3,240,15,150\n"
                  "Theirs,55,2.9,240,15,150\nTheirs,55.02,2.9,240,15,150\n");
    EXPECT_SAYS(scratch.must("twoscale init $EXAMPLE/../series/wind.csv all.csv --curves generic --select farm=Ours"),
                "`neighbours`");
    EXPECT_EQ(scratch.run("twoscale check case.yaml").count("Theirs"), 0);
    EXPECT_SAYS(scratch.must("sed -i 's/^# neighbours/neighbours/' case.yaml && twoscale check case.yaml"),
                "\"Theirs\": 2 turbines");
}

}  // namespace twoscale::testing
