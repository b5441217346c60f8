#include "twoscale/config/case.hpp"

#include "support/expect.hpp"

namespace twoscale::testing {
namespace {

Case with(const std::string& lines) {
    return parse_case("control: a\nfarms:\n  - {name: A, turbines: t.csv}\n" + lines, "d/case.yaml");
}

}  // namespace

TEST(CaseFile, ReadsValuesAndDefaults) {
    const Case settings = with("spin_up: 1.5 h\nfarm_run: [b, c]\nfarm_layer: profile\n");
    EXPECT_EQ(settings.spin_up, 5400);
    EXPECT_EQ(settings.farm_run.size(), 2U);
    EXPECT_TRUE(settings.farm_layer_from_profile);
    EXPECT_EQ(settings.internal.c_chi, 0.14);
    EXPECT_EQ(settings.output_folder(), "d/out");
}

TEST(CaseFile, AFaultGetsItsLineAndARemedy) {
    EXPECT_REFUSED(with("internal:\n  gama: 2\n"),
                   "d/case.yaml:5: unknown key \"gama\" in internal\n  Did you mean \"gamma\"?");
    EXPECT_REFUSED(with("spin_up: 2\n"), "such as 2h");
    EXPECT_REFUSED(with("control: b\n"), "given twice");
    EXPECT_REFUSED(with("internal: {gamma: .nan}\n"), "not a number");
    EXPECT_REFUSED(with("internal: {ct_star: 0.7}\n"), "no effect");
    EXPECT_REFUSED(with("clusters: [{name: B, farms: [a]}]\n"), "Did you mean \"A\"");
    EXPECT_REFUSED(with("grid: " + std::string(50000, '[')), "nested too deep");
    EXPECT_REFUSED(parse_case("control: a\n", "c"), "lacks the key \"farms\"");
}

TEST(CaseFile, TheReferencePageIsUpToDate) {
    EXPECT_EQ(Scratch().read(SOURCE_DIR "/docs/case-file.md"), case_reference());
}

}  // namespace twoscale::testing
