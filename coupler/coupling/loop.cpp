#include "coupler/coupling/loop.hpp"

#include <fmt/format.h>

#include "coupler/budget/drag.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/hindcast/balance.hpp"
#include "coupler/hindcast/extractability.hpp"

namespace twoscale {
namespace {

/// ln(1 + z1/z0), which is ln z1 − ln z0 for any usual z0. By the log law U_F/u* rises with it at the slope 1/κ.
double smoothness(double z0, const Diagnosis& diagnosis) {
    return std::log1p(diagnosis.control.conditions.lowest_level / z0);
}

/// U_F/u*, the farm layer's wind in wall units, with the thrust counted in u*.
double u_plus_of(const RunState& run) {
    return run.speed / std::sqrt(run.sink() / run.conditions.density);
}

/// The coupled β and C_T* that the model can reach, with the farm as its grid holds it.
double target_beta(const Solution& solution) {
    return value_or(solution.beta_on_grid, solution.beta);
}

double target_ct_star(const Solution& solution) {
    return value_or(solution.ct_star_on_grid, solution.ct_star);
}

double demanded_u_plus(const Diagnosis& diagnosis, const Solution& solution, const Farm& farm, double gamma) {
    return std::sqrt(2 / friction_demand(target_ct_star(solution), farm.array_density(), diagnosis.cf0,
                                         target_beta(solution), gamma));
}

const Trial* trial_at(const Iteration& iteration, const std::string& farm, Time time) {
    for (const FarmIteration& past : iteration.farms) {
        if (past.farm != farm) continue;
        const auto found = std::lower_bound(past.trials.begin(), past.trials.end(), time,
                                            [](const Trial& trial, Time t) { return trial.time < t; });
        if (found != past.trials.end() && found->time == time) return &*found;
    }
    return nullptr;
}

/// The secant slope of U_F/u* through this run and every earlier one, by least squares. Near runs count most. Runs too
/// close together to tell a slope leave the log law's, and the result stays within a factor of 2 below and 3 above it.
double secant_slope(const Trial& now, const Diagnosis& diagnosis, const std::string& farm,
                    const std::vector<Iteration>& history) {
    constexpr double log_law = 1 / von_karman;
    constexpr double prior = 0.01;
    double product = prior * log_law;
    double power = prior;
    for (const Iteration& iteration : history) {
        const Trial* past = trial_at(iteration, farm, now.time);
        if (past == nullptr || !known(past->z0 + past->u_plus)) continue;
        const double run = smoothness(past->z0, diagnosis) - smoothness(now.z0, diagnosis);
        const double weight = 1 / square(1 + 4 * square(run));
        product += weight * run * (past->u_plus - now.u_plus);
        power += weight * square(run);
    }
    return std::clamp(product / power, log_law / 2, 3 * log_law);
}

/// A log layer over the farm's roughness has U_F/u* = (ln(H_F/z0) − 1)/κ. The turbines mix the layer, so less roughness
/// gives that friction: a geometric mean of 0.7 times as much in twelve converged WRF runs, with a range of 0.3 to 1.4.
double first_guess(double u_plus, const Footprint& footprint) {
    return 0.7 * footprint.layer_height * std::exp(-1 - von_karman * u_plus);
}

double within_bounds(double z0, const RunState& control, const LoopOptions& options) {
    const double least = surface_roughness(control);
    return std::clamp(z0, least, std::max(options.max_fraction * control.conditions.lowest_level, least));
}

double next_roughness(const Trial& now, const Diagnosis& diagnosis, const Solution& solution, const Farm& farm,
                      const std::vector<Iteration>& history, const LoopOptions& options) {
    const double lowest = diagnosis.control.conditions.lowest_level;
    const double least = surface_roughness(diagnosis.control);
    if (target_ct_star(solution) == 0) return least;
    const double target = demanded_u_plus(diagnosis, solution, farm, options.gamma);
    if (!known(target + least)) return missing;
    double z0 = first_guess(target, farm.footprint);
    if (known(now.z0 + now.u_plus)) {
        const double from = smoothness(now.z0, diagnosis);
        const double step = (target - now.u_plus) / secant_slope(now, diagnosis, farm.name, history);
        z0 = lowest / std::expm1(std::clamp(from + step, from / 4, from + 6));
    }
    return within_bounds(z0, diagnosis.control, options);
}

/// A time that the farm run lacks has only the first guess, which may be off by a factor of three. It takes the factor
/// by which the times on either side have corrected theirs.
void correct_guesses(std::vector<Trial>& trials, const std::vector<Diagnosis>& diagnoses,
                     const std::vector<Solution>& solutions, const Farm& farm, const LoopOptions& options) {
    std::vector<double> times;
    std::vector<double> corrections;
    std::vector<std::pair<std::size_t, double>> guesses;
    for (std::size_t n = 0; n < trials.size(); ++n) {
        const Trial& trial = trials[n];
        if (!known(trial.z0_next) || target_ct_star(solutions[n]) == 0) continue;
        const double guess =
            first_guess(demanded_u_plus(diagnoses[n], solutions[n], farm, options.gamma), farm.footprint);
        if (!known(trial.z0 + trial.u_plus)) {
            guesses.emplace_back(n, guess);
        } else if (known(trial.error)) {
            times.push_back(static_cast<double>(trial.time));
            corrections.push_back(std::log(trial.z0_next / guess));
        }
    }
    for (const auto& [n, guess] : guesses) {
        const auto time = static_cast<double>(trials[n].time);
        if (times.empty() || time < times.front() || time > times.back()) continue;
        trials[n].z0_next =
            within_bounds(guess * std::exp(interpolate(times, corrections, time)), diagnoses[n].control, options);
    }
}

/// Times with no demand of their own, such as a run's first frame, take the nearest that has one.
void fill_gaps(std::vector<Trial>& trials, double Trial::*next, bool by_logarithm) {
    std::vector<double> times;
    std::vector<double> values;
    for (const Trial& trial : trials) {
        if (!known(trial.*next)) continue;
        times.push_back(static_cast<double>(trial.time));
        values.push_back(by_logarithm ? std::log(trial.*next) : trial.*next);
    }
    for (Trial& trial : trials) {
        if (known(trial.*next) || times.empty()) continue;
        const double value = interpolate(times, values, static_cast<double>(trial.time));
        trial.*next = by_logarithm ? std::exp(value) : value;
    }
}

/// The coefficient is C_T*·λ, but for the little by which the columns' own winds differ from U_F.
double next_drag(const Diagnosis& diagnosis, const Solution& solution, const Farm& farm) {
    const RunState& run = diagnosis.farm_run();
    const double gain = run.conditions.rotor_drag * 0.5 * run.conditions.density * square(run.speed) / run.thrust;
    return target_ct_star(solution) * farm.array_density() * (gain > 0.5 && gain < 2 ? gain : 1);
}

void check_drag(const std::vector<Diagnosis>& diagnoses, const std::vector<Solution>& solutions, const Farm& farm,
                const std::string& source) {
    std::vector<double> thrusts;
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        if (solutions[n].ct_star > 0) thrusts.push_back(diagnoses[n].farm_run().thrust);
    }
    if (quantile(thrusts, 1) != 0) return;
    throw InputError("drag-ignored",
                     fmt::format("{} took no thrust at rotor height from farm \"{}\"", source, farm.name),
                     "Give the model the file that `couple` wrote for this case, with the lines in namelist.twoscale, "
                     "or for MPAS in streams.twoscale.");
}

/// The roughness that the farm run had: as it reports it; or as planned, if its stress agrees; or as its stress
/// implies.
double roughness_in_run(const Diagnosis& diagnosis, const Trial* plan, const Footprint& footprint) {
    const Conditions& seen = diagnosis.farm_run().conditions;
    if (!known(diagnosis.farm_run().tau_w)) return missing;
    if (known(seen.z0)) return seen.z0;
    if (known(footprint.stated_z0)) return footprint.stated_z0;
    if (plan != nullptr && !(std::abs(neutral_drag(seen.z0_from_stress, seen.lowest_level) /
                                          neutral_drag(plan->z0_next, seen.lowest_level) -
                                      1) > 0.15)) {
        return plan->z0_next;
    }
    return seen.z0_from_stress;
}

/// The farm run's friction coefficient, with the thrust counted in it, over the control's.
double friction_ratio(const Diagnosis& diagnosis) {
    return diagnosis.farm_run().m / square(diagnosis.farm_run().beta);
}

/// Below this ratio the farm run has no farm to speak of.
constexpr double bare_friction_ratio = 1.05;

void check_roughness_used(const std::vector<Diagnosis>& diagnoses, const std::vector<Solution>& solutions,
                          const std::vector<Trial>& trials, const Farm& farm, const Iteration* last,
                          const std::string& source, Warnings& warnings) {
    std::vector<double> delivered;  // where the turbines run
    std::vector<double> departures;
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        const Diagnosis& diagnosis = diagnoses[n];
        if (diagnosis.flag == Flag::SpinUp || !(solutions[n].ct_star * farm.array_density() > 0.3 * diagnosis.cf0))
            continue;
        delivered.push_back(friction_ratio(diagnosis));
        if (const Trial* plan = last != nullptr ? trial_at(*last, farm.name, diagnosis.time()) : nullptr) {
            departures.push_back(std::abs(std::log(trials[n].z0 / plan->z0_next)));
        }
    }
    if (quantile(delivered, 0.75) < bare_friction_ratio) {
        throw InputError(
            "roughness-ignored",
            fmt::format("{} ignored its roughness: over farm \"{}\" the surface drags no more than in the control run",
                        source, farm.name),
            "If the run had the farm as drag, keep the hook's thrust in its output. Stock WRF and MPAS reset the "
            "roughness at "
            "every step, so add the hook (`twoscale hook install`), rebuild, and use the lines in namelist.twoscale, "
            "or for MPAS in streams.twoscale.");
    }
    if (const double departure = median(departures); departure > 0.1) {
        warnings.add(
            "stale-roughness",
            fmt::format("{} did not use the last roughness written for farm \"{}\": it ignored that file, and its z0 "
                        "is off by a factor "
                        "of {:.2g} (median). The next step starts from the roughness that it did have.",
                        source, farm.name, std::exp(departure)));
    }
}

