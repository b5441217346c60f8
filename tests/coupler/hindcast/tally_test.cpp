
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/records.hpp"

namespace twoscale::testing {
namespace {

/// Hours from 22:00 on 31 January 2024, in any weather.
std::vector<SolvedTime> random_record(int count) {
    Draws draw(6);
    std::vector<SolvedTime> record;
    for (Time hour = 0; hour < count; ++hour) {
        const double gross = draw(0, 9e8);
        const double waked = gross * draw(0.8, 1);
        const double net = waked * draw(0.5, 1);
        record.push_back({.diagnosis = {.control = {.time = 1706738400 + 3600 * hour,
                                                    .speed = draw(0, 25),
                                                    .direction = draw(0, 360),
                                                    .tau_w = draw(0.01, 0.5),
                                                    .conditions = {.density = 1.2, .heat_flux = draw(-30, 30)}}},
                          .solution = {.power_gross = gross,
                                       .power_no_blockage = waked,
                                       .power = net,
                                       .power_optimal = net * draw(1, 1.05)}});
    }
    return record;
}

void expect_equal(const Energy& a, const Energy& b) {
    for (const auto part : {&Energy::hours, &Energy::gross, &Energy::no_blockage, &Energy::net, &Energy::optimal})
        EXPECT_NEAR(a.*part, b.*part, 1e-7);
}

}  // namespace

TEST(Energy, UnevenStepsCountByLengthAndGapsNotAtAll) {
    std::vector<SolvedTime> record;
    for (const Time minutes : {0, 10, 20, 30, 40, 50, 80, 110, 1000, 1010})
        record.push_back({.diagnosis = {.control = {.time = 60 * minutes}},
                          .solution = {.power_gross = 9e6, .power_no_blockage = 8e6, .power = 6e6}});
    const EnergyAccount account = account_energy(record);
    EXPECT_NEAR(account.total.hours, 140.0 / 60, 1e-12);
    EXPECT_NEAR(account.period_hours, 17, 1e-12);
    EXPECT_NEAR(account.total.net, 14, 1e-9);
    EXPECT_NEAR(account.total.blockage_share(), 0.25, 1e-12);
}

TEST(Energy, EveryBreakdownAddsUpToTheTotalWhichIsARatioOfSums) {
    const std::vector<SolvedTime> record = random_record(100);
    Energy expected{100};
    for (const SolvedTime& one : record) {
        expected.gross += one.solution.power_gross / 1e6;
        expected.no_blockage += one.solution.power_no_blockage / 1e6;
        expected.net += one.solution.power / 1e6;
        expected.optimal += one.solution.power_optimal / 1e6;
    }
    const EnergyAccount account = account_energy(record);
    expect_equal(account.total, expected);
    EXPECT_NEAR(account.total.blockage_share(), 1 - expected.net / expected.no_blockage, 1e-12);
    EXPECT_NEAR(account.total.wake_loss() + account.total.blockage_loss(), expected.gross - expected.net, 1e-7);
    EXPECT_GE(account.breakdowns.size(), 5U);
    for (const Breakdown& breakdown : account.breakdowns) {
        Energy sum;
        for (const auto& bin : breakdown.bins) sum += bin.second;
        expect_equal(sum, expected);
    }
}

TEST(Energy, ARecordSplitAnywhereGivesTheSameEnergy) {
    std::vector<SolvedTime> record = random_record(40);
    record.erase(record.begin() + 12, record.begin() + 20);
    for (auto cut = record.begin() + 1; cut != record.end(); ++cut) {
        Energy parts = account_energy({record.begin(), cut}).total;
        expect_equal(parts += account_energy({cut, record.end()}).total, account_energy(record).total);
    }
}

TEST(Energy, SpinUpAndTimesWithNoResultAddNothing) {
    std::vector<SolvedTime> record = random_record(5);
    record[0].diagnosis.flag = record[0].solution.flag = Flag::SpinUp;
    record[2].solution = {};
    const EnergyAccount account = account_energy(record);
    EXPECT_EQ(account.total.hours, 3);
    EXPECT_EQ(account.period_hours, 4);
    EXPECT_NEAR(1e6 * account.total.net, record[1].solution.power + record[3].solution.power + record[4].solution.power,
                1e-3);
}

TEST(Energy, ATimeFallsInTheNearestBin) {
    const auto labels = [](std::size_t hour, double speed, double direction, double obukhov_length) {
        SolvedTime one = random_record(3)[hour];
        one.diagnosis.control.speed = speed;
        one.diagnosis.control.direction = direction;
        one.diagnosis.control.tau_w = 1.2 * square(0.4);
        one.diagnosis.control.conditions.heat_flux = -1.2 * 1004.5 * 285 * cube(0.4) / (0.4 * 9.81 * obukhov_length);
        const std::vector<Breakdown> breakdowns = account_energy({one}).breakdowns;
        std::string text;
        for (std::size_t n = 0; n < 5; ++n) text += breakdowns.at(n).name + " " + breakdowns[n].bins.at(0).first + "; ";
        return text;
    };
    EXPECT_EQ(labels(0, 7.4, 344, 480), "month Jan; hour 22; direction 330; speed 7; stability stable; ");
    EXPECT_EQ(labels(1, 7.6, 346, 520), "month Jan; hour 23; direction 0; speed 8; stability neutral; ");
    EXPECT_EQ(labels(2, 0.2, 16, -480), "month Feb; hour 00; direction 30; speed 0; stability unstable; ");
    EXPECT_SAYS(labels(2, 5, 0, missing), "stability unknown");
}

}  // namespace twoscale::testing
