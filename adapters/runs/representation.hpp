#pragma once

#include "adapters/runs/runs.hpp"

namespace twoscale {

/// Gives each farm's footprint the form in which the farm run holds it: roughness, drag or Fitch turbines. That is as
/// the case declares it, or else as the run shows it. Throws InputError if the two disagree.
void choose_representations(const Case& settings, ModelRuns& runs);

}  // namespace twoscale
