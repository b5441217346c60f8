#pragma once

#include <string>

#include "twoscale/coupler/budget/row.hpp"
#include "twoscale/coupler/core/error.hpp"

namespace twoscale {

struct LoopOptions {
    double gamma = 2;
    double tolerance = 0.005;   ///< on |β − coupled β|
    double share = 0.95;        ///< of the unsaturated times that must be within it
    double max_fraction = 0.2;  ///< the largest z0, over the lowest level's height
};

/// What one farm run showed at one time, and what was asked of the next.
struct Trial {
    Time time = 0;
    double z0 = missing;
    double slip = missing;   ///< U_F/u*
    double error = missing;  ///< the model's β less the coupled β; missing at times that are not judged
    double z0_next = missing;
};

/// How many times are in each state, after spin-up.
struct Progress {
    int converged = 0;
    int saturated = 0;  ///< short of drag, with z0 at its bound
    int diverging = 0;  ///< further off than in the run before
    int pending = 0;
    double median_error = missing;  ///< of |β − coupled β| over unsaturated times
    double error_95 = missing;
    double saturated_shortfall = missing;  ///< mean share of the demanded drag that is missing at saturated times
    double saturated_error = missing;      ///< the most that the model's β is too high there
    bool done = false;
};

struct FarmIteration {
    std::string farm;
    std::vector<Trial> trials;  ///< in ascending time
    Progress progress;
};

/// One pass of the loop. The first guess has no farm run and no fingerprint.
struct Iteration {
    std::string fingerprint;  ///< of the farm run's content
    std::vector<FarmIteration> farms;

    [[nodiscard]] bool done() const;
};

struct LoopState {
    std::string setup;  ///< fingerprint of the control run and the farms' ground, which the history is true for
    std::vector<Iteration> iterations;

    [[nodiscard]] int farm_runs() const;
    [[nodiscard]] bool done() const { return !iterations.empty() && iterations.back().done(); }
};

/// Judges one farm's rows, and sets their `z0` and `z0_next` from this run and all the earlier ones in `history`.
/// Throws InputError, naming `source`, if the farm run has no roughness at all.
[[nodiscard]] FarmIteration advance(std::vector<Row>& rows, const Farm& farm, const std::vector<Iteration>& history,
                                    const LoopOptions& options, const std::string& source, Warnings& warnings);

}  // namespace twoscale
