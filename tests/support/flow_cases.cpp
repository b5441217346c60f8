#include "tests/support/flow_cases.hpp"

#include <fstream>

#include "coupler/budget/rotor_wind.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/flow/mean_responses.hpp"
#include "coupler/hindcast/balance.hpp"
#include "coupler/hindcast/neighbourhood.hpp"
#include "tests/support/regimes.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {
namespace {

TwinCheck against_twin(const FarmResult& result, const std::vector<Diagnosis>& diagnoses,
                       const std::vector<Solution>& solutions, const Sheet& twin) {
    const std::vector<double> power = twin["power"];
    const std::vector<double> zeta = twin["zeta"];
    double energy = 0;
    std::vector<double> logs;
    std::size_t row = 0;
    for (std::size_t n = 0; n < twin.rows(); ++n) {
        if (twin.text("farm")[n] != result.farm.name) continue;
        if (twin.text("flag")[n] != "spin_up") {
            energy += diagnoses.at(row).hours * power[n];
            logs.push_back(std::log(solutions.at(row).zeta / zeta[n]));
        }
        ++row;
    }
    const Energy& total = result.energy.total;
    return {"", total.net / energy - 1, std::exp(mean(logs)),
            total.has_interval() && total.net_low <= energy && energy <= total.net_high};
}

/// The twins' maps are of the whole domain, of which the control's output is the middle.
void compare_maps(const DeficitMap& map, const Grid& grid, const std::string& path, TwinCheck& check) {
    constexpr int domain = 50;
    constexpr int zone = 5;
    const int offset = (domain - grid.nx) / 2;
    std::ifstream file(path);
    std::vector<double> errors;
    std::vector<double> sizes;
    std::string line;
    for (int j = 0; std::getline(file, line); ++j) {
        const std::vector<std::string> cells = split(line, ',');
        for (int i = zone; i < domain - zone && j >= zone && j < domain - zone; ++i) {
            const auto cell = std::lround((j - offset - map.first.y) * map.nx + i - offset - map.first.x);
            errors.push_back(square(map.model.at(cell) - std::stod(cells.at(i))));
            sizes.push_back(square(std::stod(cells.at(i))));
        }
    }
    check.map_error = std::sqrt(mean(errors));
    check.map_size = std::sqrt(mean(sizes));
}

/// Each case's levels.
std::map<std::string, std::vector<Level>> inflow_profiles(const std::string& path) {
    const Sheet sheet(path);
    const auto height = sheet["z_m"];
    const auto speed = sheet["wind_speed"];
    const auto direction = sheet["wind_direction"];
    const auto theta = sheet["potential_temperature"];
    std::map<std::string, std::vector<Level>> profiles;
    for (std::size_t n = 0; n < sheet.rows(); ++n) {
        const Vec2 wind = speed[n] * downwind(direction[n]);
        profiles[sheet.text("case")[n]].push_back({static_cast<float>(height[n]), static_cast<float>(wind.x),
                                                   static_cast<float>(wind.y), static_cast<float>(theta[n])});
    }
    return profiles;
}

/// 16 rows of 10 turbines, 990 m apart, with the boundary half a spacing out.
Outline simulated_outline() {
    const Vec2 size{7920, 4950};
    return {{{-1 * size, {size.x, -size.y}, size, {-size.x, size.y}, -1 * size}}};
}

/// Simulation `n` as one hour.
Diagnosis inflow_of(const Sheet& sheet, std::size_t n, const std::vector<Level>& levels) {
    return {.hours = 1,
            .control = {.speed = sheet["UF0_ms_derived"][n],
                        .direction = 270,
                        .tau_w = standard_density * square(sheet["ustar0_ms"][n]),
                        .conditions = {.density = standard_density, .levels = levels}},
            .cf0 = sheet["cf0_derived"][n]};
}

/// The mean size of the difference between two lists, each over its own mean.
double gap_in_shares(const std::vector<double>& a, const std::vector<double>& b) {
    const Vec2 means{mean(a), mean(b)};
    std::vector<double> gaps;
    for (std::size_t n = 0; n < a.size(); ++n) gaps.push_back(std::abs(a[n] / means.x - b.at(n) / means.y));
    return mean(gaps);
}

/// Solves one farm at one time. Returns its ζ and its response.
std::pair<double, flow::MeanResponses> solved_alone(Neighbourhood& alone, const Diagnosis& inflow) {
    flow::MeanResponses responses;
    const FlowSolution solution =
        alone.solve({{inflow}}, {{TwinComparison()}}, std::array{1.0},
                    [&](const MemberDrag& one) { responses.add(0, 1, one.drag, one.response); });
    return {solution.states[0][0].zeta, responses};
}

}  // namespace

