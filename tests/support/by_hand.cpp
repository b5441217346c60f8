#include "tests/support/by_hand.hpp"

#include <netcdf.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <fstream>
#include <numbers>
#include <sstream>
#include <utility>

namespace twoscale::testing {
namespace {

constexpr double half_turn = std::numbers::pi;
/// A horizontal vector, as x + iy.
using Vector = std::complex<double>;

/// One of the example's runs: 31 times, 12 layers and 16 × 16 cells, of which the farm fills 3 to 12 on both axes.
class ExampleRun {
public:
    static constexpr int times = 31;

    explicit ExampleRun(const std::string& role) {
        const std::string path = SOURCE_DIR "/examples/northsea/" + role + "/wrfout_d01_2024-03-10_00_00_00";
        int file = 0;
        if (nc_open(path.c_str(), NC_NOWRITE, &file) != NC_NOERR) throw std::runtime_error("cannot read " + path);
        for (const char* name : {"U", "V", "P", "PB", "PH", "PHB", "T", "QVAPOR", "UST", "PBLH", "F", "MAPFAC_M",
                                 "RUBLTEN", "RVBLTEN", "XLAT", "XLONG"}) {
            std::vector<double>& values = fields_[name] = std::vector<double>(std::size_t{times} * 13 * 17 * 17);
            int id = 0;
            if (nc_inq_varid(file, name, &id) != NC_NOERR || nc_get_var_double(file, id, values.data()) != NC_NOERR)
                throw std::runtime_error(path + " lacks " + name);
        }
        nc_close(file);
    }

    /// Adds one time to the columns, whose names end in `suffix`.
    void add_time(int t, const std::string& suffix, Columns& columns) const {
        std::map<std::string, Vector> sums;
        double area = 0;
        for (int j = 3; j <= 12; ++j) {
            for (int i = 3; i <= 12; ++i) {
                const double size = std::pow(2000 / surface("MAPFAC_M", t, j, i), 2);
                area += size;
                for (const auto& [name, value] : column(t, j, i)) sums[name] += size * value;
            }
        }
        const Vector along = sums["hub"] / std::abs(sums["hub"]);
        for (const char* name : {"U_F", "tau_w", "X_cor", "X_pgf", "X_dif"})
            columns[name + suffix].push_back(t > 0 || name[0] == 'U' ? std::real(sums[name] / along) / area : NAN);
        columns["direction" + suffix].push_back(
            std::fmod(630 - std::arg(along * sums["i_axis"]) * 180 / half_turn, 360));
        if (suffix.empty()) return;
        for (const char* name : {"density", "h0"}) columns[name].push_back(sums[name].real() / area);
        columns["area"].push_back(area);
    }

private:
    [[nodiscard]] double surface(const char* name, int t, int j, int i) const {
        return fields_.at(name)[(t * 16 + j) * 16 + i];
    }

    /// One cell's values over the farm layer of 375 m.
    [[nodiscard]] std::map<std::string, Vector> column(int t, int j, int i) const {
        const auto level = [&](const char* name, int k, int dj = 0, int di = 0) {
            return fields_.at(name)[((t * 12 + k) * 16 + j + dj) * 16 + i + di];
        };
        const auto bound = [&](int k, int dj = 0, int di = 0) {  // the sea is at height 0
            const int at = ((t * 13 + k) * 16 + j + dj) * 16 + i + di;
            return (fields_.at("PH")[at] + fields_.at("PHB")[at]) / 9.81;
        };
        const auto wind = [&](int k) {
            const double* u = &fields_.at("U")[((t * 12 + k) * 16 + j) * 17 + i];
            const double* v = &fields_.at("V")[((t * 12 + k) * 17 + j) * 16 + i];
            return Vector(u[0] + u[1], v[0] + v[16]) / 2.0;
        };
        std::map<std::string, Vector> values;
        for (int k = 0; bound(k) < 375; ++k) {
            const double vapour = level("QVAPOR", k);
            const double pressure = level("P", k) + level("PB", k);
            const double temperature = (level("T", k) + 300) * std::pow(pressure / 1e5, 2.0 / 7);
            const double density = pressure * (1 + vapour) / (temperature * (287 + 461.6 * vapour));
            const double depth = std::min(bound(k + 1), 375.0) - bound(k);
            const auto head = [&](int dj, int di) {
                return level("P", k, dj, di) + level("PB", k, dj, di) +
                       density * 9.81 * (bound(k, dj, di) + bound(k + 1, dj, di)) / 2;
            };
            if (k == 0)
                values["X_dif"] = values["tau_w"] =
                    density * std::pow(surface("UST", t, j, i), 2) * wind(0) / std::abs(wind(0));
            values["U_F"] += wind(k) * depth / 375.0;
            values["density"] += density * depth / 375;
            values["X_dif"] += density * depth * Vector(level("RUBLTEN", k), level("RVBLTEN", k));
            values["X_cor"] += density * depth * Vector(0, -surface("F", t, j, i)) * wind(k);
            values["X_pgf"] -= depth * Vector(head(0, 1) - head(0, -1), head(1, 0) - head(-1, 0)) *
                               surface("MAPFAC_M", t, j, i) / 4000.0;
            const double low = (bound(k) + bound(k + 1)) / 2;
            if (low <= 150)
                values["hub"] = wind(k) + (wind(k + 1) - wind(k)) * (150 - low) / ((bound(k + 2) - bound(k)) / 2);
        }
        values["h0"] = surface("PBLH", t, j, i);
        values["i_axis"] = {(surface("XLONG", t, j, i + 1) - surface("XLONG", t, j, i - 1)) *
                                std::cos(surface("XLAT", t, j, i) * half_turn / 180),
                            surface("XLAT", t, j, i + 1) - surface("XLAT", t, j, i - 1)};
        return values;
    }

