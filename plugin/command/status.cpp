#include "plugin/loop/status.hpp"

#include <fmt/format.h>

#include "adapters/results/answer.hpp"
#include "coupler/parallel/blocks.hpp"
#include "plugin/command/commands.hpp"

namespace twoscale {
namespace {

void print_history(const LoopState& loop) {
    int number = 0;
    for (const Iteration& iteration : loop.iterations) {
        if (iteration.fingerprint.empty()) {
            fmt::print("First guess written.\n");
            continue;
        }
        ++number;
        for (const FarmIteration& farm : iteration.farms)
            fmt::print("Farm run {}, {}: {}\n", number, farm.farm, describe_progress(farm.progress));
    }
}

std::string verdict_text(const LoopStatus& status, bool driven) {
    switch (status.kind) {
        case LoopStatus::NotStarted:
            return "Not started: run `twoscale couple`.";
        case LoopStatus::Open:
            return "Not converged: run the model again, then `twoscale couple`.";
        case LoopStatus::Converged:
            return "Converged.";
        default:
            return fmt::format(
                "Not converged: {}, so the passes above and the results are out of date. Run `twoscale {}`.",
                status.reason, driven ? "run" : "couple");
    }
}

}  // namespace

int print_status(Communicator& comm, const Case& settings, const LoopStatus& status) {
    comm.on_root([&] {
        const LoopFolder loop(settings);
        print_history(loop.state());
        if (status.kind == LoopStatus::Converged && !loop.results_intact()) {
            fmt::print(
                "warning: the results in {} may not be this loop's: another command may have written them. "
                "`twoscale {}` writes them again while the last farm run is there.\n",
                settings.output_folder().string(), loop.drove_last_run() ? "run" : "couple");
        }
        fmt::print("{}\n", verdict_text(status, loop.drove_last_run()));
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
