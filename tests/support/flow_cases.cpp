#include "tests/support/flow_cases.hpp"

#include <fmt/format.h>

#include <fstream>

#include "coupler/budget/rotor_wind.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/ground.hpp"
#include "coupler/hindcast/balance.hpp"
#include "coupler/hindcast/neighbourhood.hpp"
#include "tests/support/regimes.hpp"
#include "tests/support/scratch.hpp"
#include "tests/support/synthetic.hpp"

namespace twoscale::testing {
namespace {

constexpr std::array twin_names{"japan/square",          "stable_mynn/square",  "stable_mynn/strip",
                                "stable_mynn/fitch",     "neutral_mynn/square", "neutral_mynn/east",
                                "neutral_mynn/west+east"};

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

/// `diagnoses` has the twin, and `solutions` are those without it.
void compare_balances(const std::vector<Diagnosis>& diagnoses, const std::vector<Solution>& solutions,
                      DefaultTwinCheck& check) {
    Vec2 slowdowns;
    Vec2 drags;
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        if (!diagnoses[n].sound()) continue;
        const TwinState& twin = diagnoses[n].farm_run();
        const Solution& ours = solutions[n];
        slowdowns += {1 - ours.beta, 1 - twin.beta};
        drags += {1 + ours.zeta * (1 - ours.beta) - square(ours.beta), twin.m - square(twin.beta)};
    }
    check.slowdown_ratio = slowdowns.x / slowdowns.y;
    check.drag_ratio = drags.x / drags.y;
}

/// One farm on a plane, at a Coriolis parameter in 1/s.
FarmSet simulated_farm(const Layout& layout, double coriolis) {
    Warnings warnings;
    FarmSet set{false, {farm_of("simulated", layout, false, "the farm", warnings)}};
    set.farms[0].footprint.mean_coriolis = coriolis;
    return set;
}

/// Hindcasts one hour, with the curves read at the rotor-equivalent speed.
Solution solve_hour(const FarmSet& set, Diagnosis inflow, HindcastOptions options) {
    const TurbineType& type = set.farms[0].local.types[0];
    inflow.rotor_ratio =
        rotor_equivalent_speed(inflow.control.conditions.levels, type.hub_height, type.diameter) / inflow.control.speed;
    options.turbine_values = true;
    Communicator alone;
    MemoryWriter record;
    static_cast<void>(run_hindcast(alone, ListedWeather({{inflow}}), set, options, record));
    return record.solutions()[0][0];
}

/// The rows of a table of measured/edf_rans that belong to one set, or to one case of it.
class RansRows {
public:
    RansRows(const Sheet& sheet, const std::string& set, const std::string& number = "") : sheet_(sheet) {
        const std::vector<std::string>& sets = sheet.text("set");
        for (std::size_t n = 0; n < sets.size(); ++n) {
            if (sets[n] == set && (number.empty() || sheet.text("case")[n] == number)) rows_.push_back(n);
        }
    }
    [[nodiscard]] std::vector<double> operator[](const std::string& column) const {
        return collect(rows_, [&](std::size_t n) { return std::stod(sheet_.text(column)[n]); });
    }

private:
    const Sheet& sheet_;
    std::vector<std::size_t> rows_;
};

Layout rans_layout(const RansRows& places, const RansRows& curves) {
    Layout layout{{power_curve(curves["speed_m_s"], curves["power_kW"])}};
    layout.types[0].ct = curves["ct"];
    layout.types[0].diameter = places["diameter_m"][0];
    layout.types[0].hub_height = places["hub_height_m"][0];
    const std::vector<double> north = places["y_m"];
    for (const double east : places["x_m"]) layout.turbines.push_back({{east, north[layout.turbines.size()]}});
    return layout;
}

/// The stress is that of the log law through the lowest level.
Diagnosis rans_inflow(const RansRows& hub, const RansRows& profile) {
    // Three sets give the angle towards which the wind blows, anticlockwise from the x axis.
    const double stated = hub["hub_direction_deg"][0];
    const auto from_north = [&](double angle) { return std::abs(stated) < 45 ? 270 - angle : angle; };
    const auto height = profile["height_m"];
    const auto speed = profile["speed_m_s"];
    const auto direction = profile["direction_deg"];
    const auto theta = profile["theta_K"];
    std::vector<Level> levels;
    for (std::size_t n = 0; n < height.size(); ++n) {
        const Vec2 wind = speed[n] * downwind(from_north(direction[n]));
        levels.push_back({static_cast<float>(height[n]), static_cast<float>(wind.x), static_cast<float>(wind.y),
                          static_cast<float>(theta[n])});
    }
    const double friction = von_karman * speed[0] / std::log1p(height[0] / hub["z0"][0]);
    const double at_hub = hub["hub_speed_m_s"][0];
    return {.hours = 1,
            .control = {.speed = at_hub,
                        .direction = from_north(stated),
                        .tau_w = standard_density * square(friction),
                        .conditions = {.density = standard_density, .levels = levels}},
            .cf0 = 2 * square(friction / at_hub)};
}

}  // namespace

