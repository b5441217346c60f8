#include <gtest/gtest.h>

#include <algorithm>

#include "coupler/core/numbers.hpp"
#include "coupler/core/sum.hpp"
#include "coupler/parallel/selection.hpp"
#include "tests/support/draws.hpp"

namespace twoscale::testing {

TEST(ExactSum, KeepsWhatDoublesLoseAndIsTheSameInAnyOrder) {
    std::vector<double> terms{1e15, 0x1p-30, -1e15, -0.75, 0x1p-60};
    std::sort(terms.begin(), terms.end());
    do {
        std::array<Sum, 2> halves;
        for (std::size_t n = 0; n < terms.size(); ++n) halves.at(n % 2) += terms[n];
        halves[0] += halves[1];
        halves[0] += 0.75;
        EXPECT_EQ(halves[0].value(), 0x1p-30 + 0x1p-60);
    } while (std::next_permutation(terms.begin(), terms.end()));
    EXPECT_EQ(Sum(-1e-7).value(), -Sum(1e-7).value());
    EXPECT_NEAR(Sum(-1e-7).value(), -1e-7, 1e-19);
    for (const double term : {missing, 1e30, -HUGE_VAL}) EXPECT_FALSE(known((Sum(term) += 1).value()));
}

TEST(Selection, FindsTheQuantilesThatSortingDoes) {
    Draws draws(7);
    std::vector<double> values(1001);
    for (double& value : values) value = std::round(draws(-40, 60)) * std::pow(10, draws(-3, 3));
    const std::vector<double> few{3, 1, 2, 4};
    const std::vector<double> weights{0.1, 0.2, 0.1, 0.5};
    const std::array<WantedQuantile, 7> wanted{{{0}, {0.5}, {0.9505}, {1}, {0.5}, {0.5, true}, {0.5}}};
    Communicator alone;
    const std::vector<double> found = select_quantiles(alone, wanted, [&](const ValueSink& take) {
        for (std::size_t list = 0; list < 4; ++list) {
            take(list, std::span(values).first(400), {});
            take(list, std::span(values).subspan(400), {});
        }
        take(4, few, {});
        take(5, few, weights);
    });
    std::sort(values.begin(), values.end());
    EXPECT_EQ(found[0], values.front());
    EXPECT_EQ(found[1], values[500]);
    EXPECT_NEAR(found[2], (values[950] + values[951]) / 2, 1e-9 * values[950]);
    EXPECT_EQ(found[3], values.back());
    EXPECT_EQ(found[4], 2.5);
    EXPECT_EQ(found[5], 4);
    EXPECT_FALSE(known(found[6]));
}

}  // namespace twoscale::testing
