#include "plugin/workflow/pipeline.hpp"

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

}  // namespace

Results tabulate(const Job& job, const CaseWeather& weather, Stage stage, TableWriter& table) {
    table.start(weather.set.farms, stage, weather.source->times().empty(), job.work.path());
    Results results = analyse(job, weather, stage, table);
    results.next_step = next_step(results);
    return results;
}

Results process(Communicator& comm, const Case& settings, Stage stage, TableWriter& table,
                const std::function<void(Results&)>& amend) {
    if (stage == Stage::Diagnose) require_weather_model(settings, "diagnose");
    if (stage == Stage::Diagnose && settings.farm_run.empty()) {
        throw InputError("no-farm-run", settings.path + " has no farm_run, and diagnose compares twin runs",
                         "Add farm_run, or run `twoscale hindcast`, which works from the control run alone.");
    }
    std::optional<FolderLock> lock;
    comm.on_root([&] { lock.emplace(settings.output_folder()); });
    const Job job(comm, settings, true);
    CaseInputs inputs = open_inputs(comm, settings);
    check_output(job, stage);
    Results results = tabulate(job, read_weather(job, std::move(inputs), stage), stage, table);
    amend(results);
    comm.on_root([&] {
        ResultFolder folder(settings.output_folder(), job.inputs);
        stage_results(job, results, table, folder);
        folder.staging().commit();
    });
    return results;
}

}  // namespace twoscale