/// A few times prove nothing, since the flow takes an hour or two to answer a roughness. Nor does a run that is unsound
/// at most of its times.
bool too_few(const std::vector<Time>& judged, int unjudged, int unreadable) {
    constexpr int fewest = 4;
    constexpr Time shortest = Time{3} * 3600;
    const int count = static_cast<int>(judged.size());
    return count < fewest || count <= unreadable || (judged.back() - judged.front() < shortest && count < unjudged);
}

Progress judge(const std::vector<Trial>& trials, const std::vector<Diagnosis>& diagnoses,
               const std::vector<Solution>& solutions, const Farm& farm, const Iteration* last,
               const LoopOptions& options) {
    Progress progress;
    std::vector<double> errors;
    std::vector<double> shortfalls;
    std::vector<Time> judged;
    int unreadable = 0;
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        const Trial& trial = trials[n];
        const bool idle = target_ct_star(solutions[n]) == 0;
        if (!known(trial.error) && !idle && diagnoses[n].flag != Flag::SpinUp && diagnoses[n].flag != Flag::Calm) {
            ++progress.unjudged;
            unreadable += diagnoses[n].twin ? 1 : 0;
        }
        const double error = std::abs(trial.error);
        // Turbines that stand still agree with any roughness, and would only thin out the times that count.
        if (!known(error) || (idle && error <= options.tolerance)) continue;
        // The wind takes hours to recover once they have stopped, and no further run can hasten that.
        if (idle && friction_ratio(diagnoses[n]) < bare_friction_ratio) continue;
        judged.push_back(trial.time);
        if (trial.error > options.tolerance &&
            trial.z0 >= 0.97 * options.max_fraction * diagnoses[n].control.conditions.lowest_level) {
            ++progress.saturated;
            shortfalls.push_back(
                1 - square(demanded_u_plus(diagnoses[n], solutions[n], farm, options.gamma) / trial.u_plus));
            progress.saturated_error = std::fmax(progress.saturated_error, error);
            continue;
        }
        errors.push_back(error);
        const Trial* before = last != nullptr ? trial_at(*last, farm.name, trial.time) : nullptr;
        if (error <= options.tolerance) {
            ++progress.converged;
        } else if (before != nullptr && error > std::abs(before->error) + options.tolerance / 10) {
            ++progress.diverging;
        } else {
            ++progress.pending;
        }
    }
    progress.median_error = median(errors);
    progress.error_95 = quantile(errors, 0.95);
    progress.saturated_shortfall = mean(shortfalls);
    progress.too_few = too_few(judged, progress.unjudged, unreadable);
    progress.done = !progress.too_few && !progress.mostly_saturated() &&
                    progress.converged >= options.share * static_cast<double>(errors.size());
    return progress;
}

}  // namespace

