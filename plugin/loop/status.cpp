#include "plugin/loop/status.hpp"

#include "adapters/files/files.hpp"
#include "coupler/parallel/blocks.hpp"
#include "plugin/workflow/job.hpp"

namespace twoscale {
namespace {

/// Reads the case's runs, and returns what `judge` makes of their fingerprints. Collective.
LoopStatus by_fingerprints(Communicator& comm, const Case& settings,
                           const std::function<LoopStatus(const Fingerprints&)>& judge) {
    const Job job(comm, settings, false);
    const ModelWeather weather = read_model_weather(comm, job.work, settings, open_model(comm, settings), false, true);
    return from_root(comm, [&] { return judge(Fingerprints(settings, weather)); });
}

/// A verdict is on one farm run. It outlives that run's files, but not their replacement by another's.
LoopStatus check_farm_run(Communicator& comm, const Case& settings) {
    const LoopState state = from_root(comm, [&] { return LoopFolder(settings).state(); });
    const Iteration& last = state.iterations.back();
    const bool renamed = settings.farm_run != last.named;
    LoopStatus other{LoopStatus::NewFarmRun, "farm_run is not the run that was judged"};
    if (settings.farm_run.empty() || (last.driven && !renamed)) return {LoopStatus::Converged};
    if (!from_root(comm, [&] { return has_farm_run(settings); }))
        return renamed ? other : LoopStatus{LoopStatus::Converged};
    return by_fingerprints(comm, settings, [&](const Fingerprints& now) {
        const bool same = now.same_farm_run(state) && now.farm_run().forces == last.forces;
        return same ? LoopStatus{LoopStatus::Converged} : other;
    });
}

}  // namespace

bool has_farm_run(const Case& settings) {
    return !settings.farm_run.empty() &&
           std::all_of(settings.farm_run.begin(), settings.farm_run.end(),
                       [&](const std::string& pattern) { return !match_files(pattern, settings.folder()).empty(); });
}

std::string output_pattern(const Case& settings, const std::string& roughness) {
    if (!settings.loop.model_output.empty()) return settings.loop.model_output;
    if (settings.model == WeatherKind::Mpas) return "history*.nc";
    return settings.model == WeatherKind::Cf ? "*.nc" : "wrfout_" + roughness.substr(roughness.rfind('_') + 1) + "_*";
}

Case with_driven_run(Communicator& comm, const Case& settings, int number, const std::string& roughness) {
    Case driven = settings;
    driven.align_crops = true;
    driven.wrf.fitch_tables.clear();  // the tables beside the output are the ones that it used
    comm.on_root([&] {
        const std::filesystem::path folder = LoopFolder(settings).model_folder(number);
        driven.farm_run = match_files(output_pattern(settings, roughness), folder);
        std::erase(driven.farm_run, (folder / roughness).string());
        std::erase_if(driven.farm_run, [](const std::string& path) { return std::filesystem::is_directory(path); });
    });
    share(comm, driven.farm_run);
    return driven;
}

LoopStatus assess(Communicator& comm, const Case& settings) {
    if (from_root(comm, [&] { return LoopFolder(settings).state().iterations.empty(); })) return {};
    Case alone = settings;
    alone.farm_run.clear();
    const LoopStatus status =
        by_fingerprints(comm, alone, [&](const Fingerprints& now) { return LoopFolder(settings).status(now); });
    return status.kind == LoopStatus::Converged ? check_farm_run(comm, settings) : status;
}

}  // namespace twoscale
