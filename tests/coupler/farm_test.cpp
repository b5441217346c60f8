#include <numeric>
#include <random>

#include "support/expect.hpp"
#include "support/synthetic.hpp"
#include "twoscale/coupler/farm/shapes.hpp"
#include "twoscale/coupler/hindcast/balance.hpp"
#include "twoscale/coupler/hindcast/calibration.hpp"
#include "twoscale/coupler/hindcast/energy.hpp"
#include "twoscale/coupler/internal/wake_model.hpp"
#include "twoscale/coupler/parallel/shares.hpp"

namespace twoscale::testing {
namespace {

Layout array_of(int columns, int rows, Vec2 spacing, bool notched = false) {
    Layout layout{{simple_turbine()}};
    std::vector<Vec2> points;
    for (int j = 0; j < rows; ++j) {
        for (int i = 0; i < columns; ++i) {
            if (!notched || 2 * i < columns || 2 * j < rows)
                layout.turbines.push_back({points.emplace_back(Vec2{i * spacing.x, j * spacing.y})});
        }
    }
    layout.outline = outline_round(points, 1000);
    return layout;
}

}  // namespace

TEST(Farm, TheDefaultBoundaryLiesHalfASpacingOutAndFollowsBays) {
    EXPECT_NEAR(area_of(array_of(12, 12, {1000, 1000}).outline), 144e6, 1);
    EXPECT_NEAR(area_of(array_of(10, 1, {800, 800}).outline), 6.4e6, 1);
    EXPECT_NEAR(area_of(array_of(1, 1, {}).outline), 1e6, 1);
    const Outline bay = array_of(12, 12, {1000, 1000}, true).outline;
    EXPECT_NEAR(area_of(bay), 108e6, 2e6);
    EXPECT_FALSE(encloses(bay, {8000, 8000}));
}

TEST(Farm, CutCellsCountByAreaAndHolesNotAtAll) {
    const Outline shape{
        {{{-0.5, -0.5}, {3.5, -0.5}, {-0.5, 3.5}, {-0.5, -0.5}}, {{0, 0}, {0.5, 0}, {0.5, 0.5}, {0, 0.5}, {0, 0}}}};
    const auto shares = cell_shares(shape, 4, 4);
    EXPECT_DOUBLE_EQ(shares[0], 0.75);
    EXPECT_DOUBLE_EQ(shares[3], 0.5);
    EXPECT_DOUBLE_EQ(std::accumulate(shares.begin(), shares.end(), 0.0), 7.75);
    EXPECT_REFUSED(merged({{{{0, 0}, {1, 1}, {1, 0}, {0, 1}, {0, 0}}}}, "b"), "crosses itself");
}

TEST(Farm, LengthIsTheMeanPathThroughIt) {
    const Outline rectangle{{{{0, 0}, {3, 0}, {3, 1}, {0, 1}, {0, 0}}}};
    EXPECT_NEAR(length_along(rectangle, downwind(270)), 3, 1e-9);
    EXPECT_NEAR(length_along(rectangle, downwind(0)), 1, 1e-9);
    EXPECT_NEAR(length_along({{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}}}, downwind(45)), 2 * std::sqrt(2) / 3, 1e-4);
}

TEST(WakeModel, ALargeFarmApproachesThePeriodicArrayAndItsTableItsDirectSolution) {
    const WakeModel model(array_of(24, 24, {7 * 240, 5 * 240}), 0.0016);
    for (const double angle : {0, 12, 25}) {
        const WakeModel::State direct = model.solve(9, 270 - angle);
        EXPECT_NEAR(direct.response.ct_star, 0.8 * square(periodic_layout_factor({{7, 5}, angle, 0.8, 0.0016, 0.625})),
                    0.05);
        const Inflow inflow{direct.layer_speed, 270 - angle, 1.225};
        EXPECT_NEAR(model.at(inflow).power / direct.response.power, 1, 5e-3);
        EXPECT_NEAR(model.free_stream(inflow), 9, 0.01);
    }
    EXPECT_LT(model.solve(9, 270).response.ct_star, 0.93 * model.solve(9, 258).response.ct_star);
}

TEST(Balance, BlockageCostsTheCubeBelowRatedAndNothingElsewhere) {
    const Layout layout = array_of(12, 12, {1667, 1667});
    const auto model = layout_factor_model(layout, 0.016, {.c_chi = 0});
    const auto solve = [&](double speed) { return solve_balance(*model, 0.016, {{speed, 0, 1.225}, 0.002, 30}); };
    const double beta = (-30 + std::sqrt(900 + 4 * 7.4 * 31)) / (2 * 7.4);  // of 7.4·β² = 1 + 30(1 − β)
    EXPECT_NEAR(solve(8).beta, beta, 1e-10);
    EXPECT_NEAR(solve(8).turbines.power / model->at({8, 0, 1.225}).power, cube(beta), 1e-4);
    EXPECT_DOUBLE_EQ(solve(18).turbines.power, 144 * 15e6);
    for (const double speed : {0.0, 2.0, 30.0}) {
        EXPECT_EQ(solve(speed).beta, 1);
        EXPECT_EQ(solve(speed).turbines.power, 0);
    }
    EXPECT_FALSE(solve(3.2).exact);
    EXPECT_NEAR(solve(3.2).beta, 3 / 3.2, 1e-9);
}

TEST(Internal, ATableWrapsThroughNorth) {
    const auto model = table_model(array_of(2, 2, {1e3, 1e3}), {{10, 350}, {5, 9}, {0.6, 0.7, 0.7, 0.8}, {}});
    EXPECT_NEAR(model->at({7, 0, 1.225}).ct_star, 0.7, 1e-12);
    EXPECT_NEAR(model->at({9, 5, 1.225}).ct_star, 0.725, 1e-12);
}

TEST(Calibration, ItsIntervalCoversTheTruthDespiteCorrelationAndOutliers) {
    std::mt19937 random(3);
    int covered = 0;
    for (int trial = 0; trial < 200; ++trial) {
        std::vector<Observation> seen{{-600, 1.001, 3, 20}, {-300, 0.9999, 12, 20}};
        double noise = 0;
        for (Time n = 0; n < 400; ++n) {
            noise = 0.9 * noise + std::normal_distribution<>(0, 0.03)(random);
            seen.push_back({600 * n, 0.9, 1 + 0.1 * 24 * std::exp(noise), 20});
        }
        const Correction fit = fit_correction(seen).value();
        covered += std::abs(std::log(fit.factor / 1.2)) < fit.half_width(1e12) ? 1 : 0;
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

TEST(Shares, EveryRecordGoesToOneRankAndWorkIsEven) {
    const std::vector<double> lengths{1000, 1, 1, 3, 250, 0, 17};
    for (const int ranks : {1, 2, 3, 16, 2000}) {
        std::vector<std::size_t> next(lengths.size());
        for (int rank = 0; rank < ranks; ++rank) {
            double work = 0;
            for (const Share& share : shares_of(lengths, rank, ranks)) {
                const auto count = static_cast<std::size_t>(lengths[share.file]);
                ASSERT_EQ(share.first(count), next[share.file]);
                next[share.file] = share.end(count);
                work += static_cast<double>(share.end(count) - share.first(count));
            }
            ASSERT_NEAR(work, 1272.0 / ranks, 2);
        }
        EXPECT_EQ(std::vector<double>(next.begin(), next.end()), lengths);
    }
}

}  // namespace twoscale::testing
