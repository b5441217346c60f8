#include "coupler/hindcast/calibration.hpp"

#include <random>

#include "coupler/core/numerics.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

/// A time whose ζ is `ratio` times the expected 20.
Observation seen_at(Time step, double slowdown, double ratio) {
    return {600 * step, 1 - slowdown, 1 + slowdown * 20 * ratio, 20};
}

}  // namespace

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

TEST(Calibration, TheScatterOfIndependentTimesIsTheirSampleStandardDeviation) {
    std::vector<Observation> seen;
    for (Time n = 0; n < 10; ++n) seen.push_back(seen_at(n, 0.1, std::exp(n % 2 == 0 ? 0.1 : -0.1)));
    const Correction fit = fit_correction(seen).value();
    EXPECT_NEAR(fit.scatter, std::sqrt(10 * 0.01 / 9), 1e-9);
    EXPECT_NEAR(fit.correlation_time, 600, 1e-9);
}

}  // namespace twoscale::testing
