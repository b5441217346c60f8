// The full North Sea runs, against an independent calculation in NumPy.

#include "adapters/netcdf/dataset.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/by_hand.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {

class NorthSea : public ::testing::Test {
protected:
    void SetUp() override {
        SKIP_WITHOUT_DATA();
        scratch.must("ln -s '" + folder + "'/* . && rm case.yaml && cat '" + folder + "/case.yaml' > case.yaml");
        scratch.must(add_papers_settings);
    }
    /// |value(row)| for a range of rows. None may be missing, since the statistics would skip it.
    static std::vector<double> over(std::size_t first, std::size_t end,
                                    const std::function<double(std::size_t)>& value) {
        std::vector<double> values;
        for (std::size_t row = first; row < end; ++row) {
            values.push_back(std::abs(value(row)));
            EXPECT_TRUE(known(values.back())) << "row " << row;
        }
        return values;
    }
    const std::string folder = data_folder() + "/wrf/northsea";
    Scratch scratch;
};

TEST_F(NorthSea, AgreesWithTheIndependentCalculationAndCloses) {
    scratch.must("mpirun -n 2 twoscale couple case.yaml");
    const Sheet ours = scratch.table();
    const Sheet expected(folder + "/expected.csv");
    EXPECT_EQ(ours.text("flag"), expected.text("flag"));
    for (const auto& [column, tolerance] : {std::pair{"beta", 0.002},
                                            {"direction", 0.5},
                                            {"direction0", 0.5},
                                            {"beta_coupled", 0.005},
                                            {"power", 1.0},
                                            {"power_gross", 1.0}}) {
        EXPECT_LT(largest_gap(ours[column], expected[column]), tolerance) << column;
    }
    EXPECT_LT(quantile(over(1, 91, [&](std::size_t n) { return ours["M"][n] / expected["M"][n] - 1; }), 1), 0.03);
    for (const std::string run : {"", "0"}) {
        const auto sink = expected["tau_w" + run];
        for (const std::string term : {"X_adv", "X_dif", "X_pgf", "X_cor", "X_uns"}) {
            const auto gap = [&](std::size_t n) { return ours[term + run][n] - expected[term + run][n]; };
            EXPECT_LT(quantile(over(12, 90, [&](std::size_t n) { return gap(n) / sink[n]; }), 1), 0.03) << term + run;
            // In the last frame the reference's time derivative is of first order, and its control run closes only to
            // 4%.
            EXPECT_LT(std::abs(gap(90)) / expected["tau_w"][90], 0.03) << term + run;
        }
        EXPECT_LT(std::abs(ours["residual" + run][90]), std::abs(expected["residual" + run][90]));
        const auto residual = over(12, 91, [&](std::size_t n) { return ours["residual" + run][n] / sink[n]; });
        EXPECT_LT(median(residual), run.empty() ? 0.01 : 0.03);
        EXPECT_TRUE(!run.empty() || quantile(residual, 0.95) < 0.03);
    }
}

TEST_F(NorthSea, ByDefaultTheRealLayoutsWakesMeetTheMomentumEquationWithTheReferencesZeta) {
    scratch.must("sed -i '/^model\\|^spin_up\\|^in/d' case.yaml && echo 'turbine_series: true' >> case.yaml");
    scratch.must("mpirun -n 2 twoscale couple case.yaml");
    const Sheet ours = scratch.table();
    const Sheet expected(folder + "/expected.csv");
    EXPECT_EQ(ours.text("flag"), expected.text("flag"));
    const double array_density = example_turbines(144, example_by_hand().at("area").front()).array_density;
    const auto gap = [&](std::size_t n) {
        return ours["beta_coupled"][n] -
               beta_by_hand(ours["C_T_star"][n] * array_density / expected["C_f0"][n], expected["zeta"][n]);
    };
    EXPECT_LT(quantile(over(12, 91, gap), 1), 1e-4);
    const Sheet curves(folder + "/iea15.csv");
    const std::vector<double> rotor = ours["U_rotor0"];
    const std::vector<double> density = ours["density"];
    const std::vector<double> gross = ours["power_gross"];
    const std::vector<double> speeds = curves["wind_speed [m/s]"];
    const std::vector<double> kilowatts = curves["power [kW]"];
    const auto megawatts = [&](double wind, double air) {
        return interpolate(speeds, kilowatts, wind * std::cbrt(air / 1.225)) / 1000;
    };
    const std::vector<double> winds = [&] {
        Dataset file(scratch / "out/turbine_series.nc");
        return file.read_all(*file.find("wind"));
    }();
    // The hubs are 37.5 m below the middle of the layer. Well-mixed air thins by g/(γRT) in each metre.
    const double to_hubs = 1 + 37.5 * 9.81 / (1.4 * 287 * 283);
    for (std::size_t n = 12; n < 91; ++n) {
        double sum = 0;
        double wind = 0;
        for (std::size_t turbine = 144 * n; turbine < 144 * (n + 1); ++turbine) {
            sum += megawatts(winds.at(turbine), to_hubs * density[n]);
            wind += winds[turbine] / 144;
        }
        EXPECT_NEAR(wind / rotor[n], 1, 1e-3) << n;
        EXPECT_NEAR(gross[n] / sum, 1, 5e-4) << n;
    }

    // The papers' balance reads the curves in the farm's mean wind, at the layer's density.
    scratch.must(
        "sed -i 's/turbine_series: true/extractability: {model: height}/' case.yaml && twoscale hindcast case.yaml");
    const std::vector<double> in_layer = scratch.table()["power_gross"];
    for (std::size_t n = 12; n < 91; ++n) EXPECT_NEAR(in_layer[n], 144 * megawatts(rotor[n], density[n]), 0.1) << n;
}

