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
        EXPECT_CODE(warnings(), "iced-sensor");
        EXPECT_CODE_NAMING(warnings(), "iced-sensor", series.channels[cup].name);
        for (std::size_t other = 0; other < 3; ++other)
            EXPECT_EQ(known(clean.all(point::Measure::Speed)[other]->values[60]), other != cup);
    }
}

TEST_F(Mast, WindsThatNoSiteHasAreWarnedOf) {
    change(1, [](std::size_t, double speed) { return 2.2 * speed; });
    EXPECT_CODE(warnings(), "unlikely-shear");
    EXPECT_CODE_NAMING(warnings(), "unlikely-mean-wind", "2.42");
    for (const std::size_t cup : {0, 2}) change(cup, [](std::size_t, double speed) { return 2.2 * speed; });
    EXPECT_CODE(warnings(), "unlikely-mean-wind");
}

TEST_F(Mast, SensorsAtOneHeightMustAgree) {
    series.channels.push_back(series.channels[3]);
    change(4, [](std::size_t, double direction) { return std::fmod(direction + 15, 360); });
    EXPECT_CODE(warnings(), "sensors-differ");
    change(4, [](std::size_t, double direction) { return std::fmod(direction + 135, 360); });
    EXPECT_REFUSED_NAMING(warnings(), "sensors-differ", "150°");
    series.channels[4] = series.channels[2];
    change(4, [](std::size_t, double speed) { return speed / 1.3; });
    EXPECT_REFUSED_NAMING(warnings(), "sensors-differ", "30%");
}

TEST_F(Mast, AsAClimateItNeedsEveryMonth) {
    const auto as_climate = [&] {
        point::Series states = series;
        point::Remarks remarks;
        point::weigh_equally(states, remarks);
        return join(remarks.warnings.all());
    };
    record(1460, 21600);
    EXPECT_EQ(as_climate(), "");
    change(3, [](std::size_t n, double direction) { return n >= 4 * 181 && n < 4 * 212 ? missing : direction; });
    EXPECT_CODE(as_climate(), "part-of-year");
}

TEST_F(Mast, ATemperatureThatNeverChangesIsAGapUnlessItMayBeMeant) {
    const auto with = [&](point::Measure measure, double value) {
        record(200, 3600);
        series.channels.push_back({measure, 2, "air", "", std::vector<double>(200, value)});
        return warnings();
    };
    for (const double celsius : {0, -40}) {
        EXPECT_CODE(with(point::Measure::Temperature, 273.15 + celsius), "stuck-thermometer");
        EXPECT_TRUE(clean.all(point::Measure::Temperature).empty());
    }
    point::Remarks remarks;
    EXPECT_EQ(point::screened({series}, {.keep_stuck = true}, remarks).all(point::Measure::Temperature).size(), 1U);
    EXPECT_CODE(with(point::Measure::Temperature, 288.15), "constant-temperature");
    EXPECT_EQ(clean.all(point::Measure::Temperature).size(), 1U);
    change(4, [](std::size_t n, double value) { return n < 120 ? 273.15 : value + std::sin(n); });
    EXPECT_CODE(warnings(), "stuck-thermometer");
    EXPECT_FALSE(known(clean.all(point::Measure::Temperature).at(0)->values[0]));
    // Some equal hours on both sides of a break in the record are no spell of days.
    change(4, [](std::size_t n, double) { return n > 94 && n < 106 ? 280 : 285 + std::sin(n); });
    for (std::size_t n = 100; n < 200; ++n) series.times[n] += Time{400} * 86400;
    EXPECT_NO_CODE(warnings(), "stuck-thermometer");
    EXPECT_EQ(with(point::Measure::Density, 1.1), "");
    EXPECT_EQ(clean.all(point::Measure::Density).size(), 1U);
}

TEST_F(Mast, ASensorThatDiesEarlyIsAGap) {
    series.channels.resize(1);
    series.channels.push_back({point::Measure::Direction, 50, "vane", "", std::vector<double>(200, 270)});
    change(0, [](std::size_t n, double speed) { return n < 60 ? speed : 0.4; });
    EXPECT_CODE(warnings(), "stuck-sensor");
    EXPECT_FALSE(known(clean.all(point::Measure::Speed).at(0)->values[100]));
    EXPECT_EQ(clean.all(point::Measure::Direction).at(0)->values[100], 270);
}

TEST_F(Mast, ASensorThatNeverMovesIsLeftOutBesideOneThatDoes) {
    series.channels.push_back({point::Measure::Direction, 100, "dead", "", std::vector<double>(200, 10)});
    EXPECT_CODE(warnings(), "stuck-sensor");
    EXPECT_EQ(clean.all(point::Measure::Direction).size(), 1U);
}

TEST_F(Mast, ZerosBetweenFreshWindsAreGapsAndOthersAreCalms) {
    for (const std::size_t cup : {0, 1, 2})
        change(cup, [](std::size_t n, double speed) {
            return n % 20 == 9 ? 0 : n > 100 && n < 120 ? speed / 9 : speed;
        });
    const std::string found = warnings();
    EXPECT_CODE(found, "zero-for-gap");
    EXPECT_FALSE(known(clean.all(point::Measure::Speed).at(2)->values[9]));
    EXPECT_EQ(clean.all(point::Measure::Speed).at(2)->values[109], 0);
}

TEST_F(Mast, ALongRecordThatNoSiteHasIsRefusedUnlessItsUnitIsStated) {
    record(1460, 21600);
    change(1, [](std::size_t, double speed) { return 1.944 * speed; });
    EXPECT_REFUSED_AS(warnings(), "unlikely-shear");
    for (const std::size_t cup : {0, 2}) change(cup, [](std::size_t, double speed) { return 1.944 * speed; });
    EXPECT_REFUSED_AS(warnings(), "unlikely-mean-wind");
    for (point::Channel& channel : series.channels) channel.unit = "m/s";
    EXPECT_CODE(warnings(), "unlikely-mean-wind");
}

TEST_F(Mast, CupsThatDifferByATenthOverMonthsAreNotAveraged) {
    record(400, 21600);
    series.channels.push_back(series.channels[2]);
    change(4, [](std::size_t, double speed) { return speed / 1.1; });
    EXPECT_REFUSED_AS(warnings(), "sensors-differ");
}

TEST_F(Mast, AsAClimateEachMonthCountsByItsLength) {
    record(4 * (365 + 90), 21600);
    change(3, [](std::size_t n, double direction) { return n >= 4 * 181 && n < 4 * 202 ? missing : direction; });
    change(0, [&](std::size_t n, double) { return date_of(series.times[n]).month; });
    point::Remarks remarks;
    point::weigh_equally(series, remarks);
    std::array<double, 13> hours{};
    for (std::size_t n = 0; n < series.hours.size(); ++n)
        hours.at(static_cast<std::size_t>(series.channels[0].values[n])) += series.hours[n];
    EXPECT_NEAR(hours[1], 744, 1e-6);
    EXPECT_NEAR(hours[2], 678, 1e-6);
    EXPECT_NEAR(hours[7], 744, 1e-6);
    EXPECT_NO_CODE(remarks.warnings, "part-of-year");
}

}  // namespace twoscale::testing
