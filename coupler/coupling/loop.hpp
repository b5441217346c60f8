#pragma once

#include <map>
#include <string>

#include "coupler/core/error.hpp"
#include "coupler/hindcast/solution.hpp"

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
    double u_plus = missing;  ///< U_F/u*
    double error = missing;   ///< the model's β less the coupled β; missing at times that are not judged
    double z0_next = missing;
    double drag_next = missing;  ///< in place of that, for a farm as drag at rotor height
};

/// How many times are in each state, of those after spin-up at which the turbines run.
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
    bool too_few = false;  ///< times were judged to show anything
    int unjudged = 0;      ///< times of the control run at which the turbines run, and this run shows nothing

    [[nodiscard]] int judged() const { return converged + saturated + diverging + pending; }
    [[nodiscard]] bool mostly_saturated() const { return saturated > 0 && 2 * saturated >= judged(); }
};

struct FarmIteration {
    std::string farm;
    std::vector<Trial> trials;  ///< in ascending time
    Progress progress;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(farm, trials, progress);
    }
};

/// One pass of the loop. The first guess has no farm run and no fingerprint.
struct Iteration {
    std::string fingerprint;  ///< of the farm run's content
    std::vector<FarmIteration> farms;
    std::string forces = {};                         ///< fingerprint of that run's stress and thrust
    bool driven = false;                             ///< whether `run` made it, rather than the case naming it
    std::vector<std::string> named = {};             ///< the case's farm_run at the time
    std::map<std::string, std::string> inputs = {};  ///< the files written for the next run, with their fingerprints

    [[nodiscard]] bool done() const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(fingerprint, farms, forces, driven, named, inputs);
    }
};

struct LoopState {
    std::string setup;  ///< fingerprint of the control run and the farms' ground, which the history is true for
    std::vector<Iteration> iterations;
    /// Fingerprints of all else that the last verdict rests on, by name. Empty where that is unknown.
    std::map<std::string, std::string> dependencies = {};
    int earlier_runs = 0;               ///< farm runs made before those last changed
    std::pair<Time, Time> period = {};  ///< the first and last time of the control run that `setup` is of
    std::string results = {};           ///< fingerprint of the table that the last pass wrote
    /// Where they are not empty, the fingerprints list the farms in this order and not by name, and `setup` is of these
    /// times and not of the period.
    std::vector<std::string> farm_order = {};
    std::vector<Time> setup_times = {};

    [[nodiscard]] int farm_runs() const;
    [[nodiscard]] bool done() const { return !iterations.empty() && iterations.back().done(); }

    template <class Archive>
    void serialize(Archive& archive) {
        archive(setup, iterations, dependencies, earlier_runs, period, results, farm_order, setup_times);
    }
};

/// Judges one farm's record, and finds its next roughness or drag from this run and all the earlier ones in `history`.
/// Throws InputError, naming `source`, if the farm run has no roughness at all.
[[nodiscard]] FarmIteration advance(const std::vector<Diagnosis>& diagnoses, const std::vector<Solution>& solutions,
                                    const Farm& farm, const std::vector<Iteration>& history, const LoopOptions& options,
                                    const std::string& source, Warnings& warnings);

}  // namespace twoscale
