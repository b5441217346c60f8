#pragma once

#include "adapters/runs/runs.hpp"
#include "coupler/weather/run_samples.hpp"

namespace twoscale {

/// Decides when a run that has been read started, and how its stress and heat flux are written, and sets `samples` to
/// follow that. It then checks what is typical of the run, and returns those values.
[[nodiscard]] std::vector<Understood> interpret_fluxes(RunSamples& samples, const Case& settings, const ModelRuns& runs,
                                                       const ModelRun& run, Warnings& warnings);

}  // namespace twoscale
