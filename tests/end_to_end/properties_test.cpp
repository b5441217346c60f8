// What must hold of the command's results whatever the case.

#include <fmt/format.h>

#include <set>

#include "coupler/core/text.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/twin.hpp"

namespace twoscale::testing {
namespace {

constexpr const char* runs = "U_F0 U_F direction0 direction beta C_f0 M zeta tau_w0 tau_w thrust length h0 density ";
constexpr const char* budget =
    "X_adv X_dif X_pgf X_cor X_uns residual X_adv0 X_dif0 X_pgf0 X_cor0 X_uns0 residual0 M_budget stress_ratio ";
constexpr const char* balance = "beta_coupled C_T_star eta_ext eta_int eta_rot power power_optimal U_corrected ";
constexpr const char* others = "flag zeta_used zeta_source power_gross power_no_blockage";

/// The columns that differ by more than rounding.
std::set<std::string> changed_columns(const Sheet& a, const Sheet& b) {
    std::set<std::string> changed;
    for (const std::string& name : words(std::string(runs) + budget + balance + others)) {
        if (a.text(name) == b.text(name)) continue;
        double size = 0;
        const bool numbers = name != "flag" && name != "zeta_source";
        for (const double value : numbers ? a[name] : std::vector<double>()) size = std::fmax(size, std::abs(value));
        if (!numbers || largest_gap(a[name], b[name]) > 2e-6 * size) changed.insert(name);
    }
    return changed;
}

struct Setting {
    std::string line;
    std::string must_change;
    std::string may_change;
};

class Properties : public ::testing::Test {
protected:
    void SetUp() override { scratch.must("cp $EXAMPLE/turbine.csv ."); }

    Sheet hindcast(const std::string& text) {
        scratch.write("case.yaml", text);
        printed = scratch.must("twoscale hindcast case.yaml");
        return scratch.table();
    }

    /// Tries each setting on four times of the example, with a quarter of its turbines.
    void expect_effects(const std::string& opening, const std::vector<Setting>& settings) {
        scratch.must(
            "for run in control farm; do ncks -O -3 -d Time,6,9 $EXAMPLE/$run/w* $run.nc || exit; done; "
            "sed -n '1p;2~4p' $EXAMPLE/turbines.csv > t.csv && cp $EXAMPLE/boundary.geojson .");
        const std::string text =
            opening + "control: control.nc\nfarms:\n" + farm("A", "t.csv") + "  boundary: boundary.geojson\n";
        const Sheet plain = hindcast(text);
        for (const Setting& setting : settings) {
            std::set<std::string> changed = changed_columns(plain, hindcast(text + setting.line + "\n"));
            for (const std::string& name : words(setting.must_change))
                EXPECT_EQ(changed.erase(name), 1U) << setting.line << " left " << name << " as it was";
            for (const std::string& name : words(setting.may_change)) changed.erase(name);
            EXPECT_EQ(join({changed.begin(), changed.end()}), "") << "changed by " << setting.line;
        }
    }

    static std::string farm(const std::string& name, const std::string& layout) {
        return "- name: " + name + "\n  turbines: " + layout +
               "\n  turbine: {curves: turbine.csv, diameter: 240, hub_height: 150}\n";
    }

    /// Writes a layout of turbines at fractional (i, j).
    void write_layout(const std::string& name, const std::vector<Vec2>& places) const {
        std::string text = "lat,lon\n";
        for (const Vec2 at : places)
            text += fmt::format("{:.8f},{:.8f}\n", SyntheticRun().position(at).y, SyntheticRun().position(at).x);
        scratch.write(name, text);
    }

    /// Rows of turbines a cell apart, each a little off its place, less the north-eastern corner.
    static std::vector<Vec2> ragged(Vec2 first, int columns, int rows) {
        Draws draw(11);
        std::vector<Vec2> places;
        for (int j = 0; j < rows; ++j) {
            for (int i = 0; i < columns - (2 * j < rows ? 0 : 2); ++i)
                places.push_back(first + Vec2{i + draw(-0.1, 0.1), j + draw(-0.1, 0.1)});
        }
        return places;
    }

