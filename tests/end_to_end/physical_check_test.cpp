// What the physical check of model output refuses, and what it warns of.

#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

using At = CfFile::At;

TEST(PhysicalCheck, RefusesTheImpossibleInCheckToo) {
    const Scratch scratch;
    const auto levels = [](const std::vector<double>& heights) {
        return CfFile().axis("z", "standard_name='height'; units='m'", heights);
    };
    struct Fault {
        CfFile file;
        std::string code;
        std::string named;
    };
    for (const Fault& fault :
         std::vector<Fault>{{CfFile().add("t", aloft, "standard_name='air_temperature'; units='K'", 15),
                             "impossible-value", "density"},
                            {CfFile().add("ps", at_surface, "standard_name='surface_air_pressure'; units='Pa'", 1013),
                             "impossible-value", "pressure"},
                            {CfFile().add("v", aloft, "standard_name='northward_wind'; units='m/s'",
                                          [](At at) { return at["time"] == 2 && at["x"] == 3 ? -999 : 6; }),
                             "impossible-value", "-999"},
                            {CfFile().add("blh", at_surface, "units='km'", 700), "impossible-value", "7e+05"},
                            {with_stress({0, 1, 2}, "units='Pa'", {0.1, 9999, 0.1}), "impossible-value", "9999 Pa"},
                            {levels({20, 120, 60, 200, 300, 450}), "unordered-levels", "60 m"},
                            {levels({400, 600, 800}), "no-low-level", "400 m"},
                            {levels({24000, 31000}), "no-low-level", "24000 m"}}) {
        fault.file.write(scratch);
        const Outcome outcome = run_case(scratch, "c.nc", "", "twoscale check");
        EXPECT_EQ(outcome.status, 2) << fault.named;
        EXPECT_CODE_NAMING(outcome.text, fault.code, fault.named);
    }
}

TEST(PhysicalCheck, WarnsOfTheUnlikelyAndCheckShowsWhatWasRead) {
    const Scratch scratch;
    CfFile().write(scratch);
    const std::string sound = run_case(scratch, "c.nc").text;
    with_stress({0, 720, 1440}, "units='Pa'", {9, 9, 9})
        .axis("time", "units='hours since 2224-03-10'", {0, 720, 1440})
        .add("blh", at_surface, "units='m'", 0.7)
        .add("gust", at_surface, "units='m/s'", 12)
        .write(scratch);
    run_case(scratch, "c.nc", "", "true");
    const std::string text = scratch.must("twoscale check case.yaml 2>&1 | tr -s ' '");
    for (const char* code : {"unlikely-stress", "unlikely-value", "unlikely-dates", "sparse-times"}) {
        EXPECT_CODE(text, code);
        EXPECT_NO_CODE(sound, code);
    }
    for (const char* row : {"Wind, u u m s-1 8 m/s east and north", "Not used gust"}) EXPECT_SAYS(text, row);
}

}  // namespace twoscale::testing
