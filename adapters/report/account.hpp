#pragma once

#include <filesystem>

#include "adapters/report/passage.hpp"
#include "adapters/results/answer.hpp"

// The results in words and tables, for the terminal and the report alike.

namespace twoscale {

/// A part of `whole`. All its parts have the answer's unit and as many decimals, so that they can be added up.
[[nodiscard]] std::string table_energy(double megawatt_hours, const Energy& whole);

/// The parts of the total loss, in MWh: the industry's split where the models give it, and otherwise the two scales'.
/// `others` gives the loss to other farms a part of its own.
[[nodiscard]] std::vector<std::pair<const char*, double>> loss_steps(const Energy& energy, bool others);

/// The answer for several farms together, and the farms side by side.
[[nodiscard]] Passages joint_answer(const Results& results);
/// The answer for one farm, and the way from its gross energy to the net.
[[nodiscard]] Passages farm_answer(const FarmResult& result, Stage stage);
/// What each other farm takes from a farm. Beyond the first `most` they are one row.
[[nodiscard]] Passage takings_table(const FarmResult& result, std::size_t most);
[[nodiscard]] Passage key_figures(const FarmResult& result, Stage stage);

/// What each flag means that any farm has.
[[nodiscard]] Passage flag_list(const Results& results);
[[nodiscard]] Passage assumption_list(const std::vector<std::string>& assumptions);
[[nodiscard]] Passages warning_lines(const Warnings& warnings);
/// The verdict on each farm run of the loop.
[[nodiscard]] Passage loop_history(const LoopState& loop);
/// How each quantity of the weather was read.
[[nodiscard]] Passage understood_table(const std::string& run, const std::vector<Understood>& entries);

/// All that the terminal says of a job's results.
[[nodiscard]] std::string results_text(const Results& results, const std::filesystem::path& folder);

}  // namespace twoscale
