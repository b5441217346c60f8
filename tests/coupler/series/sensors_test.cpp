// A mast with cups at 50, 100 and 150 m in a power-law wind, and the ways in which its record goes wrong.

#include "coupler/core/text.hpp"
#include "coupler/series/climate.hpp"
#include "coupler/series/screening.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

class Mast : public ::testing::Test {
protected:
    void SetUp() override { record(200, 3600); }
    void record(int times, Time step) {
        series = {"mast.csv", {}, {}};
        for (const double height : {50, 100, 150})
            series.channels.push_back(
                {point::Measure::Speed, height, "cup" + std::to_string(static_cast<int>(height))});
        series.channels.push_back({point::Measure::Direction, 150, "vane"});
        for (int n = 0; n < times; ++n) {
            series.times.push_back(1609459200 + n * step);  // from 1 January 2021
            for (point::Channel& channel : series.channels) {
                channel.values.push_back(channel.name == "vane"
                                             ? 7 * n % 360
                                             : (8 + 2 * std::sin(n)) * std::pow(channel.height / 100, 0.14));
            }
        }
    }
    void change(std::size_t channel, const std::function<double(std::size_t, double)>& to) {
        std::vector<double>& values = series.channels.at(channel).values;
        for (std::size_t n = 0; n < values.size(); ++n) values[n] = to(n, values[n]);
    }
    std::string warnings() {
        point::Remarks remarks;
        clean = point::screened({series}, {}, remarks);
        return join(remarks.warnings.all());
    }
    point::Series series;
    point::Series clean;
};

TEST_F(Mast, AnIcedCupBecomesAGapAtAnyHeight) {
    EXPECT_EQ(warnings(), "");
    for (const std::size_t cup : {0, 1, 2}) {
        SetUp();
        change(cup, [](std::size_t n, double speed) { return n >= 50 && n < 70 ? 0.2 + 0.003 * n : speed; });
        EXPECT_SAYS(warnings(), "20 value(s) of \"" + series.channels[cup].name + "\" are a fifth or less");
        for (std::size_t other = 0; other < 3; ++other)
            EXPECT_EQ(known(clean.all(point::Measure::Speed)[other]->values[60]), other != cup);
    }
}

TEST_F(Mast, WindsThatNoSiteHasAreWarnedOf) {
    change(1, [](std::size_t, double speed) { return 1.944 * speed; });
    EXPECT_SAYS(warnings(), "The mean of \"cup100\" is 2.14 times that of \"cup50\"");
    for (const std::size_t cup : {0, 2}) change(cup, [](std::size_t, double speed) { return 1.944 * speed; });
    EXPECT_SAYS(warnings(), "which hardly any site has");
    SetUp();
    for (const std::size_t cup : {0, 1, 2})
        change(cup, [](std::size_t n, double speed) { return n % 20 < 4 ? 0 : speed; });
    EXPECT_SAYS(warnings(), "is exactly 0 at 40 of 200 times");
    change(3, [](std::size_t, double direction) { return direction / 10; });
    EXPECT_SAYS(warnings(), "tens of degrees");
}

TEST_F(Mast, SensorsAtOneHeightMustAgree) {
    series.channels.push_back(series.channels[3]);
    change(4, [](std::size_t, double direction) { return std::fmod(direction + 15, 360); });
    EXPECT_SAYS(warnings(), "differ by 15°");
    change(4, [](std::size_t, double direction) { return std::fmod(direction + 135, 360); });
    EXPECT_REFUSED(warnings(), "differ by 150°");
    series.channels[4] = series.channels[2];
    change(4, [](std::size_t, double speed) { return speed / 1.3; });
    EXPECT_REFUSED(warnings(), "differ by 30%");
}

TEST_F(Mast, AsAClimateItsGapsMustNotFavourASeason) {
    const auto as_climate = [&] {
        point::Series states = series;
        point::Remarks remarks;
        point::weigh_equally(states, remarks);
        return join(remarks.warnings.all());
    };
    record(1460, 21600);
    EXPECT_EQ(as_climate(), "");
    change(3, [](std::size_t n, double direction) { return n >= 4 * 181 && n < 4 * 202 ? missing : direction; });
    EXPECT_SAYS(as_climate(), "Month 7 has 34% of its share");  // 10 of 31 days, in a year of 344
}

TEST_F(Mast, ATemperatureThatNeverChangesIsAGapUnlessItMayBeMeant) {
    const auto with = [&](point::Measure measure, double value) {
        record(200, 3600);
        series.channels.push_back({measure, 2, "air", "", std::vector<double>(200, value)});
        return warnings();
    };
    for (const double celsius : {0, -40}) {
        EXPECT_SAYS(with(point::Measure::Temperature, 273.15 + celsius), "absent sensor");
        EXPECT_TRUE(clean.all(point::Measure::Temperature).empty());
    }
    point::Remarks remarks;
    EXPECT_EQ(point::screened({series}, {.keep_stuck = true}, remarks).all(point::Measure::Temperature).size(), 1U);
    EXPECT_SAYS(with(point::Measure::Temperature, 288.15), "15 °C at all times");
    EXPECT_EQ(clean.all(point::Measure::Temperature).size(), 1U);
    change(4, [](std::size_t n, double value) { return n < 120 ? 273.15 : value + std::sin(n); });
    EXPECT_SAYS(warnings(), "120 value(s)");
    EXPECT_FALSE(known(clean.all(point::Measure::Temperature).at(0)->values[0]));
    // Some equal hours on both sides of a break in the record are no spell of days.
    change(4, [](std::size_t n, double) { return n > 94 && n < 106 ? 280 : 285 + std::sin(n); });
    for (std::size_t n = 100; n < 200; ++n) series.times[n] += Time{400} * 86400;
    EXPECT_FALSE(contains(warnings(), "absent sensor"));
    EXPECT_EQ(with(point::Measure::Density, 1.1), "");
    EXPECT_EQ(clean.all(point::Measure::Density).size(), 1U);
}

}  // namespace twoscale::testing
