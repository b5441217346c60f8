// Other maps and other models.

#include "adapters/netcdf/writing.hpp"
#include "adapters/wrf/output.hpp"
#include "tests/support/by_hand.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {
namespace {

/// Rewrites one of the example's runs as CF: on mass points, with eastward winds, from the top down and from north to
/// south.
void rewrite_as_cf(const std::string& from, const std::string& to) {
    const auto source = wrf_weather({})({from});
    const Grid grid = source->grid();
    const Footprint all{.window = {0, 0, 16, 16}, .layer_height = 480};
    std::vector<Frame> frames(source->times().size());
    for (std::size_t n = 0; n < frames.size(); ++n) source->read(n, {&all, 1}, {&frames[n], 1});
    write_netcdf(to, false, [&](netCDF::NcFile& file) {
        const std::vector axes{file.addDim("time", frames.size()), file.addDim("level", 12), file.addDim("row", 16),
                               file.addDim("column", 16)};
        const auto time = file.addVar("time", netCDF::ncDouble, axes[0]);
        describe_time(time);
        time.putVar(std::vector<double>(source->times().begin(), source->times().end()).data());
        const auto put = [&](const std::string& name, const char* units, int levels,
                             const std::function<double(const Frame&, int, int)>& value) {
            std::vector<double> values;
            for (const Frame& frame : frames) {
                for (int at = 0; at < levels * 256; ++at)
                    values.push_back(value(frame, levels - 1 - at / 256, (15 - at / 16 % 16) * 16 + at % 16));
            }
            const auto variable =
                file.addVar("v_" + name, netCDF::ncDouble, levels > 1 ? axes : std::vector{axes[0], axes[2], axes[3]});
            variable.putAtt("standard_name", name);
            variable.putAtt("units", units);
            variable.putVar(values.data());
        };
        const auto earth = [&](Vec2 vector, int cell) {
            return rotated(vector, rotation_at(grid, cell % 16, cell / 16));
        };
        const auto stress = [&](const Frame& f, int cell) {
            return f.stress_x.empty() ? Vec2{} : earth({f.stress_x(0, cell), f.stress_y(0, cell)}, cell);
        };
        put("latitude", "degrees_north", 1, [&](const Frame&, int, int cell) { return grid.centre[cell].y; });
        put("longitude", "degrees_east", 1, [&](const Frame&, int, int cell) { return grid.centre[cell].x; });
        put("eastward_wind", "km/h", 12,
            [&](const Frame& f, int k, int cell) { return 3.6 * earth(f.wind(k, cell), cell).x; });
        put("northward_wind", "m s**-1", 12,
            [&](const Frame& f, int k, int cell) { return earth(f.wind(k, cell), cell).y; });
        put("air_pressure", "hPa", 12, [](const Frame& f, int k, int cell) { return f.pressure(k, cell) / 100; });
        put("air_temperature", "degC", 12,
            [](const Frame& f, int k, int cell) { return f.pressure(k, cell) / 287 / f.density(k, cell) - 273.15; });
        put("height", "m", 12, [](const Frame& f, int k, int cell) { return f.height(k, cell); });
        put("surface_downward_eastward_stress", "N m-2", 1,
            [&](const Frame& f, int, int cell) { return stress(f, cell).x; });
        put("surface_downward_northward_stress", "Pa", 1,
            [&](const Frame& f, int, int cell) { return stress(f, cell).y; });
    });
}

}  // namespace

TEST(Grids, AnyMapGivesTheTrueDirectionAndTheSameBudget) {
    // The wind runs along the i axis, whose bearing follows from each map's geometry.
    for (const auto& [system, centre, direction] :
         {std::tuple{"+proj=lcc +lat_0=-40 +lat_1=-40 +lon_0=150", Vec2{}, 270.0},
          {"+proj=merc +lon_0=180", {}, 270.0},
          {"+proj=eqc +lat_ts=60 +lat_0=60", {}, 270.0},
          {"+proj=stere +lat_0=90 +lon_0=0", {3e5, 0}, 0.0},
          {"+proj=stere +lat_0=-90 +lon_0=0", {3e5, 3e5}, 225.0}}) {
        const Scratch scratch;
        SyntheticRun run{std::string(system) + " +R=6370000", centre};
        run.frames = 6;
        run.write(scratch / "control/wrfout_d01_a");
        run.write_case(scratch / "");
        run.wind = [](Vec2 at, double) { return Vec2{SyntheticRun::in_farm(at) ? 8.1 : 9, 0}; };
        run.friction = [](Vec2 at, double) { return SyntheticRun::in_farm(at) ? 0.6 : 0.3; };
        run.write(scratch / "farm");
        EXPECT_SAYS(scratch.must("echo 'farm_run: farm' >> case.yaml && twoscale couple case.yaml"), "λ = 0.0113")
            << system;
        const Sheet table = scratch.table();
        EXPECT_NEAR(std::remainder(table["direction0"][5] - direction, 360), 0, 0.05) << system;
        EXPECT_NEAR(table["beta"][5], 0.9, 2e-4) << system;
        EXPECT_NEAR(table["M"][5], 4, 5e-3) << system;
        EXPECT_NEAR(table["C_f0"][5], 2 * 0.09 / 81, 1e-7) << system;
    }
}

