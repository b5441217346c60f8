#include <twoscale.h>

#include <cfenv>

#include "coupler/core/text.hpp"
#include "coupler/coupling/patches.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {

TEST(Inline, HostsReachTheDemandedFrictionOnAnyNumberOfRanks) {
    const Scratch scratch;
    scratch.must("cp -r $EXAMPLE/. . && twoscale hindcast case.yaml");
    const double cf0 = scratch.table()["C_f0"][6];
    for (const std::string host : {"host_c", "host_fortran"}) {
        if (!std::filesystem::exists(BIN_DIR "/" + host)) continue;
        const std::string alone = scratch.must("mpirun -n 1 " + host + " case.yaml");
        EXPECT_EQ(scratch.must("mpirun -n 3 " + host + " case.yaml"), alone);
        // The hosts' columns have U = U_F at 20 m, so their friction coefficient follows from z0 alone.
        const auto parts = words(alone);
        EXPECT_NEAR(2 * square(0.4 / std::log1p(20 / std::stod(parts.at(5)))),
                    std::stod(parts.at(3)) * 144 * pi * 14400 / 404.4e6 + cf0, 1e-5);
        const Outcome refused = scratch.run("mpirun -n 3 " + host + " none.yaml");
        EXPECT_EQ(refused.status, 2);
        EXPECT_EQ(refused.count("error: none.yaml"), 1);
    }
}

/// One process that hosts the whole of a made-up run's grid, with the same wind everywhere.
class Host : public ::testing::Test {
protected:
    static constexpr int size = SyntheticRun::size;

    void SetUp() override {
        run.write(scratch / "control/wrfout_d01_a");
        run.write_case(scratch / "");
    }
    void TearDown() override { twoscale_close(coupler); }
    void open() {
        twoscale_close(coupler);
        ASSERT_EQ(twoscale_open_fortran((scratch / "case.yaml").c_str(), size, size, nullptr, &coupler), TWOSCALE_OK)
            << twoscale_last_error();
    }
    twoscale_status update(const std::string& clock) {
        for (std::size_t cell = 0; cell < z0.size(); ++cell)
            friction[cell] = 0.4F * wind / std::log1p(25 / std::max(z0[cell], sea));
        const auto constant = [](float& value) { return twoscale_field{&value}; };
        const twoscale_patch patch{0,
                                   0,
                                   size,
                                   size,
                                   8,
                                   constant(wind),
                                   constant(zero),
                                   constant(thickness),
                                   constant(density),
                                   {friction.data(), 1, size},
                                   constant(sea),
                                   {z0.data(), 1, size}};
        return twoscale_update(coupler, ("2024-03-10_" + clock + ":00").c_str(), &patch);
    }
    [[nodiscard]] twoscale_state state(int farm = 0) const {
        twoscale_state found{};
        EXPECT_EQ(twoscale_farm_state(coupler, farm, &found), TWOSCALE_OK);
        return found;
    }
    std::string warnings() {
        std::string all;
        while (const char* text = twoscale_next_warning(coupler)) all += text;
        return all;
    }
    /// A row of a table of latitude and longitude.
    [[nodiscard]] std::string line(Vec2 index) const {
        const Vec2 place = run.position(index);
        return std::to_string(place.y) + "," + std::to_string(place.x) + "\n";
    }

    const std::string turbine =
        "turbine: {curves: '" SOURCE_DIR "/examples/northsea/turbine.csv', hub_height: 150, diameter: 240}";
    Scratch scratch;
    SyntheticRun run;
    twoscale_coupler* coupler = nullptr;
    float wind = 8, zero = 0, thickness = 50, density = 1.225F, sea = 2e-4F;
    std::vector<float> z0 = std::vector<float>(std::size_t{size} * size);
    std::vector<float> friction = z0;
};

TEST_F(Host, KeepsItsFloatingPointTrapsAndIsNotKilledByThem) {
    constexpr int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    std::feclearexcept(FE_ALL_EXCEPT);
    if (feenableexcept(traps) < 0) GTEST_SKIP() << "this processor has no traps";
    open();
    EXPECT_EQ(twoscale_check_place(coupler, 0, 0, 0, 0), TWOSCALE_BAD_INPUT);
    EXPECT_EQ(update("03:00"), TWOSCALE_OK);
    EXPECT_GT(state().power, 0);
    EXPECT_EQ(std::fetestexcept(traps), 0);
    EXPECT_EQ(fedisableexcept(traps), traps);
}

TEST_F(Host, IsStoppedInAGapOfTheControlRun) {
    scratch.must("ncks -O -d Time,0,8 -d Time,17,24 control/* control/*");
    open();
    EXPECT_CODE_NAMING(warnings(), "gaps-in-control", "1 gap(s), the first after 2024-03-10T04:00:00Z");
    EXPECT_EQ(update("03:50"), TWOSCALE_OK);
    EXPECT_EQ(update("06:00"), TWOSCALE_BAD_INPUT);
    EXPECT_CODE(twoscale_last_error(), "outside-control-run");
    EXPECT_EQ(update("09:10"), TWOSCALE_OK);
}

