#include "tests/support/published.hpp"

#include "coupler/budget/diagnosis.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/calibration.hpp"
#include "coupler/theory/momentum.hpp"
#include "tests/support/scratch.hpp"

namespace twoscale::testing {

std::vector<Simulation> periodic_simulations(const std::string& data) {
    const Sheet sheet(data + "/published/kirby2022_les50.csv");
    std::vector<Simulation> simulations;
    for (std::size_t n = 0; n < sheet.rows(); ++n) {
        simulations.push_back({{{sheet["Sx_D"][n], sheet["Sy_D"][n]}, sheet["theta_deg"][n], 0.75, sheet["cf0"][n]},
                               sheet["ct_star"][n],
                               sheet["beta_corrected"][n]});
    }
    return simulations;
}

double periodic_beta_error(const std::vector<Simulation>& simulations) {
    return mean(collect(simulations, [](const Simulation& one) {
        return std::abs(solve_beta({one.ct_star, one.array.array_density() / one.array.cf0}, Availability::linear(0)) /
                            one.beta -
                        1);
    }));
}

double finite_farm_error(const std::string& data, bool linear) {
    const Sheet sheet(data + "/published/kirby2025_finite_les.csv");
    std::vector<double> errors;
    for (std::size_t n = 0; n < sheet.rows(); ++n) {
        if (sheet["in_5p7_set"][n] != 1) continue;
        const double cf0 = sheet["cf0_derived"][n];
        const auto supply =
            Availability::from_stress_ratio(sheet["HF_m"][n] / sheet["L_m"][n] / cf0, sheet["tau_ratio_derived"][n]);
        const double beta =
            solve_beta({sheet["ct_star_model"][n], sheet["lambda"][n] / cf0}, linear ? supply.linearised() : supply);
        errors.push_back(std::abs(cube(beta) / (1 - sheet["Pi_F"][n]) - 1));
    }
    return mean(errors);
}

std::map<double, SizeFit> unified_model_fits(const std::string& data) {
    const Sheet sheet(data + "/published/um_twin_timeseries.csv");
    const auto size = sheet["farm_diameter_km"];
    const auto beta = sheet["beta_hub"];
    const auto m = sheet["M"];
    std::map<double, std::vector<Observation>> records;
    std::map<double, SizeFit> fits;
    for (std::size_t n = 0; n < size.size(); ++n) {
        records[size[n]].push_back({3600 * static_cast<Time>(n), beta[n], m[n]});
        fits[size[n]].speed_ups += beta[n] >= 1 ? 1 : 0;
        fits[size[n]].flagged += judge_response(beta[n], m[n]) != Flag::Ok ? 1 : 0;
    }
    for (auto& [km, fit] : fits) fit.zeta = fit_correction(records.at(km)).value().factor;
    return fits;
}

}  // namespace twoscale::testing
