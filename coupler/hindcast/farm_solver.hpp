#pragma once

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/uncertainty.hpp"
#include "coupler/internal/models.hpp"

namespace twoscale {

/// How ζ is found at a time when the twin gives none.
struct ZetaChoice {
    ZetaSource preferred = ZetaSource::None;  ///< the model to try first, or None for the best of the papers'
    double given = missing;                   ///< in place of any model
};

struct SolverOptions {
    double gamma = missing;
    ZetaChoice zeta = {};
    bool shares_twin = false;  ///< with other farms, whose wakes the twin's ζ then holds
};

/// Solves the two-scale equation for one farm, a time at a time: with the twin's own ζ where that is sound, and
/// otherwise with a model's.
class FarmSolver {
public:
    /// The first three must outlive the object.
    FarmSolver(const Farm& farm, const Turbines& turbines, const FarmCalibration& calibration,
               const SolverOptions& options);

    [[nodiscard]] Solution operator()(const Diagnosis& diagnosis, const FlowState& flow = {},
                                      double outline_ratio = 1) const;

private:
    /// Sets ζ and its source.
    void choose_zeta(const Diagnosis& diagnosis, Solution& solution) const;
    /// Sets the power without the other farms' wakes, which `power_at` gives for any ζ.
    void set_alone(Solution& solution, const Function& power_at) const;

    const Farm& farm_;
    const InternalModel& model_;
    const Layout& layout_;
    const FarmCalibration& calibration_;
    SolverOptions options_;
    double array_density_;
    double rotor_area_;
    std::unique_ptr<InternalModel> alone_;
    Intervals intervals_;
};

}  // namespace twoscale
