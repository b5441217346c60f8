#pragma once

#include "adapters/gridded/quantity.hpp"

// The times of a CF file (CF conventions, sections 4.4, 5.7 and 7.1).

namespace twoscale {

/// The values of a time coordinate, with the periods that its bounds give.
[[nodiscard]] std::vector<Moment> coordinate_moments(Dataset& file, const Variable& time);

/// A file's numeric variables, and its scalars of any type. A field's moments come from a valid time, or else from a
/// reference time and a forecast period. Any of those may be a scalar or have dimensions of its own.
[[nodiscard]] std::vector<Quantity> timed_variables_of(const std::shared_ptr<Dataset>& file);

}  // namespace twoscale
