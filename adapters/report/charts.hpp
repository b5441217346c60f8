#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "coupler/hindcast/energy.hpp"

// The report's charts of energy, as SVG.

namespace twoscale {

/// Values with their labels, in order.
using Labelled = std::vector<std::pair<std::string, double>>;

/// A value of each of a breakdown's bins.
[[nodiscard]] Labelled values_of(const Breakdown& breakdown, const std::function<double(const Energy&)>& value);

/// Empty for one or two values, which show no pattern.
[[nodiscard]] std::string bars_svg(const std::string& title, const std::string& x_label, const std::string& y_label,
                                   const Labelled& values);

/// Percentages in sectors of 30°, whose labels are the degrees from which the wind comes. Empty for one or two.
[[nodiscard]] std::string rose_svg(const std::string& title, const std::string& meaning, const Labelled& sectors);

/// From gross to net, a step for each loss. `others` gives the loss to other farms a step of its own.
[[nodiscard]] std::string waterfall_svg(const std::string& title, const Energy& energy, bool others);

}  // namespace twoscale
