#pragma once

#include <string>
#include <vector>

#include "coupler/core/numbers.hpp"
#include "coupler/hindcast/solution.hpp"
#include "tests/support/records.hpp"
#include "tests/support/solved_farm.hpp"

// The models on WRF twins and on simulations of whole farms, for the tests and the validation page alike.

namespace twoscale::testing {

/// The diagnoses of a control run, with what its twin's table gives after spin-up.
[[nodiscard]] Block<Diagnosis> with_twin(Block<Diagnosis> diagnoses, const FarmSet& set, const Sheet& twin);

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

/// The default models on a twin's control run alone, beside their own hindcast of the twin.
struct DefaultTwinCheck : TwinCheck {
    double slowdown_ratio = 0;  ///< 1 − β over the twin's, as means after spin-up
    double drag_ratio = 0;      ///< likewise the turbines' thrust, over the drag that the farm run had
};

/// In the order of `regime_checks`.
[[nodiscard]] std::vector<DefaultTwinCheck> default_twin_checks(const std::string& data);

/// One of the 27 simulations of Lanzilao & Meyers 2024, modelled from its inflow and its own C_T*.
struct InflowCheck {
    std::string name;
    double efficiency;  ///< of the farm scale, 1 − Π_F
    double beta;
    double modelled_beta;

    [[nodiscard]] double error() const { return cube(modelled_beta) / efficiency - 1; }
};

[[nodiscard]] std::vector<InflowCheck> inflow_checks(const std::string& data);

/// One of those again, by the default models, from its inflow and its layout. Errors are relative.
struct TurbineCheck {
    std::string name;
    double efficiency;  ///< the simulated farm's power over that of as many lone turbines
    double first_row;   ///< the same of its first row
    double power_error;
    double first_row_error;
    double share_error;     ///< the mean size of the error of each turbine's power over the farm's mean
    double slowdown_error;  ///< of 1 − β
    bool covered;           ///< the power is in the interval
    IntervalCheck interval;
};

[[nodiscard]] std::vector<TurbineCheck> turbine_checks(const std::string& data,
                                                       const HindcastOptions& options = options_with("wake"));

/// One farm of measured/edf_rans under one boundary layer, by the default models with no spread in direction.
struct RansCheck {
    std::string name;
    /// For each of its simulations, which differ in direction and roughness; see TurbineCheck.
    std::vector<double> power_errors = {};
    std::vector<double> share_errors = {};
    std::vector<IntervalCheck> intervals = {};
    IntervalCheck together = {};  ///< for their summed power
};

/// All but the simulations at 13 m/s, whose powers do not fit their inflow and curves.
[[nodiscard]] std::vector<RansCheck> rans_checks(const std::string& data);

}  // namespace twoscale::testing
