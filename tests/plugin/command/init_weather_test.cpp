// How `init` finds model output in a folder.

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

}  // namespace twoscale::testing