TEST_F(Host, ReadsTheCurvesAtTheRotorsShareOfTheControlsWind) {
    // Half the wind from 300 to 350 m, which is above the rotor, takes a fifteenth off U_F0.
    scratch.must(
        "ncap2 -O -s 'U(:,6,:,:)=4.5f' control/* control/* && echo 'internal: {model: actuator_disc}' >> case.yaml");
    const auto ct_star = [&] {
        open();
        EXPECT_EQ(update("03:00"), TWOSCALE_OK);
        return state().ct_star;
    };
    EXPECT_NEAR(ct_star(), 0.8 * square(15.0 / 14), 1e-4);
    scratch.must("echo 'inflow: layer' >> case.yaml");
    EXPECT_NEAR(ct_star(), 0.8, 1e-6);
}

TEST_F(Host, GivesTheHindcastsPowerInItsCoupledWindWhenHubHeightsAreMixed) {
    scratch.must(
        "ncap2 -O -s 'U(:,0:1,:,:)=6.0f; U(:,2,:,:)=8.0f' control/* control/* && sed -i '/turbine:/d' case.yaml && "
        "sed -i '1s/$/,type/; 2,10s/$/,high/; 11,$s/$/,low/' turbines.csv");
    const std::string curves = "diameter: 240, curves: '" SOURCE_DIR "/examples/northsea/turbine.csv'}";
    const std::string text = scratch.read("case.yaml") + "    turbine_types: [{name: low, hub_height: 130, " + curves +
                             ", {name: high, hub_height: 220, " + curves + "]\n";
    for (const char* models : {"", "extractability: {model: height}\n"}) {
        scratch.write("case.yaml", text + models);
        scratch.must("twoscale hindcast case.yaml");
        const Sheet table = scratch.table();
        wind = static_cast<float>(table["beta_coupled"][6] * table["U_F0"][6]);
        open();
        ASSERT_EQ(update("03:00"), TWOSCALE_OK) << twoscale_last_error();
        EXPECT_NEAR(state().power / 1e6 / table["power"][6], 1, 1e-4) << models;
    }
}

TEST_F(Host, GivesEachOfTwoFarmsTheHindcastsPowerInItsCoupledWind) {
    std::string farms;
    for (const auto& [name, first_column] : {std::pair{"west", 3}, {"east", 11}}) {
        std::string turbines = "lat,lon\n";
        for (int row = 7; row < 13; ++row) {
            for (int n = 0; n < 5; ++n) turbines += line({1.0 * first_column + n, 1.0 * row});
        }
        scratch.write(std::string(name) + ".csv", turbines);
        farms += replace_all("  - {name: N, turbines: N.csv, ", "N", name) + turbine + "}\n";
    }
    scratch.write("case.yaml", "control: control/*\nboundary_zone: 0\nfarms:\n" + farms);
    scratch.must("twoscale hindcast case.yaml");
    const Sheet table = scratch.table();
    open();
    for (const int farm : {0, 1}) {
        const int row = farm * run.frames + 6;
        wind = static_cast<float>(table["beta_coupled"][row] * table["U_F0"][row]);
        ASSERT_EQ(update("03:00"), TWOSCALE_OK) << twoscale_last_error();
        EXPECT_NEAR(state(farm).power / 1e6 / table["power"][row], 1, 1e-4) << farm;
        EXPECT_NEAR(state(farm).ct_star / table["C_T_star"][row], 1, 1e-4) << farm;
    }
}

TEST_F(Host, SettlesWhereTheHindcastOfItsOwnTwinDoes) {
    scratch.write("twin.yaml", scratch.read("case.yaml") + "farm_run: farm\n");
    for (const double zeta : {15.0, 40.0, 100.0}) {
        SCOPED_TRACE(zeta);
        open();
        // The host's stress is the control's times M = 1 + ζ(1 − β).
        for (int step = 0; step < 60; ++step) {
            ASSERT_EQ(update("03:00"), TWOSCALE_OK) << twoscale_last_error();
            const double demand = square(0.4 * 9 / std::log1p(25 / state().z0) / 0.3);
            wind = static_cast<float>(9 * (std::sqrt(zeta * zeta + 4 * demand * (1 + zeta)) - zeta) / (2 * demand));
        }
        const double beta = wind / 9.0;
        SyntheticRun twin = run;
        twin.wind = [&](Vec2 at, double) { return Vec2{SyntheticRun::in_farm(at) ? wind : 9, 0}; };
        twin.friction = [&](Vec2 at, double) {
            return 0.3 * std::sqrt(SyntheticRun::in_farm(at) ? 1 + zeta * (1 - beta) : 1);
        };
        twin.write(scratch / "farm");
        scratch.must("twoscale hindcast twin.yaml");
        EXPECT_NEAR(scratch.table()["beta_coupled"][6], beta, 0.001);
        EXPECT_NEAR(state().power / 1e6 / scratch.table()["power"][6], 1, 0.005);
    }
}

