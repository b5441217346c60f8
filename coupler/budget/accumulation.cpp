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

/// A flux summed over a period. The heat flux is the first component.
struct FluxSum {
    Vec2 value = missing_vector;
    Time from = 0;
    Time to = 0;

    [[nodiscard]] double length() const { return static_cast<double>(to - from); }
    [[nodiscard]] double middle() const { return static_cast<double>(from + to) / 2; }
    [[nodiscard]] Vec2 mean() const { return value / length(); }
};

/// The sum over the shortest known period before each time. Two sums with one start give it by their difference. It is
/// missing if that period is empty, or over `longest`.
std::vector<FluxSum> shortest_sums(const std::vector<FluxSum>& sums, Time longest) {
    std::vector<FluxSum> steps = sums;
    for (std::size_t n = 0; n < sums.size(); ++n) {
        FluxSum& step = steps[n];
        // A sum may be missing at its own start, and then counts as zero.
        if (n > 0 && sums[n - 1].from == step.from && (sums[n - 1].to > step.from || known(sums[n - 1].value)))
            step = {step.value - sums[n - 1].value, sums[n - 1].to, step.to};
        if (step.to <= step.from || step.to - step.from > longest) step.value = missing_vector;
    }
    return steps;
}

/// Whether the mean stress between two samples is against a fresh wind at both, as it is where a sum falls back.
bool opposes_wind(Vec2 stress, const Sample& before, const Sample& after) {
    // Over a long step the wind may have turned round and back.
    if (after.time - before.time > 3 * 3600 && norm(after.stress) > 0.75 * norm(before.stress)) return false;
    const auto against = [&](Vec2 wind) { return norm(wind) > 4 && dot(stress, wind) < -0.01 * norm(wind); };
    return against(before.hub_wind) && against(after.hub_wind);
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

void undo_sums(std::vector<Sample>& samples, const std::vector<OutputTime>& times, const FluxReading& reading) {
    if (!reading.summed) return;
    std::vector<FluxSum> sums;
    for (std::size_t n = 0; n < samples.size(); ++n) {
        const auto [from, to] = times[n].period;
        if (reading.averaged) samples[n].stress = static_cast<double>(to - from) * samples[n].stress;
        sums.push_back({samples[n].stress, from, to});
    }
    std::vector<FluxSum> steps = shortest_sums(sums, std::max(reading.step * 3 / 2, longest_mean));
    for (std::size_t n = 0; n < samples.size(); ++n) {
        if (steps[n].value == Vec2{}) steps[n].value = missing_vector;
        if (reading.may_restart && steps[n].from > sums[n].from &&
            opposes_wind(steps[n].mean(), samples[n - 1], samples[n]))
            refuse_restart(reading.source, "stress", steps[n].to);
    }
    for (std::size_t n = 0; n < samples.size(); ++n) {
        const Time now = samples[n].time;
        const FluxSum& own = steps[n];
        samples[n].stress = own.mean();
        samples[n].conditions.z0_from_stress = missing;
        if (n + 1 == samples.size() || !known(steps[n + 1].value) || steps[n + 1].from != now) continue;
        const FluxSum& next = steps[n + 1];
        // A mean from a forecast's start that reaches back past the last sample says little of this time.
        if (!known(own.value) || (n == 0 ? own.length() > next.length() : own.from < samples[n - 1].time)) {
            samples[n].stress = next.mean();
        } else if (own.to == now) {
            const double share = (static_cast<double>(now) - own.middle()) / (next.middle() - own.middle());
            samples[n].stress = (1 - share) * own.mean() + share * next.mean();
        }
    }
}

void undo_heat_means(std::vector<Sample>& samples, const FluxReading& reading) {
    std::vector<FluxSum> sums;
    for (const Sample& sample : samples) {
        const double period = sample.conditions.heat_period;
        const Time from = std::isinf(period) ? sample.start : sample.time - std::llround(period);
        const double seconds = period < 0 ? 1 : static_cast<double>(sample.time - from);
        sums.push_back({{seconds * sample.conditions.heat_flux}, from, sample.time});
    }
    const std::vector<FluxSum> steps = shortest_sums(sums, longest_mean);
    const auto flux = [&](std::size_t n) { return n < steps.size() ? steps[n].mean().x : missing; };
    for (std::size_t n = 0; n < samples.size(); ++n) {
        Conditions& air = samples[n].conditions;
        if (air.heat_period != 0) air.heat_flux = flux(n);
        // A forecast's first time has no short mean of its own, so it takes that of the next step.
        if (!known(air.heat_flux) && known(flux(n + 1)) && steps[n + 1].from == samples[n].time)
            air.heat_flux = flux(n + 1);
        if (!reading.may_restart || steps[n].from == sums[n].from) continue;
        // Where a sum begins anew, the difference gives a flux far from its neighbours, and the sum alone one near
        // them.
        const double between = (flux(n - 1) + flux(n + 1)) / 2;
        const double jump = std::abs(flux(n) - between);
        if (jump > 15 + 2 * std::abs(flux(n + 1) - flux(n - 1)) &&
            jump > 10 * std::abs(sums[n].value.x / steps[n].length() - between))
            refuse_restart(reading.source, "heat flux", samples[n].time);
    }
}

bool stress_is_reversed(const std::vector<Sample>& samples) {
    return median(collect(samples, [](const Sample& sample) { return dot(sample.stress, sample.hub_wind); })) < 0;
}

}  // namespace twoscale
