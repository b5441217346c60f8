#include "coupler/budget/accumulation.hpp"

#include <fmt/format.h>

#include "coupler/core/numerics.hpp"

namespace twoscale {
namespace {

constexpr Time longest_mean = 6 * 3600;

/// Whether the stress behaves as a sum since the start: it grows along the wind at every step, and faster than the wind
/// explains.
bool stress_runs_on(const std::vector<Sample>& samples) {
    const double sign = stress_is_reversed(samples) ? -1 : 1;
    double rises = 0;
    std::vector<double> growth;  // each step's rise over the mean rise so far, which is about 1 for such a sum
    std::vector<double> drag;
    for (std::size_t n = 1; n < samples.size(); ++n) {
        const Vec2 change = samples[n].stress - samples[n - 1].stress;
        if (samples[n].start != samples[n - 1].start || !known(change) || norm(samples[n].stress) == 0) continue;
        if (sign * dot(change, samples[n].hub_wind) > 0) ++rises;
        const double elapsed = static_cast<double>(samples[n].time - samples[n].start) /
                               static_cast<double>(samples[n].time - samples[n - 1].time);
        growth.push_back(elapsed * norm(change) / norm(samples[n].stress));
        drag.push_back(norm(samples[n].stress) / square(norm(samples[n].hub_wind)));
    }
    const auto steps = static_cast<double>(growth.size());
    const bool plain =
        steps >= 2 && (norm(samples.front().stress) == 0 || (steps >= 6 && drag.back() > 2 * drag.front()));
    return plain && rises >= 0.95 * steps && median(growth) > 0.6;
}

/// Whether the heat flux behaves as a sum since the start. A true flux can grow for hours too, so this one must start
/// from zero or grow for over 12 steps.
bool heat_runs_on(const std::vector<Sample>& samples) {
    const auto sizes = collect(samples, [](const Sample& sample) { return std::abs(sample.conditions.heat_flux); });
    const auto stalls = [](double before, double after) { return !(after > before); };
    return sizes.size() > 2 && std::adjacent_find(sizes.begin(), sizes.end(), stalls) == sizes.end() &&
           (sizes.front() == 0 || (sizes.size() > 12 && sizes.back() > 6 * sizes.front()));
}

[[noreturn]] void refuse_restart(const std::string& source, const char* flux, Time time) {
    throw InputError(
        "sum-restarts",
        fmt::format("{}: the sum or mean of the {} begins anew before {}, which the files do not state", source, flux,
                    iso_time(time)),
        "If forecasts were joined, give each one's own file, or set cf.accumulation_period to their length.");
}

/// The mean stress over a period.
struct Mean {
    Vec2 stress = missing_vector;
    Time from = 0;
    Time to = 0;

