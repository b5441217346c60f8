#include "plugin/workflow/weather.hpp"

#include "adapters/farm/case_farms.hpp"
#include "coupler/weather/mean_profile.hpp"
#include "coupler/weather/series_source.hpp"

namespace twoscale {
namespace {

CaseWeather weather_of(const Job& job, SeriesInputs inputs, Stage /*stage*/) {
    const Case& settings = job.settings;
    const DiagnosisOptions options{settings.spin_up, settings.rotor_inflow()};
    std::vector<Farm>& farms = inputs.set.farms;
    if (settings.farm_layer_from_profile) {
        farms = for_profiles(farms);
        const MeanProfiles profiles =
            mean_profiles(job.comm, SeriesSource(inputs.series, inputs.site, farms, options), farms);
        job.comm.together([&] { match_layers(farms, profiles, settings, inputs.warnings); });
    }
    const bool has_friction = !inputs.series.all(point::Measure::FrictionVelocity).empty();
    return {inputs.set,
            {settings.path,
             settings.text,
             inputs.files,
             {},
             has_friction ? "from the file's friction velocity" : "estimated from the wind",
             "none, since one point has no budget",
             inputs.understood,
             {},
             inputs.assumptions,
             true},
            inputs.warnings,
            std::make_shared<SeriesSource>(std::move(inputs.series), inputs.site, farms, options)};
}

std::string stress_text(const RunInfo& info) {
    return info.stress == StressSource::Model         ? "the model's own"
           : info.stress == StressSource::Accumulated ? "the model's own, from its accumulation"
                                                      : "estimated by the neutral log law";
}

std::string diffusion_text(const RunInfo& info) {
    return info.has_mixing ? "from the boundary-layer scheme's tendencies"
                           : "the remainder of the budget, so there is no residual";
}

CaseWeather weather_of(const Job& job, ModelRuns opened, Stage stage) {
    const auto model = std::make_shared<const ModelWeather>(
        read_model_weather(job.comm, job.work, job.settings, std::move(opened), stage == Stage::Diagnose, job.quiet));
    const ModelRuns& runs = model->runs;
    const auto both = [&](const auto& describe) {
        const std::string control = describe(runs.control.info);
        const std::string farm_run = runs.twin() ? describe(runs.farm_run.info) : control;
        return farm_run == control ? control : "control: " + control + "; farm run: " + farm_run;
    };
    return {runs.set,
            {job.settings.path, job.settings.text, runs.control.files, runs.farm_run.files, both(stress_text),
             both(diffusion_text), runs.control.understood, runs.farm_run.understood},
            runs.warnings,
            {model, &model->source},
            model};
}

}  // namespace

CaseWeather read_weather(const Job& job, CaseInputs inputs, Stage stage) {
    CaseWeather weather = std::visit([&](auto& own) { return weather_of(job, std::move(own), stage); }, inputs);
    job.comm.on_root([&] { job.inputs.check_unchanged(); });
    return weather;
}

}  // namespace twoscale
