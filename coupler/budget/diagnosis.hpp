#pragma once

#include <optional>

#include "coupler/budget/flag.hpp"
#include "coupler/budget/run_state.hpp"

namespace twoscale {

/// The farm run at one time, and what it shows beside the control run.
struct TwinState : RunState {
    double beta = missing;
    double m = missing;
    double m_budget = missing;  ///< M from the five terms
    double zeta = missing;
    double upstream = missing;      ///< the share by which the wind ahead of the farm is slower
    double far_upstream = missing;  ///< the same at the most upwind corner of the farm's window

    template <class Archive>
    void serialize(Archive& archive) {
        RunState::serialize(archive);
        archive(beta, m, m_budget, zeta, upstream, far_upstream);
    }
};

/// The weather over one farm at one time, or in one state of a wind climate.
struct Diagnosis {
    bool dated = true;       ///< false for a state of a climate, which has no time
    double hours = missing;  ///< for which it stands
    Flag flag = Flag::Ok;
    RunState control;
    std::optional<TwinState> twin;
    double cf0 = missing;
    double length = missing;        ///< of the farm along the wind, m
    double stress_ratio = missing;  ///< τ_t0/τ_w0 at the top of the farm layer
    double rotor_ratio = 1;         ///< the speed at which a lone turbine reads its curves, over U_F
    double assumed_error = 0;       ///< what assumptions about the weather add to the 95% error of ln ζ

    [[nodiscard]] Time time() const { return control.time; }
    /// The twin's state, or one whose numbers are all missing.
    [[nodiscard]] const TwinState& farm_run() const {
        static const TwinState none;
        return twin ? *twin : none;
    }
    /// Whether the twin's own ζ may enter a statistic or a fit.
    [[nodiscard]] bool sound() const { return flag != Flag::SpinUp && known(farm_run().zeta); }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(dated, hours, flag, control, twin, cf0, length, stress_ratio, rotor_ratio, assumed_error);
    }
};

/// One value for each farm, and within that for each of some times. The times are the same for all farms.
template <class Value>
using Block = std::vector<std::vector<Value>>;

struct DiagnosisOptions {
    Time spin_up = 0;
    bool rotor_inflow = false;  ///< the turbines read their curves at the rotor-equivalent speed, and not at U_F
};

/// Whether β and M give a ζ that means something: Ok, or why not.
[[nodiscard]] Flag judge_response(double beta, double m);

/// Diagnoses one time, which stands for `hours`. `farm_run` is null where there is none.
[[nodiscard]] Diagnosis diagnose(RunState control, const RunState* farm_run, double hours, const Farm& farm,
                                 const DiagnosisOptions& options);

}  // namespace twoscale
