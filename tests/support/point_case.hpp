#pragma once

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/time.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

/// Runs the command on the files of examples/series.
class PointCase : public ::testing::Test {
protected:
    void SetUp() override { scratch.must("cp $EXAMPLE/../series/*.csv . && head -n 27 wind.csv > days.csv"); }

    static std::string entry(const std::string& name, const std::string& layout, int hub_height = 150) {
        return fmt::format(
            "- {{name: {}, turbines: {}, turbine: {{curves: turbine.csv, diameter: 240, hub_height: {}}}}}\n", name,
            layout, hub_height);
    }
    Outcome attempt(const std::string& command, const std::string& opening,
                    const std::string& farms = entry("A", "turbines.csv")) const {
        scratch.write("case.yaml", opening + "\nfarms:\n" + farms);
        return scratch.run("twoscale " + command + " case.yaml");
    }
    nlohmann::json hindcast(const std::string& opening, const std::string& farms = entry("A", "turbines.csv")) {
        const Outcome outcome = attempt("hindcast", opening, farms);
        EXPECT_EQ(outcome.status, 0) << outcome.text;
        printed = outcome.text;
        return summary();
    }
    [[nodiscard]] nlohmann::json summary() const { return nlohmann::json::parse(scratch.read("out/summary.json")); }
    /// The example's 30 turbines at the standard density, MW.
    static double lone_power(double speed) {
        return speed < 3 || speed > 25 ? 0 : 30 * std::min(15.0, 0.489 * 0.5 * 1.225 * pi * 14400 * cube(speed) / 1e6);
    }

    Scratch scratch;
    std::string printed;
};

}  // namespace twoscale::testing
