// Output that lacks levels or quantities is refused in the air whose loss depends on them, and read in any other.

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"
#include "tests/support/cf_file.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

/// The speeds are WRF's over the North Sea, at `heights`. The wind veers evenly up to the boundary layer's top.
struct SeaAir {
    std::vector<double> speeds;
    double veer;  ///< degrees
    double friction;
    double heat_flux;
    double depth;
    double gradient;  ///< of the potential temperature in the boundary layer, K/m

    static inline const std::vector<double> heights{10, 46, 79, 114, 151, 191, 232, 276, 323, 432, 600, 900, 1500};
};

const SeaAir stable_air{
    {6.8, 8.5, 9.7, 10.7, 11.4, 11.8, 11.9, 11.8, 11.8, 11.8, 11.8, 11.8, 11.8}, 20, 0.22, -15, 220, 0.01};
const SeaAir neutral_air{{7.2, 8.3, 8.7, 9.1, 9.3, 9.6, 9.7, 9.8, 9.9, 10.1, 10.3, 10.4, 10.4}, 12, 0.255, -2, 780, 0};
const SeaAir convective_air{{8.8, 9.4, 9.5, 9.6, 9.7, 9.8, 9.8, 9.9, 9.9, 9.9, 10, 10, 10}, 3, 0.35, 36, 850, 0};

const std::vector<double> pressure_levels{10, 100, 105, 317, 529, 741, 953, 1500};

class ThinOutput : public ::testing::Test {
protected:
    static CfFile file_of(const SeaAir& air, const std::vector<double>& heights, double jump = 0) {
        const auto wind = [=](const CfFile::At& at) {
            const double z = heights.at(at.at("z"));
            const double turn = air.veer * std::min(z / air.depth, 1.0) + (z > 100 ? jump : 0);
            return interpolate(SeaAir::heights, air.speeds, z) * downwind(250 + turn);
        };
        const auto theta = [=](const CfFile::At& at) {
            const double z = heights.at(at.at("z"));
            return 285 + air.gradient * std::min(z, air.depth) + 0.005 * std::max(z - air.depth, 0.0);
        };
        return CfFile()
            .drop("tx ty")
            .axis("z", "standard_name='height'; units='m'", heights)
            .add("u", aloft, "standard_name='eastward_wind'; units='m/s'",
                 [=](const CfFile::At& at) { return wind(at).x; })
            .add("v", aloft, "standard_name='northward_wind'; units='m/s'",
                 [=](const CfFile::At& at) { return wind(at).y; })
            .add("t", aloft, "standard_name='air_potential_temperature'; units='K'", theta)
            .add("ust", at_surface, "units='m/s'", air.friction)
            .add("blh", at_surface, "units='m'", air.depth)
            .add("h", at_surface, "standard_name='surface_upward_sensible_heat_flux'; units='W m-2'", air.heat_flux);
    }
    /// What the hindcast of a square of turbines says.
    std::string said(const CfFile& file, const std::string& keys = "", int side = 8) {
        file.write(scratch_);
        std::string layout = "lat,lon\n";
        for (int n = 0; n < side * side; ++n)
            layout += fmt::format("{},{}\n", 54.95 + 0.014 * (n - n % side) / side, 1.91 + 0.025 * (n % side));
        scratch_.write("t.csv", layout);
        scratch_.write("case.yaml", "model: cf\ncontrol: c.nc\n" + keys +
                                        "\nfarms: [{name: a, turbines: t.csv, turbine: {curves: '" SOURCE_DIR
                                        "/examples/northsea/turbine.csv', diameter: 240, hub_height: 150}}]\n");
        const Outcome outcome = scratch_.run("twoscale hindcast case.yaml");
        return outcome.status == 0 ? "(accepted)" : outcome.text;
    }
    double loss(const CfFile& file) {
        EXPECT_EQ(said(file), "(accepted)");
        return 1 - scratch_.table()["power"][1] / scratch_.table()["power_gross"][1];
    }

    Scratch scratch_;
};

}  // namespace

