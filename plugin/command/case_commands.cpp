#include <fmt/format.h>

#include "coupler/parallel/blocks.hpp"
#include "plugin/command/commands.hpp"
#include "plugin/loop/status.hpp"

namespace twoscale {
namespace {

void warn_of_unused_run(const Case& settings, Warnings& warnings) {
    try {
        const LoopFolder loop(settings);
        if (!loop.drove_last_run()) return;
        warnings.add("farm-run-unused",
                     "These results are from the control run alone, although `twoscale run` has made "
                     "a farm run. To use it, point farm_run at the output in " +
                         loop.model_folder(loop.next_run() - 1).string() + ".");
    } catch (const InputError&) {
        return;  // The commands that need the loop's state refuse it themselves.
    }
}

/// Whether the loop has converged on the case as it is. Collective.
bool has_converged(Communicator& comm, const Case& settings) {
    try {
        return from_root(comm, [&] { return LoopFolder(settings).state().done(); }) &&
               assess(comm, settings).kind == LoopStatus::Converged;
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace

int process_command(Communicator& comm, const Case& settings, Stage stage) {
    Results results = stage == Stage::Couple ? couple(comm, settings) : process(comm, settings, stage);
    if (stage == Stage::Hindcast && results.twin() && has_converged(comm, settings))
        results.next_step = "The loop has converged on this farm run. Take off availability and electrical losses.";
    if (!comm.is_root()) return Done;
    if (!results.twin()) warn_of_unused_run(settings, results.warnings);
    fmt::print("{}", results_text(results, settings.output_folder()));
    return Done;
}

int print_status(Communicator& comm, const Case& settings, const LoopStatus& status) {
    comm.on_root([&] {
        const LoopFolder loop(settings);
        const char* command = loop.drove_last_run() ? "run" : "couple";
        fmt::print("{}", as_text({loop_history(loop.state())}));
        if (status.kind == LoopStatus::Converged && !loop.results_intact()) {
            Warnings warnings;
            warnings.add("results-replaced",
                         fmt::format("The results in {} may not be this loop's: another command may have written them. "
                                     "`twoscale {}` writes them again while the last farm run is there.",
                                     settings.output_folder().string(), command));
            fmt::print("{}", as_text(warning_lines(warnings)));
        }
        if (status.kind == LoopStatus::NotStarted) fmt::print("Not started: run `twoscale couple`.\n");
        if (status.kind == LoopStatus::Open)
            fmt::print("Not converged: run the model again, then `twoscale couple`.\n");
        if (status.kind == LoopStatus::Converged) fmt::print("Converged.\n");
        if (!status.reason.empty())
            fmt::print("Not converged: {}, so the passes above and the results are out of date. Run `twoscale {}`.\n",
                       status.reason, command);
    });
    return status.kind == LoopStatus::Converged ? Done : NotConverged;
}

int status_command(Communicator& comm, const Case& settings) {
    require_whole_runs(settings, "the loop");
    const bool claimed = from_root(comm, [&] { return LoopFolder(settings).state().done(); });
    LoopStatus status{LoopStatus::Open};
    try {
        status = assess(comm, settings);
    } catch (const InputError& error) {
        // A loop that has not converged needs no input to say so.
        if (claimed) throw;
        if (comm.is_root())
            fmt::print("warning: the loop's history was not checked against the case: {}\n", error.what());
    }
    return print_status(comm, settings, status);
}

}  // namespace twoscale
