#pragma once

#include "plugin/workflow/study.hpp"

// From a farm's files to its layout.

namespace twoscale {

/// The farm's turbines and boundary, in the coordinates of the study's grid.
[[nodiscard]] Layout read_layout(const FarmSpec& spec, Study& study);

/// Whether the farm's turbines can be put on the Earth, and are not merely x and y.
[[nodiscard]] bool has_place(const FarmSpec& spec, const Case& settings);

}  // namespace twoscale
