#include <fmt/core.h>

#include "twoscale/plugin/command/commands.hpp"

namespace twoscale {

void print_assumptions(const std::vector<std::string>& assumptions) {
    if (!assumptions.empty()) fmt::print("Assumed:\n");
    for (const std::string& assumption : assumptions) fmt::print("  {}\n", assumption);
}

void print_warnings(const Warnings& warnings) {
    for (const std::string& warning : warnings.all()) fmt::print("warning: {}\n", warning);
}

void print_results(const Results& results, const Case& settings) {
    if (results.stage != Stage::Diagnose && results.farms.size() > 1)
        fmt::print("\nAll farms together lose {:.1f}% of their energy to blockage.\n",
                   100 * results.total_energy().blockage_share());
    for (const FarmResult& result : results.farms) {
        fmt::print("\n{}\n", headline(result, results.stage));
        if (const std::string yearly = yearly_headline(result); !yearly.empty()) fmt::print("{}\n", yearly);
        for (const auto& [label, text] : key_figures(result, results.stage)) fmt::print("  {:<21}{}\n", label, text);
        if (results.stage != Stage::Couple || !results.twin()) continue;
        for (const FarmIteration& farm : results.loop.iterations.back().farms) {
            if (farm.farm == result.farm.name)
                fmt::print("  {:<21}{}\n", fmt::format("Loop, farm run {}", results.loop.farm_runs()),
                           describe_progress(farm.progress));
        }
    }
    if (results.stage != Stage::Diagnose) fmt::print("\n{}\n", loss_meaning);
    print_assumptions(results.assumptions);
    print_warnings(results.warnings);
    fmt::print("\nResults: {} and the tables beside it.\nNext: {}\n",
               (settings.output_folder() / "report.html").string(), results.next_step);
}

int process_command(Communicator& comm, const Case& settings, Stage stage) {
    const Results results = process(comm, settings, stage);
    if (comm.is_root()) print_results(results, settings);
    return Done;
}

}  // namespace twoscale
