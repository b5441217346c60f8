// When a farm run counts as the coupled flow.

#include "coupler/coupling/loop.hpp"

#include "coupler/coupling/steering.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"

namespace twoscale::testing {
namespace {

/// A letter for each half hour: converged, off, saturated, idle, absent from the farm run, or fill values in it.
std::vector<Row> rows_of(const std::string& states) {
    std::vector<Row> rows;
    for (const char state : states) {
        Row& row = rows.emplace_back();
        row.control = {.time = 1800 * static_cast<Time>(rows.size() - 1), .present = true, .speed = 10, .tau_w = 0.12};
        row.control.conditions = {.density = 1.2, .lowest_level = 15, .z0 = 2e-4};
        row.cf0 = 0.002;
        row.coupled.beta = state == 'i' ? 1 : 0.85;
        row.coupled.ct_star = state == 'i' ? 0 : 0.75;
        row.farm.present = state != '-';
        if (state == '-' || state == '?') continue;
        row.beta = row.coupled.beta + (state == 'o' || state == 's' ? 0.02 : 0);
        row.m = 6;
        row.farm = {
            .present = true, .speed = 10 * row.beta, .tau_w = 0.72, .thrust = 0, .conditions = row.control.conditions};
        row.farm.conditions.z0 = state == 's' ? 3 : 1;
    }
    return rows;
}

Progress verdict(const std::string& states) {
    std::vector<Row> rows = rows_of(states);
    Warnings warnings;
    return advance(rows, oblong_farm(), {}, {}, "run", warnings).progress;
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
    std::vector<Row> rows = rows_of(std::string(40, '-'));
    for (int n = 3; n < 9; ++n) rows[n].cf0 = missing;
    for (int n = 12; n < 18; ++n) rows[n].control.speed = rows[n].cf0 = missing;
    rows.erase(rows.begin() + 25, rows.begin() + 31);
    const ControlSeries control(rows);
    for (const Time half_hours : {-1, 0, 6, 12, 20, 25, 30, 40})
        EXPECT_TRUE(control.covers(1800 * half_hours)) << half_hours;
    for (const Time half_hours : {-2, 13, 16, 26, 29, 41})
        EXPECT_FALSE(control.covers(1800 * half_hours)) << half_hours;
}

}  // namespace twoscale::testing