TEST(Grids, TheExampleRewrittenAsCfGivesTheSameAnswerAndItsRoughnessBack) {
    const Scratch scratch;
    scratch.must("cp -r $EXAMPLE/. . && " + add_papers_settings + " && twoscale couple case.yaml && mv out wrf");
    for (const std::string run : {"control", "farm"})
        rewrite_as_cf(scratch / (run + "/wrfout_d01_2024-03-10_00_00_00"), scratch / (run + "/cf.nc"));
    scratch.must(
        "sed -i 's/wrfout_d01_/cf/; /^grid/d' case.yaml && mpirun -n 2 twoscale couple "
        "case.yaml");
    const Sheet cf = scratch.table();
    const Sheet wrf = scratch.table("wrf");
    for (const auto& [column, tolerance] : {std::pair{"beta", 0.002},
                                            {"M", 0.01},
                                            {"direction0", 0.01},
                                            {"X_pgf", 0.02},
                                            {"X_adv", 0.03},
                                            {"beta_coupled", 5e-4}}) {
        EXPECT_LT(largest_gap(cf[column], wrf[column], 4), tolerance) << column;
    }
    Dataset file(scratch / "out/farm_z0.nc");
    const auto z0 = file.read(*file.find("surface_roughness_length"), {8, 2, 8}, {1, 2, 1});
    EXPECT_FALSE(known(z0[0]));
    EXPECT_NEAR(z0[1], cf["z0_next"][8], 1e-5);
}

TEST(Grids, MaskedPressureLevelsOnARotatedPole) {
    const Scratch scratch;
    // On the rotated pole's own meridian x is east. The lowest level is underground and masked.
    const auto on_levels = [](const std::string& name, const std::string& value) {
        std::string text = name + " = _";
        for (int at = 1; at < 3 * 25; ++at) text += at < 25 ? ",_" : "," + value;
        return text + ";";
    };
    scratch.write("c.cdl", R"(netcdf c {dimensions: t=1; p=3; y=5; x=5; variables:
        double t(t); t:units="hours since 2024-01-01"; double p(p); p:units="hPa"; p:axis="Z";
        double x(x); x:units="degrees"; double y(y); y:units="degrees";
        int pole; pole:grid_mapping_name="rotated_latitude_longitude"; pole:grid_north_pole_latitude=35.; pole:grid_north_pole_longitude=-178.;
        float u(t,p,y,x); u:standard_name="x_wind"; u:units="m/s"; u:grid_mapping="pole";
        float v(t,p,y,x); v:standard_name="y_wind"; v:units="m/s";
        float z(t,p,y,x); z:standard_name="geopotential_height"; z:units="m";
        data: t=0; p=1025,1000,950; x=-.2,-.1,0,.1,.2; y=-.2,-.1,0,.1,.2;)" +
                               on_levels("u", "8") + on_levels("v", "0") + on_levels("z", "100") + "}");
    scratch.write("t.csv", "lat,lon\n55,2\n");
    scratch.write("case.yaml",
                  "model: cf\ncontrol: c.nc\nfarms: [{name: a, turbines: t.csv, turbine: {curves: turbine.csv, "
                  "diameter: 240, hub_height: 150}}]\n");
    EXPECT_CODE(scratch.must("cp $EXAMPLE/turbine.csv . && ncgen c.cdl -o c.nc && ncap2 -O -s 'z(:,2,:,:)=520' c.nc "
                             "c.nc && twoscale hindcast case.yaml"),
                "coarse-levels");
    EXPECT_NEAR(scratch.table()["U_F0"][0], 8, 1e-6);
    EXPECT_NEAR(scratch.table()["direction0"][0], 270, 0.01);
}

TEST(Grids, TheRoughnessFileCoversTheWholeDomainAndBlendsDragInCutCells) {
    const Scratch scratch;
    const SyntheticRun run;
    run.write(scratch / "control/wrfout_d01_a");
    run.write_case(scratch / "");
    std::string corners = "lon,lat\n";
    for (const Vec2 corner : {Vec2{6.5, 6.5}, {12.75, 6.5}, {12.75, 12.5}, {6.5, 12.5}})
        corners += std::to_string(run.position(corner).x) + "," + std::to_string(run.position(corner).y) + "\n";
    scratch.write("corners.csv", corners);
    scratch.must("echo '    boundary: corners.csv' >> case.yaml && twoscale couple case.yaml");
    Dataset file(scratch / "out/farm_z0_d01");
    const Variable& z0 = *file.find("FARM_Z0");
    EXPECT_EQ(z0.shape, (std::vector<std::size_t>{26, 20, 20}));
    EXPECT_EQ(file.number(&z0, "FieldType"), 104);
    const auto row = file.read(z0, {5, 9, 12}, {1, 1, 3});
    const auto drag = [](double length) { return square(0.4 / std::log1p(25 / length)); };
    EXPECT_NEAR((drag(row[1]) - drag(2e-4)) / (drag(row[0]) - drag(2e-4)), 0.25, 2e-3);
    EXPECT_EQ(row[2], 0);
}

}  // namespace twoscale::testing
