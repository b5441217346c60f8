#pragma once

#include <variant>

#include "adapters/series/arrays.hpp"
#include "coupler/series/climate.hpp"

// The wind in a NetCDF file or a windIO resource.

namespace twoscale::point {

/// A model's 3-D output is `Other`.
[[nodiscard]] Kind arrays_kind(Arrays& file);

/// The series at the file's point that is nearest to `choices.near`, or a resource's Weibull sectors or table of
/// probabilities. One of several files need have no times.
[[nodiscard]] std::variant<Series, Climate> read_arrays(Arrays& file, const Choices& choices, const Setting& setting,
                                                        Remarks& remarks);

}  // namespace twoscale::point
