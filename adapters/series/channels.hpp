#pragma once

#include "adapters/series/names.hpp"

// From a file's values to the channels of a series, in SI units.

namespace twoscale::point {

/// The unit into which a column's values are converted, as UDUNITS spells it.
[[nodiscard]] std::string si_unit(Measure measure, Form form = Form::Plain);

/// Adds a column to a series, or to its site. Throws InputError for a wind whose unit or sense is unknown. Any other
/// such column becomes a question.
void add_channel(Series& series, const Meaning& meaning, const std::string& name, std::vector<double> values,
                 Remarks& remarks);

/// For a climate: moves all channels but the wind's to the site, as their means. A temperature or a pressure becomes
/// a question.
void average_into_site(Series& series, Remarks& remarks);

/// Tells the user which columns were not read.
void note_unused(const std::vector<std::string>& names, Remarks& remarks);

/// Throws InputError, naming `source`, if so many rows of so many channels are more than a series may hold.
void check_series_size(std::size_t rows, std::size_t channels, const std::string& source);

}  // namespace twoscale::point