    std::map<std::string, std::vector<double>, std::less<>> fields_;
};

Columns example_twin() {
    const ExampleRun control("control");
    const ExampleRun farm("farm");
    Columns twin;
    for (int t = 0; t < ExampleRun::times; ++t) {
        control.add_time(t, "0", twin);
        farm.add_time(t, "", twin);
        twin["beta"].push_back(twin["U_F"][t] / twin["U_F0"][t]);
        twin["M"].push_back(twin["tau_w"][t] / twin["tau_w0"][t]);
        twin["C_f0"].push_back(2 * twin["tau_w0"][t] / (twin["density"][t] * std::pow(twin["U_F0"][t], 2)));
        twin["zeta"].push_back((twin["M"][t] - 1) / (1 - twin["beta"][t]));
    }
    return twin;
}

}  // namespace

double bisect(const std::function<double(double)>& f, double low, double high) {
    const bool rising = f(high) > 0;
    if (rising == (f(low) > 0)) return NAN;
    for (int step = 0; step < 50; ++step) {
        const double middle = (low + high) / 2;
        ((f(middle) > 0) == rising ? high : low) = middle;
    }
    return high;
}

double beta_by_hand(double load, double zeta) {
    return (-zeta + std::sqrt(zeta * zeta + 4 * (load + 1) * (1 + zeta))) / (2 * (load + 1));
}

double chi_by_hand(double ct, double array_density, double c_chi) {
    const double spacing = std::sqrt(half_turn / 4 / array_density);  // in diameters
    return 1 - c_chi * (1 - std::sqrt(1 - ct)) / std::pow(1 + 0.1 * spacing, 2);
}

ExampleTurbine::ExampleTurbine() {
    std::ifstream file(SOURCE_DIR "/examples/northsea/turbine.csv");
    for (std::string line; std::getline(file, line);) {
        std::vector<double> row(3);
        char comma = 0;
        if (std::istringstream cells(line); cells >> row[0] >> comma >> row[1] >> comma >> row[2]) rows_.push_back(row);
    }
}

double ExampleTurbine::at(double wind, int column) const {
    for (std::size_t n = 1; n < rows_.size(); ++n) {
        const double t = (wind - rows_[n - 1][0]) / (rows_[n][0] - rows_[n - 1][0]);
        if (t >= 0 && t <= 1) return (1 - t) * rows_[n - 1][column] + t * rows_[n][column];
    }
    return 0;
}

FarmByHand example_turbines(int count, double area) {
    const ExampleTurbine turbine;
    return {count * half_turn * 120 * 120 / area, [=](double wind) { return turbine.ct(wind); },
            [=](double wind) { return count * turbine.megawatts(wind); }};
}

Columns coupled_by_hand(Columns columns, const FarmByHand& farm) {
    const auto chi = [&](double wind) {
        double value = 1;
        for (int pass = 0; pass < 20; ++pass)
            value = chi_by_hand(farm.ct(value * wind), farm.array_density, farm.c_chi);
        return value;
    };
    const auto ct_star = [&](double wind) { return std::pow(chi(wind), 2) * farm.ct(chi(wind) * wind); };
    for (std::size_t n = 0; n < columns.at("U_F0").size(); ++n) {
        const double wind = columns["U_F0"][n] * std::cbrt(columns.at("density")[n] / 1.225);
        const double load = farm.array_density / columns.at("C_f0")[n];
        const double zeta = columns.at("zeta")[n];
        double beta = 1;  // the wind slows until it meets the first root
        double before = 2;
        while (before - beta > 1e-10) before = std::exchange(beta, beta_by_hand(load * ct_star(beta * wind), zeta));
        const double blank = std::isnan(beta) ? NAN : 0;
        columns["beta_coupled"].push_back(beta);
        columns["C_T_star"].push_back(blank + ct_star(beta * wind));
        columns["power_gross"].push_back(blank + farm.megawatts(wind));
        columns["power_no_blockage"].push_back(blank + farm.megawatts(chi(wind) * wind));
        columns["power"].push_back(blank + farm.megawatts(chi(beta * wind) * beta * wind));
    }
    return columns;
}

const Columns& example_by_hand() {
    static const Columns twin = example_twin();
    return twin;
}

}  // namespace twoscale::testing
