#include "adapters/farm/farm_files.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

class CurveDensity : public ::testing::Test {
protected:
    /// The density that the curves were taken to hold at, from how their last speed was scaled (IEC 61400-12-1).
    double of_text(const std::string& text, double given = missing, const std::string& power = "") {
        TurbineRequest request{scratch_.write(name_, text), 240, 150, given};
        if (!power.empty()) request.choices.columns = {{"power", power}};
        const Datasheet sheet = read_datasheet(request);
        EXPECT_EQ(join(sheet.account.warnings.all()), "") << text;
        return std::round(1225 * cube(sheet.type.speed.back() / 25)) / 1000;
    }
    double taken(const std::string& head, double given = missing, const std::string& last_cells = "") {
        return of_text(head + "\n8,6500,0.8" + last_cells + "\n25,15000,0.05" + last_cells + "\n", given);
    }
    double titled(const std::string& title, double given = missing) { return taken(title + "\nws,power,ct", given); }

    Scratch scratch_;
    std::string name_ = "c.csv";
};

constexpr const char* density_key = "air_density";

}  // namespace

TEST_F(CurveDensity, AHeadingOrALabelledLineGivesIt) {
    for (const char* head :
         {"ws,Power at 1.10 kg/m3 (kW),ct", "ws,Power [kW] @ 1.1 kg/m³,ct", "ws,Power [kW] (1.10 kg m-3),ct",
          "ws,Power (rho=1.10) [kW],Ct (rho=1.10)", "ws,Power (1.10 kg/m3),ct", "ws,power_kw_rho1.10,ct",
          "Wind speed [m/s] (1.10 kg/m3),power,ct", "Air density [kg/m^3]:,1.1\nws,power,ct",
          "# air_density = 1.10 kg/m3\nws,power,ct", "# Air density: 1,10\nws,power,ct",
          "# Air density: 1100 g/m3\nws,power,ct", "# Site mean: 1.18 kg/m3\n# Air density: 1.1\nws,power,ct"}) {
        EXPECT_EQ(taken(head), 1.1) << head;
        EXPECT_REFUSED_AS(taken(head, 1.225), "densities-differ") << head;
    }
    EXPECT_EQ(of_text("ws,power,ct\n8,6500,0.8\n25,15000,0.05\nAir density,1.10\n"), 1.1);
    EXPECT_REFUSED_AS(titled("# Air density: 11.0 kg/m3"), "impossible-density");
    EXPECT_REFUSED_AS(titled("# Air density: 1.1\n# Air density: 1.2"), "several-densities");
}

TEST_F(CurveDensity, AColumnGivesItUnderAnyOrdinaryHeading) {
    for (const std::string heading :
         {"Reference air density", "rho [kg/m3]", "airDensity", "air_density_kgm3", "AirDens"})
        EXPECT_EQ(taken("ws,power,ct," + heading, missing, ",1.10"), 1.1) << heading;
    EXPECT_EQ(of_text("ws,power,ct,Air density\n8,6500,0.8,1.1\n25,15000,0.05,\n"), 1.1);
    EXPECT_REFUSED_AS(of_text("ws,power,ct,rho\n8,6500,0.8,1.1\n25,15000,0.05,1.2\n"), "several-values");
    EXPECT_REFUSED_NAMING(taken("ws,power,ct,Site air density", missing, ",1.10"), "density-in-text", density_key);
    EXPECT_EQ(taken("ws,power,ct,Power density [W/m2]", missing, ",1.1"), 1.225);
}

TEST_F(CurveDensity, FreeTextThatNamesAnotherIsAskedAboutAndNeverApplied) {
    for (const char* title : {"# Site mean air density 1.15 kg/m3", "# Site air density: 1.15", "# For 1100 g/m3",
                              "# Air density 1.225, corrected to an air density of 1.10", "# 0.06867 lb/ft3",
                              "# Valid from 1.10 to 1.15 kg/m³", "# Power curve AD 1.10", "# ρ = 1,10",
                              "Turbine,Air density,Mode\nX240,1.10,0"}) {
        EXPECT_REFUSED_NAMING(titled(title), "density-in-text", density_key) << title;
        EXPECT_EQ(titled(title, 1.225), 1.225) << title;
        EXPECT_EQ(titled(title, 1.05), 1.05) << title;
    }
    EXPECT_REFUSED_NAMING(taken("ws,power,ct,,Air density used,1.1", missing, ",,,"), "density-in-text", density_key);
    for (const std::string name :
         {"t_rho1.10", "x_rho_1_10", "x_rho1p10", "x_1100kgm3", "Mode_1_1.10kgm3", "x_rho950"}) {
        name_ = name + ".csv";
        EXPECT_REFUSED_NAMING(taken("ws,power,ct"), "density-in-text", density_key) << name;
        EXPECT_EQ(taken("ws,power,ct", 1.225), 1.225) << name;
        EXPECT_EQ(titled("# Air density: 1.2"), 1.2) << name;
    }
}

TEST_F(CurveDensity, InnocentTextGivesTheCleanFilesResult) {
    for (const char* title :
         {"# Standard air density, rev 1.1", "# Air density: standard. Version 1.10", "# Power density 1.10 MW/km2",
          "# Air density according to ISO 2533, rev. 1.1", "# Rhode Island 1.10", "# Gearbox oil 1.1 kg",
          "# X240 mode 0, air density 1.225 kg/m3, 10 minute means, Ct up to 0.85",
          "# Air density 1.225 +/- 0.05 kg/m3", "# Not corrected for air density", "# Measured 12 km off the coast"})
        EXPECT_EQ(titled(title), 1.225) << title;
    for (const std::string name :
         {"x_standard_density_110m", "x_rho1225", "x_v1.10", "Odense_15MW", "AD116", "load_1100"}) {
        name_ = name + ".csv";
        EXPECT_EQ(taken("ws,power,ct"), 1.225) << name;
    }
}

TEST_F(CurveDensity, OfColumnsAtSeveralDensitiesTheUserChooses) {
    const std::string rows = "\n8,6000,6500,0.8\n25,15000,15000,0.05\n";
    const std::string headed = "ws,Power 1.10 kg/m3 [kW],Power 1.225 kg/m3 [kW],Ct" + rows;
    EXPECT_REFUSED_AS(of_text(headed), "several-columns");
    EXPECT_EQ(of_text(headed, missing, "2"), 1.1);
    const std::string bare = "Wind speed [m/s],1.10,1.225,Ct" + rows;
    EXPECT_REFUSED_NAMING(of_text(bare, missing, "1.10"), "density-in-text", density_key);
    EXPECT_EQ(of_text(bare, 1.1, "1.10"), 1.1);
}

}  // namespace twoscale::testing
