#pragma once

#include <string>
#include <vector>

#include "coupler/core/numbers.hpp"
#include "coupler/hindcast/solution.hpp"
#include "tests/support/records.hpp"

// The flow model on WRF twins and large-eddy simulations, for the tests and the validation page alike.

namespace twoscale::testing {

/// A control-alone hindcast of one farm beside its twin.
struct TwinCheck {
    std::string name;
    double error = 0;            ///< of the net energy, as a share of the twin's
    double zeta_ratio = 0;       ///< the geometric mean of ζ over the twin's
    bool covered = false;        ///< by the interval
    double map_error = missing;  ///< root mean square of the deficit, over the twin's cells inside its boundary zone
    double map_size = missing;   ///< the same of the twin's deficit itself
};

/// Each twin of wrf/regimes, uncalibrated, with one model of ζ.
[[nodiscard]] std::vector<TwinCheck> regime_checks(const std::string& data, ZetaSource model);

/// One of the 27 simulations of Lanzilao & Meyers 2024, modelled from its inflow and its own C_T*.
struct InflowCheck {
    std::string name;
    double efficiency;  ///< of the farm scale, 1 − Π_F
    double beta;
    double first_row;  ///< its power over a lone turbine's
    double modelled_beta;
    double modelled_first_row;

    [[nodiscard]] double error() const { return cube(modelled_beta) / efficiency - 1; }
};

[[nodiscard]] std::vector<InflowCheck> inflow_checks(const std::string& data);

/// One of those again, by the default models, from its inflow and its layout. Errors are relative.
struct TurbineCheck {
    std::string name;
    double efficiency;  ///< the simulated farm's power over that of as many lone turbines
    double power_error;
    double first_row_error;
    double share_error;     ///< the mean size of the error of each turbine's power over the farm's mean
    double slowdown_error;  ///< of 1 − β
    bool covered;           ///< the power is in the interval
};

[[nodiscard]] std::vector<TurbineCheck> turbine_checks(const std::string& data,
                                                       const HindcastOptions& options = options_with("wake"));

}  // namespace twoscale::testing
