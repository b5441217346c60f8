#include <fmt/format.h>

#include "adapters/report/farms_table.hpp"
#include "plugin/command/commands.hpp"

namespace twoscale {
namespace {

/// The first column is set to the left, and the others to the right.
void print_table(const std::vector<TextRow>& rows) {
    std::vector<std::size_t> widths(rows.empty() ? 0 : rows.front().size());
    for (const TextRow& row : rows) {
        for (std::size_t n = 0; n < row.size(); ++n) widths[n] = std::max(widths[n], row[n].size());
    }
    for (const TextRow& row : rows) {
        fmt::print("  {:<{}}", row[0], widths[0]);
        for (std::size_t n = 1; n < row.size(); ++n) fmt::print("  {:>{}}", row[n], widths[n]);
        fmt::print("\n");
    }
}

/// Each other farm's part stands under their sum.
void print_losses(const FarmResult& result) {
    std::vector<TextRow> rows = loss_rows(result);
    const std::vector<TextRow> takings = taking_rows(result, 6);
    for (std::size_t n = 0; n + 1 < takings.size(); ++n)
        rows.insert(rows.end() - 1, {"    " + takings[n][0], takings[n][1], takings[n][2]});
    print_table(rows);
    fmt::print("\n");
}

/// Of those that any farm has.
void print_flags(const Results& results) {
    for (int number = 1; number < flag_count; ++number) {
        const auto flag = static_cast<Flag>(number);
        if (std::any_of(results.farms.begin(), results.farms.end(),
                        [&](const FarmResult& result) { return result.overview.flags.at(number) > 0; }))
            fmt::print("Flag {}: {}\n", name_of(flag), meaning_of(flag));
    }
}

}  // namespace

void print_assumptions(const std::vector<std::string>& assumptions) {
    if (!assumptions.empty()) fmt::print("Assumed:\n");
    for (const std::string& assumption : assumptions) fmt::print("  {}\n", assumption);
}

void print_warnings(const Warnings& warnings) {
    for (const std::string& warning : warnings.all()) fmt::print("warning: {}\n", warning);
}

void print_results(const Results& results, const Case& settings) {
    if (results.farms.size() > 1) {
        fmt::print("\n{}\n", joint_headline(results));
        print_table(farm_lines(results));
    }
    for (const FarmResult& result : results.farms) {
        fmt::print("\n{}\n", headline(result, results.stage));
        if (results.stage != Stage::Diagnose) print_losses(result);
        for (const auto& [label, text] : key_figures(result, results.stage)) fmt::print("  {:<21}{}\n", label, text);
        if (results.stage != Stage::Couple || !results.twin()) continue;
        for (const FarmIteration& farm : results.loop.iterations.back().farms) {
            if (farm.farm == result.farm.name)
                fmt::print("  {:<21}{}\n", fmt::format("Loop, farm run {}", results.loop.farm_runs()),
                           describe_progress(farm.progress));
        }
    }
    if (results.stage != Stage::Diagnose) fmt::print("\n{}\n", loss_meaning);
    print_flags(results);
    print_assumptions(results.all_assumptions());
    print_warnings(results.warnings);
    fmt::print("\nResults: {} and the tables beside it.\nNext: {}\n",
               (settings.output_folder() / "report.html").string(), results.next_step);
}

int process_command(Communicator& comm, const Case& settings, Stage stage) {
    const Results results = stage == Stage::Couple ? couple(comm, settings) : process(comm, settings, stage);
    if (comm.is_root()) print_results(results, settings);
    return Done;
}

}  // namespace twoscale
