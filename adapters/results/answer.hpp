#pragma once

#include "adapters/results/results.hpp"

// The results in sentences.

namespace twoscale {

/// In MWh or GWh, with the unit. Figures that stand together take the unit of one, `like`.
[[nodiscard]] std::string energy_text(double megawatt_hours, double like = missing);

/// A share as a percentage, or a dash if it is missing.
[[nodiscard]] std::string percent_text(double share);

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
    "are not taken off.";

/// One farm's state in the loop, in a line.
[[nodiscard]] std::string describe_progress(const Progress& progress);

}  // namespace twoscale
