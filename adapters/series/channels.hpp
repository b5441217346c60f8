#pragma once

#include "adapters/series/names.hpp"

// From a file's values to the channels of a series, in SI units.

namespace twoscale::point {

/// Moves a file's weather to a series or to its site, and makes gaps of the values that its marks of quality call bad.
/// Throws InputError for a wind whose unit or sense is unknown. Any other such column becomes a question.
void add_columns(Series& series, std::vector<Column>& columns, const Choices& choices, Remarks& remarks);

/// A series' site, with the means of the channels that a climate can use. A temperature or a pressure becomes a
/// question.
[[nodiscard]] Site site_of_climate(const Series& series, Remarks& remarks);

/// Values in the unit `wanted`, which they have already if `unit` is empty. Throws InputError, opening with `subject`,
/// if it is of another kind.
[[nodiscard]] std::vector<double> converted(std::vector<double> values, const std::string& unit,
                                            const std::string& wanted, const std::string& subject);

/// The degrees of a compass point such as NNW. It is missing for any other text.
[[nodiscard]] double compass_point(const std::string& text);

/// Times an hour apart, which keep rows with no dates in order.
[[nodiscard]] std::vector<Time> hourly_times(std::size_t count);

/// Throws InputError, naming `source`, if so many rows of so many channels are more than a series may hold.
void check_series_size(std::size_t rows, std::size_t channels, const std::string& source);

}  // namespace twoscale::point