TEST_F(NorthSea, TheTestsOwnCalculationOfTheExampleAgreesWithIt) {
    const Sheet expected(folder + "/expected.csv");
    for (const char* column : {"U_F0", "beta", "direction0", "direction", "C_f0", "tau_w0", "M", "zeta"}) {
        const auto gaps =
            over(1, 31, [&](std::size_t n) { return example_by_hand().at(column)[n] / expected[column][3 * n] - 1; });
        EXPECT_LT(quantile(gaps, 1), 1e-3) << column;
    }
}

TEST_F(NorthSea, FitchThrustFromTheTurbinesBalancesTheWholeColumn) {
    scratch.must(
        "sed -i s/z050/fitch/ case.yaml && echo 'control_volume: 1100' >> case.yaml && twoscale couple case.yaml && mv "
        "out tall && sed -i '$d' case.yaml");
    EXPECT_FALSE(contains(scratch.must("twoscale couple case.yaml && test -s out/wind-turbine-1.tbl"), "warning"));
    const Sheet table = scratch.table();
    EXPECT_LT(
        median(over(12, 91,
                    [&](std::size_t n) { return table["residual"][n] / (table["tau_w"][n] + table["thrust"][n]); })),
        0.01);
    // No stress reaches 1,100 m, so X_dif is there the thrust's error, plus the 1/20 of it that staggering moves out of
    // the farm.
    const Sheet tall = scratch.table("tall");
    EXPECT_NEAR(median(over(12, 91, [&](std::size_t n) { return tall["X_dif"][n] / tall["thrust"][n]; })), 0.05, 0.015);
}

TEST_F(NorthSea, CalibratedOnTheFirstHalfItPredictsTheSecondFromTheControlAlone) {
    scratch.must(
        "echo 'extractability: {model: stress_ratio}' >> case.yaml && ncks -d Time,0,45 z050/* half.nc && "
        "sed -i 's|z050/.*|half.nc|' case.yaml && twoscale hindcast case.yaml && mv out half && "
        "sed -i /^farm_run/d case.yaml && twoscale hindcast case.yaml && mv out raw && "
        "sed -i 's|stress_ratio|&, calibration: half/calibration.json|' case.yaml && twoscale hindcast case.yaml");
    const std::vector<double> twin = Sheet(folder + "/expected.csv")["beta_coupled"];
    const auto error = [&](const char* name) {
        const std::vector<double> ours = scratch.table(name)["beta_coupled"];
        return mean(over(46, 91, [&](std::size_t n) { return ours[n] - twin[n]; }));
    };
    EXPECT_LT(error("out"), 0.005);
    EXPECT_LT(error("out"), error("raw"));
    std::printf("calibrated %.4f, uncalibrated %.4f\n", error("out"), error("raw"));
    EXPECT_EQ(scratch.table().text("zeta_source")[60], "stress_ratio_calibrated");
}

TEST_F(NorthSea, ZetaOfOneRoughnessPredictsBetaOfOthers) {
    scratch.must("twoscale diagnose case.yaml");
    const std::vector<double> zeta = scratch.table()["zeta"];
    for (const std::string run : {"z010", "z140"}) {
        scratch.must("sed 's/z050/" + run + "/' case.yaml > other.yaml && twoscale diagnose other.yaml");
        const Sheet other = scratch.table();
        const double error = mean(over(4, 31, [&](std::size_t n) {
            const double friction = other["M"][n] / square(other["beta"][n]);  // so that friction·β² = 1 + ζ(1 − β)
            const double z = zeta[3 * n];
            return (-z + std::sqrt(z * z + 4 * friction * (1 + z))) / (2 * friction) - other["beta"][n];
        }));
        EXPECT_LT(error, 0.005);
        std::printf("%s %.4f\n", run.c_str(), error);
    }
}

}  // namespace twoscale::testing
