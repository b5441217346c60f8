#include <fmt/format.h>

#include "coupler/parallel/blocks.hpp"
#include "plugin/command/commands.hpp"
#include "plugin/loop/status.hpp"

namespace twoscale {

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
            fmt::print("Not converged: {}.\n",
                       loop.drove_last_run()
                           ? "run `twoscale run` again, with a higher loop.max_runs if that stopped it"
                           : "run the model again, then `twoscale couple`");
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
