#include <array>
#include <numeric>

#include "coupler/farm/placement.hpp"
#include "coupler/farm/shapes.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/farms.hpp"

namespace twoscale::testing {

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
    EXPECT_REFUSED_AS(merged({{{{0, 0}, {1, 1}, {1, 0}, {0, 1}, {0, 0}}}}, "b"), "invalid-boundary");
}

TEST(Farm, LengthIsTheMeanPathThroughIt) {
    const Outline rectangle{{{{0, 0}, {3, 0}, {3, 1}, {0, 1}, {0, 0}}}};
    EXPECT_NEAR(length_along(rectangle, downwind(270)), 3, 1e-9);
    EXPECT_NEAR(length_along(rectangle, downwind(0)), 1, 1e-9);
    EXPECT_NEAR(length_along({{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}}}, downwind(45)), 2 * std::sqrt(2) / 3, 1e-4);
}

TEST(Farm, LengthLeavesOutHolesAndAreaSurvivesAnyTurnOrShift) {
    // Two thirds of the lines across this frame run 3 through it, and a third run 2.
    const Outline frame{{{{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}}, {{1, 1}, {2, 1}, {2, 2}, {1, 2}, {1, 1}}}};
    EXPECT_NEAR(length_along(frame, downwind(90)), 22.0 / 8, 0.01);
    const Outline wedge{{{{0, 0}, {4, 0}, {0, 1}, {0, 0}}}};
    Draws draw(10);
    for (int trial = 0; trial < 20; ++trial) {
        const double turn = draw(0, 2 * pi);
        const Vec2 shift{draw(5, 6), draw(5, 6)};
        const auto move = [&](Vec2 at) { return rotated(at, turn) + shift; };
        const auto shares = cell_shares(transformed(frame, move), 12, 12);
        EXPECT_NEAR(std::accumulate(shares.begin(), shares.end(), 0.0), 8, 1e-9);
        EXPECT_NEAR(area_of(transformed(frame, move)), 8, 1e-9);
        EXPECT_NEAR(length_along(transformed(wedge, move), rotated({1, 0}, turn)), 8.0 / 3, 1e-3);
    }
}

TEST(Farm, OnATurnedGridItKeepsItsTrueAreaAndBearing) {
    for (const double turn : {0.0, 30 * degree}) {
        Grid grid = plane_grid(24, 24);
        for (Vec2& centre : grid.centre) centre = rotated(centre - Vec2{8000, 10500}, turn);
        Warnings warnings;
        const Farm farm = place_farm("A", array_of(8, 4, {1000, 1000}), grid, "test", warnings);
        EXPECT_TRUE(warnings.all().empty());
        EXPECT_NEAR(farm.footprint.area, 32e6, 5e3);
        EXPECT_NEAR(farm.footprint.mean_rotation, turn, 1e-9);
        EXPECT_NEAR(farm.footprint.layer_height, 375, 1e-9);
        EXPECT_EQ(farm.footprint.margin, 3);
        EXPECT_NEAR(norm(farm.local.turbines[0].position - Vec2{-3500, -1500}), 0, 1e-3);
        EXPECT_NEAR(farm.length(270), 8000, 1e-3);
        EXPECT_NEAR(farm.length(180), 4000, 1e-3);
        EXPECT_NEAR(farm.length(280.25), 0.75 * farm.length(100) + 0.25 * farm.length(101), 1e-6);
    }
}

TEST(Farm, AClusterHoldsItsMembersGroundOnceAndKeepsTheirTurbines) {
    const Grid grid = plane_grid(20, 12);
    Layout small = array_of(4, 4, {1000, 1000}).mapped([](Vec2 at) { return at + Vec2{10500, 4000}; });
    small.types = {scaled_turbine(0.5)};
    Warnings warnings;
    const Farm a = oblong_farm();
    const Farm b = place_farm("B", small, grid, "test", warnings);
    const Farm both = place_cluster("C", {&a, &b}, grid, "test", warnings);
    EXPECT_NEAR(both.footprint.area, 10.5 * 4e6, 1);
    EXPECT_NEAR(both.array_density(), 36 * pi * 120 * 120 / 42e6, 1e-9);
    EXPECT_NEAR(both.footprint.hub_height, (32 * 150 + 4 * 75) / 36.0, 1e-9);
}

TEST(Farm, AnAwkwardSiteGetsAWarningAndAnImpossibleOneAnError) {
    Grid grid = plane_grid(12, 12);
    const auto place = [&](const Layout& layout, double east) {
        Warnings warnings;
        static_cast<void>(place_farm("A", layout.mapped([&](Vec2 at) {
            return at + Vec2{east, 4000};
        }),
                                     grid, "test", warnings));
        return warnings.all().empty() ? "" : warnings.all().front();
    };
    const Layout square = array_of(4, 4, {1000, 1000});
    EXPECT_EQ(place(square, 3000), "");
    EXPECT_EQ(place(square, 5000), "");
    EXPECT_CODE(place(square, 2000), "narrow-margin");
    EXPECT_CODE(place(square, 6000), "narrow-margin");
    EXPECT_REFUSED_AS(place(square, 0), "at-grid-edge");
    EXPECT_REFUSED_AS(place(square, -20000), "outside-grid");
    EXPECT_REFUSED_AS(place(array_of(8, 8, {300, 300}), 4000), "farm-too-dense");
    Layout astray = square;
    astray.turbines[0].position.x = -900;
    EXPECT_CODE(place(astray, 4000), "turbines-outside-boundary");
    grid.terrain.resize(grid.centre.size());
    grid.terrain[grid.at(5, 6)] = 30;
    EXPECT_CODE(place(square, 4000), "hilly-terrain");
}

TEST(Grid, LatitudesAndLongitudesGiveSizesAndPlacesAcrossTheDateLine) {
    Grid grid{"sphere", 9, 9};
    for (int j = 0; j < 9; ++j) {
        for (int i = 0; i < 9; ++i) grid.centre.push_back({std::remainder(179.7 + 0.1 * i, 360), -60.4 + 0.1 * j});
    }
    complete(grid);
    const double tenth = 6370e3 * pi / 1800;
    EXPECT_NEAR(norm(grid.spacing[grid.at(4, 4)] - Vec2{tenth / 2, tenth}), 0, 0.1);
    EXPECT_NEAR(grid.coriolis[grid.at(4, 4)], -std::sqrt(3) * 7.2921e-5, 1e-12);
    EXPECT_NEAR(norm(locate(grid, {-179.75, -60.17}) - Vec2{5.5, 2.3}), 0, 1e-3);
    EXPECT_NEAR(distance(grid.geographic, {10, 0}, {-77, 90}), 900 * tenth, 1e-3);
    EXPECT_EQ(describe(grid.geographic, {181, -60}), "60.00°S 179.00°W");
}

TEST(Farm, OnOblongCellsItKeepsItsShape) {
    Grid grid = plane_grid(16, 20);
    for (Vec2& centre : grid.centre) centre = {centre.x - 4000, centre.y / 2 - 3250};
    grid.spacing.clear();
    complete(grid);
    Warnings warnings;
    const Farm farm = place_farm("A", array_of(8, 4, {1000, 1000}), grid, "test", warnings);
    EXPECT_NEAR(farm.footprint.area, 32e6, 1);
    EXPECT_NEAR(farm.length(0), 4000, 1e-3);
}

}  // namespace twoscale::testing
