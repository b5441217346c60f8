#include "plugin/workflow/pipeline.hpp"

#include "adapters/files/files.hpp"
#include "adapters/files/lock.hpp"
#include "plugin/workflow/analyse.hpp"
#include "plugin/workflow/publish.hpp"

namespace twoscale {
namespace {

const char* next_step(const Results& results) {
    if (results.stage == Stage::Diagnose) return "Run `twoscale hindcast` for the energy loss.";
    if (results.at_point) return "Check what was assumed, and take off availability and electrical losses.";
    return results.twin()
               ? "To confirm the loss in the model itself, run `twoscale couple`."
               : "Take off availability and electrical losses. To put the farm into the model, run `twoscale couple`.";
}

void warn_of_unused_run(const Case& settings, Warnings& warnings) {
    if (!settings.farm_run.empty()) return;
    const std::vector<std::string> made = match_files("iterations/*/model.done", settings.output_folder());
    if (made.empty()) return;
    warnings.add("farm-run-unused",
                 "These results are from the control run alone, although `twoscale run` has made a "
                 "farm run. To use it, point farm_run at the output in " +
                     std::filesystem::path(made.back()).replace_extension().string() + ".");
}

}  // namespace

Results process(Communicator& comm, const Case& settings, Stage stage, ResultArrays* arrays) {
    if (stage == Stage::Diagnose) require_weather_model(settings, "diagnose");
    if (stage == Stage::Diagnose && settings.farm_run.empty()) {
        throw InputError("no-farm-run", settings.path + " has no farm_run, and diagnose compares twin runs",
                         "Add farm_run, or run `twoscale hindcast`, which works from the control run alone.");
    }
    std::optional<FolderLock> lock;
    comm.on_root([&] { lock.emplace(settings.output_folder()); });
    const Job job(comm, settings, true, arrays);
    CaseInputs inputs = open_inputs(comm, settings);
    check_output(job, stage);

    const CaseWeather weather = read_weather(job, std::move(inputs), stage);
    TableWriter table(weather.set.farms, stage, weather.source->times().empty(), job.work.path());
    Results results = analyse(job, weather, stage, table);
    results.next_step = next_step(results);
    comm.on_root([&] {
        warn_of_unused_run(settings, results.warnings);
        ResultFolder folder(settings.output_folder(), job.inputs);
        stage_results(job, results, table, folder);
        folder.staging().commit();
    });
    return results;
}

Results hindcast_in_memory(const Job& job, const CaseWeather& weather) {
    TableWriter table(weather.set.farms, Stage::Hindcast, weather.source->times().empty(), {});
    Results results = analyse(job, weather, Stage::Hindcast, table);
    results.next_step = next_step(results);
    job.comm.on_root([&] { job.arrays->fill(results, table.values()); });
    return results;
}

}  // namespace twoscale