    [[nodiscard]] double middle() const { return static_cast<double>(from + to) / 2; }
};

/// Whether the mean stress between two samples is against a fresh wind at both, as it is where a sum falls back.
bool opposes_wind(Vec2 stress, const Sample& before, const Sample& after) {
    // Over a long step the wind may have turned round and back.
    if (after.time - before.time > 3 * 3600 && norm(after.stress) > 0.75 * norm(before.stress)) return false;
    const auto against = [&](Vec2 wind) { return norm(wind) > 4 && dot(stress, wind) < -0.01 * norm(wind); };
    return against(before.hub_wind) && against(after.hub_wind);
}

/// The mean stress over the shortest known period before each time. Two sums with one start give it by their
/// difference.
std::vector<Mean> means_of(const std::vector<Sample>& samples, const std::vector<OutputTime>& times,
                           const SumReading& reading) {
    const Time longest = std::max(reading.step * 3 / 2, longest_mean);
    std::vector<Mean> means(samples.size());
    for (std::size_t n = 0; n < samples.size(); ++n) {
        const bool adds = n > 0 && times[n].period.first == times[n - 1].period.first;
        const Time from = adds ? times[n - 1].period.second : times[n].period.first;
        const Time to = times[n].period.second;
        // A sum may be missing at its own start, and then counts as zero.
        const bool onto = adds && (from > times[n].period.first || known(samples[n - 1].stress));
        const Vec2 sum = onto ? samples[n].stress - samples[n - 1].stress : samples[n].stress;
        if (to > from && to - from <= longest && norm(sum) > 0)
            means[n] = {sum / static_cast<double>(to - from), from, to};
        if (onto && !reading.source.empty() && opposes_wind(means[n].stress, samples[n - 1], samples[n]))
            refuse_restart(reading.source, "stress", to);
    }
    return means;
}

}  // namespace

void complete_periods(std::vector<OutputTime>& run, bool per_step) {
    const Time step = usual_step(times_of(run));
    for (std::size_t n = 0; n < run.size(); ++n) {
        const Time before = n > 0 && !run[n - 1].gap_follows ? run[n - 1].time : run[n].time - step;
        if (run[n].period == unknown_period) run[n].period = {per_step ? before : run[n].start, run[n].time};
    }
}

void check_separate_sums(const std::vector<Sample>& samples, const std::vector<OutputTime>& times,
                         const std::string& source) {
    bool stress_apart = true;
    bool heat_apart = true;
    for (std::size_t n = 1; n < samples.size(); ++n) {
        stress_apart = stress_apart && times[n].period.first != times[n - 1].period.first;
        const double period = samples[n].conditions.heat_period;
        heat_apart = heat_apart && period > 0 && period <= static_cast<double>(samples[n].time - samples[n - 1].time);
    }
    const bool stress = stress_apart && stress_runs_on(samples);
    if (!stress && !(heat_apart && heat_runs_on(samples))) return;
    throw InputError(
        "running-sum",
        fmt::format("{}: the {} grows as a sum since the start does, but was read as a sum over each period", source,
                    stress ? "stress" : "heat flux"),
        fmt::format("Set cf.{} to since_start, with no cf.accumulation_period unless it begins anew.",
                    stress ? "accumulation" : "heat_accumulation"));
}

void undo_sums(std::vector<Sample>& samples, const std::vector<OutputTime>& times, const SumReading& reading) {
    if (!reading.summed) return;
    for (std::size_t n = 0; n < samples.size() && reading.averaged; ++n)
        samples[n].stress = static_cast<double>(times[n].period.second - times[n].period.first) * samples[n].stress;
    const std::vector<Mean> means = means_of(samples, times, reading);
    for (std::size_t n = 0; n < samples.size(); ++n) {
        const Time now = samples[n].time;
        const Mean& own = means[n];
        const bool followed = n + 1 < samples.size() && known(means[n + 1].stress) && means[n + 1].from == now;
        samples[n].stress = own.stress;
        samples[n].conditions.z0_from_stress = missing;
        if (!followed) continue;
        const Mean& next = means[n + 1];
        // A mean from a forecast's start that reaches back past the last sample says little of this time.
        if (!known(own.stress) || (n == 0 ? own.to - own.from > next.to - next.from : own.from < samples[n - 1].time)) {
            samples[n].stress = next.stress;
        } else if (own.to == now) {
            const double share = (static_cast<double>(now) - own.middle()) / (next.middle() - own.middle());
            samples[n].stress = (1 - share) * own.stress + share * next.stress;
        }
    }
}

void undo_heat_means(std::vector<Sample>& samples, const SumReading& reading) {
    const auto began = [](const Sample& sample) {
        const double period = sample.conditions.heat_period;
        return std::isinf(period) ? sample.start : sample.time - std::llround(period);
    };
    const auto sum = [&](const Sample& sample) {
        return sample.conditions.heat_flux * static_cast<double>(sample.time - began(sample));
    };
    std::vector<double> totals(samples.size(), missing);  // J/m², where they run on from the sample before
    for (std::size_t n = samples.size(); n-- > 0;) {
        Sample& own = samples[n];
        if (own.conditions.heat_period == 0) continue;
        if (own.conditions.heat_period < 0) {
            const Time step = n > 0 && samples[n - 1].start == own.start ? own.time - samples[n - 1].time : 0;
            totals[n] = own.conditions.heat_flux;
            own.conditions.heat_flux =
                step > 0 && step <= longest_mean
                    ? (own.conditions.heat_flux - samples[n - 1].conditions.heat_flux) / static_cast<double>(step)
                    : missing;
            continue;
        }
        const bool adds = n > 0 && began(samples[n - 1]) == began(own) && samples[n - 1].time > began(own);
        const Time length = own.time - (adds ? samples[n - 1].time : began(own));
        if (adds) totals[n] = sum(own);
        if (adds) own.conditions.heat_flux = (sum(own) - sum(samples[n - 1])) / static_cast<double>(length);
        if (length == 0 || length > longest_mean) own.conditions.heat_flux = missing;
    }
    // Where a sum begins anew, the difference gives a flux far from its neighbours, and the sum alone gives one near
    // them.
    for (std::size_t n = 1; n + 1 < samples.size() && !reading.source.empty(); ++n) {
        const auto flux = [&](std::size_t at) { return samples[at].conditions.heat_flux; };
        const double between = (flux(n - 1) + flux(n + 1)) / 2;
        const double alone = totals[n] / static_cast<double>(samples[n].time - samples[n - 1].time);
        const double jump = std::abs(flux(n) - between);
        if (jump > 15 + 2 * std::abs(flux(n + 1) - flux(n - 1)) && jump > 10 * std::abs(alone - between))
            refuse_restart(reading.source, "heat flux", samples[n].time);
    }
    // A forecast's first time has no short mean of its own, so it takes that of the next step.
    for (std::size_t n = 1; n < samples.size(); ++n) {
        double& flux = samples[n - 1].conditions.heat_flux;
        const bool follows = began(samples[n]) == samples[n - 1].time || began(samples[n]) == began(samples[n - 1]);
        if (!known(flux) && follows) flux = samples[n].conditions.heat_flux;
    }
}

bool stress_is_reversed(const std::vector<Sample>& samples) {
    return median(collect(samples, [](const Sample& sample) { return dot(sample.stress, sample.hub_wind); })) < 0;
}

}  // namespace twoscale
