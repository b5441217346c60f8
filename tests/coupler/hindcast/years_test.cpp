#include <gtest/gtest.h>

#include "coupler/hindcast/energy.hpp"
#include "tests/support/records.hpp"

namespace twoscale {

TEST(YearlyEnergy, OnlyWholeYearsCountAndTheirGapsTakeTheMonthsMean) {
    constexpr Time new_year_2020 = 1577836800;
    const auto account = [](int first_day, int end_day, auto megawatts) {
        std::vector<testing::SolvedTime> record;
        for (Time time = new_year_2020 + Time{first_day} * 86400; time < new_year_2020 + Time{end_day} * 86400;
             time += 86400) {
            record.emplace_back().diagnosis.control.time = time;
            record.back().solution.power = 1e6 * megawatts(date_of(time));
        }
        return testing::account_energy(record).yearly;
    };
    const YearlyEnergy three = account(0, 800, [](Date date) {
        if (date.month == 1) return date.day <= 10 ? missing : 100.0;
        return date.year == 2020 ? 10.0 : date.year == 2021 ? 20 : 1000;
    });
    const double first = 24 * (3100 + 335 * 10);
    const double second = 24 * (3100 + 334 * 20);
    EXPECT_EQ(three.whole_years, 2);
    EXPECT_FALSE(three.years.at(2).whole);
    EXPECT_NEAR(three.mean.net, (first + second) / 2, 1e-6);
    EXPECT_NEAR(three.mean.capacity_factor(100e6), (first + second) / (731 * 2400), 1e-12);
    EXPECT_NEAR(three.spread, std::numbers::sqrt2 * (second / 365 - first / 366) / (second / 365 + first / 366), 1e-12);

    const auto summer = [](Date date) { return date.month == 7 ? 1.0 : 0.0; };
    const YearlyEnergy two_julys = account(182, 600, summer);
    EXPECT_EQ(two_julys.basis, YearlyEnergy::TwelveMonths);
    EXPECT_NEAR(two_julys.mean.net, 744, 1e-9);
    EXPECT_EQ(account(0, 300, summer).basis, YearlyEnergy::None);
}

}  // namespace twoscale
