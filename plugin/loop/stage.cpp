#include "plugin/loop/stage.hpp"

#include "coupler/parallel/blocks.hpp"
#include "plugin/loop/couple.hpp"
#include "plugin/loop/status.hpp"
#include "plugin/workflow/pipeline.hpp"

namespace twoscale {
namespace {

/// Fits a hindcast's advice to the loop in its output folder. Collective.
void advise_from_loop(Communicator& comm, const Case& settings, Results& results) {
    if (results.twin()) {
        if (from_root(comm, [&] { return LoopFolder(settings).state().done(); }) &&
            assess(comm, settings).kind == LoopStatus::Converged)
            results.next_step = "The loop has converged on this farm run. Take off availability and electrical losses.";
        return;
    }
    const std::string unused = from_root(comm, [&] {
        const LoopFolder loop(settings);
        return loop.drove_last_run() ? loop.model_folder(loop.next_run() - 1).string() : "";
    });
    if (unused.empty()) return;
    results.warnings.add("farm-run-unused",
                         "These results are from the control run alone, although `twoscale run` has made a farm run. "
                         "To use it, point farm_run at the output in " +
                             unused + ".");
    results.next_step = "Set farm_run, and run `twoscale hindcast` again.";
}

}  // namespace

Results run_stage(Communicator& comm, const Case& settings, Stage stage, TableWriter& table) {
    if (stage == Stage::Couple) return couple(comm, settings, table);
    return process(comm, settings, stage, table, [&](Results& results) {
        try {
            if (stage == Stage::Hindcast) advise_from_loop(comm, settings, results);
        } catch (const InputError&) {
            return;  // The commands that need the loop's state refuse it themselves.
        }
    });
}

}  // namespace twoscale
