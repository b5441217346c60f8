#include "tests/support/real_farms.hpp"

#include <fmt/format.h>

#include <fstream>

#include "coupler/core/numbers.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/core/time.hpp"

namespace twoscale::testing {
namespace {

void hindcast_steady(const Scratch& scratch, const std::string& data, const SteadyFarm& farm,
                     const std::vector<double>& directions, const std::string& model) {
    std::string series = fmt::format("time,speed_{0}m,direction_{0}m\n", farm.hub_height);
    for (std::size_t n = 0; n < directions.size(); ++n)
        series +=
            fmt::format("{},{},{}\n", iso_time(1577836800 + 3600 * static_cast<Time>(n)), farm.speed, directions[n]);
    scratch.write("wind.csv", series);
    scratch.write(
        "case.yaml",
        fmt::format("model: series\ncontrol: wind.csv\nseries: {{boundary_layer_height: 500, keep_stuck: true}}\n"
                    "internal: {{model: {}{}}}\nturbine_series: {}\n{}",
                    model, model == "wake" ? fmt::format(", direction_spread: {}", farm.spread) : "", model == "wake",
                    farm_text(data, farm)));
    scratch.must("twoscale hindcast case.yaml");
}

std::vector<double> over_first(std::vector<double> values) {
    const double first = values.front();
    for (double& value : values) value /= first;
    return values;
}

}  // namespace

std::string farm_text(const std::string& data, const SteadyFarm& farm, const std::string& crs) {
    return fmt::format(
        "farms:\n- name: {1}\n  turbines: '{0}/{1}_layout.csv'\n"
        "  turbine: {{curves: '{0}/{1}_turbine.csv', diameter: {2}, hub_height: {3}}}\n{4}",
        std::filesystem::absolute(data + "/measured/lillgrund_hornsrev").string(), farm.name, farm.diameter,
        farm.hub_height, crs.empty() ? "" : "  crs: " + crs + "\n");
}

std::vector<double> reference_column(const std::string& data, const std::string& file, int column) {
    std::ifstream stream(data + "/measured/lillgrund_hornsrev/" + file);
    if (!stream) throw std::runtime_error("cannot read " + file);
    std::vector<double> values;
    for (std::string line; std::getline(stream, line);) {
        const std::vector<std::string> cells = words(trim(line));
        if (!cells.empty() && !cells[0].starts_with('#')) values.push_back(std::stod(cells.at(column)));
    }
    return values;
}

std::vector<double> efficiencies(const std::string& data, const SteadyFarm& farm, const std::vector<double>& directions,
                                 const std::string& model) {
    const Scratch scratch;
    hindcast_steady(scratch, data, farm, directions, model);
    const Sheet table = scratch.table();
    std::vector<double> ratios = table["power"];
    const std::vector<double> gross = table["power_gross"];
    for (std::size_t n = 0; n < ratios.size(); ++n) ratios[n] /= gross[n];
    return ratios;
}

SolvedFarm solve_steady(const std::string& data, const SteadyFarm& farm, const std::vector<double>& directions) {
    const Scratch scratch;
    hindcast_steady(scratch, data, farm, directions, "wake");
    const Sheet curve(data + "/measured/lillgrund_hornsrev/" + farm.name + "_turbine.csv");
    return read_solved_farm(scratch, power_curve(curve["wind_speed"], curve["power_kW"]));
}

std::vector<double> turbine_energies(const std::string& data, const SteadyFarm& farm, double direction) {
    const Scratch scratch;
    hindcast_steady(scratch, data, farm, {direction - 2, direction - 1, direction, direction + 1, direction + 2},
                    "wake");
    return Sheet(scratch / "out/turbine_energy.csv")["net_MWh"];
}

double RowCheck::error() const {
    return mean_gap({measured.begin() + 1, measured.end()}, {modelled.begin() + 1, modelled.end()});
}

std::vector<RowCheck> lillgrund_rows(const std::string& data) {
    constexpr int gap = -1;
    const std::map<char, std::vector<int>> lines{{'B', {14, 13, 12, 11, 10, 9, 8, 7}},
                                                 {'D', {29, 28, 27, gap, 26, 25, 24, 23}},
                                                 {'6', {2, 9, 17, 25, 32, 37, 42, 46}},
                                                 {'4', {4, 11, 19, gap, gap, 39, 44}}};
    std::vector<RowCheck> checks;
    for (const int direction : {105, 120, 207, 222}) {
        const std::vector<double> energies = turbine_energies(data, lillgrund, direction);
        for (const char line : std::string(direction < 180 ? "46" : "BD")) {
            checks.push_back(
                {fmt::format("Lillgrund, line {}, {}°", line, direction),
                 reference_column(data, fmt::format("Lillgrund_WFdata_wd{}_Row{}.dat", direction, line), 1),
                 over_first(collect(lines.at(line), [&](int n) { return n == gap ? missing : energies.at(n); }))});
        }
    }
    return checks;
}

RowCheck horns_rev_rows(const std::string& data) {
    const std::vector<double> energies = turbine_energies(data, horns_rev, 270);
    std::vector<double> rows(10);
    for (std::size_t n = 0; n < energies.size(); ++n) rows.at(n / 8) += n % 8 == 0 || n % 8 == 7 ? 0 : energies[n];
    return {"Horns Rev 1, inner lines, 270°",
            over_first(reference_column(data, "Hornsrev1_WFdata_wd270_InnerRowMean.dat", 1)), over_first(rows)};
}

double mean_gap(const std::vector<double>& a, const std::vector<double>& b) {
    if (a.size() != b.size()) throw std::runtime_error("the lists differ in length");
    std::vector<double> gaps;
    for (std::size_t n = 0; n < a.size(); ++n) gaps.push_back(std::abs(a[n] - b[n]));
    return mean(gaps);
}

}  // namespace twoscale::testing
