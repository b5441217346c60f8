#include "tests/support/expect.hpp"

namespace twoscale::testing {

TEST(Hook, GoesInOnceComesOutWholeAndRefusesOtherTrees) {
    const Scratch scratch;
    // A made-up tree with only the landmarks that the hook looks for.
    scratch.write("wrf/inc/version_decl", "release = 'V4.9'\n");
    scratch.write("wrf/Registry/Registry.EM", "# entries\n");
    scratch.write(
        "wrf/share/input_wrf.F",
        "call wrf_get_next_time(fid, current_date, e)\nselect case (switch)\ncase (first, &\n auxinput10_only)\n");
    scratch.write("wrf/Registry/Registry.EM_CHEM", "# entries\n");
    scratch.write("wrf/CMakeLists.txt", "project(WRF)\n");
    scratch.write("wrf/main/Makefile", "all:\n");
    scratch.write("wrf/dyn_em/module_first_rk_step_part1.F",
                  "module step\n use module_a\n real dz8w\nt0(surf_driver_tim)\n call surface_driver(a, &\n "
                  "b)\nt1(surf_driver_tim)\nt0(pbl_driver_tim)\n call pbl_driver(c)\nt1(pbl_driver_tim)\nend\n");
    scratch.must("cp -r wrf stock && twoscale hook install wrf && cp -r wrf once");
    const std::string step = scratch.read("wrf/dyn_em/module_first_rk_step_part1.F");
    EXPECT_SAYS(step, "twoscale_lift(grid) ! added by twoscale\n call surface_driver");
    EXPECT_SAYS(scratch.read("wrf/share/input_wrf.F"), "current_date) ! added by twoscale\nselect case");
    EXPECT_SAYS(step, "(c)\n      CALL twoscale_finish");
    EXPECT_SAYS(scratch.read("wrf/Registry/Registry.EM_CHEM"), "include registry.twoscale");
    EXPECT_SAYS(step, " b)\n      CALL twoscale_apply");
    EXPECT_SAYS(scratch.must("twoscale hook install wrf && diff -r wrf once"), "nothing had to change");
    // A tree that the first release hooked had stream 23 on WRF's own list, and no call after the scheme.
    scratch.must(
        "sed -i '/twoscale/d; s/^ auxinput10/ auxinput23_only, \\& ! added by twoscale\\n&/' wrf/share/input_wrf.F && "
        "sed -i /twoscale_finish/d wrf/dyn_em/*.F && rm wrf/share/*.inc && twoscale hook install wrf && diff -r wrf "
        "once");
    EXPECT_SAYS(scratch.must("twoscale hook install wrf --inline && cat wrf/CMakeLists.txt"), "-ltwoscale)");
    EXPECT_SAYS(scratch.must("twoscale hook install wrf --inline && cat wrf/main/Makefile"), "-ltwoscale");
    EXPECT_SAYS(scratch.must("twoscale hook install wrf"), "without in-line coupling");
    EXPECT_EQ(scratch.run("twoscale hook remove wrf && twoscale hook remove wrf && diff -r wrf stock").status, 0);
    scratch.must("sed -i /pbl_driver/d wrf/dyn_em/*.F stock/dyn_em/*.F");
    EXPECT_EQ(scratch.run("twoscale hook install wrf").status, 2);
    EXPECT_EQ(scratch.run("diff -r wrf stock").status, 0);
}

}  // namespace twoscale::testing
