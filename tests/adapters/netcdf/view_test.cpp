// The variables of several files, read as those of one.

#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

using At = CfFile::At;

TEST(JoinedFiles, AreMatchedByTimeAndTheCacheFollowsEachOfThem) {
    const Scratch scratch;
    const auto winds = [](double first) {
        return CfFile().axis("time", "units='hours since 2024-03-10'", {first, first + 1}).keep("u v t");
    };
    winds(0).write(scratch, "w0.nc");
    winds(2).write(scratch, "w2.nc");
    // The surface's file starts earlier and runs backward, and the terrain's has a time of its own.
    with_stress({3, 2, 1, 0, -1}, "units='Pa'", {0.13, 0.12, 0.11, 0.10, 0.09}).keep("tx ty ps").write(scratch, "a.nc");
    CfFile()
        .axis("time", "units='days since 1979-01-01'", {0})
        .keep("")
        .add("orog", at_surface, "units='m'", 3)
        .write(scratch, "b.nc");
    CfFile().axis("time", "units='days since 1999-01-01'", {0, 1}).keep("ps").write(scratch, "old.nc");
    const Outcome first = run_case(scratch, "'*.nc'", "", "mpirun -n 3 twoscale hindcast");
    EXPECT_CODE_NAMING(first.text, "files-unused", "old.nc");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.10, 0.11, 0.12, 0.13}), 1e-6);
    EXPECT_SAYS(scratch.must("tr -d '\\n' < out/report.html | sed 's/<[^>]*>/|/g'"),
                "|Terrain||orog in b.nc||m||3 m||above sea level|");
    EXPECT_SAYS(run_case(scratch, "'*.nc'").text, "0 file(s) read, 2 from the cache");

    with_stress({0, 1, 2}, "units='Pa'", {0.2, 0.2, 0.2}).keep("tx ty ps").write(scratch, "a.nc");
    EXPECT_CODE(run_case(scratch, "'*.nc'").text, "variable-has-gaps");
    EXPECT_LT(largest_gap(scratch.table()["tau_w0"], {0.2, 0.2, 0.2, missing}), 1e-6);
}

TEST(JoinedFiles, MustShareTheGridThoughNotItsNames) {
    const Scratch scratch;
    const std::string winds = CfFile().keep("u").write(scratch, "u.nc");
    CfFile other = CfFile().keep("").drop("x y");
    other.axis("lat", "units='degrees_north'", {54.85, 54.9, 54.95, 55, 55.05, 55.1, 55.15})
        .axis("lon", "units='degrees_east'", {1.7, 1.8, 1.9, 2, 2.1, 2.2, 2.3})
        .add("va", "time, z, lon, lat", "standard_name='northward_wind'; units='m/s'", 5);
    EXPECT_NEAR(read_middle({winds, other.write(scratch)}).v(0, 0), 5, 1e-6);
    const CfFile moved = CfFile().keep("v").axis("x", "units='degrees_east'", {2.7, 2.8, 2.9, 3, 3.1, 3.2, 3.3});
    EXPECT_REFUSED_AS(read_middle({winds, moved.write(scratch)}), "different-grids");
    const CfFile higher = CfFile().keep("v").axis("z", "units='m'", {30, 60, 120, 200, 300, 450});
    EXPECT_REFUSED_AS(read_middle({winds, higher.write(scratch)}), "missing-component");
}

TEST(JoinedFiles, OverlappingForecastsKeepTheirOwnVariables) {
    const Scratch scratch;
    const auto surface = [&](double reference, double stress, const std::string& name) {
        return one_time(6, reference)
            .keep("ty")
            .add("tx", at_surface, "standard_name='surface_downward_eastward_stress'; units='Pa'", stress)
            .write(scratch, name);
    };
    const FileGroup files{one_time(6, 3).keep("u v").write(scratch), surface(0, 0.1, "a.nc"), surface(3, 0.2, "b.nc")};
    EXPECT_NEAR(read_middle(files).stress_x(0, 0), 0.2, 1e-6);
}

}  // namespace twoscale::testing
