#include <random>

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/calibration.hpp"
#include "coupler/hindcast/energy.hpp"
#include "coupler/hindcast/hindcast.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/whole_record.hpp"

namespace twoscale::testing {
namespace {

/// A time whose ζ is `ratio` times the expected 20.
Observation seen_at(Time step, double slowdown, double ratio) {
    return {600 * step, 1 - slowdown, 1 + slowdown * 20 * ratio, 20};
}

/// Hourly rows from 22:00 on 31 January 2024, in any weather.
std::vector<Row> random_record(int count) {
    Draws draw(6);
    std::vector<Row> rows;
    for (Time hour = 0; hour < count; ++hour) {
        const double gross = draw(0, 9e8);
        const double waked = gross * draw(0.8, 1);
        const double net = waked * draw(0.5, 1);
        rows.push_back({.control = {.time = 1706738400 + 3600 * hour,
                                    .speed = draw(0, 25),
                                    .direction = draw(0, 360),
                                    .tau_w = draw(0.01, 0.5),
                                    .conditions = {.density = 1.2, .heat_flux = draw(-30, 30)}},
                        .coupled = {.power_gross = gross,
                                    .power_no_blockage = waked,
                                    .power = net,
                                    .power_optimal = net * draw(1, 1.05)}});
    }
    return rows;
}

void expect_equal(const Energy& a, const Energy& b) {
    for (const auto part : {&Energy::hours, &Energy::gross, &Energy::no_blockage, &Energy::net, &Energy::optimal})
        EXPECT_NEAR(a.*part, b.*part, 1e-7);
}

}  // namespace

TEST(TypicalFriction, OfALongRecordIsThatOfItsFirstYearToTwoDigits) {
    std::vector<Row> rows;
    for (Time day = 0; day < 1000; ++day)
        rows.push_back({.control = {.time = day * 86400}, .cf0 = day < 366 ? 0.001834 : 0.003});
    EXPECT_NEAR(typical_friction(rows), 0.0018, 1e-12);
    rows.resize(200);
    EXPECT_EQ(typical_friction(rows), 0.001834);
}

TEST(Calibration, ItsIntervalCoversTheTruthDespiteCorrelation) {
    std::mt19937 random(3);
    int covered = 0;
    for (int trial = 0; trial < 200; ++trial) {
        std::vector<Observation> seen;
        double noise = 0;
        for (Time n = 0; n < 400; ++n) {
            noise = 0.9 * noise + std::normal_distribution<>(0, 0.03)(random);
            seen.push_back({600 * n, 0.9, 1 + 0.1 * 24 * std::exp(noise), 20});
        }
        const Correction fit = fit_correction(seen).value();
        const double half_width = student_t(0.975, fit.independent - 1) * fit.scatter / std::sqrt(fit.independent);
        covered += std::abs(std::log(fit.factor / 1.2)) < half_width ? 1 : 0;
    }
    EXPECT_GE(covered, 178);
    EXPECT_LE(covered, 198);
}

TEST(Energy, UnevenStepsCountByLengthAndGapsNotAtAll) {
    std::vector<Row> rows;
    for (const Time minutes : {0, 10, 20, 30, 40, 50, 80, 110, 1000, 1010})
        rows.push_back({.control = {.time = 60 * minutes},
                        .coupled = {.power_gross = 9e6, .power_no_blockage = 8e6, .power = 6e6}});
    const EnergyAccount account = account_energy(rows);
    EXPECT_NEAR(account.total.hours, 140.0 / 60, 1e-12);
    EXPECT_NEAR(account.period_hours, 17, 1e-12);
    EXPECT_NEAR(account.total.net, 14, 1e-9);
    EXPECT_NEAR(account.total.blockage_share(), 0.25, 1e-12);
}

TEST(Calibration, HubersWeightsCapThePullOfOutliers) {
    // ln(ζ/expected) is −0.1, 0 and 0.1 ten times each. So the median deviation is 0.1, and each of three outliers
    // pulls as if it lay 1.345 robust standard deviations out, however far it is.
    for (const double outlier : {3.0, 30.0}) {
        std::vector<Observation> seen;
        for (Time n = 0; n < 33; ++n)
            seen.push_back(seen_at(n, 0.1, n < 30 ? std::exp(0.1 * static_cast<double>(n % 3 - 1)) : outlier));
        const Correction fit = fit_correction(seen).value();
        EXPECT_EQ(fit.times, 33);
        EXPECT_NEAR(std::log(fit.factor), 3 * 1.345 * 1.4826 * 0.1 / 30, 1e-9);
    }
}

TEST(Calibration, SmallSlowdownsCountByTheirSquareAndUnsoundTimesNotAtAll) {
    // Against a slowdown of 3% or more, one of 1.5% has a quarter of the weight.
    std::vector<Observation> seen{seen_at(0, -0.001, 9), seen_at(1, 0.005, 9), seen_at(2, 0.1, -1),
                                  seen_at(3, 0.1, 60)};
    EXPECT_FALSE(fit_correction(seen).has_value());
    for (Time n = 4; n < 24; ++n) seen.push_back(n % 2 == 0 ? seen_at(n, 0.015, std::exp(0.1)) : seen_at(n, 0.2, 1));
    const Correction fit = fit_correction(seen).value();
    EXPECT_EQ(fit.times, 20);
    EXPECT_NEAR(std::log(fit.factor), 0.1 / 5, 1e-9);
}

TEST(Energy, EveryBreakdownAddsUpToTheTotalWhichIsARatioOfSums) {
    const std::vector<Row> rows = random_record(100);
    Energy expected{100};
    for (const Row& row : rows) {
        expected.gross += row.coupled.power_gross / 1e6;
        expected.no_blockage += row.coupled.power_no_blockage / 1e6;
        expected.net += row.coupled.power / 1e6;
        expected.optimal += row.coupled.power_optimal / 1e6;
    }
    const EnergyAccount account = account_energy(rows);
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
    std::vector<Row> rows = random_record(40);
    rows.erase(rows.begin() + 12, rows.begin() + 20);
    for (auto cut = rows.begin() + 1; cut != rows.end(); ++cut) {
        Energy parts = account_energy({rows.begin(), cut}).total;
        expect_equal(parts += account_energy({cut, rows.end()}).total, account_energy(rows).total);
    }
}

TEST(Energy, SpinUpAndTimesWithNoResultAddNothing) {
    std::vector<Row> rows = random_record(5);
    rows[0].flag = Flag::SpinUp;
    rows[2].coupled = {};
    const EnergyAccount account = account_energy(rows);
    EXPECT_EQ(account.total.hours, 3);
    EXPECT_EQ(account.period_hours, 4);
    EXPECT_NEAR(1e6 * account.total.net, rows[1].coupled.power + rows[3].coupled.power + rows[4].coupled.power, 1e-3);
}

TEST(Energy, ATimeFallsInTheNearestBin) {
    const auto labels = [](std::size_t hour, double speed, double direction, double obukhov_length) {
        Row row = random_record(3)[hour];
        row.control.speed = speed;
        row.control.direction = direction;
        row.control.tau_w = 1.2 * square(0.4);
        row.control.conditions.heat_flux = -1.2 * 1004.5 * 285 * cube(0.4) / (0.4 * 9.81 * obukhov_length);
        const std::vector<Breakdown> breakdowns = account_energy({row}).breakdowns;
        std::string text;
        for (std::size_t n = 0; n < 5; ++n) text += breakdowns.at(n).name + " " + breakdowns[n].bins.at(0).first + "; ";
        return text;
    };
    EXPECT_EQ(labels(0, 7.4, 344, 480), "month Jan; hour 22; direction 330; speed 7; stability stable; ");
    EXPECT_EQ(labels(1, 7.6, 346, 520), "month Jan; hour 23; direction 0; speed 8; stability neutral; ");
    EXPECT_EQ(labels(2, 0.2, 16, -480), "month Feb; hour 00; direction 30; speed 0; stability unstable; ");
    EXPECT_SAYS(labels(2, 5, 0, missing), "stability unknown");
}

TEST(Calibration, TheScatterOfIndependentTimesIsTheirSampleStandardDeviation) {
    std::vector<Observation> seen;
    for (Time n = 0; n < 10; ++n) seen.push_back(seen_at(n, 0.1, std::exp(n % 2 == 0 ? 0.1 : -0.1)));
    const Correction fit = fit_correction(seen).value();
    EXPECT_NEAR(fit.scatter, std::sqrt(10 * 0.01 / 9), 1e-9);
    EXPECT_NEAR(fit.correlation_time, 600, 1e-9);
}

TEST(Energy, ARowStandsForHalfTheStepToEachNeighbour) {
    std::vector<Row> rows;
    for (const Time minutes : {0, 60, 120, 150, 210, 900}) rows.push_back({.control = {.time = 60 * minutes}});
    EXPECT_EQ(row_hours(rows), (std::vector{1.0, 1.0, 0.75, 0.75, 1.0, 1.0}));
}

}  // namespace twoscale::testing
