#pragma once

#include "adapters/results/results.hpp"

// The results in words, for the terminal and the report alike.

namespace twoscale {

/// In MWh or GWh, with the unit.
[[nodiscard]] std::string energy_text(double megawatt_hours);

/// The energy that the answer gives: of a mean year where the record has one, and otherwise of the record.
struct Yield {
    Energy energy;
    std::string words;  ///< such as "a year" or "in 13.2 h"
};
[[nodiscard]] Yield yield_of(const FarmResult& result);
/// The same for all farms without clusters. It is of a mean year only if each has one.
[[nodiscard]] Yield yield_of(const Results& results);

/// The answer for one farm: its net energy, the interval and the total loss.
[[nodiscard]] std::string headline(const FarmResult& result, Stage stage);
/// The same for several farms together.
[[nodiscard]] std::string joint_headline(const Results& results);

/// What the net energy holds.
inline constexpr const char* loss_meaning =
    "Net energy holds all wakes and blockage, so add no wake model's loss to it. Availability and electrical losses "
    "are "
    "not taken off.";

struct LossStep {
    const char* name;
    double energy;  ///< MWh
};
/// The parts of the total loss: the industry's split where the models give it, and otherwise the two scales'.
[[nodiscard]] std::vector<LossStep> loss_steps(const Energy& energy, bool others);

using TextRow = std::vector<std::string>;
/// From gross to net, as a name, the energy and its share of the gross. Empty if there is no energy.
[[nodiscard]] std::vector<TextRow> loss_rows(const FarmResult& result);
/// What each other farm takes from a farm, as a name, the energy and its share of the farm's gross. Beyond the first
/// `most` they are one row, and the last row is the sum of all.
[[nodiscard]] std::vector<TextRow> taking_rows(const FarmResult& result, std::size_t most);

/// A farm's other figures, as label and text.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> key_figures(const FarmResult& result, Stage stage);

/// One farm's state in the loop, in a line.
[[nodiscard]] std::string describe_progress(const Progress& progress);

}  // namespace twoscale
