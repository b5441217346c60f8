#pragma once

#include <string>
#include <vector>

#include "adapters/text/units.hpp"
#include "coupler/core/time.hpp"

// The units of CF's times.

namespace twoscale {

/// A unit of time as CF recommends it: `Hours Since 2024-03-10` and `hours after 2024-03-10` become `hours since
/// 2024-03-10`. Any other unit stays as it is.
[[nodiscard]] std::string with_plain_since(const std::string& units);

/// Whether a unit, in that spelling, is one of dates and not of lengths of time.
[[nodiscard]] bool has_dates(const std::string& units);

/// Whether a unit of time gives its origin a zone, as `hours since 2024-03-10 00:00 +01:00` does.
[[nodiscard]] bool names_zone(const std::string& units);

/// CF times, such as `hours since 2024-03-10`, to the nearest second. Throws InputError, opening with `source`, for a
/// calendar that is not the real one.
[[nodiscard]] std::vector<Time> decode_times(std::vector<double> values, const std::string& units,
                                             const std::string& calendar, const std::string& source);

}  // namespace twoscale
