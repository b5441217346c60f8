#include "twoscale/coupler/budget/accumulation.hpp"

#include "twoscale/coupler/core/numerics.hpp"

namespace twoscale {
namespace {

Accumulation detect(const std::vector<Sample>& samples, const std::string& source) {
    // A sum since the start grows along the wind at every step, and soon dwarfs one step's worth.
    double steps = 0;
    double rises = 0;
    std::vector<double> growth;
    for (std::size_t n = 1; n < samples.size(); ++n) {
        const Vec2 change = samples[n].stress - samples[n - 1].stress;
        if (samples[n].start != samples[n - 1].start || !known(change) || norm(samples[n].stress) == 0) continue;
        ++steps;
        if (dot(change, samples[n].hub_wind) > 0) ++rises;
        const double elapsed = static_cast<double>(samples[n].time - samples[n].start) /
                               static_cast<double>(samples[n].time - samples[n - 1].time);
        growth.push_back(elapsed * norm(change) / norm(samples[n].stress));
    }
    const double one_way = std::max(rises, steps - rises) / steps;
    if (steps >= 2 && one_way >= 0.95 && median(growth) > 0.6) return Accumulation::SinceStart;
    if (steps >= 3 && (one_way <= 0.8 || median(growth) < 0.3)) return Accumulation::PerStep;
    throw InputError(source + ": the stress is accumulated, and the record does not show over what period",
                     "Set cf.accumulation to since_start (as HARMONIE-AROME writes it) or per_step (as ERA5 does).");
}

}  // namespace

void undo_accumulation(std::vector<Sample>& samples, Accumulation kind, const std::string& source, Warnings& warnings) {
    if (kind == Accumulation::Auto) {
        kind = detect(samples, source);
        warnings.add(std::string("The accumulated stress was read as a sum ") +
                     (kind == Accumulation::SinceStart ? "since the run's start" : "over each output step") +
                     ". Set cf.accumulation to confirm or change that.");
    }
    std::vector<Time> times;
    for (Sample& sample : samples) {
        times.push_back(sample.time);
        if (kind == Accumulation::MeanSinceStart)
            sample.stress = static_cast<double>(sample.time - sample.start) * sample.stress;
    }
    const std::vector<bool> gaps = find_gaps(times);
    // The mean over the step that ends at each time, and that step's length.
    std::vector<Vec2> means(samples.size() + 1, missing_vector);
    std::vector<double> lengths(samples.size() + 1, missing);
    for (std::size_t n = 0; n < samples.size(); ++n) {
        const bool follows = n > 0 && !gaps[n - 1];
        lengths[n] = static_cast<double>(follows ? times[n] - times[n - 1] : usual_step(times));
        if (kind == Accumulation::PerStep) {
            if (norm(samples[n].stress) > 0) means[n] = samples[n].stress / lengths[n];
        } else if (follows && samples[n].start == samples[n - 1].start) {
            means[n] = (samples[n].stress - samples[n - 1].stress) / lengths[n];
        } else if (follows && samples[n].start == times[n - 1]) {
            means[n] = samples[n].stress / lengths[n];
        }
    }
    for (std::size_t n = 0; n < samples.size(); ++n) {
        const Vec2 after = n + 1 < samples.size() && !gaps[n] ? means[n + 1] : missing_vector;
        if (known(means[n]) && known(after)) {
            samples[n].stress = (lengths[n + 1] * means[n] + lengths[n] * after) / (lengths[n] + lengths[n + 1]);
        } else {
            samples[n].stress = known(after) ? after : means[n];
        }
        samples[n].conditions.z0_from_stress = missing;
    }
}

void orient_stress(std::vector<Sample>& samples, const std::string& source, Warnings& warnings) {
    if (!(median(collect(samples, [](const Sample& sample) { return dot(sample.stress, sample.hub_wind); })) < 0))
        return;
    for (Sample& sample : samples) sample.stress = -1 * sample.stress;
    warnings.add(source + ": the surface stress points against the wind, so it was read as the stress on the air.");
}

}  // namespace twoscale
