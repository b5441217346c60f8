// When a farm run counts as the coupled flow.

#include "coupler/coupling/loop.hpp"

#include "coupler/coupling/steering.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"
#include "tests/support/records.hpp"

namespace twoscale::testing {
namespace {

/// A letter for each half hour: converged, off, saturated, idle, absent from the farm run, or fill values in it.
std::vector<SolvedTime> record_of(const std::string& states) {
    std::vector<SolvedTime> record;
    for (const char state : states) {
        auto& [air, solution] = record.emplace_back();
        air.control = {.time = 1800 * static_cast<Time>(record.size() - 1), .speed = 10, .tau_w = 0.12};
        air.control.conditions = {.density = 1.2, .lowest_level = 15, .z0 = 2e-4};
        air.cf0 = 0.002;
        solution.beta = state == 'i' ? 1 : 0.85;
        solution.ct_star = state == 'i' ? 0 : 0.75;
        if (state == '?') air.twin.emplace();
        if (state == '-' || state == '?') continue;
        const double beta = solution.beta + (state == 'o' || state == 's' ? 0.02 : 0);
        TwinState twin{{.speed = 10 * beta, .tau_w = 0.72, .thrust = 0, .conditions = air.control.conditions}, beta, 6};
        twin.conditions.z0 = state == 's' ? 3 : 1;
        air.twin = twin;
    }
    return record;
}

Progress verdict(const std::string& states) {
    const std::vector<SolvedTime> record = record_of(states);
    std::vector<Solution> solutions(record.size());
    std::transform(record.begin(), record.end(), solutions.begin(), std::mem_fn(&SolvedTime::solution));
    Warnings warnings;
    return advance(diagnoses_of(record), solutions, oblong_farm(), {}, {}, "run", warnings).progress;
}

}  // namespace

TEST(Verdict, NeedsEnoughTimes) {
    EXPECT_TRUE(verdict("cccc").done);
    EXPECT_TRUE(verdict("ccccccc" + std::string(40, '-')).done);
    EXPECT_EQ(verdict("ccccccc" + std::string(40, '-')).unjudged, 40);
    for (const char* states : {"c", "ccc", "c-------c", "cccc-----", "cc???????????cc", "iiiiiiiiicc"}) {
        EXPECT_FALSE(verdict(states).done) << states;
        EXPECT_TRUE(verdict(states).too_few) << states;
    }
}

TEST(Verdict, IsNotGivenToAMostlySaturatedRun) {
    EXPECT_TRUE(verdict("ccccccss").done);
    EXPECT_FALSE(verdict("ccccssss").done);
    EXPECT_FALSE(verdict("cccccsssssssssssssss").done);
}

TEST(Verdict, IsNotHelpedByTimesAtWhichTheTurbinesStandStill) {
    EXPECT_TRUE(verdict("o" + std::string(19, 'c')).done);
    EXPECT_FALSE(verdict("o" + std::string(18, 'c') + std::string(100, 'i')).done);
}

TEST(ControlSeries, CoversCalmsButNotGaps) {
    std::vector<Diagnosis> air = diagnoses_of(record_of(std::string(40, '-')));
    for (int n = 3; n < 9; ++n) air[n].cf0 = missing;
    for (int n = 12; n < 18; ++n) air[n].control.speed = air[n].cf0 = missing;
    air.erase(air.begin() + 25, air.begin() + 31);
    const ControlSeries control(air);
    for (const Time half_hours : {-1, 0, 6, 12, 20, 25, 30, 40})
        EXPECT_TRUE(control.covers(1800 * half_hours)) << half_hours;
    for (const Time half_hours : {-2, 13, 16, 26, 29, 41})
        EXPECT_FALSE(control.covers(1800 * half_hours)) << half_hours;
}

}  // namespace twoscale::testing