    Scratch scratch;
    std::string printed;
};

/// The largest |a/b − 1|; infinite if either is missing.
double largest_ratio(const std::vector<double>& a, const std::vector<double>& b) {
    std::vector<double> ratios;
    ratios.reserve(a.size());
    for (std::size_t n = 0; n < a.size(); ++n) ratios.push_back(a[n] / b.at(n));
    return largest_gap(ratios, std::vector<double>(b.size(), 1));
}

}  // namespace

TEST_F(Properties, InATwinASettingChangesOnlyWhatItsDocsSay) {
    expect_effects(
        "farm_run: farm.nc\n",
        {{"control_volume: 450", "X_pgf X_pgf0 X_dif", budget},
         {"advection_order: 2", "X_adv X_adv0 residual residual0 M_budget", ""},
         {"spin_up: 4h", "flag", ""},
         {"internal: {gamma: 1.5}", "beta_coupled", balance},
         {"internal: {model: layout_factor, c_chi: 0.3}", "C_T_star power_gross power_no_blockage", balance},
         {"extractability: {zeta: 5}", "C_T_star power_gross power_no_blockage", balance},
         {"inflow: layer", "power_gross power_no_blockage power C_T_star U_corrected", balance},
         {"farm_layer: 300", "U_F0 U_F beta C_f0 zeta zeta_used density",
          std::string(budget) + balance + "power_no_blockage"},
         {"  in_service: {until: 2024-03-10 04:00}", "power_gross power_no_blockage power C_T_star", balance},
         {"  in_service: {from: 2024, until: 2025}\nperiod: {from: 2024, until: 2025}\nturbine_series: true", "", ""},
         {"cache: false\nalign_crops: true\nboundary_zone: 2\n"
          "loop: {tolerance: 0.1, share: 0.5, max_runs: 2, max_z0_fraction: 0.01}",
          "", ""}});
}

TEST_F(Properties, UnderThePapersBalanceATwinLeavesNothingToAnyOtherZeta) {
    expect_effects("farm_run: farm.nc\ninternal: {model: layout_factor}\n",
                   {{"extractability: {zeta: 5}", "", ""},
                    {"extractability: {model: rossby}", "", ""},
                    {"farm_layer: 300", "U_F0 U_F beta C_f0 zeta zeta_used density power_gross power_no_blockage",
                     std::string(budget) + balance}});
    // So few turbines slow the layer less than their wakes do, unless ζ is small. Only then does β decide the power.
    expect_effects("farm_run: farm.nc\nextractability: {model: height}\n",
                   {{"internal: {gamma: 1.5}", "beta_coupled", balance}});
    expect_effects("extractability: {zeta: 5}\n", {{"internal: {gamma: 1.5}", "beta_coupled power", balance}});
}

TEST_F(Properties, FromTheControlAloneASettingChangesOnlyWhatItsDocsSay) {
    for (const std::string model : {"auto", "stress_ratio", "height"}) {
        SCOPED_TRACE(model);
        expect_effects("extractability: {model: " + model + "}\n",
                       {{"control_volume: 450", "X_pgf0", budget},
                        {"advection_order: 2\nspin_up: 4h\nloop: {max_z0_fraction: 0.01}", "X_adv0 residual0 flag", ""},
                        {"period: {from: 2024, until: 2025}", "", ""}});
    }
    expect_effects(
        "", {{"  in_service: {from: 2024, until: 2025}\nturbine_series: true\nsimulation_outputs: true", "", ""}});
}

TEST_F(Properties, APeriodLeavesItsTimesTheResultsThatTheyHaveInTheWholeRecord) {
    write_twin(scratch);
    const std::string text = scratch.read("case.yaml");
    const Sheet whole = hindcast(text);
    const Sheet part = hindcast(text + "period: {from: 2024-01-31 21:00, until: 2024-02-01 02:00}\n");
    for (const char* column : {"beta_coupled", "power_gross", "power"}) {
        const std::vector<double> all = whole[column];
        EXPECT_LT(largest_ratio({all.begin() + 3, all.begin() + 8}, part[column]), 1e-6) << column;
    }
}

TEST_F(Properties, TurningOrMirroringFarmAndWindTogetherChangesNothing) {
    const auto solve = [&](const std::function<Vec2(Vec2)>& move, const std::string& settings) {
        SyntheticRun run;
        run.frames = 3;
        run.wind = [&](Vec2, double t) { return move(rotated({8 + t / 3600, 0}, 0.3 + t / 2000)); };
        run.write(scratch / "control");
        std::vector<Vec2> places = ragged({-3.3, -1.6}, 7, 4);
        for (Vec2& at : places) at = Vec2{9.5, 9.5} + move(at);
        write_layout("t.csv", places);
        return hindcast("control: control\nfarms:\n" + farm("A", "t.csv") + settings)["power"];
    };
    const auto same = [](Vec2 at) { return at; };
    const auto turned = [](Vec2 at) { return rotated(at, 107 * degree); };
    // The Earth's rotation makes a mirror image differ, except in the papers' models.
    const auto mirrored = [](Vec2 at) { return Vec2{-at.x, at.y}; };
    const std::string papers = "extractability: {model: height}\ninternal: {model: wake}\n";
    const std::vector<double> expected = solve(same, papers);
    EXPECT_LT(largest_ratio(solve(turned, papers), expected), 1e-3);
    EXPECT_LT(largest_ratio(solve(mirrored, papers), expected), 1e-3);
    EXPECT_LT(largest_ratio(solve(turned, ""), solve(same, "")), 5e-3);
}

TEST_F(Properties, TheOrderOfFarmsAndOfTurbinesChangesNothing) {
    SyntheticRun run = veering_run();
    run.frames = 3;
    run.write(scratch / "control");
    // The third farm lies within the first.
    std::vector<std::vector<Vec2>> layouts{
        ragged({4, 10}, 6, 5), ragged({10, 4.5}, 5, 4), {{5.5, 10.5}, {6.5, 10.5}, {5.5, 11.5}}};
    const auto solve = [&](const std::vector<int>& order) {
        std::string text = "control: control\nboundary_zone: 0\nfarms:\n";
        for (const int n : order) {
            std::reverse(layouts[n].begin(), layouts[n].end());
            write_layout(fmt::format("{}.csv", n), layouts[n]);
            text += farm(fmt::format("F{}", n), fmt::format("{}.csv", n));
        }
        const Sheet table = hindcast(text);
        std::vector<double> powers(9);
        for (std::size_t row = 0; row < 9; ++row) powers.at(3 * order[row / 3] + row % 3) = table["power"].at(row);
        return powers;
    };
    EXPECT_LT(largest_ratio(solve({0, 1, 2}), solve({2, 1, 0})), 1e-5);
}

TEST_F(Properties, TheOrderOfFilesAndOfTimesChangesNothing) {
    write_twin(scratch);
    const std::string text = scratch.read("case.yaml");
    const Sheet whole = hindcast(text);
    EXPECT_LT(largest_gap(whole["beta"], twin_by_hand().at("beta")), 1e-4);
    const std::string expected = scratch.read("out/timeseries.csv");
    scratch.must(
        "ncks -d Time,8,12 control/w* a && ncks -d Time,0,8,2 control/w* b && ncks -d Time,1,9,2 control/w* c && "
        "ncpdq -O -a -Time farm/w* farm/w*");
    for (const char* files : {"[a, b, c]", "[c, a, b, a]"}) {
        hindcast(replace_all(text, "control/wrfout_d01_*", files));
        EXPECT_EQ(scratch.read("out/timeseries.csv"), expected) << files;
    }
}

TEST_F(Properties, ARecordSplitInTwoGivesTheSameEnergy) {
    write_twin(scratch);
    scratch.must("ncks -d Time,0,6 control/w* early && ncks -d Time,7,12 control/w* late");
    const auto net = [&](const std::string& files, const std::string& settings) {
        hindcast("control: " + files + "\nspin_up: 2h\nfarms:\n" + farm("A", "turbines.csv") + settings);
        const std::string summary = scratch.read("out/summary.json");
        return std::stod(summary.substr(summary.find("\"net_MWh\":", summary.find("\"all_farms\"")) + 10));
    };
    for (const char* settings : {"", "extractability: {model: height}\n"})
        EXPECT_NEAR((net("early", settings) + net("late", settings)) / net("[early, late]", settings), 1, 1e-6)
            << settings;
}

TEST_F(Properties, UnderEveryInternalModelLossesMultiplyOutAndNoRotorBeatsItsIdealDisc) {
    write_twin(scratch);
    const std::string text = scratch.read("case.yaml");
    scratch.write("table.csv", "direction,C_T_star\n0,0.7\n180,0.3\n");
    std::vector<std::string> models{"", "extractability: {model: height}\n"};
    for (const std::string model :
         {"layout_factor", "actuator_disc", "actuator_disc, ct_prime: 0.5", "constant, ct_star: 0.3",
          "constant, ct_star: 0.9", "table, table: table.csv", "rotor, tip_speed_ratio: 8"})
        models.push_back("internal: {model: " + model + "}\n");
    for (const std::string& model : models) {
        SCOPED_TRACE(model);
        const Sheet table = hindcast(text + model);
        for (std::size_t n = 0; n < 13; ++n) {
            const auto at = [&](const char* column) { return table[column].at(n); };
            const double ct = std::min(at("C_T_star") / std::pow(at("eta_int"), 2.0 / 3), 1.0);
            const double ideal =
                36 * 0.5 * 1.225 * pi * 120 * 120 * cube(at("U_F0")) * ct * (1 + std::sqrt(1 - ct)) / 2e6;
            EXPECT_NEAR(at("power") / ideal, at("eta_ext") * at("eta_int") * at("eta_rot"), 1e-3) << n;
            EXPECT_LE(at("eta_rot"), 1) << n;
            EXPECT_LE(at("power"), at("power_no_blockage")) << n;
            EXPECT_LE(at("power"), at("power_optimal")) << n;
            EXPECT_LE(at("power_optimal"), 540) << n;
        }
    }
}

TEST_F(Properties, MixedTurbinesCountByTheirOwnCurvesAndSizes) {
    write_twin(scratch);
    scratch.must("awk '{print $0 \",\" (NR == 1 ? \"type\" : NR % 3 ? \"big\" : \"small\")}' turbines.csv > mixed.csv");
    scratch.write("small.csv", "wind_speed [m/s],power [kW],C_T\n3,0,0.6\n12,4500,0.6\n25,4500,0.08\n");
    const Sheet table = hindcast(papers_settings +
                                 "spin_up: 0\ncontrol: control/w*\nfarm_run: farm/w*\nfarms:\n- name: A\n  turbines: "
                                 "mixed.csv\n  turbine_types:\n"
                                 "  - {name: small, curves: small.csv, diameter: 120, hub_height: 96}\n"
                                 "  - {name: big, curves: turbine.csv, diameter: 240, hub_height: 150}\n");
    // The 12 small rotors sweep as much as 3 big ones, so the mean hub is at (24·150 + 3·96)/27 = 144 m.
    for (const char* fact : {"36 turbines, 414 MW on 144.0 km²", "λ = 0.0085", "H_F = 360 m"})
        EXPECT_SAYS(printed, fact);
    FarmByHand mixed = example_turbines(27, 144e6);
    const ExampleTurbine big;
    mixed.ct = [&](double wind) { return (24 * big.ct(wind) + 3 * std::min(0.6, 0.6 - 0.04 * (wind - 12))) / 27; };
    mixed.megawatts = [&](double wind) { return 24 * big.megawatts(wind) + 12 * std::min(4.5, 0.5 * (wind - 3)); };
    const Columns expected = coupled_by_hand(twin_by_hand(), mixed);
    for (const char* column : {"beta_coupled", "C_T_star", "power_gross", "power_no_blockage", "power"})
        EXPECT_LT(largest_ratio(table[column], expected.at(column)), 5e-4) << column;
}

TEST_F(Properties, AGeostrophicWindAddsItsPressureGradientAndNothingElse) {
    write_twin(scratch);
    const std::string text = scratch.read("case.yaml");
    const Sheet plain = hindcast(text);
    const Sheet driven = hindcast(text + "wrf: {pert_coriolis: true, geostrophic_wind: [10, -4]}\n");
    // −∇p/ρ = f k × G = f·(4, 10). With no tendencies in the output, diffusion is what is left.
    const double force = 1.225 * 375 * 2 * 7.2921e-5 * std::sin(55 * degree);
    std::vector<double> expected = twin_by_hand().at("direction0");
    for (double& value : expected) value = -force * (4 * std::sin(value * degree) + 10 * std::cos(value * degree));
    EXPECT_LT(largest_gap(driven["X_pgf0"], expected), 5e-4);
    EXPECT_EQ(changed_columns(plain, driven),
              (std::set<std::string>{"X_pgf", "X_pgf0", "X_dif", "X_dif0", "stress_ratio"}));
}

}  // namespace twoscale::testing
