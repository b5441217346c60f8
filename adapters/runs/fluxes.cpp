#include "adapters/runs/fluxes.hpp"

#include "coupler/budget/plausibility.hpp"
#include "coupler/budget/starts.hpp"
#include "coupler/budget/surface_layer.hpp"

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
    samples.fluxes = {true, run.info.stress_is_mean, usual_step(times_of(times))};
}

/// In WRF's stable air, no fault of the levels moved the loss of this many turbines by over 1.3 points.
constexpr std::size_t few_turbines = 4;

bool has_few_turbines(const FarmSet& set) {
    std::size_t count = 0;
    for (const Farm& farm : set.farms) count += farm.cluster ? 0 : farm.on_map.turbines.size();
    return count <= few_turbines && set.neighbours.empty();
}

void check_heat_sign(const std::vector<Sample>& series, const std::string& source, const Case& settings,
                     Warnings& warnings) {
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

std::vector<Understood> interpret_fluxes(RunSamples& samples, const Case& settings, const ModelRuns& runs,
                                         const ModelRun& run, Warnings& warnings) {
    const std::string& source = run.files.front();
    const bool cf = settings.model == WeatherKind::Cf;
    std::vector<OutputTime>& times = samples.times;
    FluxReading& fluxes = samples.fluxes;
    if (cf) {
        join_analyses(times);
        // Until the sums are set, the stress is loaded as the files have it.
        const auto count = static_cast<std::ptrdiff_t>(std::min(times.size(), typical_times));
        const std::vector<Sample> first = samples.load({times.begin(), times.begin() + count}).front();
        if (times.front().summed) read_as_sums(samples, run, settings.cf.accumulation);
        if (!fluxes.averaged) check_separate_sums(first, times, source);
        join_equal_leads(times, runs.spin_up);
    }
    const Block<Sample> chosen = samples.at(even_choice(times_of(times), typical_times));
    const bool estimated =
        run.info.stress == StressSource::LogLaw || run.info.stress == StressSource::LogLawOverModelRoughness;
    for (std::size_t n = 0; n < chosen.size(); ++n) {
        // The checks of the levels pass samples that have none, as they do where no flow model needs them.
        check_series(chosen[n], source, warnings);
        check_surface_levels(chosen[n], estimated, source);
        if (!has_few_turbines(runs.set))
            check_loss_is_determined(chosen[n], runs.set.farms[n].footprint, runs.twin(), source);
        check_heat_sign(chosen[n], source, settings, warnings);
    }
    fluxes.reversed = cf && stress_is_reversed(chosen.front());
    fluxes.may_restart =
        settings.cf.accumulation.ends_with("since_start") || settings.cf.heat_accumulation.ends_with("since_start");
    fluxes.source = source;
    std::vector<Understood> account = account_of(chosen.front());
    if (fluxes.reversed)
        account.insert(account.begin(), {"Sign of the stress", "", "", "turned to point along the wind", ""});
    return account;
}

}  // namespace twoscale
