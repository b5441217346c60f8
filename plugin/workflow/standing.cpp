#include "plugin/workflow/standing.hpp"

#include "adapters/files/files.hpp"
#include "coupler/parallel/merging.hpp"
#include "plugin/workflow/basis.hpp"
#include "plugin/workflow/diagnosing.hpp"

namespace twoscale {
namespace {

/// What rank 0 finds, on every rank.
template <class Find>
Standing agreed(Communicator& comm, Find find) {
    Standing standing;
    comm.on_root([&] { standing = find(); });
    share(comm, standing.kind, standing.reason);
    return standing;
}

/// With its runs read, for their records.
Study recorded_study(Communicator& comm, const Case& settings) {
    Study study = open_study(comm, settings);
    Results unused{Stage::Couple};
    static_cast<void>(diagnose_table(Workspace(comm, settings.output_folder()), study, unused, true));
    return study;
}

/// A verdict is on one farm run. It outlives that run's files, but not their replacement by another's.
Standing check_farm_run(Communicator& comm, const Case& settings) {
    LoopState state;
    bool renamed = false;
    bool driven = false;
    comm.on_root([&] {
        state = Ledger(settings).state();
        renamed = settings.farm_run != state.iterations.back().named;
        driven = state.iterations.back().driven;
    });
    share(comm, renamed, driven);
    Standing other{Standing::NewFarmRun, "farm_run is not the run that was judged"};
    if (settings.farm_run.empty() || (driven && !renamed)) return {Standing::Converged};
    if (!root_says(comm, [&] { return has_farm_run(settings); }))
        return renamed ? other : Standing{Standing::Converged};
    const Study study = recorded_study(comm, settings);
    return agreed(comm, [&] {
        const bool same =
            same_farm_run(state, study) && identify_farm_run(study).forces == state.iterations.back().forces;
        return same ? Standing{Standing::Converged} : other;
    });
}

}  // namespace

bool has_farm_run(const Case& settings) {
    return !settings.farm_run.empty() &&
           std::all_of(settings.farm_run.begin(), settings.farm_run.end(),
                       [&](const std::string& pattern) { return !match_files(pattern, settings.folder()).empty(); });
}

bool root_says(Communicator& comm, const std::function<bool()>& question) {
    bool answer = false;
    comm.on_root([&] { answer = question(); });
    share(comm, answer);
    return answer;
}

std::string output_pattern(const Case& settings, const std::string& roughness) {
    if (!settings.loop.model_output.empty()) return settings.loop.model_output;
    return settings.model == "cf" ? "*.nc" : "wrfout_" + roughness.substr(roughness.rfind('_') + 1) + "_*";
}

Case with_driven_run(Communicator& comm, const Case& settings, int number, const std::string& roughness) {
    Case driven = settings;
    driven.align_crops = true;
    driven.wrf.fitch_tables.clear();  // the tables beside the output are the ones that it used
    comm.on_root([&] {
        const std::filesystem::path folder = Ledger(settings).model_folder(number);
        driven.farm_run = match_files(output_pattern(settings, roughness), folder);
        std::erase(driven.farm_run, (folder / roughness).string());
        std::erase_if(driven.farm_run, [](const std::string& path) { return std::filesystem::is_directory(path); });
    });
    share(comm, driven.farm_run);
    return driven;
}

Standing assess(Communicator& comm, const Case& settings) {
    if (root_says(comm, [&] { return Ledger(settings).state().iterations.empty(); })) return {};
    Case alone = settings;
    alone.farm_run.clear();
    const Study control = recorded_study(comm, alone);
    const Standing standing = agreed(comm, [&] { return Ledger(settings).standing(control); });
    return standing.kind == Standing::Converged ? check_farm_run(comm, settings) : standing;
}

}  // namespace twoscale
