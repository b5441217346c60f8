#include "coupler/budget/starts.hpp"

#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

constexpr Time hour = 3600;

/// Hourly samples of a simulation that began at 0.
std::vector<OutputTime> stretch(int first, int last, double wind, Time resumed = unknown_start) {
    std::vector<OutputTime> samples;
    for (int n = first; n <= last; ++n) samples.push_back({.time = n * hour, .resumed = resumed, .speed = wind});
    return samples;
}

/// The hour from which each sample's spin-up counts.
std::vector<Time> farm_starts(const std::vector<std::vector<OutputTime>>& stretches) {
    std::vector<OutputTime> control = stretch(0, 20, 10);
    std::vector<OutputTime> farm_run;
    for (const auto& samples : stretches) farm_run.insert(farm_run.end(), samples.begin(), samples.end());
    Warnings warnings;
    find_starts(control, farm_run, warnings);
    std::vector<Time> starts;
    starts.reserve(farm_run.size());
    for (const OutputTime& sample : farm_run) starts.push_back(sample.start / hour);
    EXPECT_EQ(warnings.all().size(), starts.back() > 0 ? 1 : 0);
    return starts;
}

using Hours = std::vector<Time>;

}  // namespace

TEST(DueTimes, AreThoseOfTheRoundIntervalThatAnAdaptiveStepOvershot) {
    EXPECT_EQ(due_times({0, 602, 1217, 1800, 2431, 2431, 86403}), (Hours{0, 600, 1200, 1800, 2400, 2400, 86400}));
    EXPECT_EQ(due_times({0, 3700, 7210, 10950}), (Hours{0, 3600, 7200, 10800}));
    // Even times, on the clock or not, and times that are late by too much.
    for (const Hours& times : {Hours{30, 630, 1230, 2430}, Hours{0, 90, 180, 270}, Hours{0, 600, 1200, 3000, 4800},
                               Hours{0, 645, 1111, 1999}})
        EXPECT_EQ(due_times(times), times);
}

TEST(Starts, ARestartThatCarriesOnIsNoStart) {
    EXPECT_EQ(farm_starts({stretch(0, 0, 10), stretch(1, 2, 8), stretch(3, 4, 8, 2 * hour)}), (Hours{0, 0, 0, 0, 0}));
}

TEST(Starts, ABranchFromTheControlIsOneAndItsOwnRestartsAreNot) {
    EXPECT_EQ(farm_starts({stretch(6, 7, 8, 5 * hour), stretch(8, 9, 8, 7 * hour)}), (Hours{5, 5, 5, 5}));
}

TEST(Starts, EachOfSeveralBranchesIsOne) {
    EXPECT_EQ(farm_starts({stretch(3, 5, 8, 2 * hour), stretch(11, 12, 8, 10 * hour)}), (Hours{2, 2, 2, 10, 10}));
    EXPECT_EQ(farm_starts({stretch(3, 5, 8, 2 * hour), stretch(6, 6, 9, 5 * hour), stretch(7, 7, 8, 5 * hour)}),
              (Hours{2, 2, 2, 5, 5}));
}

TEST(Starts, TwinsThatStartAtOtherTimesOrFromOtherStatesAreWarnedOf) {
    const auto said = [](double wind, Time start) {
        std::vector<OutputTime> control = stretch(0, 3, 10);
        std::vector<OutputTime> farm_run = stretch(0, 3, 9);
        farm_run[0].speed = wind;
        for (OutputTime& output : farm_run) output.start = start;
        Warnings warnings;
        find_starts(control, farm_run, warnings);
        return text_of(warnings);
    };
    EXPECT_EQ(said(10, 0), "");
    EXPECT_CODE(said(9, 0), "twin-starts-differ");
    EXPECT_CODE(said(9, -hour), "twin-starts-differ");
}

TEST(Starts, OutputThatEqualsTheControlsHadNoFarmYet) {
    EXPECT_EQ(farm_starts({stretch(0, 2, 10), stretch(3, 4, 8)}), (Hours{0, 0, 0, 2, 2}));
    EXPECT_EQ(farm_starts({stretch(0, 2, 10), stretch(3, 4, 8, 2 * hour)}), (Hours{0, 0, 0, 2, 2}));
}

}  // namespace twoscale::testing
