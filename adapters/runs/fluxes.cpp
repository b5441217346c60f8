#include "adapters/runs/fluxes.hpp"

#include "coupler/budget/periods.hpp"
#include "coupler/budget/plausibility.hpp"

namespace twoscale {
namespace {

/// Completes the periods of an accumulated stress.
void read_as_sums(RunSamples& samples, const ModelRun& run, const std::string& key) {
    std::vector<OutputTime>& times = samples.times;
    if (key != "auto") complete_periods(times, key == "per_step");
    if (std::all_of(times.begin(), times.end(), [](const OutputTime& time) { return time.period == unknown_period; }))
        throw InputError("unknown-period",
                         run.files.front() + ": the stress is summed in time, and no file says over what period",
                         "Set cf.accumulation to per_step or since_start.");
    samples.fluxes.sums = {true, run.info.stress_is_mean, usual_step(times_of(times))};
}

/// Checks what the flow model takes from the surface.
void check_surface_layer(const std::vector<Sample>& series, const ModelRun& run, const Case& settings,
                         Warnings& warnings) {
    const std::string& source = run.files.front();
    if (run.info.stress == StressSource::LogLaw || run.info.stress == StressSource::LogLawOverModelRoughness)
        check_log_law(series, source);
    check_surface_levels(series, source);
    if (!heat_opposes_gradient(series)) return;
    const std::string finding = source + ": the heat flux runs against the temperature of the lowest levels";
    if (settings.cf.heat_positive != "auto")
        return warnings.add("heat-against-gradient", finding + ", so cf.heat_positive may be wrong.");
    throw InputError("heat-sign-in-doubt", finding + ", so its sign is in doubt",
                     settings.model == WeatherKind::Cf
                         ? "Set cf.heat_positive to up or down, or cf.variables.heat_flux to none."
                         : "HFX must be positive upward, as WRF writes it. Turn it back, or take it out of the files.");
}

}  // namespace

std::vector<Understood> interpret_fluxes(RunSamples& samples, bool accumulated, const Case& settings,
                                         const ModelRuns& runs, const ModelRun& run, Warnings& warnings) {
    const std::string& source = run.files.front();
    const bool cf = settings.model == WeatherKind::Cf;
    std::vector<OutputTime>& times = samples.times;
    FluxReading& fluxes = samples.fluxes;
    if (cf) {
        join_analyses(times);
        // Until the sums are set, the stress is loaded as the files have it.
        const auto count = static_cast<std::ptrdiff_t>(std::min(times.size(), typical_times));
        const std::vector<Sample> first = samples.load({times.begin(), times.begin() + count}).front();
        if (accumulated) read_as_sums(samples, run, settings.cf.accumulation);
        if (!fluxes.sums.averaged) check_separate_sums(first, times, source);
        fluxes.heat_averaged = samples.load({times.back()}).front().front().conditions.heat_period != 0;
        join_equal_leads(times, runs.spin_up);
    }
    const Block<Sample> chosen = samples.at(even_choice(times_of(times), typical_times));
    for (const std::vector<Sample>& series : chosen) {
        fluxes.reversed.push_back(cf && stress_is_reversed(series) ? 1 : 0);
        check_series(series, source, warnings);
        if (settings.extractability.allows_flow()) check_surface_layer(series, run, settings, warnings);
    }
    if (settings.cf.accumulation.ends_with("since_start") || settings.cf.heat_accumulation.ends_with("since_start"))
        fluxes.sums.source = source;
    std::vector<Understood> account = account_of(chosen.front());
    if (fluxes.reversed.front() != 0)
        account.insert(account.begin(), {"Sign of the stress", "", "", "turned to point along the wind", ""});
    return account;
}

}  // namespace twoscale
