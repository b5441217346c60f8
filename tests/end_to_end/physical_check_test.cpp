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
    for (const auto& [file, cause] : std::vector<std::pair<CfFile, std::string>>{
             {CfFile().add("t", aloft, "standard_name='air_temperature'; units='K'", 15), "the air's density is"},
             {CfFile().add("ps", at_surface, "standard_name='surface_air_pressure'; units='Pa'", 1013),
              "the pressure is"},
             {CfFile().add("v", aloft, "standard_name='northward_wind'; units='m/s'",
                           [](At at) { return at["time"] == 2 && at["x"] == 3 ? -999 : 6; }),
              "02:00:00Z a wind component is -999"},
             {CfFile().add("blh", at_surface, "units='km'", 700), "boundary layer's height is 7e+05"},
             {with_stress({0, 1, 2}, "units='Pa'", {0.1, 9999, 0.1}), "stress is 9999 Pa"},
             {levels({20, 120, 60, 200, 300, 450}), "do not rise"},
             {levels({400, 600, 800}), "no level lies in the farm layer"},
             {levels({24000, 31000}), "lowest level is 24000 m"}}) {
        file.write(scratch);
        const Outcome outcome = run_case(scratch, "c.nc", "", "twoscale check");
        EXPECT_EQ(outcome.status, 2) << cause;
        EXPECT_SAYS(outcome.text, cause);
    }
}

TEST(PhysicalCheck, WarnsOfTheUnlikelyAndCheckShowsWhatWasRead) {
    const Scratch scratch;
    CfFile().write(scratch);
    EXPECT_EQ(run_case(scratch, "c.nc").count("unlikely"), 0);
    with_stress({0, 720, 1440}, "units='Pa'", {9, 9, 9})
        .axis("time", "units='hours since 2224-03-10'", {0, 720, 1440})
        .add("blh", at_surface, "units='m'", 0.7)
        .add("gust", at_surface, "units='m/s'", 12)
        .write(scratch);
    run_case(scratch, "c.nc", "", "true");
    const std::string text = scratch.must("twoscale check case.yaml 2>&1 | tr -s ' '");
    for (const char* part : {"Wind, u u m s-1 8 m/s east and north", "Not used gust", "friction coefficient of 0.15",
                             "height is typically 0.7 m", "times run from 2224", "30 days apart"})
        EXPECT_SAYS(text, part);
}

}  // namespace twoscale::testing
