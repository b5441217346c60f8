#include "coupler/budget/accumulation.hpp"

#include <gtest/gtest.h>

namespace twoscale::testing {

TEST(SummedHeatFlux, AForecastThatTakesOverLateHasTheFluxOfItsNextStep) {
    std::vector<Sample> samples(2);
    for (const int n : {0, 1}) {
        samples[n].time = 3600L * (12 + n);
        samples[n].conditions.heat_period = 3600.0 * (12 + n);
        samples[n].conditions.heat_flux = 10 + n;
    }
    undo_heat_means(samples, {});
    for (const Sample& sample : samples) EXPECT_NEAR(sample.conditions.heat_flux, 13 * 11 - 12 * 10, 1e-9);
}

}  // namespace twoscale::testing
