#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

// The method worked out a second time, as plainly as it can be, for expected values. It calls nothing of the product.

namespace twoscale::testing {

/// The settings that `coupled_by_hand` is for, and so are the references among the shared WRF runs.
inline const std::string papers_settings = "inflow: layer\ninternal: {model: layout_factor}\n";
/// The command that adds them to case.yaml.
inline const std::string add_papers_settings = "printf '" + papers_settings + "' >> case.yaml";

/// Where `f` changes sign between two points.
[[nodiscard]] double bisect(const std::function<double(double)>& f, double low, double high);

/// The root of (load + 1)·β² = 1 + ζ(1 − β), where the load is C_T*·λ/C_f0.
[[nodiscard]] double beta_by_hand(double load, double zeta);

/// The layout factor of Nishino & Smyth 2025, eq. 17.
[[nodiscard]] double chi_by_hand(double ct, double array_density, double c_chi);

/// The example's turbine of 240 m, read from its file.
class ExampleTurbine {
public:
    ExampleTurbine();
    [[nodiscard]] double megawatts(double wind) const { return at(wind, 1) / 1000; }
    [[nodiscard]] double ct(double wind) const { return at(wind, 2); }

private:
    [[nodiscard]] double at(double wind, int column) const;
    std::vector<std::vector<double>> rows_;
};

/// Values by time, under the names of the product's columns.
using Columns = std::map<std::string, std::vector<double>>;

/// A farm's turbines taken together, in one wind at the standard density.
struct FarmByHand {
    double array_density;
    std::function<double(double)> ct;
    std::function<double(double)> megawatts;
    double c_chi = 0.14;
};

/// So many of the example's turbines on an area in m².
[[nodiscard]] FarmByHand example_turbines(int count, double area);

/// Adds beta_coupled, C_T_star and the three powers, from U_F0, density, C_f0 and zeta.
[[nodiscard]] Columns coupled_by_hand(Columns columns, const FarmByHand& farm);

/// The example's twin, from its files: every column of `diagnose` that needs no advection stencil, and the farm's
/// `area`. What needs a stress is NaN at the first time.
[[nodiscard]] const Columns& example_by_hand();

}  // namespace twoscale::testing
