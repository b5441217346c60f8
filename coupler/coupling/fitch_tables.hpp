#pragma once

#include "coupler/hindcast/solution.hpp"
#include "coupler/internal/internal_model.hpp"

namespace twoscale {

/// The farm's turbines with tables under which the Fitch scheme exerts the thrust of the solutions.
///
/// The scheme reads its table at the cell's hub-height wind, which already holds the turbines' own wakes. So the
/// table's speeds are scaled to meet the turbines' inflow, and its C_T to meet the thrust, both as fitted over the
/// record. Times with no farm run give a first guess.
[[nodiscard]] Layout scaled_for_fitch(const std::vector<Diagnosis>& diagnoses, const std::vector<Solution>& solutions,
                                      const Farm& farm);

}  // namespace twoscale