std::vector<TwinCheck> regime_checks(const std::string& data, ZetaSource model) {
    std::vector<TwinCheck> checks;
    for (const std::string name : {"japan/square", "stable_mynn/square", "stable_mynn/strip", "stable_mynn/fitch",
                                   "neutral_mynn/square", "neutral_mynn/east", "neutral_mynn/west+east"}) {
        const std::string stem = data + "/wrf/regimes/" + name;
        const RegimeControl control(stem);
        MemoryWriter record;
        const Analysis results = control.hindcast(model, record);
        for (std::size_t n = 0; n < results.farms.size(); ++n) {
            const FarmResult& result = results.farms[n];
            TwinCheck& check = checks.emplace_back(
                against_twin(result, record.diagnoses()[n], record.solutions()[n], Sheet(stem + "_twin.csv")));
            check.name = results.farms.size() == 1 ? name : name + ": " + result.farm.name;
            if (!results.map.model.empty()) compare_maps(results.map, control.grid, stem + "_deficit.csv", check);
        }
    }
    return checks;
}

std::vector<InflowCheck> inflow_checks(const std::string& data) {
    const Outline outline = simulated_outline();
    std::vector<Vec2> front;
    for (int column = 0; column < 10; ++column) front.push_back({-7920, 990 * (column - 4.5)});
    const auto profiles = inflow_profiles(data + "/measured/les_lanzilao27/inflow_profiles.csv");
    const Sheet sheet(data + "/published/kirby2025_finite_les.csv");
    std::vector<InflowCheck> checks;
    for (std::size_t n = 0; n < sheet.rows(); ++n) {
        const std::string& name = sheet.text("case")[n];
        if (!profiles.contains(name)) continue;
        const auto value = [&](const char* column) { return sheet[column][n]; };
        const Diagnosis inflow = inflow_of(sheet, n, profiles.at(name));
        const auto turbines = constant_model({{simple_turbine()}, {{}}}, value("ct_star"));
        Neighbourhood alone({{{outline, value("HF_m")}, 0, 1.14e-4, turbines.get(), value("lambda")}}, 1, 2);
        const auto [zeta, responses] = solved_alone(alone, inflow);
        const Atmosphere air{{inflow.control.speed, 270, standard_density}, inflow.cf0, zeta};
        checks.push_back({name, 1 - value("Pi_F"), value("beta"), value("eta_nl"),
                          solve_balance(*turbines, value("lambda"), air).beta,
                          mean(collect(responses.slowdown(alone.model(), 0, front),
                                       [](double deficit) { return cube(1 - deficit); }))});
    }
    return checks;
}

std::vector<TurbineCheck> turbine_checks(const std::string& data, const HindcastOptions& options) {
    const Sheet powers(data + "/measured/les_lanzilao27/turbine_power.csv");
    const auto profiles = inflow_profiles(data + "/measured/les_lanzilao27/inflow_profiles.csv");
    const Sheet sheet(data + "/published/kirby2025_finite_les.csv");
    // The discs exert more than their nominal thrust, and have no rated power.
    Layout layout{{{"", 198, 119}}, {}, simulated_outline()};
    for (int step = 10; step <= 150; ++step) {
        layout.types[0].speed.push_back(0.1 * step);
        layout.types[0].power.push_back(1e4 * cube(0.1 * step));
        layout.types[0].ct.push_back(sheet["ct_star_model"][0]);
    }
    for (std::size_t n = 0; n < powers.rows(); ++n) layout.turbines.push_back({{powers["x_m"][n], powers["y_m"][n]}});
    Warnings warnings;
    FarmSet set{false, {farm_of("simulated", layout, false, "the farm", warnings)}};
    set.farms[0].footprint.mean_coriolis = 1.14e-4;
    const auto first_row = [](const std::vector<double>& values) { return mean(std::span(values).first(10)); };

    std::vector<TurbineCheck> checks;
    for (std::size_t n = 0; n < sheet.rows(); ++n) {
        const std::string& name = sheet.text("case")[n];
        if (!profiles.contains(name)) continue;
        Diagnosis inflow = inflow_of(sheet, n, profiles.at(name));
        inflow.rotor_ratio = rotor_equivalent_speed(profiles.at(name), 119, 198) / inflow.control.speed;
        Communicator alone;
        MemoryWriter record;
        const FarmResult result = run_hindcast(alone, ListedWeather({{inflow}}), set, options, record).farms.at(0);
        const std::vector<double> modelled =
            collect(result.turbines, [](const TurbineEnergy& one) { return one.net / one.gross; });
        const double efficiency = sheet["eta_nl"][n] * mean(powers[name]) / first_row(powers[name]);
        const Energy& energy = result.energy.total;
        checks.push_back({name, efficiency, mean(modelled) / efficiency - 1,
                          first_row(modelled) / sheet["eta_nl"][n] - 1, gap_in_shares(modelled, powers[name]),
                          (1 - result.overview.beta_coupled) / (1 - sheet["beta"][n]) - 1,
                          energy.net_low <= efficiency * energy.gross && efficiency * energy.gross <= energy.net_high});
    }
    return checks;
}

}  // namespace twoscale::testing
