#include <fmt/core.h>

#include "plugin/command/commands.hpp"
#include "plugin/workflow/point.hpp"
#include "plugin/workflow/standing.hpp"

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

std::string verdict_text(const Standing& standing, bool driven) {
    switch (standing.kind) {
        case Standing::NotStarted:
            return "Not started: run `twoscale couple`.";
        case Standing::Open:
            return "Not converged: run the model again, then `twoscale couple`.";
        case Standing::Converged:
            return "Converged.";
        default:
            return fmt::format(
                "Not converged: {}, so the passes above and the results are out of date. Run `twoscale {}`.",
                standing.reason, driven ? "run" : "couple");
    }
}

}  // namespace

int print_status(Communicator& comm, const Case& settings, const Standing& standing) {
    comm.on_root([&] {
        const Ledger ledger(settings);
        print_history(ledger.state());
        if (standing.kind == Standing::Converged && !ledger.results_intact()) {
            fmt::print(
                "warning: the results in {} may not be this loop's: another command may have written them. "
                "`twoscale {}` writes them again while the last farm run is there.\n",
                settings.output_folder().string(), ledger.drove_last_run() ? "run" : "couple");
        }
        fmt::print("{}\n", verdict_text(standing, ledger.drove_last_run()));
    });
    return standing.kind == Standing::Converged ? Done : NotConverged;
}

int status_command(Communicator& comm, const Case& settings) {
    require_weather_model(settings, "the loop");
    const bool claimed = root_says(comm, [&] { return Ledger(settings).state().done(); });
    Standing standing{Standing::Open};
    try {
        standing = assess(comm, settings);
    } catch (const InputError& error) {
        // A loop that has not converged needs no input to say so.
        if (claimed) throw;
        if (comm.is_root())
            fmt::print("warning: the loop's history was not checked against the case: {}\n", error.what());
    }
    return print_status(comm, settings, standing);
}

}  // namespace twoscale
