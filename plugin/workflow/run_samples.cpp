#include "plugin/workflow/run_samples.hpp"

#include "adapters/state/cache.hpp"
#include "coupler/budget/levels.hpp"
#include "coupler/budget/plausibility.hpp"
#include "coupler/core/steady.hpp"
#include "coupler/parallel/packing.hpp"
#include "plugin/workflow/weather.hpp"

namespace twoscale {
namespace {

/// Completes the periods of an accumulated stress.
void settle_sums(RunSamples& samples, Run& run, const std::string& key) {
    std::vector<OutputTime>& times = *run.times;
    if (key != "auto") complete_periods(times, key == "per_step");
    if (std::all_of(times.begin(), times.end(), [](const OutputTime& time) { return time.period == unknown_period; }))
        throw InputError(run.files.front() + ": the stress is summed in time, and no file says over what period",
                         "Set cf.accumulation to per_step or since_start.");
    samples.sums = {true, run.info.stress_is_mean, usual_step(times_of(times))};
}

/// Checks what the flow model takes from the surface.
void check_surface_layer(const std::vector<Sample>& series, const Run& run, Study& study) {
    const std::string& source = run.files.front();
    if (run.info.stress == StressSource::LogLaw || run.info.stress == StressSource::LogLawOverModelRoughness)
        check_log_law(series, source);
    if (!heat_opposes_gradient(series)) return;
    const std::string finding = source + ": the heat flux runs against the temperature of the lowest levels";
    if (study.settings.cf.heat_positive != "auto")
        return study.warnings.add(finding + ", so cf.heat_positive may be wrong.");
    throw InputError(finding + ", so its sign is in doubt",
                     study.settings.model == "cf"
                         ? "Set cf.heat_positive to up or down, or cf.variables.heat_flux to none."
                         : "HFX must be positive upward, as WRF writes it. Turn it back, or take it out of the files.");
}

}  // namespace

FarmSamples RunSamples::load(const std::vector<OutputTime>& times) const {
    FarmSamples samples(farms);
    for (auto& series : samples) series.reserve(times.size());
    Batch batch;
    Spot held;
    for (const OutputTime& time : times) {
        if (const Spot spot{time.journal, time.offset}; spot != held) unpack(shelf.get(held = spot), batch);
        const auto number = std::find(batch.records.begin(), batch.records.end(), time.record) - batch.records.begin();
        for (std::size_t farm = 0; farm < farms; ++farm) {
            Sample& sample = samples[farm].emplace_back(std::move(batch.samples.at(number * farms + farm)));
            sample.time = time.time;
            sample.start = time.start;
            sample.resumed = time.resumed;
            if (farm < reversed.size() && reversed[farm] != 0) sample.stress = -1 * sample.stress;
        }
    }
    for (auto& series : samples) {
        undo_sums(series, times, sums);
        undo_heat_means(series, sums);
        for (Sample& sample : series) extend_downward(sample);
    }
    return samples;
}

FarmSamples RunSamples::at(const Run& run, const std::vector<Time>& wanted) const {
    // A sum or a mean in time needs its neighbours.
    const std::size_t reach = sums.summed || heat_averaged ? 1 : 0;
    FarmSamples samples = load(times_near(run, wanted, reach));
    for (auto& series : samples) {
        std::erase_if(series, [&](const Sample& sample) {
            return !std::binary_search(wanted.begin(), wanted.end(), sample.time);
        });
    }
    return samples;
}

std::vector<OutputTime> times_near(const Run& run, std::span<const Time> wanted, std::size_t reach) {
    const std::vector<OutputTime>& all = *run.times;
    std::vector<OutputTime> near;
    std::size_t next = 0;
    for (const Time time : wanted) {
        const OutputTime* found = find_at(all, time);
        if (found == nullptr) continue;
        const std::size_t place = found - all.data();
        for (next = std::max(next, place - std::min(place, reach)); next < std::min(place + reach + 1, all.size());
             ++next)
            near.push_back(all[next]);
    }
    return near;
}

std::vector<Time> even_choice(const std::vector<Time>& all, std::size_t most) {
    if (all.size() <= most) return all;
    // One from each equal part of the record, by steps of the golden ratio.
    std::vector<Time> times;
    for (std::size_t n = 0; n < most; ++n) {
        const std::size_t first = n * all.size() / most;
        const double part = std::fmod(static_cast<double>(n) * std::numbers::phi, 1);
        const std::size_t length = (n + 1) * all.size() / most - first;
        times.push_back(all[first + static_cast<std::size_t>(part * static_cast<double>(length))]);
    }
    return times;
}

void settle_run(RunSamples& samples, Run& run, Study& study) {
    const std::string& source = run.files.front();
    const bool cf = study.settings.model == "cf";
    if (cf) join_analyses(*run.times);
    const std::vector<OutputTime>& times = *run.times;
    if (cf) {
        // Before `sums` is set, the stress is loaded as the files have it.
        const auto count = static_cast<std::ptrdiff_t>(std::min(times.size(), short_record));
        const std::vector<Sample> first = samples.load({times.begin(), times.begin() + count}).front();
        if (samples.accumulated) settle_sums(samples, run, study.settings.cf.accumulation);
        if (!samples.sums.averaged) check_separate_sums(first, times, source);
        samples.heat_averaged = samples.load({times.back()}).front().front().conditions.heat_period != 0;
    }
    if (cf) join_equal_leads(*run.times, study.settings.spin_up);
    const FarmSamples chosen = samples.at(run, even_choice(times_of(*run.times), short_record));
    for (const std::vector<Sample>& series : chosen) {
        samples.reversed.push_back(cf && stress_is_reversed(series) ? 1 : 0);
        check_series(series, source, study.warnings);
        if (study.settings.extractability.allows_flow()) check_surface_layer(series, run, study);
    }
    const CfSpec& keys = study.settings.cf;
    if (keys.accumulation.ends_with("since_start") || keys.heat_accumulation.ends_with("since_start"))
        samples.sums.source = source;
    std::vector<Understood> rows = account_of(chosen.front());
    if (samples.reversed.front() != 0)
        rows.insert(rows.begin(), {"Sign of the stress", "", "", "turned to point along the wind", ""});
    record_understood(run, rows);
}

}  // namespace twoscale
