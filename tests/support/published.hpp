#pragma once

#include <map>
#include <string>
#include <vector>

#include "coupler/internal/endless_array.hpp"

// twoscale's models on the published data sets, for the tests and the validation page alike.

namespace twoscale::testing {

struct Simulation {
    PeriodicArray array;
    double ct_star;
    double beta;

    [[nodiscard]] double modelled(const WakeConstants& constants = {}) const {
        return array.ct * square(periodic_layout_factor(array, constants));
    }
};

/// The 50 large-eddy simulations of Kirby, Nishino & Dunstan 2022.
[[nodiscard]] std::vector<Simulation> periodic_simulations(const std::string& data);

/// The mean relative error of the momentum equation's β on those, given their C_T*.
[[nodiscard]] double periodic_beta_error(const std::vector<Simulation>& simulations);

/// The mean relative error of β³ on the 29 finite farms of Kirby et al. 2025, with M from the stress ratio.
[[nodiscard]] double finite_farm_error(const std::string& data, bool linear);

struct SizeFit {
    double zeta;
    int speed_ups;  ///< hours with β ≥ 1
    int flagged;
};

/// The Unified Model twins, by farm size in km, through the product's flagging and fitting.
[[nodiscard]] std::map<double, SizeFit> unified_model_fits(const std::string& data);

}  // namespace twoscale::testing
