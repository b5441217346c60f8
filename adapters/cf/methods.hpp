#pragma once

#include "adapters/gridded/quantity.hpp"

// Whether a variable is the weather at one time (CF conventions, sections 3.1 to 3.5 and 7.3 to 7.5).

namespace twoscale {

/// The words of an attribute such as `a: x b: y`, with each key ending in its colon.
[[nodiscard]] std::vector<std::string> keyed_words(const std::string& text);

/// How a variable's cell_methods say that it was reduced in time: "point", "mean", "sum" and so on, or empty.
[[nodiscard]] std::string time_method(const Attributes& own);

/// Refuses an extreme, an anomaly, a climatology and the like, and a sum unless the variable is a `flux`.
void check_statistic(const Quantity& quantity, bool flux, Warnings& notes);

/// Refuses winds that are means over more than an hour, or over an unstated period, since the power of a mean wind is
/// less than the mean power.
void check_wind_period(const Quantity& wind);

}  // namespace twoscale
