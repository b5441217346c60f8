#include "coupler/core/numbers.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/time.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

TEST(Time, ReadsAndWritesTheGregorianCalendar) {
    EXPECT_EQ(parse_time("2024-02-29_23:59:58"), 1709251198);
    EXPECT_EQ(iso_time(1709251198), "2024-02-29T23:59:58Z");
    EXPECT_EQ(wrf_time(-62135596800), "0001-01-01_00:00:00");
    for (const char* text : {"2023-02-29_00:00:00", "2024-01-01_25:00:00", "2024-01-01_0x:00:00", "tomorrow"})
        EXPECT_FALSE(parse_time(text).has_value()) << text;
}

TEST(Time, ALongStepIsAGapUnlessItIsAStretchOfCoarserOutput) {
    const auto gaps = [](const std::vector<Time>& minutes) {
        std::vector<Time> times{-2400, -1800, -1200, -600, 0};
        for (const Time step : minutes) times.push_back(times.back() + 60 * step);
        const std::vector<bool> all = find_gaps(times);
        return std::vector<bool>(all.begin() + 4, all.end());
    };
    EXPECT_EQ(gaps({15, 10, 16}), (std::vector{false, false, true}));
    EXPECT_EQ(gaps({60, 60, 120}), (std::vector{false, false, true}));
    EXPECT_EQ(gaps({1440, 1440, 10}), (std::vector{true, true, false}));
}

TEST(Numerics, StatisticsSkipWhatIsMissing) {
    const std::vector<double> values{9, missing, 1, 5, 3};
    EXPECT_EQ(median(values), 4);
    EXPECT_EQ(quantile(values, 0.75), 6);
    EXPECT_EQ(quantile(values, 1), 9);
    EXPECT_EQ(mean(values), 4.5);
    EXPECT_FALSE(known(median({missing})));
    EXPECT_NEAR(student_t(0.975, 3), 3.182, 5e-4);
}

TEST(Numerics, RootsMaximaAndInterpolation) {
    EXPECT_NEAR(narrow_root([](double x) { return x * x - 2; }, {0, 2}).middle(), std::sqrt(2), 1e-12);
    EXPECT_NEAR(narrow_root([](double x) { return x < 0.3 ? -1 : 2; }, {0, 1}).middle(), 0.3, 1e-12);
    EXPECT_NEAR(maximise([](double x) { return x * std::sin(x); }, {0, 10}), 7.97866571, 1e-6);  // the second peak
    EXPECT_EQ(maximise([](double x) { return x; }, {0, 1}), 1);
    const std::vector<double> xs{1, 2, 6};
    const std::vector<double> ys{10, 20, 0};
    EXPECT_EQ(interpolate(xs, ys, 3), 15);
    EXPECT_EQ(interpolate(xs, ys, 0), 10);
    EXPECT_EQ(interpolate(xs, ys, 7), 0);
}

TEST(Text, NumbersAreWholeAndFiniteAndMessagesCannotDriveATerminal) {
    EXPECT_EQ(parse_number(" +1.5e3 "), 1500);
    for (const char* text : {"", "1,5", "1.5x", "+-1", "nan", "inf"})
        EXPECT_FALSE(parse_number(text).has_value()) << text;
    EXPECT_EQ(printable("a\033[2Jb"), "a?[2Jb");
    EXPECT_EQ(printable("abØ", 3), "ab...");
    EXPECT_EQ(nearest("Spinup", {"output", "spin_up", "grid"}), "spin_up");
    EXPECT_EQ(fingerprint("foobar"), 0x85944171f73967e8ULL);  // FNV-1a's published test vector
}

TEST(Time, EachStandsForHalfTheStepToEachNeighbour) {
    EXPECT_EQ(hours_of({0, 3600, 7200, 9000, 12600, 54000}), (std::vector{1.0, 1.0, 0.75, 0.75, 1.0, 1.0}));
}

}  // namespace twoscale::testing
