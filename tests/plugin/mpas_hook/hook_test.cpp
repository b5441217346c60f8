// MPAS's hook: its place in a tree, and its Fortran on stand-ins. Their columns have 50 m layers, a wind of 8 m/s and a
// bare u* of 0.3 m/s.

#include <fmt/format.h>

#include <numeric>

#include "tests/support/expect.hpp"
#include "tests/support/synthetic_mesh.hpp"

namespace twoscale::testing {

TEST(MpasHook, GoesInOnceComesOutWholeAndRefusesOtherTrees) {
    const Scratch scratch;
    // A made-up tree with only the landmarks that the hook looks for.
    const std::string core = "mpas/src/core_atmosphere/";
    scratch.write("mpas/src/Makefile", "all:\n");
    scratch.write(core + "CMakeLists.txt", "project(x)\n");
    scratch.write(core + "Registry.xml", "<registry>\n<stream name=\"restart\"\n  a=\"b\">\n</stream>\n</registry>\n");
    scratch.write(core + "physics/mpas_atmphys_driver.F",
                  "! call allocate_pbl(x)\nmodule mpas_atmphys_driver\ncall mpas_timer_start(a)\nsurface\ncall "
                  "allocate_pbl(b)\nscheme\ncall deallocate_pbl(b)\nend\n");
    scratch.must("cp -r mpas stock && twoscale hook install mpas && cp -r mpas once");
    const std::string driver = scratch.read(core + "physics/mpas_atmphys_driver.F");
    EXPECT_SAYS(driver, "twoscale_lift(domain) ! added by twoscale\nsurface\n");
    EXPECT_SAYS(driver, "twoscale_apply(domain) ! added by twoscale\ncall allocate_pbl(b)");
    EXPECT_SAYS(driver, "deallocate_pbl(b)\n       call twoscale_finish()");
    EXPECT_SAYS(scratch.read(core + "Registry.xml"), "a=\"b\">\n<var_struct name=\"twoscale\"/>");
    EXPECT_SAYS(scratch.must("twoscale hook install mpas && diff -r mpas once"), "nothing had to change");
    EXPECT_SAYS(scratch.must("twoscale hook install mpas --inline && cat mpas/src/Makefile"), "-ltwoscale");
    scratch.must("twoscale hook remove mpas && diff -r mpas stock");
    scratch.must("sed -i /deallocate/d */src/core_atmosphere/physics/*.F");
    EXPECT_CODE_NAMING(scratch.must("twoscale hook install mpas", 2), "not-an-mpas-tree", "mpas_atmphys_driver.F");
    scratch.must("diff -r mpas stock");
}

class MpasColumns : public ::testing::Test {
protected:
    void SetUp() override {
        if (!std::filesystem::exists(BIN_DIR "/mpas_columns")) GTEST_SKIP() << "built without Fortran";
    }
    std::string attempt(const std::string& settings, int status, const std::string& program = "mpas_columns") const {
        scratch.write("columns.nml", "&columns " + settings + " /\n");
        return scratch.must(program, status);
    }
    auto step(const std::string& settings, const std::string& program = "mpas_columns") const {
        return numbers_by_label(attempt(settings, 0, program));
    }
    static double sum(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }
    Scratch scratch;
};

TEST_F(MpasColumns, EachSchemeIsShownTheRoughnessAndTheSurfaceSchemeIsNot) {
    const double stress = 0.09 + 64 * (square(0.4 / std::log(26.0)) - square(0.4 / std::log(125001.0)));
    const double ratio = 0.3 / std::sqrt(stress);
    auto lines = step("z0=1, steps=3, slowing=-0.01");
    EXPECT_LT(largest_gap(lines["seen"], {std::sqrt(stress), 1, 8, 0.01 * cube(ratio), 12 * ratio, 11 / ratio}), 1e-4);
    // In a step the lowest wind falls from 8 to 7.8 m/s, and YSU solves over two, so it leaves 5% of the stress.
    EXPECT_NEAR(sum(lines["tendency"]), -0.01 - 0.05 * stress / 50, 1e-6);
    EXPECT_LT(largest_gap(lines["left"], {std::sqrt(stress), 1, 9, 0.01, 12, 11}), 1e-5);
    EXPECT_LT(largest_gap(lines["bare"], {0.3, 2e-4, 0.3}), 1e-6);
    lines = step("z0=1, steps=2, slowing=-0.01, pbl='bl_mynn'");
    EXPECT_LT(largest_gap(lines["seen"], {std::sqrt(stress), 1, 8, 0.01 * cube(ratio), 0, 0}), 1e-4);
    EXPECT_NEAR(sum(lines["energy"]), 2 * 2 * (stress - 0.09) * 20 / 50, 1e-5);
    EXPECT_SAYS(attempt("z0=1, pbl='off'", 2), "config_pbl_scheme");
}

TEST_F(MpasColumns, DragTakesItsThrustFromTheRotorsLayersAndMixesTheMoisture) {
    auto lines = step("drag=0.01, pbl='bl_mynn'");
    const double thrust = 0.01 * 0.5 * 1.2 * 64;
    EXPECT_LT(largest_gap(lines["farm"], {thrust, 0, 0.01, 0, 150}), 1e-6);
    // A rotor has 19.55% of its area in each outer quarter of its height.
    std::vector<double> shares;
    for (const double tendency : lines["tendency"]) shares.push_back(-tendency * 1.2 * 50 / thrust);
    EXPECT_LT(largest_gap(shares, {0, 0.1955, 0.3045, 0.3045, 0.1955, 0, 0, 0, 0, 0}), 1e-4);
    const std::vector<double> moistening = step("drag=0.01, shear=0.2, own_mixing=0")["moistening"];
    EXPECT_LT(moistening.at(0), -1e-7);
    EXPECT_NEAR(sum(moistening), 0, 1e-11);
}

TEST_F(MpasColumns, ARunThatStartsBetweenTwoRecordsCatchesUp) {
    auto lines = step("z0=1, z0_rate=0.001, drag=0.01, drag_rate=1e-5, farm_time='2024-03-10_03:55:00', steps=5");
    EXPECT_NEAR(lines["farm"].at(2), 0.01 + 400 * 1e-5, 1e-7);
    EXPECT_NEAR(lines["farm"].at(3), std::exp(0.4), 1e-5);
    EXPECT_SAYS(attempt("case_file='case.yaml', farm_time='2024-03-10_03:55:00'", 2), "not both");
}

TEST_F(MpasColumns, InLineGivesOneAnswerOnAnyRanksAndInEitherPrecision) {
    SyntheticMesh().write(scratch / "control.nc");
    SyntheticMesh::write_case(scratch / "");
    scratch.must(
        "echo 'internal: {model: constant, ct_star: 0.75}' >> case.yaml && sed 's/name: Test/&\\n    representation: "
        "drag/' case.yaml > drag.yaml");
    const Vec2 first = SyntheticMesh::position_of(840);
    const Vec2 second = SyntheticMesh::position_of(839);
    const std::string places =
        fmt::format(", steps=2, latitude={},{}, longitude={},{}", first.y, second.y, first.x, second.x);
    for (const std::string name : {"case", "drag"}) {
        const std::string settings = "case_file='" + name + ".yaml'" + places;
        auto alone = step(settings);
        EXPECT_GT(alone["farm"].at(name == "drag" ? 0 : 3), 0.01);
        EXPECT_EQ(alone["farm"].at(4), 150);
        EXPECT_EQ(step(settings, "mpirun -n 2 mpas_columns")["farm"], alone["farm"]);
        EXPECT_LT(largest_gap(step(settings, "mpas_columns_double")["farm"], alone["farm"]), 1e-4);
    }
    EXPECT_CODE_NAMING(attempt("case_file='case.yaml'", 2), "host-cell-misplaced", "control.nc");
}

}  // namespace twoscale::testing