bool Iteration::done() const {
    return !farms.empty() &&
           std::all_of(farms.begin(), farms.end(), [](const FarmIteration& farm) { return farm.progress.done; });
}

int LoopState::farm_runs() const {
    return static_cast<int>(std::count_if(iterations.begin(), iterations.end(),
                                          [](const Iteration& one) { return !one.fingerprint.empty(); }));
}

FarmIteration advance(const std::vector<Diagnosis>& diagnoses, const std::vector<Solution>& solutions, const Farm& farm,
                      const std::vector<Iteration>& history, const LoopOptions& options, const std::string& source,
                      Warnings& warnings) {
    const bool rough = farm.footprint.as_roughness();
    const Iteration* last = history.empty() ? nullptr : &history.back();
    FarmIteration result{farm.name, {}, {}};
    // A collapse is not flagged in the spin-up, where it begins.
    const bool collapsed = std::any_of(diagnoses.begin(), diagnoses.end(),
                                       [](const Diagnosis& diagnosis) { return diagnosis.flag == Flag::Collapsed; });
    for (std::size_t n = 0; n < diagnoses.size(); ++n) {
        const Diagnosis& diagnosis = diagnoses[n];
        const Solution& solution = solutions[n];
        Trial& trial = result.trials.emplace_back(Trial{diagnosis.time()});
        if (diagnosis.flag != Flag::Collapsed && !(collapsed && diagnosis.flag == Flag::SpinUp))
            trial.u_plus = u_plus_of(diagnosis.farm_run());
        if (diagnosis.flag != Flag::SpinUp && diagnosis.flag != Flag::Calm && diagnosis.flag != Flag::Collapsed &&
            diagnosis.flag != Flag::ZetaOutOfRange)
            trial.error = diagnosis.farm_run().beta - target_beta(solution);
        if (farm.footprint.as_drag) trial.drag_next = next_drag(diagnosis, solution, farm);
        if (!rough) continue;
        trial.z0 = roughness_in_run(diagnosis, last != nullptr ? trial_at(*last, farm.name, diagnosis.time()) : nullptr,
                                    farm.footprint);
        trial.z0_next = next_roughness(trial, diagnosis, solution, farm, history, options);
    }
    if (rough) {
        check_roughness_used(diagnoses, solutions, result.trials, farm, last, source, warnings);
        correct_guesses(result.trials, diagnoses, solutions, farm, options);
        fill_gaps(result.trials, &Trial::z0_next, true);
    }
    if (farm.footprint.as_drag) {
        check_drag(diagnoses, solutions, farm, source);
        fill_gaps(result.trials, &Trial::drag_next, false);
    }
    result.progress = judge(result.trials, diagnoses, solutions, farm, last, options);
    return result;
}

}  // namespace twoscale
