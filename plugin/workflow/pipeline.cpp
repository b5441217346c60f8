#include "twoscale/plugin/workflow/pipeline.hpp"

#include <fmt/core.h>

#include "twoscale/adapters/files/staging.hpp"
#include "twoscale/adapters/report/report.hpp"
#include "twoscale/adapters/state/stored.hpp"
#include "twoscale/adapters/windio/resource.hpp"
#include "twoscale/adapters/wrf/fitch_files.hpp"
#include "twoscale/adapters/wrf/roughness.hpp"
#include "twoscale/coupler/core/text.hpp"
#include "twoscale/coupler/hindcast/hindcast.hpp"
#include "twoscale/coupler/iteration/fitch_tables.hpp"
#include "twoscale/plugin/workflow/analysis.hpp"
#include "twoscale/plugin/workflow/farms.hpp"
#include "twoscale/plugin/workflow/options.hpp"

namespace twoscale {
namespace {

/// Tells one run from another by its winds, to few enough digits that every release and machine agrees.
std::string fingerprint_of(const Results& results, RunState Row::*run) {
    std::string text;
    for (const FarmResult& result : results.farms) {
        if (result.farm.cluster) continue;
        text += result.farm.name;
        for (const Row& row : result.rows)
            text += (row.*run).present ? fmt::format(" {} {:.4f}", row.time(), (row.*run).speed) : "";
    }
    return fmt::format("{:016x}", fingerprint(text));
}

/// Adds this run to the loop's history, and sets the rows' next roughness.
void iterate(const Study& study, Results& results, Staging& staging) {
    LoopState& loop = results.loop = read_loop_state((study.settings.output_folder() / loop_state_name).string());
    const std::string setup = fingerprint_of(results, &Row::control);
    Iteration iteration{results.twin() ? fingerprint_of(results, &Row::farm) : "", {}};
    auto& history = loop.iterations;
    // A run that was seen last replaces itself, so coupling twice changes nothing.
    if (!history.empty() && history.back().fingerprint == iteration.fingerprint && loop.setup == setup)
        history.pop_back();
    if (!history.empty() && (!results.twin() || loop.setup != setup) && loop.farm_runs() > 0) {
        const std::string kept = fmt::format("loop.{:08x}.json", fingerprint(loop_state_json(loop)) >> 32U);
        staging.write(kept, loop_state_json(loop));
        results.warnings.add(
            fmt::format("The loop starts afresh, since {}. Its earlier history is kept as {}.",
                        results.twin() ? "the control run or the farms changed" : "the case has no farm run", kept));
    }
    if (!results.twin() || loop.setup != setup) history.clear();
    loop.setup = setup;
    for (FarmResult& result : results.farms) {
        if (result.farm.cluster) continue;
        iteration.farms.push_back(advance(result.rows, result.farm, history, loop_options(study.settings),
                                          results.twin() ? results.farm_run_files.front() : "", results.warnings));
    }
    history.push_back(std::move(iteration));
}

/// Writes what the next farm run reads, and returns how to use it.
std::string stage_model_input(const Study& study, const Results& results, Staging& staging) {
    RoughnessMap map;
    Layout fitch;
    bool rough = false;
    for (const FarmResult& result : results.farms) {
        if (result.farm.cluster) continue;
        if (result.farm.footprint.fitch.turbines.empty()) {
            map.add(result.farm.footprint, result.rows, static_cast<int>(study.domain_offset.x),
                    static_cast<int>(study.domain_offset.y));
            rough = true;
        } else {
            fitch.add(scaled_for_fitch(
                result.rows, result.farm,
                *internal_model_for(result.farm, study.settings, typical_friction(result.rows)).model));
        }
    }
    const std::filesystem::path folder = study.settings.output_folder();
    std::vector<std::string> steps;
    if (!fitch.turbines.empty()) {
        for (const auto& [name, text] : fitch_files(fitch)) staging.write(name, text);
        steps.push_back((folder / "windturbines.txt").string() + " and the wind-turbine tables beside it");
    }
    if (!rough) return join(steps);
    require_whole_domain(study);
    steps.push_back((folder / roughness_name(study)).string());
    if (study.settings.model == "cf") {
        write_cf_roughness(staging.path_for(roughness_name(study)), study.domain, map,
                           cf_options(study.settings, false));
        return join(steps);
    }
    write_wrf_roughness(staging.path_for(roughness_name(study)), study.domain, map);
    const std::vector<Time> times = map.record_times();
    staging.write("namelist.twoscale", namelist_lines(wrf_domain(study.domain.source), times[1] - times[0]));
    staging.write("iofields.twoscale", iofields_line());
    return join(steps, ", and ") + " (hooked WRF, with the lines in namelist.twoscale)";
}

void stage_hindcast(const Results& results, Staging& staging) {
    Calibrations fitted;
    for (const FarmResult& result : results.farms) {
        if (!result.fitted.empty()) fitted[result.farm.name] = result.fitted;
        const auto number = &result - results.farms.data() + 1;
        staging.write(
            results.farms.size() == 1 ? "energy_resource.yaml" : fmt::format("energy_resource_{}.yaml", number),
            energy_resource(result.farm, result.rows));
    }
    if (!fitted.empty()) staging.write("calibration.json", calibrations_json(fitted));
}

void publish(const Study& study, Results& results, const std::string& archive) {
    Staging staging(study.settings.output_folder());
    results.next_step = results.stage == Stage::Diagnose ? "Run `twoscale hindcast` for the energy loss."
                        : results.twin() ? "To confirm the loss in the model itself, run `twoscale couple`."
                                         : "To check ζ, run `twoscale couple` and make a short farm run.";
    if (results.stage == Stage::Couple) {
        iterate(study, results, staging);
        const std::string input = stage_model_input(study, results, staging);
        results.next_step =
            results.loop.done()
                ? "The loop has converged: this farm run is the coupled flow."
                : "Run the model with " + input + ", point farm_run at its output, and run `twoscale couple` again.";
    }
    write_csv(staging.path_for("timeseries.csv"), results);
    write_timeseries(staging.path_for("timeseries.nc"), results);
    staging.write("summary.json", summary_json(results));
    staging.write("report.html", report_html(results));
    if (results.stage != Stage::Diagnose) stage_hindcast(results, staging);
    if (!archive.empty()) staging.copy_all_to(archive);
    // Last, so that the loop moves on only once all else is in place.
    if (results.stage == Stage::Couple) staging.write(loop_state_name, loop_state_json(results.loop));
    staging.commit();
}

}  // namespace

std::string roughness_name(const Study& study) {
    return study.settings.model == "cf" ? "farm_z0.nc" : fmt::format("farm_z0_d{:02}", wrf_domain(study.domain.source));
}

Results process(Team& team, const Case& settings, Stage stage, const std::string& archive) {
    if (stage == Stage::Diagnose && settings.farm_run.empty()) {
        throw InputError(settings.path + " has no farm_run, and diagnose compares twin runs",
                         "Add farm_run, or run `twoscale hindcast`, which works from the control run alone.");
    }
    Study study = open_study(team, settings);
    team.on_leader([&] {
        const Staging trial(settings.output_folder());  // to fail before the long work, not after it
        const auto rough = [](const Farm& farm) { return farm.footprint.fitch.turbines.empty(); };
        if (stage == Stage::Couple && std::any_of(study.farms.begin(), study.farms.end(), rough))
            require_whole_domain(study);
    });
    Results results = diagnose_study(team, study, stage);
    team.on_leader([&] {
        if (stage != Stage::Diagnose) hindcast_study(study, results);
        publish(study, results, archive);
    });
    return results;
}

}  // namespace twoscale
