#pragma once

#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"

// The physical check behind every reader of turbines, layouts and boundaries. What is impossible is refused with an
// InputError, and what is unlikely gets a warning. `subject` opens each message.

namespace twoscale {

/// A turbine's power and thrust against its rotor. The type has passed `validate`.
void check_turbine(const TurbineType& type, const std::string& subject, Warnings& warnings);

/// The spacings, the power density, and the boundary against the turbines. A separate part of the boundary that has no
/// turbine is taken out of it. Turbines `may_overlap` in a model's list, which the model runs as it stands.
void check_layout(Layout& layout, bool geographic, bool may_overlap, const std::string& subject, Warnings& warnings);

}  // namespace twoscale
