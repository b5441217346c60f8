#include <fmt/format.h>

#include "adapters/farm/rotor_files.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/rotor/design.hpp"
#include "coupler/theory/momentum.hpp"
#include "coupler/theory/optimum.hpp"
#include "tests/support/published.hpp"
#include "tests/validation/page.hpp"

namespace twoscale::testing {
namespace {

AnalyticFarm real_farm(double density, double height) {
    return {density * 0.002, 0.002, 2, Availability::from_height(height), {}, {0.8, 0.489}};
}

Plot family(Plot plot, const char* label, const std::vector<double>& values, Bracket range,
            const std::function<double(double, double)>& curve) {
    for (const double value : values) {
        Series& series = plot.series.emplace_back(Series{fmt::format(fmt::runtime(label), value)});
        for (int n = 0; n <= 40; ++n)
            series.points.push_back(
                {std::lerp(range.low, range.high, n / 40.0), curve(value, std::lerp(range.low, range.high, n / 40.0))});
    }
    return plot;
}

std::map<std::string, Plot> papers_figures() {
    const RotorBrief brief{generic_polar(0.01067)};
    return {
        {"1-efficiency", family({"ND20 figure 4: the best efficiency of ideal turbines", "λ/C_f0", "C_P,max"}, "ζ = {}",
                                {0, 5, 10, 15, 20, 25}, {0, 30},
                                [](double zeta, double density) {
                                    return disc_limit({density, 2, Availability::linear(zeta)});
                                })},
        {"2-length", family({"KDN23 figure 12: power against farm length (C_f0 = 0.002)", "L/h0", "C_P"}, "λ = {}",
                            {0.008, 0.03}, {5, 100},
                            [](double density, double length) {
                                return disc_power(0.75) *
                                       cube(solve_beta({0.75, density / 0.002},
                                                       Availability::from_height(1 / (0.002 * length)).linearised()));
                            })},
        {"3-rotors", family({"NH18 figures 5 and 6: rotors designed for each tip-speed ratio", "tip-speed ratio",
                             "C_P over the actuator disc's best"},
                            "Λ/C_f0 = {}", {0, 2, 20}, {1, 10},
                            [&](double density, double ratio) {
                                return design_rotor(brief, {density}, ratio).rating.cp / disc_limit({density});
                            })},
        {"4-thrust",
         family({"NS25 figure 5: a real farm's power (h0/(L C_f0) = 20)", "C_T", "C_PG"}, "λ/C_f0 = {}", {5, 10, 15},
                {0, 1}, [](double density, double ct) { return operate(real_farm(density, 20), ct).cp_global; })}};
}

}  // namespace

void add_momentum_theory(const std::string& data, Page& page) {
    page.table("29 finite farms");
    page.row({"Mean error of β³, linear M (A5)", "5.68%", fmt::format("{:.2f}%", 100 * finite_farm_error(data, true))});
    page.row({"The same with M not linearised (3.25); nothing is fitted", "",
              fmt::format("{:.2f}%", 100 * finite_farm_error(data, false))});
    page.table("Unified Model twins");
    const std::map<double, int> medians{{10, 37}, {15, 25}, {20, 20}, {25, 18}, {30, 15}};
    for (const auto& [size, found] : unified_model_fits(data)) {
        page.row({fmt::format("ζ of a {:g} km farm", size), fmt::format("{} (median)", medians.at(size)),
                  fmt::format("{:.1f} (fitted; {} hours flagged, {} of them with β ≥ 1)", found.zeta, found.flagged,
                              found.speed_ups)});
    }
}

void add_worked_values(const std::string& data, Page& page) {
    page.table("Worked values of the papers");
    const auto supply = Availability::from_stress_ratio(0.0188 / 0.00314, 0.475);
    const double beta = solve_beta({0.75, 10}, supply);
    page.row({"KDN23 table 4, first row: β, M", "0.8214†, 5.735†", fmt::format("{:.4f}, {:.3f}", beta, supply(beta))});
    const OperatingPoint best = optimum_by_iteration(real_farm(10, 20)).value();
    page.row({"NS25 optimum at λ/C_f0 = 10: C_T, β, C_PG", "0.72545†, 0.88247†, 0.30249†",
              fmt::format("{:.5f}, {:.5f}, {:.5f}", best.ct, best.beta, best.cp_global)});
    const RotorBrief brief{generic_polar(0.01067)};
    const RotorDesign lone = design_rotor(brief, {});
    const RotorDesign dense = design_rotor(brief, {20});
    page.row({"NH18 lone rotor: tip-speed ratio, a, C_P", "8.42, 0.329†, 0.490†",
              fmt::format("{:.2f}, {:.3f}, {:.3f}", lone.rating.tip_speed_ratio, lone.a, lone.rating.cp)});
    page.row({"NH18 rotor for Λ/C_f0 = 20: tip-speed ratio, a, share of the disc's C_P", "3.96†, 0.0284†, 95.4%†",
              fmt::format("{:.2f}, {:.4f}, {:.1f}%", dense.rating.tip_speed_ratio, dense.a,
                          100 * dense.rating.cp / disc_limit({20}))});
    const RotorBrief measured{read_polar(data + "/public/turbines/airfoil/S809_Outboard_aerodyn15.dat")};
    for (const auto& [name, rotor] : {std::pair{"stand-in polar", lone.rotor},
                                      std::pair{"measured S809 polar", design_rotor(measured, {}).rotor}}) {
        page.row({fmt::format("The lone rotor in that farm, without and with pitch control ({})", name),
                  "about 60%, 89%",
                  fmt::format("{:.0f}%, {:.0f}%", 100 * rate_rotor(rotor, {20}, missing, 0).cp / disc_limit({20}),
                              100 * rate_rotor(rotor, {20}, missing, missing).cp / disc_limit({20}))});
    }
    page.text += "\nThe paper's own polar is not published as numbers, so the last two rows can match only roughly.\n";
    for (const auto& [name, plot] : papers_figures()) page.plot(name, plot);
}

}  // namespace twoscale::testing
