#pragma once

#include "adapters/series/names.hpp"
#include "coupler/series/climate.hpp"

namespace twoscale::point {

/// Whether a text has a header with Weibull's A and k.
[[nodiscard]] bool has_sector_header(const std::string& text);

/// Weibull sectors from a table of direction, frequency, A and k, and perhaps height.
[[nodiscard]] Climate parse_sectors(const std::string& text, const std::string& source, const Choices& choices,
                                    Remarks& remarks);

/// Sets sectors that have no direction evenly round from north. Throws InputError, naming `source`, if a direction is
/// given twice.
void complete_sectors(std::vector<WindClass>& sectors, const std::string& source);

/// A climate from rows of a speed and a direction, each with its frequency.
[[nodiscard]] Climate rose_of(const Series& rows, const std::vector<double>& frequencies, Remarks& remarks);

}  // namespace twoscale::point