TEST_F(Host, GetsTheBareSurfaceWhileTheFarmIsOutOfService) {
    scratch.must("echo '    in_service: {from: 2024-03-10 05:00}' >> case.yaml");
    open();
    ASSERT_EQ(update("03:00"), TWOSCALE_OK) << twoscale_last_error();
    EXPECT_EQ(state().power, 0);
    EXPECT_NEAR(state().z0, sea, 1e-6);
    ASSERT_EQ(update("05:00"), TWOSCALE_OK) << twoscale_last_error();
    EXPECT_GT(state().power, 0);
    EXPECT_GT(state().z0, 2 * sea);
}

TEST_F(Host, IsRefusedOnAnotherNestOfTheSameSize) {
    open();
    const Vec2 place = run.position({3, 15});
    EXPECT_EQ(twoscale_check_place(coupler, 3, 15, place.y, place.x), TWOSCALE_OK);
    EXPECT_EQ(twoscale_check_place(coupler, -1, 0, 0, 0), TWOSCALE_OK);
    EXPECT_EQ(twoscale_check_place(coupler, 3, 15, -place.y, place.x + 170), TWOSCALE_BAD_INPUT);
    EXPECT_EQ(twoscale_check_place(coupler, 4, 15, place.y, place.x), TWOSCALE_BAD_INPUT);
    EXPECT_CODE(twoscale_last_error(), "host-cell-misplaced");
}

TEST_F(Host, IsRefusedIfTheControlHasANeighbourThatItWouldLack) {
    scratch.write("other.csv", "lat,lon\n" + line({2, 8}) + line({3, 8}) + line({2, 9}) + line({3, 9}));
    scratch.write("case.yaml",
                  scratch.read("case.yaml") + "neighbours: [{name: Other, turbines: other.csv, " + turbine + "}]\n");
    open();
    scratch.must("ncap2 -O -s 'UST(:,8:9,2:3)=0.6f' control/* control/*");
    twoscale_coupler* refused = nullptr;
    EXPECT_EQ(twoscale_open_fortran((scratch / "case.yaml").c_str(), size, size, nullptr, &refused),
              TWOSCALE_BAD_INPUT);
    EXPECT_CODE_NAMING(twoscale_last_error(), "neighbour-would-be-lost", "\"Other\"");
}

TEST_F(Host, HearsEachWarningOnceAndFindsThemInTheOutputFolder) {
    scratch.must("echo 'loop: {max_z0_fraction: 0.001}' >> case.yaml");
    open();
    EXPECT_CODE_NAMING(warnings(), "no-humidity", "QVAPOR");
    ASSERT_EQ(update("00:00"), TWOSCALE_OK);
    EXPECT_CODE(warnings(), "host-differs-from-control");
    for (const char* clock : {"00:01", "00:02", "00:03"}) ASSERT_EQ(update(clock), TWOSCALE_OK);
    EXPECT_EQ(warnings(), "");
    ASSERT_EQ(update("00:40"), TWOSCALE_OK);
    EXPECT_CODE(warnings(), "roughness-at-bound");
    EXPECT_CODE_NAMING(scratch.read("out/inline_warnings.txt"), "no-humidity", "QVAPOR");
    EXPECT_CODE(scratch.read("out/inline_warnings.txt"), "roughness-at-bound");
}

TEST_F(Host, SteersSeveralFarmsEachToItsOwnFriction) {
    // Two farms of 6 × 4 cells, with one and two turbines in each cell.
    std::string farms;
    for (const auto& [name, first_row, per_cell] : {std::tuple{"south", 4, 1}, std::tuple{"north", 12, 2}}) {
        std::string turbines = "lat,lon\n";
        for (int row = first_row; row < first_row + 4; ++row) {
            for (int n = 0; n < 6 * per_cell; ++n) turbines += line({6.5 + (n + 0.5) / per_cell, 1.0 * row});
        }
        scratch.write(std::string(name) + ".csv", turbines);
        scratch.write(std::string(name) + "_edge.csv",
                      "lat,lon\n" + line({6.5, first_row - 0.5}) + line({12.5, first_row - 0.5}) +
                          line({12.5, first_row + 3.5}) + line({6.5, first_row + 3.5}));
        farms += replace_all("  - {name: N, turbines: N.csv, boundary: N_edge.csv, ", "N", name) + turbine + "}\n";
    }
    scratch.write("case.yaml",
                  "control: control/*\nboundary_zone: 0\ninternal: {model: constant, ct_star: 0.75}\nfarms:\n" + farms);
    open();
    for (int step = 0; step < 40; ++step) ASSERT_EQ(update("03:00"), TWOSCALE_OK);
    for (const int farm : {0, 1}) {
        const double friction_coefficient = 0.75 * (farm + 1) * pi * square(120.0 / 2000) + 2 * square(0.3 / 9);
        const double expected = 25 / std::expm1(0.4 / std::sqrt(friction_coefficient / 2));
        EXPECT_NEAR(state(farm).beta, 8.0 / 9, 1e-6);
        EXPECT_NEAR(state(farm).z0, expected, 0.005 * expected);
        EXPECT_NEAR(z0[(5 + 8 * farm) * size + 9], expected, 0.005 * expected);
    }
    EXPECT_EQ(z0[10 * size + 9], 0);
}

