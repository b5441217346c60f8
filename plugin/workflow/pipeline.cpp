#include "twoscale/plugin/workflow/pipeline.hpp"

#include <fmt/core.h>

#include "twoscale/adapters/files/staging.hpp"
#include "twoscale/adapters/report/report.hpp"
#include "twoscale/adapters/state/stored.hpp"
#include "twoscale/adapters/windio/resource.hpp"
#include "twoscale/adapters/wrf/roughness.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/plugin/workflow/analysis.hpp"
#include "twoscale/plugin/workflow/model_input.hpp"
#include "twoscale/plugin/workflow/point.hpp"

namespace twoscale {
namespace {

void stage_hindcast(const Results& results, Staging& staging) {
    Calibrations fitted;
    for (const FarmResult& result : results.farms) {
        if (!result.fitted.empty()) fitted[result.farm.name] = result.fitted;
        const auto number = &result - results.farms.data() + 1;
        staging.write(
            results.farms.size() == 1 ? "energy_resource.yaml" : fmt::format("energy_resource_{}.yaml", number),
            energy_resource(result.farm, result.rows));
    }
    if (const std::string table = turbine_table(results); !table.empty()) staging.write("turbine_energy.csv", table);
    if (!fitted.empty()) staging.write("calibration.json", calibrations_json(fitted));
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

void publish(const Study& study, Results& results, const Origin& origin, bool archived) {
    Staging staging(study.settings.output_folder());
    results.next_step = results.stage == Stage::Diagnose ? "Run `twoscale hindcast` for the energy loss."
                        : study.point    ? "Check what was assumed, and take off availability and electrical losses."
                        : results.twin() ? "To confirm the loss in the model itself, run `twoscale couple`."
                                         : "To check ζ, run `twoscale couple` and make a short farm run.";
    std::optional<Ledger> ledger;
    ModelInput input;
    if (results.stage == Stage::Couple) {
        ledger.emplace(study.settings).judge(study, results, origin);
        input = stage_model_input(study, results, staging);
        results.next_step = results.loop.done()
                                ? verdict_of(results.loop)
                                : "Run the model with " + input.advice +
                                      ", point farm_run at its output, and run `twoscale couple` again.";
    }
    const std::string table = staging.path_for("timeseries.csv");
    write_csv(table, results);
    write_timeseries(staging.path_for("timeseries.nc"), results);
    staging.write("summary.json", summary_json(results));
    staging.write("report.html", report_html(results));
    if (!results.map.empty()) write_deficit(staging.path_for("deficit.nc"), results);
    if (results.stage != Stage::Diagnose) stage_hindcast(results, staging);
    if (archived) staging.copy_all_to(Ledger::pass_name(results.loop.farm_runs()));
    if (ledger) {
        ledger->commit(staging, input.files, table);
    } else {
        staging.commit();
    }
    if (results.map.empty()) std::filesystem::remove(study.settings.output_folder() / "deficit.nc");
}

Results work_out(Communicator& comm, const Case& settings, Stage stage, const Origin& origin, bool archived) {
    if (stage != Stage::Hindcast) require_weather_model(settings, stage == Stage::Couple ? "couple" : "diagnose");
    if (stage == Stage::Diagnose && settings.farm_run.empty()) {
        throw InputError(settings.path + " has no farm_run, and diagnose compares twin runs",
                         "Add farm_run, or run `twoscale hindcast`, which works from the control run alone.");
    }
    Study study = open_study(comm, settings);
    comm.on_root([&] {
        const Staging trial(settings.output_folder());  // to fail before the long work, not after it
        const auto rough = [](const Farm& farm) { return farm.footprint.fitch.turbines.empty(); };
        if (stage == Stage::Couple && std::any_of(study.farms.begin(), study.farms.end(), rough))
            require_whole_domain(study);
    });
    Results results = diagnose_study(comm, study, stage);
    comm.on_root([&] {
        if (stage != Stage::Diagnose) hindcast_study(study, results);
        publish(study, results, origin, archived);
    });
    return results;
}

}  // namespace

std::string roughness_name(const Study& study) {
    return study.settings.model == "cf" ? "farm_z0.nc" : fmt::format("farm_z0_d{:02}", wrf_domain(study.domain.source));
}

Results process(Communicator& comm, const Case& settings, Stage stage) {
    return work_out(comm, settings, stage, {false, settings.farm_run}, false);
}

Results process_pass(Communicator& comm, const Case& settings, const Origin& origin) {
    return work_out(comm, settings, Stage::Couple, origin, true);
}

}  // namespace twoscale
