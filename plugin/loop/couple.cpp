#include "plugin/loop/couple.hpp"

#include <fmt/format.h>

#include "adapters/files/lock.hpp"
#include "adapters/runs/held_farms.hpp"
#include "adapters/runs/next_run.hpp"
#include "coupler/core/text.hpp"
#include "coupler/parallel/blocks.hpp"
#include "plugin/workflow/analyse.hpp"
#include "plugin/workflow/publish.hpp"

namespace twoscale {
namespace {

std::string verdict_of(const LoopState& loop) {
    int saturated = 0;
    int unjudged = 0;
    for (const FarmIteration& farm : loop.iterations.back().farms) {
        saturated = std::max(saturated, farm.progress.saturated);
        unjudged = std::max(unjudged, farm.progress.unjudged);
    }
    std::vector<std::string> exceptions;
    if (saturated > 0) exceptions.push_back(fmt::format("{} saturated time(s)", saturated));
    if (unjudged > 0)
        exceptions.push_back(fmt::format("{} time(s) of the control run that it does not show", unjudged));
    return "The loop has converged: this farm run is the coupled flow" +
           (exceptions.empty() ? "" : ", but for " + join(exceptions, " and ")) + ".";
}

/// Judges the pass, completes its results, and stores them with the loop's state and the next run's files.
void publish_pass(const Job& job, const CaseWeather& weather, const MemoryWriter& record, const Origin& origin,
                  bool archived, TableWriter& table, Results& results) {
    const Case& settings = job.settings;
    ResultFolder folder(settings.output_folder(), job.inputs);
    LoopFolder loop(settings);
    loop.judge(settings, *weather.model, record, origin, results.warnings);
    const Iteration& iteration = loop.state().iterations.back();
    const ModelInput input = stage_model_input({settings, *weather.model, results.farms, record, iteration},
                                               folder.staging(), results.warnings);
    results.loop = loop.state();
    results.loop_tolerance = settings.loop.tolerance;
    results.next_step = results.loop.done() ? verdict_of(results.loop)
                        : archived          ? "`twoscale run` makes any further farm run itself, up to loop.max_runs."
                                            : "Run the model with " + input.advice +
                                         ", point farm_run at its output, and run `twoscale couple` again.";

    table.write(table.encode(record.diagnoses(), record.solutions(), iteration.farms));
    const std::string csv = stage_results(job, results, table, folder);
    if (archived) {
        ResultFolder pass(settings.output_folder() / LoopFolder::pass_name(results.loop.farm_runs()), job.inputs);
        pass.stage_copies(folder);
        pass.close();
        pass.staging().commit();
    }
    loop.commit(folder.staging(), input.files, csv);
}

Results make_pass(Communicator& comm, const Case& settings, const Origin& origin, bool archived, TableWriter& table) {
    const Job job(comm, settings, true);
    ModelRuns runs = open_model(comm, settings);
    const auto as_fitch = [](const Farm& farm) { return !farm.footprint.fitch.turbines.empty(); };
    std::vector<std::string> roughness;
    comm.together([&] {
        if (!origin.driven) check_keys_of_runs(runs, settings);
        if (std::all_of(runs.set.farms.begin(), runs.set.farms.end(), as_fitch)) return;
        if (const auto fault = scheme_fault(runs)) throw InputError(*fault);
        require_whole_domain(runs, settings);
        require_own_ground(runs, settings);
        roughness.push_back(roughness_name(settings, runs));
    });
    check_output(job, Stage::Couple, roughness);

    // The loop's state and the model's input hold every time, so rank 0 keeps the whole record.
    const CaseWeather weather = read_weather(job, std::move(runs), Stage::Couple);
    table.start(weather.set.farms, Stage::Couple, false, job.work.path());
    MemoryWriter record;
    record.wants_turbines = table.wants_turbines;
    Results results = analyse(job, weather, Stage::Couple, record);
    comm.on_root([&] {
        if (!roughness.empty()) require_neighbours_kept(settings, weather.model->runs);
        publish_pass(job, weather, record, origin, archived, table, results);
    });
    share(comm, results.loop, results.warnings, results.next_step);
    return results;
}

}  // namespace

Results couple(Communicator& comm, const Case& settings, TableWriter& table) {
    require_whole_runs(settings, "couple");
    std::optional<FolderLock> lock;
    comm.on_root([&] { lock.emplace(settings.output_folder()); });
    return make_pass(comm, settings, {false, settings.farm_run}, false, table);
}

Results couple_pass(Communicator& comm, const Case& settings, const Origin& origin) {
    TableWriter table;
    return make_pass(comm, settings, origin, true, table);
}

}  // namespace twoscale
