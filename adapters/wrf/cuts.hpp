#pragma once

#include "adapters/netcdf/dataset.hpp"
#include "coupler/budget/frame.hpp"
#include "coupler/core/error.hpp"

// Signs that WRF's output was cut or reordered in a way that puts its values in wrong places. Each check throws
// InputError.

namespace twoscale {

/// A variable's dimensions must be in WRF's order, as far as their names show it.
void check_dimension_order(const Dataset& file, const Variable& variable);

/// From each level to the next, the base state's geopotential must rise and its pressure fall.
void check_geopotential_rises(const Dataset& file, const Field& base);
void check_pressure_falls(const Dataset& file, const Field& base);

[[noreturn]] void refuse_lifted(const Dataset& file);

/// Each layer's middle is half way between its faces in η, unless levels between them were cut out.
void check_eta(Dataset& file);

/// The pressure falls between levels by the weight of the air between them, if the winds are at the heights that PH
/// gives. The surface pressure may be empty. Only the lowest kilometre is checked.
void check_thickness(const Dataset& file, const Frame& frame, const Field& surface_pressure);

/// How many layers the model had, however the file was cut; missing if it does not say.
[[nodiscard]] double stated_levels(const Dataset& file);

/// Looks in the base state for a stride through even layers, if the file has at most half of the model's levels and
/// lacks PSFC, ZNU and ZNW. Warns if the layers are thick and even, and the base state cannot tell.
void check_base_state(Dataset& file, int levels, Warnings& notes);

}  // namespace twoscale
