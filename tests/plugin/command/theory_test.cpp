// solve, optimise and rotor, against the papers and their equations.

#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/by_hand.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

class TheoryCommand : public ::testing::Test {
protected:
    /// Runs a command for JSON, and gives each key's values row by row.
    Columns ask(const std::string& arguments) const {
        const std::vector<std::string> parts = split(scratch.must("twoscale " + arguments + " --json"), '"');
        Columns answer;
        for (std::size_t n = 1; n + 1 < parts.size(); n += 2) {
            if (parts[n] != "rows") answer[parts[n]].push_back(std::stod(parts[n + 1].substr(1)));
        }
        return answer;
    }
    void expect(const std::string& arguments, const std::map<std::string, double>& values, double tolerance) const {
        const Columns answer = ask(arguments);
        for (const auto& [key, value] : values) {
            ASSERT_TRUE(answer.contains(key)) << arguments << ": " << key;
            EXPECT_NEAR(answer.at(key).at(0), value, tolerance) << arguments << ": " << key;
        }
    }
    Scratch scratch;
};

}  // namespace

TEST_F(TheoryCommand, SolveGivesTable4OfKirbyDunstanNishino) {
    const std::string farm =
        "solve --ct-star 0.75 --density 0.0314 --cf0 0.00314 --hf-over-l 0.0188 --stress-ratio 0.475";
    expect(farm, {{"beta", 0.8214}, {"M", 5.735}, {"eta_ext", 0.554}, {"effective_density", 10}}, 5e-4);
    EXPECT_SAYS(scratch.must("twoscale " + farm), "beta                    0.821");
    const double zeta = 1.18 + 2.18 * 0.0188 / 0.00314 / 0.525;
    expect(farm + " --linear --thrust-cut 0.2 --ct-prime 1.33",
           {{"zeta", zeta}, {"beta", beta_by_hand(6, zeta)}, {"C_P_star", std::pow(0.6, 1.5) / std::sqrt(1.33)}}, 1e-9);
}

TEST_F(TheoryCommand, SolveTakesOneDiscInAnyOfItsTerms) {
    const double beta = beta_by_hand(7.5, 20);
    for (const std::string disc :
         {"--ct-star 0.75", "--alpha 0.75", "--ct-prime 1.333333333333", "--ct 0.75 --internal actuator_disc"}) {
        expect("solve --effective-density 10 --zeta 20 --sigma1 1.5 --sigma2 1.2 " + disc,
               {{"beta", beta}, {"C_P", 1.5 * 0.5625 * cube(beta)}, {"power_density", 12 * 0.5625 * cube(beta)}}, 1e-9);
    }
    expect("solve --ct-star 0.6 --effective-density 10 --gamma 1 --m 2", {{"beta", 0.5}}, 1e-9);
}

TEST_F(TheoryCommand, SolveTakesOneFarmInAnyOfItsTerms) {
    const double chi = chi_by_hand(0.8, pi / 160, 0.14);
    const double beta = beta_by_hand(chi * chi * 0.8 * pi / 0.32, 1.18 + 2.18 * 20);
    for (const std::string farm :
         {"--spacing 8,5 --h0-over-l 0.04", "--effective-density 9.81747704247 --h0-over-l 0.04",
          "--turbines 62.5 --rotor-area 31415.9265359 --length 10000 --h0 400",
          "--spacing 5,8 --h0-over-l 0.04 --hf-over-l 0.01 --rossby 0"}) {
        expect("solve --ct 0.8 --ct-rated 0.8 --cp-rated 0.489 --cf0 0.002 --linear " + farm,
               {{"beta", beta}, {"eta_int", cube(chi)}, {"C_P", 0.489 * cube(chi * beta)}}, 1e-9);
    }
}

TEST_F(TheoryCommand, RangesMakeARowForEachPairOfValues) {
    const Columns rows = ask("solve --ct-star 0.2:0.8:0.3 --effective-density 10 --zeta 0:20");
    ASSERT_EQ(rows.at("beta").size(), 33U);
    for (std::size_t n = 0; n < 33; ++n)
        EXPECT_NEAR(rows.at("beta")[n], beta_by_hand(10 * rows.at("ct_star")[n], rows.at("zeta")[n]), 1e-9);
    EXPECT_EQ(rows.at("ct_star").back(), 0.8);
    EXPECT_EQ(rows.at("zeta").back(), 20);

    const auto lines = split(scratch.must("twoscale solve --ct-star 0.3:0.8:0.5 --effective-density 10"), '\n');
    EXPECT_EQ(words(lines.at(0)).at(1), "beta");
    EXPECT_EQ(words(lines.at(1)).at(1), "0.5");
    EXPECT_EQ(words(lines.at(2)).at(1), "0.33333");

    // A square array is the same either side of its diagonal, and worst along its rows.
    const auto thrust =
        ask("solve --internal wake --ct 0.75 --spacing 6 --direction 0:90:30 --cf0 0.0016").at("C_T_star");
    EXPECT_LT(largest_gap(thrust, {thrust.rbegin(), thrust.rend()}), 1e-9);
    EXPECT_LT(thrust.at(0), 0.9 * thrust.at(1));
}

