#include "adapters/runs/next_run.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "adapters/cf/output.hpp"
#include "adapters/farm/case_farms.hpp"
#include "adapters/files/files.hpp"
#include "adapters/mpas/roughness.hpp"
#include "adapters/runs/fitch_run.hpp"
#include "adapters/runs/formats.hpp"
#include "adapters/wrf/fitch_files.hpp"
#include "adapters/wrf/roughness.hpp"
#include "coupler/core/text.hpp"
#include "coupler/coupling/fitch_tables.hpp"

namespace twoscale {
namespace {

void stage_text(const std::string& name, const std::string& text, Staging& staging, ModelInput& input) {
    Descriptor(input.files[name] = staging.path_for(name), O_WRONLY | O_CREAT | O_EXCL).write(text);
}

/// The Fitch farms with scaled tables, and the other turbines of the last run as they were, in the form that it read.
std::string stage_turbines(const Pass& pass, Staging& staging, ModelInput& input, Warnings& warnings) {
    const Case& settings = pass.settings;
    const ModelRuns& runs = pass.weather.runs;
    FitchRun next;
    for (std::size_t n = 0; n < runs.set.own(); ++n) {
        const FarmResult& result = pass.farms[n];
        if (result.farm.footprint.fitch.turbines.empty()) continue;
        const std::vector<Diagnosis>& diagnoses = pass.record.diagnoses()[n];
        const Layout scaled = scaled_for_fitch(diagnoses, pass.record.solutions()[n], result.farm);
        // Only a WRF with windfarm_induction writes THRUST.
        const auto capped = [](const Diagnosis& one) { return known(one.farm_run().conditions.model_thrust); };
        const auto over_one = [](const TurbineType& type) { return std::ranges::max(type.ct) > 1; };
        if (!pass.iteration.farms[n].progress.done && std::ranges::any_of(diagnoses, capped) &&
            std::ranges::any_of(scaled.types, over_one))
            warnings.add("fitch-thrust-capped",
                         "The next tables have a C_T over 1, which windfarm_induction cuts to 1, so the loop may never "
                         "converge. Take the loss from this twin, or use the hook with representation: drag.");
        next.on_map.add(scaled);
        for (const Turbine& turbine : result.farm.on_grid.turbines) next.on_grid.push_back(turbine.position);
    }
    if (next.on_grid.empty()) return "";
    const FitchRun last = read_fitch_run(settings, runs, runs.latest(), warnings);
    if (last.path.empty() && runs.control.info.has_fitch_power) {
        throw InputError("neighbour-would-be-lost",
                         fmt::format("{}: {} has Fitch turbines, which the next run's list would lack", settings.path,
                                     runs.control.files.front()),
                         "Keep each run's windturbines.txt and tables beside its output.");
    }
    const std::vector<int> owners = owners_of(last, runs);
    std::map<int, int> types;
    for (std::size_t n = 0; n < owners.size(); ++n) {
        if (owners[n] != no_farm) continue;
        const Turbine& turbine = last.on_map.turbines[n];
        if (types.emplace(turbine.type, next.on_map.types.size()).second)
            next.on_map.types.push_back(last.on_map.types[turbine.type]);
        next.on_map.turbines.push_back({turbine.position, types.at(turbine.type)});
        next.on_grid.push_back(last.on_grid[n]);
    }
    if (!types.empty()) {
        warnings.assume("other-turbines-kept",
                        fmt::format("The next run's turbine list keeps the {} turbine(s) of {} "
                                    "that belong to no farm of this case, with their "
                                    "own tables.",
                                    std::count(owners.begin(), owners.end(), no_farm), last.path));
    }

    // With no run to follow, both lists are written, so that either windfarm_ij finds its own.
    std::vector<std::string> lists;
    const std::filesystem::path folder = settings.output_folder();
    for (const auto& [name, text] : fitch_files(next.on_map)) {
        if (name == fitch_position_list && (!runs.grid.geographic || (!last.path.empty() && !last.by_position)))
            continue;
        stage_text(name, text, staging, input);
        if (name == fitch_position_list) lists.push_back((folder / name).string());
    }
    if (known(runs.grid.offset) && (last.path.empty() || last.by_cell)) {
        Layout cells = next.on_map;
        for (std::size_t n = 0; n < next.on_grid.size(); ++n)
            cells.turbines[n].position = next.on_grid[n] + runs.grid.offset;
        stage_text(fitch_cell_list, fitch_cell_text(cells), staging, input);
        lists.push_back((folder / fitch_cell_list).string() + " (windfarm_ij = 1)");
    }
    if (lists.empty()) require_whole_domain(runs, settings);
    return join(lists, " or ") + " and the wind-turbine tables beside it";
}

std::string stage_roughness(const Pass& pass, Staging& staging, ModelInput& input, Warnings& warnings) {
    const Case& settings = pass.settings;
    const ModelRuns& runs = pass.weather.runs;
    RoughnessMap map;
    bool rough = false;
    for (std::size_t n = 0; n < runs.set.own(); ++n) {
        const FarmResult& result = pass.farms[n];
        if (!result.farm.footprint.fitch.turbines.empty()) continue;
        const int offset_i = static_cast<int>(runs.domain_offset.x);
        const int offset_j = static_cast<int>(runs.domain_offset.y);
        if (result.farm.footprint.as_drag) {
            map.add_drag(result.farm, pass.record.diagnoses()[n], pass.iteration.farms[n].trials, offset_i, offset_j);
        } else {
            map.add(result.farm.footprint, pass.record.diagnoses()[n], pass.iteration.farms[n].trials, offset_i,
                    offset_j);
        }
        rough = true;
    }
    if (!rough) return "";
    // The control's step, so that the model's namelist stays true whatever the interval of the last farm run.
    if (const Time step = usual_step(times_of(pass.weather.source.control().times)); step > 0) map.use_step(step);
    require_whole_domain(runs, settings);
    const std::string name = roughness_name(settings, runs);
    const std::string staged = input.files[name] = staging.path_for(name);
    std::string path = (settings.output_folder() / name).string();
    if (settings.model == WeatherKind::Cf) {
        write_cf_roughness(staged, runs.domain, map, cf_options(settings, false));
        return path;
    }
    if (settings.model == WeatherKind::Mpas) {
        write_mpas_roughness(staged, runs.domain.mesh.whole, map);
        stage_text("streams.twoscale", mpas_stream(name, map.step()), staging, input);
        stage_text("stream_list.twoscale", mpas_output_list(), staging, input);
        return path + " (hooked MPAS, with the lines in streams.twoscale)";
    }
    write_wrf_roughness(staged, runs.domain, map);
    if (const std::size_t records = map.record_times().size(); records > 10000) {
        warnings.add(
            "many-roughness-records",
            fmt::format("{} has {} records, and older releases of WRF read no more than 10,000. If yours stops on it, "
                        "couple the period in parts, or in line.",
                        name, records));
    }
    stage_text("namelist.twoscale", namelist_lines(wrf_domain(runs.domain.source), map.step()), staging, input);
    stage_text("iofields.twoscale", iofields_line(), staging, input);
    return path + " (hooked WRF, with the lines in namelist.twoscale and no twoscale_case)";
}

}  // namespace

std::string roughness_name(const Case& settings, const ModelRuns& runs) {
    return settings.model != WeatherKind::Wrf ? "farm_z0.nc"
                                              : fmt::format("farm_z0_d{:02}", wrf_domain(runs.domain.source));
}

ModelInput stage_model_input(const Pass& pass, Staging& staging, Warnings& warnings) {
    ModelInput input;
    std::vector<std::string> steps{stage_turbines(pass, staging, input, warnings),
                                   stage_roughness(pass, staging, input, warnings)};
    std::erase(steps, "");
    input.advice = join(steps, ", and ");
    return input;
}

}  // namespace twoscale
