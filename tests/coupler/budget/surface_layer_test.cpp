#include "coupler/budget/surface_layer.hpp"

#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

std::vector<Sample> one_profile(const std::vector<float>& heights, double heat_flux) {
    Sample sample;
    sample.conditions.lowest_level = heights.front();
    sample.conditions.heat_flux = heat_flux;
    sample.conditions.levels_in_layer = static_cast<double>(heights.size());
    for (const float height : heights) sample.conditions.levels.push_back({height, 8, 6, 288});
    return {sample};
}

}  // namespace

TEST(SurfaceLevels, AHighLowestLevelNeedsAHeatFlux) {
    EXPECT_REFUSED_NAMING(check_surface_levels(one_profile({46, 79, 114, 151, 191}, missing), false, "a.nc"),
                          "high-lowest-level", "cf.variables.heat_flux");
    EXPECT_NO_THROW(check_surface_levels(one_profile({46, 79, 114, 151, 191}, -15), false, "a.nc"));
    EXPECT_NO_THROW(check_surface_levels(one_profile({15, 46, 79, 114, 151}, missing), false, "a.nc"));
}

TEST(SurfaceLevels, StableAirNeedsAWindBetweenTheSurfaceAndTheRotors) {
    EXPECT_REFUSED_NAMING(check_surface_levels(one_profile({10, 232, 450}, -15), false, "a.nc"), "sparse-levels",
                          "232 m");
    EXPECT_NO_THROW(check_surface_levels(one_profile({10, 100, 232, 450}, -15), false, "a.nc"));
    EXPECT_NO_THROW(check_surface_levels(one_profile({10, 232, 450}, 15), false, "a.nc"));
}

}  // namespace twoscale::testing