TEST_F(TheoryCommand, OptimiseGivesTheOptimaOfNishinoSmythAndOfBetz) {
    const std::string rated = "optimise --cf0 0.002 --ct-rated 0.8 --cp-rated 0.489 ";
    expect(
        rated + "--density 0.02 --h0-over-l 0.04",
        {{"C_T", 0.72545}, {"C_T_search", 0.72545}, {"C_T_iteration", 0.72545}, {"beta", 0.88247}, {"C_PG", 0.30249}},
        5e-6);
    expect(rated + "--density 0.02 --h0-over-l 0.04 --ideal", {{"C_T", 0.81654}, {"C_PG", 0.37988}}, 5e-6);
    expect(rated + "--turbines 200 --rotor-area 40000 --length 10000 --h0 400",
           {{"C_T", 0.5896}, {"farm_induction", 1 - 0.7493}, {"capacity_factor", 0.336}}, 5e-4);
    expect("optimise --effective-density 0 --ideal", {{"a", 1.0 / 3}, {"C_PG", 16.0 / 27}}, 1e-7);
}

TEST_F(TheoryCommand, RotorGivesTheDesignsOfNishinoHunterAndRatesItsOwnBlade) {
    expect("rotor", {{"a", 0.329}, {"C_P", 0.490}}, 5e-4);
    expect("solve --internal rotor --tip-speed-ratio 8.42 --effective-density 0", {{"C_P", 0.490}}, 5e-4);
    expect("rotor --effective-density 20 --write-blade b.csv", {{"a", 0.0284}, {"share_of_disc_limit", 0.954}}, 5e-4);
    expect("rotor --effective-density 20 --blade b.csv --tip-speed-ratio 3.96", {{"share_of_disc_limit", 0.954}}, 5e-4);
    expect("rotor --design-density 0 --tip-speed-ratio 8.42 --pitch-control", {{"C_P", 0.490}}, 5e-4);
    // A design depends on the polar only through its best ratio of drag to lift.
    scratch.write("polar.csv", "alpha,cl,cd\n-10,-0.8,0.05\n6,1,0.01067\n20,1.2,0.3\n");
    expect("rotor --polar polar.csv", {{"a", 0.329}, {"C_P", 0.490}}, 5e-4);
}

TEST_F(TheoryCommand, WhatCannotBeUsedIsRefusedWithItsCause) {
    for (const auto& [flags, code, named] : std::vector<std::array<std::string, 3>>{
             {"solve --ct 1.2", "flag-out-of-range", "--ct 1.2 is outside"},
             {"solve --ct 0.7 --hf-over-l 0.02 --stress-ratio 1", "stress-ratio-too-high", "not below 1"},
             {"solve --ct 0.7 --stress-ratio 0.5", "missing-flag", "--hf-over-l is needed"},
             {"solve --ct 0.7 --zeta 3 --h0-over-l 0.04", "flag-without-effect", "--h0-over-l has no effect"},
             {"solve --ct 0.7 --zeta -3", "negative-zeta", ""},
             {"solve --ct nan", "bad-number", ""},
             {"solve --ct 0.7:0.1:0.1", "bad-number", ""},
             {"solve --ct 0:1:0.001 --zeta 0:1000:1", "too-many-rows", ""},
             {"solve --ct 0.7 --m 50", "no-root", ""},
             {"solve --ct 0.7 --m 0", "availability-not-positive", ""},
             {"solve --ct 0.7 --spacing 1,2,3", "bad-number", ""},
             {"solve --ct 0.7 --internal jensen", "unknown-choice", ""},
             {"solve", "missing-flag", ""},
             {"optimise --ct-rated 0.8 --cp-rated 0.59", "flag-out-of-range", "--cp-rated 0.59 is outside"},
             {"rotor --zeta 0:9 --write-blade b.csv", "bad-usage", ""}}) {
        const Outcome outcome = scratch.run("twoscale " + flags + " --density 0.02 --cf0 0.002");
        EXPECT_EQ(outcome.status, 2) << flags;
        EXPECT_CODE_NAMING(outcome.text, code, named);
    }
}

}  // namespace twoscale::testing
