#include "plugin/workflow/pipeline.hpp"

#include <fmt/core.h>

#include "adapters/files/lock.hpp"
#include "adapters/report/report.hpp"
#include "adapters/report/time_lines.hpp"
#include "adapters/results/turbine_table.hpp"
#include "adapters/state/result_folder.hpp"
#include "adapters/state/stored.hpp"
#include "adapters/wrf/roughness.hpp"
#include "coupler/core/text.hpp"
#include "plugin/workflow/analysis.hpp"
#include "plugin/workflow/diagnosing.hpp"
#include "plugin/workflow/model_input.hpp"
#include "plugin/workflow/point.hpp"
#include "plugin/workflow/solving.hpp"
#include "plugin/workflow/writing.hpp"

namespace twoscale {
namespace {

/// One for each farm.
std::vector<std::string> resource_names(std::size_t farms, Stage stage) {
    std::vector<std::string> names;
    for (std::size_t n = 1; n <= farms && stage != Stage::Diagnose; ++n)
        names.push_back(farms == 1 ? "energy_resource.yaml" : fmt::format("energy_resource_{}.yaml", n));
    return names;
}

/// Refuses now what would otherwise stop the job after its long work.
void check_output(const Study& study, Stage stage, const InputFiles& inputs) {
    const Case& settings = study.settings;
    const bool twin = !settings.farm_run.empty();
    const auto rough = [](const Farm& farm) { return farm.footprint.fitch.turbines.empty(); };
    std::vector<std::string> names = resource_names(study.farms.size(), stage);
    names.insert(names.end(), {"timeseries.csv", "timeseries.nc", "summary.json", "report.html"});
    if (stage != Stage::Diagnose) {
        names.emplace_back("turbine_energy.csv");
        if (twin) names.emplace_back("calibration.json");
        if (twin || settings.extractability.allows_flow()) names.emplace_back("deficit.nc");
    }
    if (stage == Stage::Couple && std::any_of(study.farms.begin(), study.farms.end(), rough)) {
        require_whole_domain(study);
        names.push_back(roughness_name(study));
    }
    const ResultFolder folder(settings.output_folder(), inputs);
    for (const std::string& name : names) folder.require_free(name);
}

RowFiles stage_rows(const Results& results, Staging& staging) {
    const auto path_for = [&](const std::string& name) {
        return std::filesystem::absolute(staging.path_for(name)).string();
    };
    RowFiles files{path_for("timeseries.csv"), path_for("timeseries.nc"), {}};
    for (const std::string& name : resource_names(results.farms.size(), results.stage))
        files.resources.push_back(path_for(name));
    return files;
}

/// The files that do not grow with the record.
void stage_summaries(const Results& results, Staging& staging) {
    staging.write("report.html", report_html(results));
    if (!results.map.empty()) write_deficit(staging.path_for("deficit.nc"), results);
    Calibrations fitted;
    for (const FarmResult& result : results.farms) {
        if (!result.fitted.empty()) fitted[result.farm.name] = result.fitted;
    }
    if (const std::string table = turbine_table(results); !table.empty()) staging.write("turbine_energy.csv", table);
    if (!fitted.empty()) staging.write("calibration.json", calibrations_json(fitted));
    staging.write("summary.json", summary_json(results));  // last, so that it shows the set to be complete
}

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

void publish(const Workspace& workspace, const Study& study, const RowTable& table, Results& results,
             const InputFiles& inputs) {
    results.next_step = results.stage == Stage::Diagnose ? "Run `twoscale hindcast` for the energy loss."
                        : results.at_point ? "Check what was assumed, and take off availability and electrical losses."
                        : results.twin()   ? "To confirm the loss in the model itself, run `twoscale couple`."
                                           : "To check ζ, run `twoscale couple` and make a short farm run.";
    std::optional<ResultFolder> folder;
    RowFiles files;
    workspace.comm.on_root(
        [&] { files = stage_rows(results, folder.emplace(study.settings.output_folder(), inputs).staging()); });
    write_rows(files, results, workspace, table);
    workspace.comm.on_root([&] {
        stage_summaries(results, folder->staging());
        inputs.check_unchanged();
        folder->close();
        folder->staging().commit();
    });
}

/// The loop's state and the model's input hold every time, so here rank 0 has all rows.
void publish_pass(const Study& study, Results& results, const Origin& origin, bool archived, const InputFiles& inputs) {
    ResultFolder folder(study.settings.output_folder(), inputs);
    Staging& staging = folder.staging();
    Ledger ledger(study.settings);
    ledger.judge(study, results, origin);
    const ModelInput input = stage_model_input(study, results, staging);
    results.next_step = results.loop.done() ? verdict_of(results.loop)
                                            : "Run the model with " + input.advice +
                                                  ", point farm_run at its output, and run `twoscale couple` again.";
    const RowFiles files = stage_rows(results, staging);
    write_rows(files, results);
    stage_summaries(results, staging);
    inputs.check_unchanged();
    folder.close();
    if (archived) {
        ResultFolder pass(study.settings.output_folder() / Ledger::pass_name(results.loop.farm_runs()), inputs);
        pass.stage_copies(folder);
        pass.close();
        pass.staging().commit();
    }
    ledger.commit(staging, input.files, files.csv);
}

Results work_out(Communicator& comm, const Case& settings, Stage stage, const Origin& origin, bool archived) {
    const InputFiles inputs;
    Study study = open_study(comm, settings);
    comm.on_root([&] {
        if (!origin.driven) check_keys_of_runs(study);
        check_output(study, stage, inputs);
    });
    const Workspace workspace(comm, settings.output_folder(), true);
    Results results{stage};
    RowTable table = diagnose_table(workspace, study, results);
    comm.on_root([&] { inputs.check_unchanged(); });
    study.point.reset();  // the table has all that is needed of it
    if (stage != Stage::Diagnose)
        solve_table(workspace, table, study, results, {.cached = settings.cache && stage == Stage::Hindcast});
    comm.on_root([&] {
        if (stage == Stage::Couple || table.times() <= most_plotted) take_rows(table, results);
        if (stage == Stage::Couple) publish_pass(study, results, origin, archived, inputs);
    });
    if (stage != Stage::Couple) publish(workspace, study, table, results, inputs);
    return results;
}

}  // namespace

std::string roughness_name(const Study& study) {
    return study.settings.model == "cf" ? "farm_z0.nc" : fmt::format("farm_z0_d{:02}", wrf_domain(study.domain.source));
}

Results process(Communicator& comm, const Case& settings, Stage stage) {
    if (stage != Stage::Hindcast) require_weather_model(settings, stage == Stage::Couple ? "couple" : "diagnose");
    if (stage == Stage::Diagnose && settings.farm_run.empty()) {
        throw InputError(settings.path + " has no farm_run, and diagnose compares twin runs",
                         "Add farm_run, or run `twoscale hindcast`, which works from the control run alone.");
    }
    std::optional<FolderLock> lock;
    comm.on_root([&] { lock.emplace(settings.output_folder()); });
    return work_out(comm, settings, stage, {false, settings.farm_run}, false);
}

Results process_pass(Communicator& comm, const Case& settings, const Origin& origin) {
    return work_out(comm, settings, Stage::Couple, origin, true);
}

}  // namespace twoscale