TEST_F(ThinOutput, LevelsFarApartAtTheRotorsAreRefusedInStableAirAlone) {
    for (const auto& heights : {pressure_levels, {10, 20, 50, 100, 250, 500, 750}})
        EXPECT_CODE_NAMING(said(file_of(stable_air, heights)), "sparse-levels", "model levels");
    EXPECT_CODE(said(file_of(stable_air, {135, 347, 559, 771}).drop("h ust")), "sparse-levels");
    EXPECT_EQ(said(file_of(neutral_air, {105, 317, 529, 741}).drop("t")), "(accepted)");
    EXPECT_NEAR(loss(file_of(stable_air, {10, 50, 75, 100, 150, 200, 250, 500})),
                loss(file_of(stable_air, SeaAir::heights)), 0.015);
    for (const SeaAir& air : {neutral_air, convective_air})
        EXPECT_NEAR(loss(file_of(air, pressure_levels)), loss(file_of(air, SeaAir::heights)), 0.015);
    EXPECT_EQ(said(file_of(stable_air, pressure_levels), "extractability: {zeta: 20}"), "(accepted)");
}

TEST_F(ThinOutput, WindsAloneAreRefusedInAirOfOneKind) {
    for (const SeaAir& air : {stable_air, neutral_air, convective_air}) {
        const CfFile whole = file_of(air, SeaAir::heights);
        for (const char* lacking : {"t blh", "t blh h", "t blh h ust"})
            EXPECT_CODE_NAMING(said(CfFile(whole).drop(lacking)), "unknown-depth",
                               "cf.variables.boundary_layer_height");
        // So few turbines lose too little for the depth to matter.
        EXPECT_EQ(said(CfFile(whole).drop("t blh h"), "", 2), "(accepted)");
    }
}

TEST_F(ThinOutput, TemperaturesStandInForTheDepthOnlyIfTheyReachTheInversion) {
    const std::vector<double> low(SeaAir::heights.begin(), SeaAir::heights.end() - 3);
    for (const SeaAir& air : {neutral_air, convective_air}) {
        EXPECT_CODE(said(file_of(air, low).drop("blh")), "unknown-depth");
        const double whole = loss(file_of(air, SeaAir::heights));
        EXPECT_NEAR(loss(file_of(air, low)), whole, 0.02);
        EXPECT_NEAR(loss(file_of(air, SeaAir::heights).drop("blh")), whole, 0.02);
    }
    EXPECT_NEAR(loss(file_of(stable_air, low).drop("blh")), loss(file_of(stable_air, SeaAir::heights)), 0.02);
}

TEST_F(ThinOutput, TheProfileStandsInForTheHeatFlux) {
    for (const SeaAir& air : {stable_air, neutral_air, convective_air}) {
        const CfFile whole = file_of(air, SeaAir::heights);
        for (const char* lacking : {"t h", "blh h"}) EXPECT_NEAR(loss(CfFile(whole).drop(lacking)), loss(whole), 0.02);
    }
}

TEST_F(ThinOutput, ATwinNeedsNeitherTheDepthNorTheHeatFlux) {
    const auto power = [&] {
        scratch_.must("twoscale hindcast case.yaml");
        return mean(scratch_.table()["power"]);
    };
    scratch_.must("cp -r $EXAMPLE/. . && echo 'period: {until: 2024-03-10T08:00}' >> case.yaml");
    const double whole = power();
    scratch_.must("ncks -O -C -x -v PBLH,HFX control/* control/*");
    EXPECT_NEAR(power() / whole, 1, 0.015);
    EXPECT_CODE(scratch_.must("sed -i /^farm_run/d case.yaml && twoscale hindcast case.yaml", 2), "unknown-depth");
}

TEST_F(ThinOutput, WeatherWithAComponentOfZerosIsRefused) {
    const auto east = [](CfFile::At at) {
        return interpolate(SeaAir::heights, neutral_air.speeds, SeaAir::heights.at(at["z"])) + 0.01 * at["x"] * at["y"];
    };
    CfFile file = file_of(neutral_air, SeaAir::heights).drop("t");
    file.add("u", aloft, "standard_name='eastward_wind'; units='m/s'", east)
        .add("v", aloft, "standard_name='northward_wind'; units='m/s'", 0);
    EXPECT_CODE(said(file), "no-wind");
    EXPECT_CODE(said(file.turn()), "no-wind");
}

TEST_F(ThinOutput, AWindThatJumpsInDirectionBetweenLevelsIsRefused) {
    for (const double jump : {45, 180})
        EXPECT_CODE_NAMING(said(file_of(neutral_air, SeaAir::heights, jump)), "direction-jumps", "79 and 114 m");
    EXPECT_EQ(said(file_of(neutral_air, SeaAir::heights, 20)), "(accepted)");
}

}  // namespace twoscale::testing
