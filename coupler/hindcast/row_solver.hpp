#pragma once

#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/hindcast.hpp"
#include "coupler/hindcast/uncertainty.hpp"

namespace twoscale {

/// What the hindcast gives for one time.
struct Solution {
    Flag flag = Flag::Ok;  ///< the first that applies, the diagnosis's included
    Coupled coupled = {};

    void raise(Flag other) {
        if (flag == Flag::Ok) flag = other;
    }
};

/// Solves the two-scale equation for one farm, a time at a time.
class RowSolver {
public:
    /// All three must outlive the object.
    RowSolver(const Farm& farm, const InternalModel& model, const HindcastOptions& options);

    /// From a row's diagnosis, and what the flow model gave for it.
    [[nodiscard]] Solution operator()(const Row& row) const;

private:
    /// With only ζ and its source.
    [[nodiscard]] Solution choose_zeta(const Row& row) const;
    /// Sets the power without the other farms' wakes, which `power_at` gives for any ζ.
    void set_alone(Coupled& coupled, const FlowState& flow, const Function& power_at) const;

    const Farm& farm_;
    const InternalModel& model_;
    const HindcastOptions& options_;
    const Layout& layout_;
    double array_density_;
    double rotor_area_;
    std::unique_ptr<InternalModel> alone_;
    ZetaErrors errors_;
};

}  // namespace twoscale