Block<Diagnosis> with_twin(Block<Diagnosis> diagnoses, const FarmSet& set, const Sheet& twin) {
    for (std::size_t farm = 0; farm < diagnoses.size(); ++farm) {
        std::size_t time = 0;
        for (std::size_t n = 0; n < twin.rows(); ++n) {
            if (twin.text("farm")[n] != set.farms[farm].name) continue;
            Diagnosis& one = diagnoses[farm].at(time++);
            if (one.flag != Flag::SpinUp)
                one.twin = TwinState{{}, twin["beta"][n], twin["M"][n], missing, twin["zeta"][n]};
        }
    }
    return diagnoses;
}

std::vector<TwinCheck> regime_checks(const std::string& data, ZetaSource model) {
    std::vector<TwinCheck> checks;
    for (const std::string name : twin_names) {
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

std::vector<DefaultTwinCheck> default_twin_checks(const std::string& data) {
    std::vector<DefaultTwinCheck> checks;
    for (const std::string name : twin_names) {
        const std::string stem = data + "/wrf/regimes/" + name;
        RegimeControl control(stem);
        for (std::vector<Diagnosis>& farm : control.diagnoses) {
            for (Diagnosis& one : farm)
                one.rotor_ratio = rotor_ratio(one.control.conditions.rotor_speed, one.control.speed);
        }
        const Block<Diagnosis> twin = with_twin(control.diagnoses, control.set, Sheet(stem + "_twin.csv"));
        Communicator comm;
        MemoryWriter record;
        MemoryWriter unused;
        const HindcastOptions options = options_with("wake");
        const Analysis alone =
            run_hindcast(comm, ListedWeather(control.diagnoses), control.set, options, record, &control.grid);
        const Analysis paired = run_hindcast(comm, ListedWeather(twin), control.set, options, unused);
        for (std::size_t n = 0; n < alone.farms.size(); ++n) {
            const Energy& ours = alone.farms[n].energy.total;
            const double reference = paired.farms[n].energy.total.net;
            DefaultTwinCheck& check = checks.emplace_back();
            check.name = alone.farms.size() == 1 ? name : name + ": " + alone.farms[n].farm.name;
            check.error = ours.net / reference - 1;
            check.covered = ours.has_interval() && ours.net_low <= reference && reference <= ours.net_high;
            compare_balances(twin[n], record.solutions()[n], check);
            compare_maps(alone.map, control.grid, stem + "_deficit.csv", check);
        }
    }
    return checks;
}

std::vector<InflowCheck> inflow_checks(const std::string& data) {
    const Outline outline = simulated_outline();
    const auto profiles = inflow_profiles(data + "/measured/les_lanzilao27/inflow_profiles.csv");
    const Sheet sheet(data + "/published/kirby2025_finite_les.csv");
    std::vector<InflowCheck> checks;
    for (std::size_t n = 0; n < sheet.rows(); ++n) {
        const std::string& name = sheet.text("case")[n];
        if (!profiles.contains(name)) continue;
        const auto value = [&](const char* column) { return sheet[column][n]; };
        const Diagnosis inflow = inflow_of(sheet, n, profiles.at(name));
        const Layout layout{{simple_turbine()}, {{}}, outline};
        const FarmSet set{false,
                          {{.on_map = layout,
                            .local = layout,
                            .footprint = {.area = layout.rotor_area() / value("lambda"),
                                          .mean_coriolis = 1.14e-4,
                                          .layer_height = value("HF_m")}}}};
        HindcastOptions options = options_with("constant");
        options.internal.ct_star = value("ct_star");
        Neighbourhood alone(set, {TypicalAir()}, options);
        const double zeta = alone.compare({{inflow}}, 0, true)[0].zeta_alone;
        const auto& turbines = alone.turbines(0).model;
        const Atmosphere air{{inflow.control.speed, 270, standard_density}, inflow.cf0, zeta};
        checks.push_back({name, 1 - value("Pi_F"), value("beta"), solve_balance(*turbines, value("lambda"), air).beta});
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
    const FarmSet set = simulated_farm(layout, 1.14e-4);
    const auto first_row = [](const std::vector<double>& values) { return mean(std::span(values).first(10)); };

    std::vector<TurbineCheck> checks;
    for (std::size_t n = 0; n < sheet.rows(); ++n) {
        const std::string& name = sheet.text("case")[n];
        if (!profiles.contains(name)) continue;
        const Solution solution = solve_hour(set, inflow_of(sheet, n, profiles.at(name)), options);
        const SolvedFarm solved{layout.types[0], {solution.turbines}, solution.power_low / solution.power};
        const std::vector<double> modelled = solved.powers(0);
        const double front = sheet["eta_nl"][n];
        const double efficiency = front * mean(powers[name]) / first_row(powers[name]);
        const double power = efficiency * solution.power_gross;
        checks.push_back({name, efficiency, front, solution.power / power - 1,
                          solved.efficiency() * first_row(modelled) / mean(modelled) / front - 1,
                          gap_in_shares(modelled, powers[name]), (1 - solution.beta) / (1 - sheet["beta"][n]) - 1,
                          solution.power_low <= power && power <= solution.power_high, solved.check(efficiency)});
    }
    return checks;
}

std::vector<RansCheck> rans_checks(const std::string& data) {
    const auto table = [&](const char* name) { return Sheet(data + "/measured/edf_rans/" + name + ".csv"); };
    const Sheet cases = table("cases");
    const Sheet profiles = table("inflow_profiles");
    const Sheet layouts = table("layouts");
    const Sheet curves = table("curves");
    const Sheet powers = table("turbine_power");
    std::map<std::string, std::vector<std::size_t>> groups;
    for (std::size_t n = 0; n < cases.rows(); ++n) {
        if (cases["hub_speed_m_s"][n] > 12) continue;
        groups[fmt::format("`{}`, {} m, {} m", cases.text("set")[n], cases["ABL_height"][n],
                           cases["capping_inversion_thickness"][n])]
            .push_back(n);
    }
    HindcastOptions options = options_with("wake");
    options.internal.direction_spread = 0;
    std::vector<RansCheck> checks;
    for (const auto& [name, rows] : groups) {
        const std::string& set = cases.text("set")[rows.front()];
        const Layout layout = rans_layout({layouts, set}, {curves, set});
        const FarmSet farm = simulated_farm(layout, coriolis_at(55));
        RansCheck& check = checks.emplace_back(RansCheck{name});
        SolvedFarm all{layout.types[0]};
        Vec2 ours;    // The power and the lower end of its interval.
        Vec2 theirs;  // The power, and that of lone turbines.
        for (const std::size_t row : rows) {
            const std::string& number = cases.text("case")[row];
            const Solution solution =
                solve_hour(farm, rans_inflow({cases, set, number}, {profiles, set, number}), options);
            const SolvedFarm one{layout.types[0], {solution.turbines}, solution.power_low / solution.power};
            std::vector<double> simulated = RansRows(powers, set, number)["power_kW"];
            // The staggered farms list their powers by lines of ten along x, and their positions by lines along y.
            for (std::size_t n = 0; n < simulated.size() && contains(set, "_stag_"); ++n) {
                if (n / 10 < n % 10) std::swap(simulated[n], simulated[n % 10 * 10 + n / 10]);
            }
            const double power = 1000 * mean(simulated) * static_cast<double>(simulated.size());
            check.power_errors.push_back(solution.power / power - 1);
            check.share_errors.push_back(gap_in_shares(one.powers(0), simulated));
            check.intervals.push_back(one.check(power / solution.power_gross));
            all.times.push_back(solution.turbines);
            ours += {solution.power, solution.power_low};
            theirs += {power, solution.power_gross};
        }
        all.low_share = ours.y / ours.x;
        check.together = all.check(theirs.x / theirs.y);
    }
    return checks;
}

}  // namespace twoscale::testing
