// Other people's model output. The expected U_F0 were worked out in NumPy for the column under a lone turbine.

#include "adapters/grib/grib.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

Outcome hindcast_of(const Scratch& scratch, const std::string& file, const std::string& layout,
                    const std::string& more = "") {
    scratch.write("t.csv", layout);
    scratch.write(
        "case.yaml",
        "control: " + data_folder() + "/public/" + file + "*\nmodel: " + (file.starts_with("cf") ? "cf\n" : "wrf\n") +
            more +
            "farms: [{name: a, turbines: t.csv, turbine: {curves: turbine.csv, diameter: 240, hub_height: 150}}]\n");
    return scratch.run("cp $EXAMPLE/turbine.csv . && twoscale hindcast case.yaml");
}

}  // namespace

TEST(PublicModels, AreReadAsAnIndependentCalculationReadsThem) {
    SKIP_WITHOUT_DATA();
    const Scratch scratch;
    const auto said = [](const Outcome& outcome) {
        EXPECT_EQ(outcome.status, 0) << outcome.text;
        return outcome.text;
    };
    EXPECT_CODE(said(hindcast_of(scratch, "wrfout/v37", "lat,lon\n23.629158,-95.071373\n")), "no-stress");
    EXPECT_NEAR(scratch.table()["U_F0"][1], 7.3651, 1e-3);
    EXPECT_EQ(scratch.table().text("time")[1], "2005-08-28T03:00:00Z");
    EXPECT_CODE_NAMING(hindcast_of(scratch, "cf/meps", "lat,lon\n61.867095,11.805698\n", "cf: {member: 1}\n").text,
                       "inland-without-roughness", "surface_z0");
    said(hindcast_of(scratch, "cf/meps", "lat,lon\n61.867095,11.805698\n", "cf: {member: 1}\nsurface_z0: 0.5\n"));
    EXPECT_NEAR(scratch.table()["U_F0"][0], 8.05, 0.03);
    EXPECT_EQ(hindcast_of(scratch, "cf/ecmwf", "lat,lon\n67.776743,25.142409\n", "surface_z0: 0.5\n").status, 0);
    EXPECT_NEAR(scratch.table()["U_F0"][0], 5.54, 0.03);
    EXPECT_CODE(said(hindcast_of(scratch, "wrfout/v22", "x,y\n900,900\n1400,900\n900,1400\n1400,1400\n")),
                "idealised-run");
    EXPECT_EQ(scratch.table().text("time")[0], "0001-01-01T00:00:00Z");
}

TEST(PublicModels, Era5NeedsNoKeys) {
    SKIP_WITHOUT_DATA();
    const Scratch scratch;
    EXPECT_EQ(hindcast_of(scratch, "cf/era5_london", "lat,lon\n51.5,-0.125\n").status, 0);
    EXPECT_NEAR(scratch.table()["U_F0"][120], 2.7273, 2e-3);  // with the wind at 10 m; 3.021 without
    EXPECT_CODE(hindcast_of(scratch, "cf/era5_portugal", "lat,lon\n39,-9.5\n").text, "coarse-levels");
    if (!grib_module.built()) GTEST_SKIP() << "built without ecCodes";
    const std::string layout = "lat,lon\n54.98,2.97\n54.98,3.03\n55.02,2.97\n55.02,3.03\n";
    // These eight levels reach 218 m, enough for a hub at 80 m.
    EXPECT_CODE(hindcast_of(scratch, "cf/era5_europe", layout).text, "too-few-levels");
    scratch.write("turbine.csv", "wind_speed,power_kw,ct\n3,50,0.8\n8,1100,0.8\n12,3000,0.6\n25,3000,0.1\n");
    scratch.must("sed -i 's/240, hub_height: 150/100, hub_height: 80/' case.yaml && twoscale hindcast case.yaml");
    EXPECT_NEAR(scratch.table()["U_F0"][1], 14.521, 0.005);
    EXPECT_NEAR(scratch.table()["tau_w0"][1], 0.2207, 2e-4);
}

TEST(PublicModels, AreRefusedForATrueReason) {
    SKIP_WITHOUT_DATA();
    const Scratch scratch;
    for (const auto& [file, reason] : {std::pair{"wrfout/v381", "moving-nest"},
                                       {"cf/arome", "grid-too-small"},
                                       {"cf/um", "no-heights"},
                                       {"cf/meps", "ensemble-member"}}) {
        const Outcome outcome = hindcast_of(scratch, file, "lat,lon\n0,0\n");
        EXPECT_EQ(outcome.status, 2);
        EXPECT_CODE(outcome.text, reason);
    }
}

}  // namespace twoscale::testing