TEST_F(Host, GetsTheSameBytesAndErrorsOnEveryRankHoweverItsPatchesCutTheFarms) {
    // The first two share cells, and the last two are drag at rotor height.
    std::string farms;
    for (const auto& [name, corner, more] : {std::tuple{"a", Vec2{3.2, 3}, ""},
                                             {"b", {7.1, 4.4}, ""},
                                             {"c", {12.3, 8.2}, ""},
                                             {"d", {4, 12.5}, ", representation: drag"},
                                             {"e", {9.4, 13}, ", representation: drag"}}) {
        std::string turbines = "lat,lon\n";
        for (const Vec2 step : {Vec2{0, 0}, {2, 0}, {0, 2}, {2, 2}, {1, 1}}) turbines += line(corner + step);
        scratch.write(std::string(name) + ".csv", turbines);
        farms += replace_all("  - {name: N, turbines: N.csv, ", "N", name) + turbine + more + "}\n";
    }
    scratch.write("case.yaml", "control: control/*\nboundary_zone: 0\ninternal: {model: wake}\nfarms:\n" + farms);
    const std::string warned = scratch.must("mpirun -n 1 patched_host");
    EXPECT_CODE_NAMING(warned, "host-differs-from-control", "0: At its start the host's wind over farm \"e\"");
    EXPECT_EQ(scratch.must("mpirun -n 6 patched_host"), warned);
    scratch.must("for rank in 0 1 2 3 4 5; do cmp log.1.0 log.6.$rank || exit 1; done");
    const Outcome log{0, scratch.read("log.1.0")};
    EXPECT_EQ(log.count("status 0"), 10);
    EXPECT_EQ(log.count("\nfarm 0x"), 50);
    EXPECT_GT(log.count("\nz0 "), 300);
    EXPECT_GT(log.count("\nrotors "), 800);
    for (const char* fault : {"\"d\" hold a value that is not finite", "\"c\" do not reach the top",
                              "\"c\" have a cell that no patch", "is null", "\"noon\" is not a date"})
        EXPECT_EQ(log.count(fault), 1) << fault;
}

TEST(Inline, FarmsAreSpreadOverTheRanksThatHoldTheirGround) {
    // Three cells of farm, and one beside it at each end.
    const auto farm = [](int i) { return Footprint{.window = {i, 0, 5, 1}, .share = {0, 1, 1, 1, 0}}; };
    const std::vector<Footprint> footprints{farm(7), farm(7), farm(7), farm(6), farm(0), farm(9), farm(17), farm(40)};
    // Rank 1 has the first ten cells and rank 2 the next eight. After two with no one owner, rank 3 has three.
    std::vector<Owners> owners;
    for (const Footprint& one : footprints) {
        owners.emplace_back();
        for (int i = one.window.i; i < one.window.i + 5; ++i)
            owners.back().push_back(i < 10 ? 1 : i < 18 ? 2 : i >= 20 && i < 23 ? 3 : -1);
    }
    const auto farms = assign_farms(footprints, owners, {0, 9, 7, 9}, 8);
    std::vector<int> steered(4);
    for (std::size_t n = 0; n < 6; ++n) ++steered.at(farms[n].steerer);
    EXPECT_EQ(steered, (std::vector{0, 3, 3, 0}));
    EXPECT_EQ(farms[3].holders, (std::vector{1, 2}));
    EXPECT_EQ(farms[3].steerer, 1);
    EXPECT_EQ(farms[3].levels, 7);
    EXPECT_EQ(farms[4].holders, std::vector{1});
    EXPECT_EQ(farms[4].levels, 8);
    EXPECT_TRUE(farms[0].tiled);
    EXPECT_FALSE(farms[6].tiled);
    EXPECT_FALSE(farms[7].tiled);
}

}  // namespace twoscale::testing
