// The times from which spin-up counts in analyses and forecasts.

#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

TEST(Starts, AnAnalysisIsNoColdStart) {
    const Scratch scratch;
    const auto flags = [&](const std::vector<double>& references) {
        for (std::size_t hour = 0; hour < references.size(); ++hour)
            one_time(static_cast<double>(hour), references[hour]).write(scratch, std::to_string(hour) + ".nc");
        run_case(scratch, "'?.nc'", "spin_up: 1h\nextractability: {zeta: 20}");
        return scratch.table().text("flag");
    };
    using Flags = std::vector<std::string>;
    // The storage is ρ·H_F·du/dt along the wind, with ρ near 1.2 kg/m³.
    const double storage = -1.2 * 375 * 0.1 / 3600 * 0.807;
    EXPECT_EQ(flags({0, 1, 2, 3}), (Flags{"spin_up", "ok", "ok", "ok"}));
    EXPECT_NEAR(scratch.table()["X_uns0"][2], storage, 1e-4);
    EXPECT_EQ(flags({-6, -5, -4, -3}), Flags(4, "ok"));
    EXPECT_NEAR(scratch.table()["X_uns0"][2], storage, 1e-4);
    EXPECT_EQ(flags({0, 0, 2, 2}), (Flags{"spin_up", "ok", "spin_up", "ok"}));
}

}  // namespace twoscale::testing
