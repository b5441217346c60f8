// What the loss's interval holds, on made-up hours whose errors can be worked out by hand.

#include "coupler/hindcast/energy.hpp"
#include "coupler/hindcast/novelty.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"
#include "tests/support/records.hpp"

namespace twoscale::testing {
namespace {

Diagnosis control_at(Time hour, double speed = 8, double depth = 600) {
    Diagnosis one;
    one.control = {.time = hour * 3600, .speed = speed, .direction = 270};
    one.control.conditions.density = 1.225;
    one.control.conditions.boundary_layer_height = depth;
    one.cf0 = 0.002;
    one.control.tau_w = one.cf0 * 0.5 * 1.225 * square(speed);
    one.length = 8000;
    return one;
}

std::vector<Diagnosis> hours(Time first, int count, double speed = 8, double depth = 600) {
    std::vector<Diagnosis> record;
    for (Time hour = first; hour < first + count; ++hour) record.push_back(control_at(hour, speed, depth));
    return record;
}

std::vector<Diagnosis> operator+(std::vector<Diagnosis> a, const std::vector<Diagnosis>& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

/// A fit with a scatter of 5%, on 25 independent times of 4 hours, all in the weather of `control_at`.
Calibration calibration() {
    return {{ZetaSource::Height, {1, 0.05, 4 * 3600, 25, 100, {weather_of(control_at(0), oblong_farm().footprint)}}}};
}

EnergyAccount account(const std::vector<Diagnosis>& record, const Calibration& fit = calibration(),
                      bool elsewhere = false) {
    const Farm farm = oblong_farm();
    const Turbines turbines{farm.local, constant_model(farm.local, 0.8)};
    const FarmCalibration own{fit, elsewhere};
    const FarmSolver solver(farm, turbines, own, {2, {ZetaSource::Height}});
    std::vector<SolvedTime> solved;
    for (const Diagnosis& one : with_hours(record)) solved.push_back({one, solver(one)});
    return account_energy(solved);
}

double width(const Energy& energy) {
    return energy.share_high() - energy.share_low();
}

constexpr double model_error = 0.3;

/// The width that an error of ±`log_error` in ln ζ gives to 1 − β³, from the quadratic for β. The models' own is added.
double width_for(double log_error, double zeta = 1.18 + 2.18 * 600 / (8000 * 0.002)) {
    log_error = std::hypot(log_error, model_error);
    const double a = 1 + 0.8 * oblong_farm().array_density() / 0.002;
    const auto beta = [&](double z) { return (std::sqrt(z * z + 4 * a * (1 + z)) - z) / (2 * a); };
    return cube(beta(zeta * std::exp(log_error))) - cube(beta(zeta * std::exp(-log_error)));
}

/// What the error of ζ adds to the models' own width, in quadrature.
double added(double width) {
    return std::sqrt(square(width) - square(width_for(0)));
}

constexpr double student_24 = 2.064;

}  // namespace

TEST(Interval, HoldsTheFactorsErrorAndTheScatterThatTheRecordCannotAverageAway) {
    const double whole = student_24 * 0.05 * std::sqrt(1.0 / 25 + 1);
    const double slope = width_for(whole) / std::hypot(whole, model_error);
    for (const int length : {2, 8, 400}) {
        const double expected = student_24 * 0.05 * std::sqrt(1.0 / 25 + std::min(4.0 / length, 1.0));
        const double found = width(account(hours(0, length)).total) / slope;
        EXPECT_NEAR(std::sqrt(square(found) - square(model_error)), expected, 0.01 * expected) << length;
    }
}

TEST(Interval, IsNarrowedByNeitherGapsNorCalms) {
    const double unbroken = width(account(hours(0, 8)).total);
    EXPECT_NEAR(width(account(hours(0, 4) + hours(9000, 4)).total), unbroken, 1e-12);
    EXPECT_NEAR(width(account(hours(0, 8) + hours(8, 400, 1)).total), unbroken, 1e-12);
}

TEST(Interval, OfABreakdownRestsOnThatBinsOwnHours) {
    const Energy february = account(hours(0, 31 * 24 + 2)).breakdowns.at(0).bins.at(1).second;
    EXPECT_EQ(february.hours, 2);
    EXPECT_NEAR(width(february), width(account(hours(0, 2)).total), 1e-12);
}

TEST(Interval, IsNotGivenForAMostlyCalmRecordWithNoTwin) {
    const Energy energy = account(hours(0, 3) + hours(3, 97, 1), {}).total;
    EXPECT_GT(energy.blockage_share(), 0.05);
    EXPECT_FALSE(energy.has_interval());
    EXPECT_FALSE(known(energy.share_low()));
}

TEST(Interval, OfATwinsOwnZetaGrowsWithItsDistanceFromTheCoupledStateAlone) {
    const auto of_twin = [](double beta, double scatter) {
        std::vector<Diagnosis> record = hours(0, 8);
        for (Diagnosis& one : record) one.twin = TwinState{{}, beta, missing, missing, 40};
        Calibration fit = calibration();
        fit.at(ZetaSource::Height).scatter = scatter;
        return width(account(record, fit).total);
    };
    const double a = 1 + 0.8 * oblong_farm().array_density() / 0.002;
    const double coupled = (std::sqrt(1600 + 4 * a * 41) - 40) / (2 * a);
    EXPECT_NEAR(of_twin(coupled, 0.5), width_for(0.02, 40), 1e-4);
    EXPECT_NEAR(of_twin(coupled + 0.1, 0.5), width_for(0.08, 40), 1e-4);
    EXPECT_EQ(of_twin(coupled, 0.01), of_twin(coupled, 0.5));
}

TEST(Interval, OfATwinOrItsCalibrationHoldsTheLossUnderAnotherBoundaryLayerScheme) {
    // WRF's twins of one convective weather have these ζ under YSU and MYNN, the widest gap that was seen.
    constexpr std::array zetas{39.5, 32.6};
    const auto of_twin = [](double zeta) {
        std::vector<Diagnosis> record = hours(0, 8);
        for (Diagnosis& one : record) one.twin = TwinState{{}, missing, missing, missing, zeta};
        return account(record).total;
    };
    const auto calibrated = [](double zeta) {
        Calibration fit = calibration();
        fit.at(ZetaSource::Height).factor = zeta / (1.18 + 2.18 * 600 / 16);
        return account(hours(0, 400), fit).total;
    };
    for (std::size_t own = 0; own < 2; ++own) {
        const double other = of_twin(zetas.at(1 - own)).blockage_share();
        for (const Energy& energy : {of_twin(zetas.at(own)), calibrated(zetas.at(own))}) {
            EXPECT_LT(energy.share_low(), other);
            EXPECT_GT(energy.share_high(), other);
        }
    }
}

TEST(Interval, WidensForWeatherAndFarmsThatTheTwinDidNotSee) {
    const Energy seen = account(hours(0, 400)).total;
    EXPECT_EQ(seen.unseen_weather, 0);
    const Energy deep = account(hours(0, 100, 8, 1200)).total;
    const Energy mixed = account(hours(0, 400) + hours(400, 100, 8, 1200)).total;
    EXPECT_NEAR(mixed.unseen_weather, deep.net, 1e-9 * deep.net);
    EXPECT_GT(width(deep), width_for(std::log(0.96 / 0.70), 1.18 + 2.18 * 1200 / 16));
    EXPECT_GT(added(width(mixed)), 2 * added(width(seen)));
    EXPECT_GT(added(width(account(hours(0, 400), calibration(), true).total)), 10 * added(width(seen)));

    Calibration waked = calibration();
    waked.at(ZetaSource::Height).in_wakes = true;
    EXPECT_GT(width(account(hours(0, 400), waked).total),
              width_for(std::log(52.8 / 34.6)));  // a farm alone, and in a wake

    Calibration unrecorded = calibration();
    unrecorded.at(ZetaSource::Height).weather.clear();
    const Energy unknown = account(hours(0, 400), unrecorded).total;
    EXPECT_EQ(unknown.net, seen.net);
    EXPECT_EQ(unknown.unseen_weather, unknown.net);
}

TEST(Weather, EachOfItsPartsCanMakeItNewAndDirectionsWrap) {
    const Weather seen{8, 355, 2, 0.3, 0, 8000};
    EXPECT_EQ(novelty({seen}, {8.2, 5, 2.1, 0.32, missing, 8100}), 0);
    const Weather other{12, 90, 1, 0.6, 2, 16000};
    for (std::size_t part = 0; part < seen.size(); ++part) {
        Weather changed = seen;
        changed.at(part) = other.at(part);
        EXPECT_EQ(novelty({seen}, changed), 1) << part;
        EXPECT_EQ(novelty({seen, changed}, changed), 0) << part;
    }
}

}  // namespace twoscale::testing
